package dpllt

import "slices"

// probingShare is how many propagations of the search pay for one of probing.
const probingShare = 20

// probe tries the literals that imply others through binary clauses, and that
// none implies. If one fails, analysis learns a unit. It starts and ends at the root.
func (s *Solver) probe(budget uint64) {
	saved := slices.Clone(s.saved)
	defer copy(s.saved, saved)
	limit := s.stats.Propagations + budget
	for range len(s.vars) {
		if s.stats.Propagations >= limit || s.halted() {
			return
		}
		s.probed = (s.probed + 1) % Var(len(s.vars))
		l := s.probed.Lit()
		if s.values[l] != unassigned {
			continue
		}
		switch implies, implied := s.inBinary(l.Not()), s.inBinary(l); {
		case implies == implied:
			continue
		case implied:
			l = l.Not()
		}
		s.openLevel()
		s.assign(l, cause{})
		if s.propagateClauses() {
			s.backtrack(0)
			continue
		}
		s.stats.FailedLiterals++
		if s.learnFromConflict(); !s.reachFixpoint() {
			return
		}
	}
}

func (s *Solver) inBinary(l Lit) bool {
	return slices.ContainsFunc(s.watches[l], func(w watch) bool { return w.ref >= binaryFlag && s.values[w.blocker] == unassigned })
}
