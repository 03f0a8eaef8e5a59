package idlsmt

import (
	"errors"
	"strconv"
	"strings"

	"github.com/idlsmt/idlsmt/internal/base/num"
	"github.com/idlsmt/idlsmt/internal/base/slab"
	"github.com/idlsmt/idlsmt/internal/certificate/source"
	"github.com/idlsmt/idlsmt/internal/term"
)

// With Options.Proof, each Term also refers to how it was built. The functions
// here that start with built need that option, and pass an invalid Term on as it is.

var errName = misuse{errors.New("only a variable can have a name, and none with | in it or, under ProofProblem, with @ at its start")}

// Name gives a variable the name by which certificates know it, and returns it. Each needs a name of its own.
//
// With arguments, it returns t as the value of the function of that name at those. The
// caller has to see to it that equal arguments give equal values. Without Options.Proof, it returns t.
func (s *Solver) Name(t Term, name string, args ...Term) Term {
	c := s.certifier
	if c == nil {
		return t
	}
	for _, part := range append([]Term{t}, args...) {
		if err := s.verify(part.sort, part); err != nil {
			return failed(err)
		}
	}
	n, oldArgs := c.Graph.Node(t.source)
	switch {
	case strings.Contains(name, "|") || c.Problem != nil && strings.HasPrefix(name, "@") || len(args) == 0 && (n.Op != source.Variable || len(oldArgs) > 0 || t.source&1 == 1):
		return failed(errName)
	case len(args) > 0:
		c.hasFunctions = true
		return s.declared(t, source.Symbol{Name: name, Epoch: c.Epoch}, args...)
	}
	c.Graph.Variables[n.Index].Name, c.Graph.Variables[n.Index].Epoch = name, c.Epoch
	return t
}

func sourceSort(of sort) source.Sort {
	switch of {
	case boolSort:
		return source.Bool
	case realSort:
		return source.Real
	}
	return source.Int
}

// built gives t the source of an application.
func (s *Solver) built(t Term, op source.Op, index int, args ...Term) Term {
	if t.sort != invalidSort {
		s.sources = s.sources[:0]
		for _, arg := range args {
			s.sources = append(s.sources, arg.source)
		}
		t.source = s.certifier.Graph.Add(source.Node{Op: op, Sort: sourceSort(t.sort), Index: int32(index)}, s.sources...)
	}
	return t
}

func (s *Solver) builtOr(t Term, formulas []Term) Term {
	if t.sort != invalidSort {
		s.sources = s.sources[:0]
		for _, f := range formulas {
			s.sources = append(s.sources, f.source^1)
		}
		t.source = s.certifier.Graph.Add(source.Node{Op: source.And}, s.sources...) ^ 1
	}
	return t
}

func (s *Solver) constant(t Term, numerator, denominator num.Int) Term {
	if s.certifier != nil && t.sort != invalidSort {
		t.source = s.certifier.Graph.Constant(sourceSort(t.sort), source.Fraction{Numerator: numerator, Denominator: denominator})
	}
	return t
}

func (s *Solver) variable(t Term) Term {
	if s.certifier == nil || t.sort == invalidSort {
		return t
	}
	t = s.declared(t, source.Symbol{Name: "@v" + strconv.Itoa(len(s.certifier.variables))})
	s.certifier.noteLatest(t.top())
	return t
}

// applied is variable for the value of a function. Each call gets a source of its own,
// since the checker may tell apart arguments that are the same here.
func (s *Solver) applied(t Term, function term.ID, isNew bool, args []Term) Term {
	c := s.certifier
	if c == nil || t.sort == invalidSort {
		return t
	}
	c.hasFunctions = true
	t = s.declared(t, c.Graph.Variables[c.byNode[function]], args...)
	if isNew {
		c.noteLatest(t.top())
	}
	return t
}

// noteLatest makes the newest variable that of a node.
func (c *certifier) noteLatest(id term.ID) {
	c.byNode = slab.Extend(c.byNode, int(id)+1, 0)
	c.byNode[id] = int32(len(c.variables) - 1)
}

func (s *Solver) declared(t Term, symbol source.Symbol, args ...Term) Term {
	c := s.certifier
	if t.sort >= firstEnumeration && c.Problem == nil {
		symbol.Size = s.enumerations.sizes[t.sort-firstEnumeration]
	}
	t = s.built(t, source.Variable, len(c.variables), args...)
	c.Graph.Variables, c.variables = slab.Push(c.Graph.Variables, symbol), slab.Push(c.variables, t)
	return t
}

func (s *Solver) builtResource(t Term, op source.Op, capacity int64, tasks []Task) Term {
	args := []Term{s.Int(capacity)}
	for _, task := range tasks {
		if op == source.NoOverlap {
			task.Demand = 1
		}
		args = append(args, task.Start, task.Duration, s.Int(task.Demand), s.presenceOf(task.Present))
	}
	return s.built(t, op, 0, args...)
}

func (s *Solver) builtStock(t, from Term, least, most int64, events []Event) Term {
	args := []Term{from, s.Int(least), s.Int(most)}
	for _, e := range events {
		args = append(args, e.Time, s.Int(e.Change), s.presenceOf(e.Present))
	}
	return s.built(t, source.Stock, 0, args...)
}

func (s *Solver) presenceOf(present Term) Term {
	if present == (Term{}) {
		return s.Bool(true)
	}
	return present
}

// asGiven returns the tracked assertions and assumptions by their formulas, the earliest of each.
func (c *certifier) asGiven() map[term.Ref]Term {
	given := map[term.Ref]Term{}
	add := func(t Term) {
		if _, known := given[t.ref()]; !known {
			given[t.ref()] = t
		}
	}
	for _, p := range c.asserted {
		if p.tracked {
			add(p.Term)
		}
	}
	for _, t := range c.assumed {
		add(t)
	}
	return given
}
