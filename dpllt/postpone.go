package dpllt

// deepJump is the number of levels from which a backjump may be postponed.
const deepJump = 10 * thresholdScale

// postponement keeps a large, easy problem from taking quadratic time. There, a
// variable that fails both ways blames a few decisions from long ago, and going
// back to them undoes a share of all the others. So the variable is left free
// until everything else is decided. One restart then serves all such variables,
// and since they and those to blame are active, they meet on a short trail.
type postponement struct {
	postponed []Var
	allowance int // of variables in this pass; it halves from pass to pass, so they come to an end
}

// mayPostpone is asked when the learnt clause would have to be asserted at the given level.
func (s *Solver) mayPostpone(asserted cell, jump int32) bool {
	return s.config.Postpone && asserted.isLit() && s.level()-max(jump, int32(len(s.assumptions))) > deepJump &&
		len(s.postponed) < s.allowance && s.order.place[asserted.lit().Var()] != asleep
}

func (s *Solver) postpone(v Var) {
	s.Sleep(v)
	s.postponed = append(s.postponed, v)
	s.stats.Postponed++
}

// endPass brings the postponed variables back, and reports whether there were any.
func (s *Solver) endPass() bool {
	if len(s.postponed) == 0 {
		return false
	}
	for _, v := range s.postponed {
		s.Wake(v)
	}
	s.allowance, s.postponed = s.allowance/2, s.postponed[:0]
	s.returnToRoot()
	return true
}
