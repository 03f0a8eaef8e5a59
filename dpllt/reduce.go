package dpllt

import (
	"math"
	"slices"
)

// Learnt clauses fall into three tiers by glue.
const (
	coreGlue = 2 // kept for good
	midGlue  = 6 // kept for two reductions after each use; the rest for one
)

const (
	minReduceGap    = 500 // conflicts
	varsPerConflict = 64  // and one more for so many variables, whose watches it rebuilds
	reduceGap       = 15  // times the square root of all conflicts so far
	reducePercent   = 75  // of the candidates
)

type reduction struct {
	lastReduction uint64 // in conflicts
	candidates    []candidate
}

type candidate struct {
	badness uint64
	clause  cause
}

func refreshed(info clauseInfo) clauseInfo {
	if info.glue() <= midGlue {
		return info&^usedMask | 2*usedOnce
	}
	return info&^usedMask | usedOnce
}

func (s *Solver) shouldReduce() bool {
	since := s.stats.Conflicts - s.lastReduction
	return since >= minReduceGap+uint64(len(s.vars)/varsPerConflict) && float64(since) >= reduceGap*math.Sqrt(float64(s.stats.Conflicts))
}

// reduce deletes the worse part of the learnt clauses that have not been used lately.
func (s *Solver) reduce() {
	s.lastReduction = s.stats.Conflicts
	s.forEachReason(func(c *cause) { s.addFlag(*c, locked) })

	s.candidates = s.candidates[:0]
	for ref := uint32(0); int(ref) < len(s.arena); ref = s.nextClause(ref) {
		s.setInfo(ref, s.age(cause{byClause, ref}, s.info(ref), len(s.literals(ref))))
	}
	for ref := uint32(0); int(ref) < len(s.mixed.cells); ref = s.mixed.next(ref) {
		header := &s.mixed.cells[ref]
		header.info = s.age(cause{byMixed, ref}, header.info, int(header.key))
	}
	slices.SortStableFunc(s.candidates, func(a, b candidate) int { return int(int64(b.badness - a.badness)) })
	for _, c := range s.candidates[:len(s.candidates)*reducePercent/100] {
		s.addFlag(c.clause, garbage)
	}
	s.collect()
}

func (s *Solver) age(clause cause, info clauseInfo, size int) clauseInfo {
	switch {
	case info&learnt == 0 || size == 2 && clause.kind == byClause:
	case info&usedMask != 0:
		info -= usedOnce
	case info&locked == 0 && (info.glue() > coreGlue || clause.kind == byMixed):
		s.candidates = append(s.candidates, candidate{uint64(info.glue())<<32 | uint64(size), clause})
	}
	return info
}

func (s *Solver) addFlag(clause cause, flag clauseInfo) {
	if clause.kind == byMixed {
		s.mixed.cells[clause.data].info |= flag
	} else {
		s.setInfo(clause.data, s.info(clause.data)|flag)
	}
}

// forEachReason visits the clauses that are reasons above the root. Only tracing and
// proving ask for those at the root, so collect has them do that first.
func (s *Solver) forEachReason(visit func(*cause)) {
	if len(s.levels) == 0 {
		return
	}
	for _, l := range s.trail[s.levels[0].lits:] {
		if c := &s.vars[l.Var()].cause; c.kind == byClause || c.kind == byMixed {
			visit(c)
		}
	}
	for i := s.levels[0].events; i < len(s.events); i++ {
		if c := &s.events[i].cause; c.kind == byMixed {
			visit(c)
		}
	}
}
