package dpllt

import (
	"slices"

	"github.com/idlsmt/idlsmt/internal/base/slab"
)

// relevancy lets the search pass over a variable whose own clauses are all
// satisfied. Deciding it would only burden the theories.
type relevancy struct {
	partners [][]Lit   // by variable: the other literal of each binary clause that it is in
	needed   []bool    // by variable: it is in a longer clause
	skipped  []skipped // in order of level
}

type skipped struct {
	v     Var
	level int32
}

func (s *Solver) noteClause(lits []Lit) {
	s.partners = slab.ExtendLists(s.partners, len(s.vars))
	s.needed = slab.Extend(s.needed, len(s.vars), false)
	for i, l := range lits {
		if len(lits) == 2 {
			s.partners[l.Var()] = append(s.partners[l.Var()], lits[1-i])
		} else {
			s.needed[l.Var()] = true
		}
	}
}

func (s *Solver) isIrrelevant(v Var) bool {
	return int(v) < len(s.needed) && !s.needed[v] && !slices.ContainsFunc(s.partners[v], func(l Lit) bool { return !s.IsTrue(l) })
}

// unskip returns to the heap the variables that were passed over above a level.
func (s *Solver) unskip(level int32) {
	for n := len(s.skipped); n > 0 && s.skipped[n-1].level > level; n-- {
		s.order.insert(s.skipped[n-1].v)
		s.skipped = s.skipped[:n-1]
	}
}

// stopSkipping is for scopes, whose clauses the lists here could not forget.
func (s *Solver) stopSkipping() {
	s.unskip(-1)
	s.config.SkipSatisfied, s.relevancy = false, relevancy{}
}
