package dpllt

// maxMinimizeDepth bounds the recursion; deeper proofs of redundancy are rare.
const maxMinimizeDepth = 200

// minimize drops from the learnt clause what its other literals imply.
func (s *Solver) minimize() {
	s.stamp++
	for _, l := range s.lits {
		s.levelStamps[s.vars[l.Var()].level] = s.stamp
	}
	for _, v := range s.views {
		s.levelStamps[s.events[s.inClause[v]].level] = s.stamp
	}
	s.scratch.truncate(0, 0)

	lits := s.lits[:0]
	for _, l := range s.lits {
		if !s.follows(litCell(l.Not()), s.vars[l.Var()].cause, s.timeOfVar(l.Var()), 0) {
			lits = append(lits, l)
		}
	}
	views := s.views[:0]
	for _, v := range s.views {
		e := &s.events[s.inClause[v]]
		if !s.follows(boundCell(Bound{v, e.needed}), e.cause, s.timeOfEvent(s.inClause[v]), 0) {
			views = append(views, v)
		}
	}
	s.lits, s.views = lits, views
}

// follows reports whether the clause implies every antecedent of goal.
func (s *Solver) follows(goal cell, why cause, when moment, depth int) bool {
	if why.kind == byDecision || depth > maxMinimizeDepth {
		return false
	}
	if why.kind == byLiteral {
		return s.litIsImplied(Lit(why.data), depth)
	}
	keepLits, keepBounds := len(s.scratch.negated), len(s.scratch.bounds)
	lits, bounds := s.antecedents(goal, why)
	implied := true
	for i := 0; implied && i < len(lits); i++ {
		implied = s.marks[lits[i].Var()] == seen || s.litIsImplied(lits[i], depth)
	}
	for i := 0; implied && i < len(bounds); i++ {
		implied = s.boundIsImplied(bounds[i], when, depth)
	}
	s.scratch.truncate(keepLits, keepBounds)
	return implied
}

func (s *Solver) litIsImplied(falsified Lit, depth int) bool {
	v := falsified.Var()
	if m := s.marks[v]; m != 0 {
		return m != poisoned
	}
	info := s.vars[v]
	if info.level == 0 {
		s.meetRoot(varItem(falsified))
		return true
	}
	if s.levelStamps[info.level] != s.stamp {
		return false
	}
	implied := s.follows(litCell(falsified.Not()), info.cause, s.timeOfVar(v), depth+1)
	s.marks[v] = verdict(implied)
	s.markedVars = append(s.markedVars, v)
	return implied
}

// boundIsImplied uses a tighter bound of the clause only if that is older than
// the consequence, for otherwise two literals could remove each other.
func (s *Solver) boundIsImplied(b Bound, consequence moment, depth int) bool {
	if e := s.inClause[b.View]; e != noEvent && s.events[e].needed <= b.Max && s.timeOfEvent(e) < consequence {
		return true
	}
	index := s.eventOf(b)
	if s.holdsAtRoot(index) {
		return true
	}
	e := &s.events[index]
	if e.mark != 0 {
		return e.mark == removable && e.needed <= b.Max
	}
	if s.levelStamps[e.level] != s.stamp {
		return false
	}
	implied := s.follows(boundCell(b), e.cause, s.timeOfEvent(index), depth+1)
	e.mark, e.needed = verdict(implied), b.Max
	s.markedEvents = append(s.markedEvents, index)
	return implied
}

func verdict(implied bool) mark {
	if implied {
		return removable
	}
	return poisoned
}
