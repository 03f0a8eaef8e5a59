package engine

import (
	"context"

	"github.com/idlsmt/idlsmt/internal/slab"
	"github.com/idlsmt/idlsmt/internal/term"
	"github.com/idlsmt/idlsmt/theory/bounds"
)

// survey is the measured structure of a problem.
type survey struct {
	store *term.Store
	// facts are the conjuncts of the untracked assertions outside all scopes,
	// which hold for as long as a search lives.
	facts     []term.Ref
	surveyed  int       // assertions outside all scopes
	onlyFacts bool      // there is no other assertion or assumption
	atoms     []term.ID // all of them, once each
	origin    term.ID

	ints, bools, choices int
	nested               int  // connectives below the top of an assertion
	pairs                int  // assertions that two variables are apart, one way or the other
	links                int  // atoms that are asserted outright and do not involve the origin
	equalities           int  // among the atoms
	wide                 bool // some constant is beyond a machine word
}

// takeSurvey stops short if ctx ends, and its result must then be dropped.
func takeSurvey(ctx context.Context, p *problem, assumptions []term.Ref) *survey {
	s := &survey{store: p.store}
	others := append([]term.Ref(nil), assumptions...)
	shared, base := map[term.ID]bool{}, p.base()
	s.facts = make([]term.Ref, 0, len(base))
	for i, a := range p.assertions {
		if i < len(base) && !a.tracked {
			s.facts = p.store.Conjuncts(s.facts, a.formula, shared)
		} else {
			others = append(others, a.formula)
		}
	}
	s.surveyed, s.onlyFacts = len(base), len(others) == 0
	var conjuncts []term.Ref
	for _, r := range others {
		conjuncts = p.store.Conjuncts(conjuncts, r, shared)
	}

	marks := make([]uint8, p.store.Len())
	s.walk(ctx, s.facts, marks)
	// The origin should outlive the scopes, unless there is nothing outside them to encode again.
	lasting := len(s.atoms)
	s.walk(ctx, conjuncts, marks)
	if len(base) == 0 {
		lasting = len(s.atoms)
	}
	var finder bounds.OriginFinder
	for i, id := range s.atoms {
		if marks[id] == denied && p.store.Kind(id) == term.Eq {
			continue // a disequality bounds nothing
		}
		x, y, _ := p.store.Atom(id)
		for _, v := range [...]term.ID{x, y} {
			if p.store.Kind(v) != term.Choice && (i < lasting || len(p.scopes) == 0 || v < p.scopes[0].terms) {
				finder.Count(int(v), marks[id] != reached)
			}
		}
	}
	s.origin = term.ID(finder.Origin())
	for _, id := range s.atoms {
		if x, y, _ := p.store.Atom(id); marks[id] != reached && x != s.origin && y != s.origin {
			s.links++
		}
	}
	return s
}

// Marks of a walk.
const (
	reached = 1 + iota
	asserted
	denied
)

// walk counts what the conjuncts reach. Parts have lower IDs, but a sweep over
// all IDs would also pay for terms that no assertion uses.
func (s *survey) walk(ctx context.Context, conjuncts []term.Ref, marks []uint8) {
	var stack []term.ID
	visit := func(id term.ID) {
		if marks[id] == 0 {
			marks[id] = reached
			stack = append(stack, id)
		}
	}
	for i, r := range conjuncts {
		if i%pollEvery == 0 && ctx.Err() != nil {
			return
		}
		visit(r.ID())
		marks[r.ID()] = asserted + uint8(r&1)
		for len(stack) > 0 {
			id := stack[len(stack)-1]
			stack = stack[:len(stack)-1]
			switch kind := s.store.Kind(id); kind {
			case term.BoolVar:
				s.bools++
			case term.IntVar:
				s.ints++
			case term.Le, term.Eq:
				x, y, k := s.store.Atom(id)
				s.atoms, s.wide = slab.Push(s.atoms, id), s.wide || k.Words() > 0
				if kind == term.Eq {
					s.equalities++
				}
				visit(x)
				visit(y)
			case term.Choice:
				ite := s.store.Branches(id)
				s.choices++
				visit(ite.Condition.ID())
				visit(ite.Then.Plus)
				visit(ite.Else.Plus)
			case term.And, term.Xor, term.Ite:
				if id != r.ID() {
					s.nested++
				} else if s.isPair(r) {
					s.pairs++
				}
				for _, arg := range s.store.Args(id) {
					visit(arg.ID())
				}
			}
		}
	}
}

func (s *survey) isPair(r term.Ref) bool {
	args := s.store.Args(r.ID())
	if !r.Negated() || s.store.Kind(r.ID()) != term.And || len(args) != 2 {
		return false
	}
	a, isAtom := s.store.Literal(args[0].Not())
	b, alsoAtom := s.store.Literal(args[1].Not())
	return isAtom && alsoAtom && a.Relation == term.AtMost && b.Relation == term.AtMost && a.X == b.Y && a.Y == b.X
}
