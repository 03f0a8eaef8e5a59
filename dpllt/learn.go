package dpllt

// maxJump is the most levels that the first conflict after a decision may undo.
// On a large problem they are mostly unrelated to it, and deciding them again
// each time would take quadratic time. Going back one level instead is sound,
// though the clause may later be unit without being noticed until it is false.
const maxJump = 200

// learn turns the result of analysis into a clause, jumps back, and asserts the
// negation of uip. The second watch is a literal of the level jumped to.
func (s *Solver) learn(uip cell) {
	asserted := litCell(uip.lit().Not())
	if !uip.isLit() {
		asserted = boundCell(uip.bound().Not())
	}
	s.cells = append(s.cells[:0], asserted)
	s.stamp++
	glue, jump := 0, int32(0)
	add := func(c cell, level int32) {
		s.cells = append(s.cells, c)
		glue += s.countLevel(level)
		if last := len(s.cells) - 1; level > jump {
			jump = level
			s.cells[1], s.cells[last] = s.cells[last], s.cells[1]
		}
	}
	for _, l := range s.lits {
		add(litCell(l), s.vars[l.Var()].level)
	}
	for _, v := range s.views {
		// A bound that is the UIP implies the older bounds of its view.
		if e := &s.events[s.inClause[v]]; int32(v) != uip.key {
			add(boundCell(Bound{v, e.needed}.Not()), e.level)
		}
	}
	bounds := len(s.cells) - 1 - len(s.lits)
	if !uip.isLit() {
		bounds++
	}
	s.stats.LearntLiterals += uint64(len(s.cells))
	s.stats.LearntBounds += uint64(bounds)
	s.recordGlue(glue)
	if s.listener != nil {
		s.proveLearnt(s.cells)
	}
	s.clearMarks()
	postponed := false
	if s.level()-jump > maxJump && s.stats.Decisions > s.lastShortJump {
		jump, s.lastShortJump = s.level()-1, s.stats.Decisions
	} else if s.mayPostpone(asserted, jump) {
		jump, postponed = s.level()-1, true
	}
	s.backtrack(jump)

	info := refreshed(learnt.withGlue(glue))
	s.send(s.cells, info)
	why := cause{byLiteral, uint32(False)}
	switch {
	case len(s.cells) == 1:
		if jump > 0 {
			s.lateFacts = append(s.lateFacts, asserted)
		}
	case bounds == 0:
		why = s.storeLearnt(info)
	default:
		why = cause{byMixed, s.mixed.store(s.cells, info)}
	}
	if postponed {
		s.postpone(asserted.lit().Var())
	} else {
		s.enforce(asserted, why)
	}
}

func (s *Solver) storeLearnt(info clauseInfo) cause {
	s.lits = s.lits[:0]
	for _, c := range s.cells {
		s.lits = append(s.lits, c.lit())
	}
	ref := s.store(s.lits, info)
	if len(s.lits) == 2 {
		return cause{byLiteral, uint32(s.lits[1])}
	}
	return cause{byClause, ref}
}

// countLevel returns 1 for a level not met since the stamp changed. The levels
// of assumptions do not count, since the search never leaves them.
func (s *Solver) countLevel(level int32) int {
	if s.levelStamps[level] == s.stamp || int(level) <= len(s.assumptions) {
		return 0
	}
	s.levelStamps[level] = s.stamp
	return 1
}

// touch notes that a clause took part in a conflict, and lowers its glue if it can.
func (s *Solver) touch(c cause) {
	switch c.kind {
	case byMixed:
		header := &s.mixed.cells[c.data]
		header.info = refreshed(header.info)
	case byClause:
		info := s.info(c.data)
		if info&learnt == 0 || info.glue() <= coreGlue {
			return
		}
		s.stamp++
		glue := -1
		for _, l := range s.literals(c.data) {
			glue += s.countLevel(s.vars[l.Var()].level)
		}
		s.setInfo(c.data, refreshed(info.withGlue(min(info.glue(), max(glue, 0)))))
	}
}

// returnToRoot undoes every decision, and asserts the unit clauses that were learnt above the root.
func (s *Solver) returnToRoot() {
	s.backtrack(0)
	s.endPass()
	for _, fact := range s.lateFacts {
		if s.fails(fact) {
			s.unsat = true
			s.traceFailure(fact, s.meetRoot)
			if s.listener != nil {
				s.proveClash(fact)
			}
		} else if !s.holds(fact) {
			s.enforce(fact, cause{})
		}
	}
	s.lateFacts = s.lateFacts[:0]
}
