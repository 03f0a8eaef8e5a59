package idlsmt

import (
	"cmp"
	"errors"
	"slices"
	"strconv"
	"strings"

	"github.com/idlsmt/idlsmt/internal/base/num"
	"github.com/idlsmt/idlsmt/internal/base/slab"
	"github.com/idlsmt/idlsmt/internal/certificate/certify"
	"github.com/idlsmt/idlsmt/internal/certificate/source"
	"github.com/idlsmt/idlsmt/internal/term"
)

// recorder keeps what certificates need: how each Term was built, and the assertions as they were given.
// It is nil without Options.Proof. The methods that the Solver calls in any case then do nothing, so that only this file tests for that.
type recorder struct {
	certify.Certifier
	solver       *Solver
	numbers      bool // the checks, which nobody else does
	hasFunctions bool

	variables []Term  // by their index in the Graph
	byNode    []int32 // by ID: that index
	asserted  []assertion
	assumed   []Term
	sources   []source.Ref // scratch

	// beyond has the nodes with a product or a sum of reals at any depth. The Store cannot tell, since it rewrites some of those away.
	beyond map[source.Ref]bool
}

type assertion struct {
	Term
	tracked bool
	depth   int32 // the scopes that it is in
}

func newRecorder(s *Solver) *recorder {
	if s.options.Proof == nil {
		return nil
	}
	stream, numbered := s.options.Proof.(*certify.Stream)
	if !numbered {
		stream = &certify.Stream{Writer: s.options.Proof}
	}
	return &recorder{
		solver: s, numbers: !numbered, beyond: map[source.Ref]bool{},
		Certifier: certify.Certifier{Stream: stream, Graph: source.NewGraph(), Problem: s.options.ProofProblem},
	}
}

var errName = misuse{errors.New("only a variable can have a name, and none with | in it or, under ProofProblem, with @ at its start")}

// Name gives a variable the name by which certificates know it, and returns it. Each needs a name of its own.
//
// With arguments, it returns t as the value of the function of that name at those. The
// caller has to see to it that equal arguments give equal values. Without Options.Proof, it returns t.
func (s *Solver) Name(t Term, name string, args ...Term) Term {
	c := s.recorder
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
		return c.declared(t, source.Symbol{Name: name, Epoch: c.Epoch}, args...)
	}
	symbols := c.Graph.Variables[n.Index:]
	if !s.signatures.has(t) {
		symbols = symbols[:1] // only a function has copies of its symbol, in its applications
	}
	old := symbols[0]
	for i := range symbols {
		if symbols[i] == old {
			symbols[i].Name, symbols[i].Epoch = name, c.Epoch
		}
	}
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

// takes reports whether t is to get a source.
func (c *recorder) takes(t Term) bool { return c != nil && t.sort != invalidSort }

// built gives t the source of an application.
func (c *recorder) built(t Term, op source.Op, index int, args ...Term) Term {
	if !c.takes(t) {
		return t
	}
	t.source = c.add(source.Node{Op: op, Sort: sourceSort(t.sort), Index: int32(index)}, args, 0)
	if t.realSum || op == source.Mul && !slices.ContainsFunc(args, c.solver.IsConstant) {
		c.beyond[t.source] = true
	}
	return t
}

// isBeyond reports whether a term has a part that no certificate can state.
func (c *recorder) isBeyond(r source.Ref) bool { return c.beyond[r&^1] }

func (c *recorder) builtOr(t Term, formulas []Term) Term {
	if c.takes(t) {
		t.source = c.add(source.Node{Op: source.And}, formulas, 1) ^ 1
	}
	return t
}

func (c *recorder) add(n source.Node, args []Term, negation source.Ref) source.Ref {
	c.sources = c.sources[:0]
	for _, arg := range args {
		c.sources = append(c.sources, arg.source^negation)
	}
	r := c.Graph.Add(n, c.sources...)
	if len(c.beyond) > 0 && slices.ContainsFunc(c.sources, c.isBeyond) {
		c.beyond[r] = true
	}
	return r
}

func (c *recorder) negated(t Term) Term {
	if c.takes(t) {
		t.source ^= 1
	}
	return t
}

func (c *recorder) constant(t Term, numerator, denominator num.Int) Term {
	if c.takes(t) {
		t.source = c.Graph.Constant(sourceSort(t.sort), source.Fraction{Numerator: numerator, Denominator: denominator})
	}
	return t
}

func (c *recorder) variable(t Term) Term {
	if c.takes(t) {
		t = c.declared(t, source.Symbol{Name: "@v" + strconv.Itoa(len(c.variables))})
		c.noteLatest(t.top())
	}
	return t
}

// applied is variable for the value of a function. Each call gets a source of its own,
// since the checker may tell apart arguments that are the same here.
func (c *recorder) applied(t Term, function term.ID, isNew bool, args []Term) Term {
	if !c.takes(t) {
		return t
	}
	c.hasFunctions = true
	t = c.declared(t, c.Graph.Variables[c.byNode[function]], args...)
	if isNew {
		c.noteLatest(t.top())
	}
	return t
}

// noteLatest makes the newest variable that of a node.
func (c *recorder) noteLatest(id term.ID) {
	c.byNode = slab.Extend(c.byNode, int(id)+1, 0)
	c.byNode[id] = int32(len(c.variables) - 1)
}

func (c *recorder) declared(t Term, symbol source.Symbol, args ...Term) Term {
	if t.sort >= firstEnumeration && c.Problem == nil {
		symbol.Size = c.solver.enumerations.sizes[t.sort-firstEnumeration]
	}
	t = c.built(t, source.Variable, len(c.variables), args...)
	c.Graph.Variables, c.variables = slab.Push(c.Graph.Variables, symbol), slab.Push(c.variables, t)
	return t
}

func (c *recorder) builtResource(t Term, op source.Op, capacity int64, tasks []Task) Term {
	if !c.takes(t) {
		return t
	}
	s := c.solver
	args := []Term{s.Int(capacity)}
	for _, task := range tasks {
		if op == source.NoOverlap {
			task.Demand = 1
		}
		args = append(args, task.Start, task.Duration, s.Int(task.Demand), cmp.Or(task.Present, s.Bool(true)))
	}
	return c.built(t, op, 0, args...)
}

func (c *recorder) builtStock(t, from Term, least, most int64, events []Event) Term {
	if !c.takes(t) {
		return t
	}
	s := c.solver
	args := []Term{from, s.Int(least), s.Int(most)}
	for _, e := range events {
		args = append(args, e.Time, s.Int(e.Change), cmp.Or(e.Present, s.Bool(true)))
	}
	return c.built(t, source.Stock, 0, args...)
}

// variableOf returns a variable with its source, if there are sources.
func (c *recorder) variableOf(plain Term) Term {
	if c.takes(plain) {
		return c.variables[c.byNode[plain.top()]]
	}
	return plain
}

func (c *recorder) assert(formulas []Term, tracked bool) {
	for i := 0; c != nil && i < len(formulas); i++ {
		c.asserted = append(c.asserted, assertion{formulas[i], tracked, int32(len(c.solver.scopes))})
	}
}

// forget drops the assertions that are in at least so many scopes.
func (c *recorder) forget(depth int) {
	for c != nil && len(c.asserted) > 0 && int(c.asserted[len(c.asserted)-1].depth) >= depth {
		c.asserted = c.asserted[:len(c.asserted)-1]
	}
}

func (c *recorder) countCheck() {
	if c != nil && c.numbers {
		c.Check++
	}
}

func (c *recorder) assume(assumptions []Term) {
	if c != nil {
		c.assumed = slices.Clone(assumptions)
	}
}

// inForce returns the assertions, and then the assumptions of the last check, which count as tracked.
func (c *recorder) inForce() (all []assertion) {
	if c == nil {
		return nil
	}
	all = slices.Clone(c.asserted)
	for _, t := range c.assumed {
		all = append(all, assertion{Term: t, tracked: true})
	}
	return all
}
