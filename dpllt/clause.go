package dpllt

import "github.com/idlsmt/idlsmt/internal/base/slab"

// The words before a clause's literals.
const (
	sizeWord = iota
	infoWord
	cursorWord // holds the new offset while the arena is compacted
	headerWords
)

// clauseInfo packs what reduction knows about a clause.
type clauseInfo uint32

const (
	learnt  clauseInfo = 1 << 0
	garbage clauseInfo = 1 << 1
	locked  clauseInfo = 1 << 2 // it is a reason; set during reduction only
	// Two bits count the reductions that it survives without being used again.
	usedOnce clauseInfo = 1 << 3
	usedMask clauseInfo = 3 << 3

	glueShift = 5
)

func (c clauseInfo) glue() int { return int(c >> glueShift) }

func (c clauseInfo) withGlue(glue int) clauseInfo {
	return c&(1<<glueShift-1) | clauseInfo(glue)<<glueShift
}

// binaryFlag in a watch says that the blocker is the rest of the clause.
const binaryFlag = 1 << 31

type watch struct {
	blocker Lit    // another literal of the clause: if it is true, there is nothing to do
	ref     uint32 // offset in the arena, with binaryFlag
}

func (s *Solver) literals(ref uint32) []Lit {
	return s.arena[ref+headerWords : ref+headerWords+uint32(s.arena[ref+sizeWord])]
}

func (s *Solver) info(ref uint32) clauseInfo { return clauseInfo(s.arena[ref+infoWord]) }

func (s *Solver) setInfo(ref uint32, info clauseInfo) { s.arena[ref+infoWord] = Lit(info) }

func (s *Solver) nextClause(ref uint32) uint32 {
	return ref + headerWords + uint32(s.arena[ref+sizeWord])
}

// AddClause requires one of lits to be true.
func (s *Solver) AddClause(lits ...Lit) {
	s.need(lits...)
	s.addAtRoot(lits, 0)
}

func (s *Solver) addAtRoot(lits []Lit, info clauseInfo) {
	s.backtrack(0)
	if len(s.skipped) > 0 && info == 0 {
		s.unskip(-1)
	}
	clause, satisfied := s.clause[:0], false
	for _, l := range lits {
		// The marks hold the sign with which a variable is in the clause already.
		switch sign := mark(1 + l&1); {
		case s.values[l] == isTrue || s.marks[l.Var()] == 3-sign:
			satisfied = true
		case s.values[l] == unassigned && s.marks[l.Var()] == 0:
			s.marks[l.Var()] = sign
			clause = append(clause, l)
		}
	}
	for _, l := range clause {
		s.marks[l.Var()] = 0
	}
	s.clause = clause
	if s.config.Trace && !satisfied && len(clause) < len(lits) {
		s.traceShortened(clause, lits...)
	}
	if s.listener != nil && !satisfied && len(clause) < len(lits) {
		s.proveShortened(anyClause{Lits: lits}, clause)
	}
	switch {
	case satisfied:
	case len(clause) == 0:
		s.unsat = true
	case len(clause) == 1:
		s.assign(clause[0], cause{})
	default:
		s.store(clause, info)
		if s.config.SkipSatisfied && info == 0 {
			s.noteClause(clause)
		}
	}
}

// store copies a clause of two or more literals into the arena and watches it.
func (s *Solver) store(lits []Lit, info clauseInfo) uint32 {
	ref := uint32(len(s.arena))
	s.arena = append(slab.Room(s.arena, headerWords+len(lits)), Lit(len(lits)), Lit(info), 2)
	s.arena = append(s.arena, lits...)
	s.attach(ref)
	return ref
}

func (s *Solver) attach(ref uint32) {
	lits := s.literals(ref)
	if len(lits) == 2 {
		ref |= binaryFlag
	}
	s.watchPool.Append(&s.watches[lits[0]], watch{lits[1], ref})
	s.watchPool.Append(&s.watches[lits[1]], watch{lits[0], ref})
}
