package dpllt

import "slices"

// collect frees the clauses that are garbage or satisfied at the root, and
// rebuilds all watches. The order of clauses stays, because Pop relies on it.
func (s *Solver) collect() {
	if s.config.Trace {
		s.traceRoot()
	}
	if s.listener != nil {
		s.proveWholeRoot()
		defer s.sweepProof()
	}
	s.planMoves()
	s.forEachReason(func(c *cause) {
		if c.kind == byMixed {
			c.data = uint32(s.mixed.cells[c.data].max)
		} else {
			c.data = uint32(s.arena[c.data+cursorWord])
		}
	})
	for i := range s.scopes {
		s.scopes[i].arena, s.scopes[i].cells = s.newOffsets(s.scopes[i])
	}
	clearLists(s.watches)
	clearLists(s.mixed.onLit)
	clearLists(s.mixed.onView)
	s.compact(0, 0)
}

func clearLists[T any](lists [][]T) {
	for i := range lists {
		lists[i] = lists[i][:0]
	}
}

func (s *Solver) trueAtRoot(l Lit) bool { return s.values[l] == isTrue && s.vars[l.Var()].level == 0 }

// planMoves writes into each header where the clause will be after compaction.
// It ends both arrays with an empty garbage clause, so that their ends move too.
func (s *Solver) planMoves() {
	s.arena = append(s.arena, 0, Lit(garbage), 0)
	s.mixed.cells = append(s.mixed.cells, cell{info: garbage})
	to := uint32(0)
	for ref := uint32(0); int(ref) < len(s.arena); ref = s.nextClause(ref) {
		if s.info(ref)&locked == 0 && slices.ContainsFunc(s.literals(ref), s.trueAtRoot) {
			s.addFlag(cause{byClause, ref}, garbage)
		}
		s.arena[ref+cursorWord] = Lit(to)
		if s.info(ref)&garbage == 0 {
			to += s.nextClause(ref) - ref
		}
	}
	to = 0
	for ref := uint32(0); int(ref) < len(s.mixed.cells); ref = s.mixed.next(ref) {
		header := &s.mixed.cells[ref]
		header.max = int64(to)
		if header.info&garbage == 0 {
			to += s.mixed.next(ref) - ref
		}
	}
}

func (s *Solver) newOffsets(sc scope) (arena, cells uint32) {
	return uint32(s.arena[sc.arena+cursorWord]), uint32(s.mixed.cells[sc.cells].max)
}

// compact closes the gaps from the given offsets on, and watches the clauses
// there, which must not be watched already.
func (s *Solver) compact(arena, cells uint32) {
	to := arena
	for ref, next := arena, uint32(0); int(ref) < len(s.arena); ref = next {
		next = s.nextClause(ref)
		if info := s.info(ref); info&garbage == 0 {
			s.setInfo(ref, info&^locked)
			s.arena[ref+cursorWord] = 2
			to += uint32(copy(s.arena[to:], s.arena[ref:next]))
		}
	}
	s.arena = s.arena[:to]
	// Binary clauses go first, because they propagate without a look at the arena.
	for _, binary := range [...]bool{true, false} {
		for ref := arena; ref < to; ref = s.nextClause(ref) {
			if (s.arena[ref+sizeWord] == 2) == binary {
				s.attach(ref)
			}
		}
	}

	m := &s.mixed
	to = cells
	for ref, next := cells, uint32(0); int(ref) < len(m.cells); ref = next {
		next = m.next(ref)
		if m.cells[ref].info&garbage == 0 {
			m.cells[ref].info &^= locked
			size := copy(m.cells[to:], m.cells[ref:next])
			m.attach(to)
			to += uint32(size)
		}
	}
	m.cells = m.cells[:to]
}
