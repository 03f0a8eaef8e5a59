package dpllt

import (
	"cmp"
	"slices"

	"github.com/idlsmt/idlsmt/internal/slab"
	"github.com/idlsmt/idlsmt/internal/tune"
)

// vivifyPercent is the propagation that vivification may do, against that of the search.
var vivifyPercent = uint64(tune.I("viv", 0))
var vivifyGlue = tune.I("vivglue", 6)

type vivification struct {
	vivifiedAt  uint64  // in propagations
	occurrences []int32 // by literal, among the candidates
	trials      []trial
	trialLits   []Lit
	savedPhases []int8
}

// trial is a copy of a learnt clause, with its most common literals first.
type trial struct {
	ref  uint32
	lits []Lit
}

// vivify shortens good learnt clauses: it assumes their literals false one by
// one, and keeps those that it takes to reach a conflict. It leaves garbage to collect.
func (s *Solver) vivify() {
	limit := s.stats.Propagations + (s.stats.Propagations-s.vivifiedAt)*vivifyPercent/100
	s.backtrack(0)
	s.savedPhases = append(s.savedPhases[:0], s.saved...)
	s.chooseTrials()
	shortened := s.trials[:0]
	for _, t := range s.trials {
		if s.stats.Propagations > limit || s.halted() {
			break
		}
		s.addFlag(cause{byClause, t.ref}, vivid)
		if s.tryClause(t.lits) && len(s.core) < len(t.lits) {
			t.lits = t.lits[:len(s.core)]
			for i, l := range s.core {
				t.lits[i] = l.Not()
			}
			shortened = append(shortened, t)
		}
	}
	s.backtrack(0)
	for _, t := range shortened {
		info := s.info(t.ref)
		s.setInfo(t.ref, info|garbage)
		s.addAtRoot(t.lits, info.withGlue(min(info.glue(), len(t.lits)-1)))
	}
	copy(s.saved, s.savedPhases)
	s.core, s.vivifiedAt = s.core[:0], s.stats.Propagations
}

// chooseTrials orders the candidates so that neighbours share their first decisions.
func (s *Solver) chooseTrials() {
	s.occurrences = slab.Extend(s.occurrences[:0], len(s.values), 0)
	s.trials, s.trialLits = s.trials[:0], s.trialLits[:0]
	for ref := uint32(0); int(ref) < len(s.arena); ref = s.nextClause(ref) {
		info, lits := s.info(ref), s.literals(ref)
		if info&(learnt|vivid|garbage) == learnt && info.glue() <= vivifyGlue && len(lits) > 2 {
			s.trialLits = append(s.trialLits, lits...)
			s.trials = append(s.trials, trial{ref, s.trialLits[len(s.trialLits)-len(lits):]})
			for _, l := range lits {
				s.occurrences[l]++
			}
		}
	}
	commonFirst := func(a, b Lit) int { return cmp.Or(cmp.Compare(s.occurrences[b], s.occurrences[a]), cmp.Compare(a, b)) }
	for _, t := range s.trials {
		slices.SortFunc(t.lits, commonFirst)
	}
	slices.SortFunc(s.trials, func(a, b trial) int { return slices.CompareFunc(a.lits, b.lits, commonFirst) })
}

// tryClause leaves in s.core the negations of those literals that suffice.
func (s *Solver) tryClause(lits []Lit) bool {
	level := int32(0)
	for _, l := range lits {
		switch known := s.values[l] != unassigned && s.vars[l.Var()].level <= level; {
		case known && s.values[l] == isTrue:
			s.findCore(l.Not())
			return true
		case known:
			continue
		case level < s.level() && s.trail[s.levels[level].lits] == l.Not():
			level++
			continue
		}
		s.backtrack(level)
		s.openLevel()
		s.assign(l.Not(), cause{})
		if !s.propagate() {
			s.core = s.core[:0]
			s.scratch.truncate(0, 0)
			s.addDecisions(s.conflictPremises())
			s.backtrack(level)
			return true
		}
		if level++; s.halted() {
			break
		}
	}
	return false
}
