package dpllt

// maxEvents ends a search whose bounds crawl through a huge domain before the
// trail takes more than about a gigabyte.
const maxEvents = 1 << 24

// rootEvents is how many superseded events may pile up at the root.
const rootEvents = 1 << 16

// propagate runs clauses and theories to a fixpoint, and returns false on a
// conflict. It also returns true, short of the fixpoint, once halted holds.
func (s *Solver) propagate() bool {
rounds:
	for {
		if !s.propagateClauses() {
			return false
		}
		if len(s.events) > s.squeezeAt && len(s.levels) == 0 && !s.config.Trace && s.listener == nil {
			s.squeezeRoot()
			continue
		}
		if s.halted() {
			return true
		}
		for _, t := range s.theories {
			if !t.Propagate() {
				return false
			}
			if s.head < len(s.trail) || s.eventHead < len(s.events) || s.rescheduled {
				s.rescheduled = false
				continue rounds
			}
		}
		return true
	}
}

func (s *Solver) halted() bool { return s.stop.Load() || len(s.events) > maxEvents }

// Interrupted tells a theory that the context has ended. Its Propagate may then
// return true at once, provided that it can take up the work at the next call.
func (s *Solver) Interrupted() bool { return s.stop.Load() }

func (s *Solver) propagateClauses() bool {
	for {
		switch {
		case s.head < len(s.trail):
			falsified := s.trail[s.head].Not()
			s.head++
			s.stats.Propagations++
			s.prefetch()
			if len(s.watches[falsified]) > 0 && !s.visitWatches(falsified) {
				return false
			}
			if int(falsified) < len(s.mixed.onLit) && len(s.mixed.onLit[falsified]) > 0 &&
				!s.visitMixed(&s.mixed.onLit[falsified], litKey(falsified), 0, 1) {
				return false
			}
		case s.eventHead < len(s.events):
			e := &s.events[s.eventHead]
			s.eventHead++
			if len(s.mixed.onView[e.view]) > 0 && !s.visitMixed(&s.mixed.onView[e.view], int32(e.view.Neg()), e.max, e.old) {
				return false
			}
		default:
			return true
		}
	}
}

// prefetch reads the start of the next watch list, so that the wait for memory
// overlaps with the work on this one.
func (s *Solver) prefetch() {
	if s.head < len(s.trail) {
		if next := s.watches[s.trail[s.head].Not()]; len(next) > 0 {
			s.prefetched = next[0].blocker
		}
	}
}

// visitWatches restores the invariant that a clause with a false watch has a
// true literal. A clause that becomes a reason has the implied literal first.
func (s *Solver) visitWatches(falsified Lit) bool {
	watches, values, arena := s.watches[falsified], s.values, s.arena
	kept := 0
	for i := 0; i < len(watches); i++ {
		w := watches[i]
		watches[kept] = w
		kept++
		value := values[w.blocker]
		if value == isTrue {
			continue
		}
		if w.ref >= binaryFlag {
			if value == unassigned {
				s.assign(w.blocker, cause{byLiteral, uint32(falsified)})
				continue
			}
			return s.failAt(falsified, kept, i)
		}

		header := arena[w.ref : w.ref+headerWords+2 : w.ref+headerWords+2]
		other := header[headerWords] ^ header[headerWords+1] ^ falsified
		value = values[other]
		if value == isTrue {
			watches[kept-1].blocker = other
			continue
		}
		lits := arena[w.ref+headerWords : w.ref+headerWords+uint32(header[sizeWord])]
		cursor := int(header[cursorWord])
		k := cursor
		for k < len(lits) && values[lits[k]] == isFalse {
			k++
		}
		if k == len(lits) {
			for k = 2; k < cursor && values[lits[k]] == isFalse; {
				k++
			}
			if k == cursor {
				header[headerWords], header[headerWords+1] = other, falsified
				if value == isFalse {
					return s.failAt(falsified, kept, i)
				}
				s.assign(other, cause{byClause, w.ref})
				continue
			}
		}
		header[cursorWord] = Lit(k)
		replacement := lits[k]
		if values[replacement] == isTrue {
			watches[kept-1].blocker = replacement
			continue
		}
		header[headerWords], header[headerWords+1], lits[k] = other, replacement, falsified
		s.watches[replacement] = append(s.watches[replacement], watch{other, w.ref})
		kept--
	}
	s.watches[falsified] = s.watches[falsified][:kept]
	return true
}

// failAt ends visitWatches at its i'th watch, whose clause is false.
func (s *Solver) failAt(falsified Lit, kept, i int) bool {
	watches := s.watches[falsified]
	s.conflicting = cause{byClause, watches[kept-1].ref &^ binaryFlag}
	s.watches[falsified] = watches[:kept+copy(watches[kept:], watches[i+1:])]
	return false
}
