// Package recognise measures a problem, and finds structure in its facts. Each
// finding covers a part of the problem, and says which premises it rests on.
package recognise

import (
	"context"

	"github.com/idlsmt/idlsmt/internal/base/slab"
	"github.com/idlsmt/idlsmt/internal/term"
	"github.com/idlsmt/idlsmt/theory/bounds"
)

// Problem is what there is to solve.
type Problem struct {
	Store  *term.Store
	Ledger *term.Ledger
	// Facts hold for as long as a search lives. None is a conjunction.
	Facts []term.Fact
	// Others are the conjuncts of the formulas that may be withdrawn.
	Others []term.Ref
	// Strategy is the user's advice on what to decide first.
	Strategy []term.Branching
	// Horizon is the first term that may be freed with those.
	Horizon term.ID
}

// Survey is the measured structure of a Problem.
type Survey struct {
	Problem
	Atoms     []term.ID // all of them, once each
	Variables []term.ID // the integers other than Zero
	Origin    term.ID   // the variable to treat as zero

	Ints, Choices       int
	Bools               int // other than those that are asserted outright
	Nested              int // connectives below the top of an assertion
	Links               int // atoms that are asserted outright and do not involve the origin
	Equalities          int // among the atoms
	Counts, Sums        int // Sums also has the products and quotients, and the counts that are compared with more than constants
	Resources, Products int
	Wide                bool // some constant is beyond a machine word

	marks []uint8 // by ID
	stack []term.ID
}

// Marks of a walk.
const (
	reached = 1 + iota
	asserted
	denied
)

// pollEvery is the number of facts between looks at the context.
const pollEvery = 1024

// Take stops short if ctx ends, and its result must then be dropped.
func Take(ctx context.Context, p Problem) *Survey {
	s := count(ctx, p)
	if s.Sums > 0 {
		return s.centredOn(term.Zero) // a shift would change them
	}
	var finder bounds.OriginFinder
	for _, id := range s.Atoms {
		if s.marks[id] == denied && p.Store.Kind(id) == term.Eq {
			continue // a disequality bounds nothing
		}
		x, y, _ := p.Store.Atom(id)
		if len(p.Strategy) > 0 && (x == term.Zero || y == term.Zero) {
			return s.centredOn(term.Zero) // a shift would change which values the user wants first
		}
		for _, v := range [...]term.ID{x, y} {
			if !p.Store.Kind(v).IsDefined() && v < p.Horizon && p.Store.Kind(x) != term.Count {
				finder.Count(int(v), s.marks[id] != reached)
			}
		}
	}
	return s.centredOn(term.ID(finder.Origin()))
}

// narrowed returns the survey of some of the facts, with the same origin.
func (s *Survey) narrowed(ctx context.Context, facts []term.Fact) *Survey {
	p := s.Problem
	p.Facts = facts
	return count(ctx, p).centredOn(s.Origin)
}

func (s *Survey) centredOn(origin term.ID) *Survey {
	for _, id := range s.Atoms {
		if x, y, _ := s.Store.Atom(id); s.marks[id] != reached && x != origin && y != origin {
			s.Links++
		}
	}
	s.Origin, s.marks = origin, nil
	return s
}

func count(ctx context.Context, p Problem) *Survey {
	s := &Survey{Problem: p, marks: make([]uint8, p.Store.Len())}
	for i, f := range p.Facts {
		if i%pollEvery == 0 && ctx.Err() != nil {
			return s
		}
		s.walk(f.Formula)
	}
	for _, r := range p.Others {
		s.walk(r)
	}
	return s
}

func (s *Survey) visit(id term.ID) {
	if s.marks[id] == 0 {
		s.marks[id] = reached
		s.stack = append(s.stack, id)
	}
}

// walk counts what a conjunct reaches. Parts have lower IDs, but a sweep over
// all IDs would also pay for terms that no assertion uses.
func (s *Survey) walk(r term.Ref) {
	if r.ID() == term.True.ID() {
		return
	}
	s.visit(r.ID())
	s.marks[r.ID()] = asserted + uint8(r&1)
	for len(s.stack) > 0 {
		id := s.stack[len(s.stack)-1]
		s.stack = s.stack[:len(s.stack)-1]
		switch kind := s.Store.Kind(id); kind {
		case term.BoolVar:
			if id != r.ID() {
				s.Bools++
			}
		case term.IntVar:
			s.Ints, s.Variables = s.Ints+1, slab.Push(s.Variables, id)
		case term.Le, term.Eq:
			x, y, k := s.Store.Atom(id)
			s.Atoms, s.Wide = slab.Push(s.Atoms, id), s.Wide || k.Words() > 0
			if kind == term.Eq {
				s.Equalities++
			}
			s.visit(x)
			if y != term.Zero {
				s.visitInteger(x)
			}
			s.visitInteger(y)
		case term.Choice:
			s.Choices++
			s.Store.Parts(id, s.visitInteger)
		case term.Sum, term.Count:
			_, constant := s.Store.Operands(id)
			s.Wide = s.Wide || constant.Sign() != 0
			s.visitOperands(id)
		case term.Resource:
			s.Resources++
			s.Store.Parts(id, s.visitInteger)
		case term.Product:
			s.Sums, s.Products = s.Sums+1, s.Products+1
			s.Store.Parts(id, s.visitInteger)
		case term.Quotient:
			s.Sums++
			s.Store.Parts(id, s.visit)
		case term.And, term.Xor, term.Ite:
			if id != r.ID() {
				s.Nested++
			}
			for _, arg := range s.Store.Args(id) {
				s.visit(arg.ID())
			}
		}
	}
}

// visitInteger is visit for a node that is tied to another by an edge.
func (s *Survey) visitInteger(id term.ID) {
	s.visit(id)
	if s.Store.Kind(id) == term.Count {
		s.Sums++
	}
}

func (s *Survey) visitOperands(sum term.ID) {
	if s.Store.Kind(sum) == term.Count {
		s.Counts++
	} else {
		s.Sums++
	}
	operands, _ := s.Store.Operands(sum)
	for _, m := range operands {
		if condition, ok := s.Store.Indicates(m.ID); ok {
			s.visit(condition.ID())
		} else {
			s.visit(m.ID)
		}
	}
}
