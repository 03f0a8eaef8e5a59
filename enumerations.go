package idlsmt

import (
	"cmp"
	"slices"

	"github.com/idlsmt/idlsmt/internal/base/num"
	"github.com/idlsmt/idlsmt/internal/term"
)

// enumerations holds the variables that are integers from 0 to below the size of their sort.
type enumerations struct {
	sizes     []int // by sort, from firstEnumeration
	variables []member
	bounded   int // the assertions have the ranges of this many
}

type member struct {
	id term.ID
	of sort
}

// Enumeration makes a new sort, and returns its n values. They serve in Eq,
// Distinct and Ite. Value gives the place of a member in this list.
func (s *Solver) Enumeration(n int) []Term {
	of, values := firstEnumeration+sort(len(s.enumerations.sizes)), make([]Term, max(n, 0))
	s.enumerations.sizes = append(s.enumerations.sizes, n)
	for i := range values {
		values[i] = s.recorder.constant(s.number(of, term.Int{K: int64(i)}), num.Of(int64(i)), num.One)
	}
	return values
}

// EnumVar returns a new variable of the enumeration that like belongs to.
func (s *Solver) EnumVar(like Term) Term {
	if err := s.verify(max(like.sort, firstEnumeration), like); err != nil {
		return failed(err)
	}
	return s.recorder.variable(s.variableAt(s.newVariable(like.sort), like.sort))
}

// Enum returns a positive number that tells the enumeration of t from the Solver's others, or 0 if it has none.
func (t Term) Enum() int { return max(0, int(t.sort)-int(firstEnumeration)+1) }

// boundEnumerations asserts the ranges that are missing. A variable can outlive the scope that had its range.
func (s *Solver) boundEnumerations() {
	e := &s.enumerations
	for _, v := range e.variables[e.bounded:] {
		s.engine.Assert(s.store.NewAtom(term.Le, term.Zero, v.id, num.Int{}), false)
		s.engine.Assert(s.store.NewAtom(term.Le, v.id, term.Zero, num.Of(int64(e.sizes[v.of-firstEnumeration]-1))), false)
	}
	e.bounded = len(e.variables)
}

func (e *enumerations) find(id term.ID) (int, bool) {
	return slices.BinarySearchFunc(e.variables, id, func(m member, id term.ID) int { return cmp.Compare(m.id, id) })
}

func (e *enumerations) sortOf(variable term.ID) sort {
	if i, found := e.find(variable); found {
		return e.variables[i].of
	}
	return intSort
}

// free forgets the variables from a node on.
func (e *enumerations) free(first term.ID) {
	kept, _ := e.find(first)
	e.variables = e.variables[:kept]
}

// isRange reports whether boundEnumerations has made a formula. Nothing else can bound a member.
func (s *Solver) isRange(r term.Ref) bool {
	d, isAtom := s.store.Literal(r)
	_, isMember := s.enumerations.find(max(d.X, d.Y))
	return isAtom && isMember && d.Relation == term.AtMost
}
