package dpllt

import (
	"slices"

	"github.com/idlsmt/idlsmt/internal/base/slab"
	"github.com/idlsmt/idlsmt/internal/sat/cnf"
)

// Inprocessing is a set of ways to simplify the clauses between restarts. They
// start once a search proves hard, take a share of its time, and wait while a scope is open.
type Inprocessing uint8

// The ways. Equivalence and Elimination remove variables, so theories must Freeze theirs.
const (
	Probing     Inprocessing = 1 << iota // has no effect, since it cost more time than it saved
	Equivalence                          // replaces equivalent literals by one of them
	Subsumption                          // drops and shortens clauses that others imply
	Elimination                          // resolves variables away where that adds few clauses
)

const (
	firstInprocessing = 20 * thresholdScale // conflicts
	// A round reads every clause a few times, so the search must have done several times as much.
	propagationsPerWord = 2
	// Where conflicts are slow to come, so many are reason enough. A small problem counts as one of minWords.
	slowPropagationsPerWord, minWords = 4, 1 << 14
	// A round also has the search decide every variable again.
	wordsPerVariable = 4
	// A step of cnf takes a small fraction of the time of a propagation.
	stepsPerPropagation = 3
)

type inprocessor struct {
	roles     []role // by variable, as far as any has one
	removed   cnf.Stack[Lit]
	nextRound uint64 // in conflicts
	roundGap  uint64
	searched  uint64 // propagations at the end of the last round
	growth    int    // clauses that an elimination may add
}

type role uint8

const (
	frozen role = 1 + iota
	eliminated
)

// Freeze keeps Config.Inprocessing from removing v, and brings it back if it is gone.
// Clauses and assumptions need no such care.
func (s *Solver) Freeze(v Var) {
	if s.config.Inprocessing == 0 {
		return
	}
	s.need(v.Lit())
	if int(v) >= len(s.roles) {
		s.roles = slab.Extend(s.roles, len(s.vars), 0)
	}
	s.roles[v] = frozen
}

func (s *Solver) isEliminated(l Lit) bool {
	return int(l.Var()) < len(s.roles) && s.roles[l.Var()] == eliminated
}

// need brings all removed variables back if one of lits is among them.
func (s *Solver) need(lits ...Lit) {
	if !s.removed.Empty() && slices.ContainsFunc(lits, s.isEliminated) {
		s.restoreEliminated()
	}
}

func (s *Solver) restoreEliminated() {
	if s.removed.Empty() {
		return
	}
	s.backtrack(0)
	removed := s.removed
	s.removed = cnf.Stack[Lit]{}
	for v, r := range s.roles {
		if r == eliminated {
			s.roles[v] = 0
			s.Wake(Var(v))
		}
	}
	for clause := range removed.Backward() {
		s.addAtRoot(clause, 0)
	}
}

// extendModel gives values to the removed variables, on a level of their own.
func (s *Solver) extendModel() {
	if s.removed.Empty() {
		return
	}
	s.openLevel()
	s.removed.Extend(s.IsTrue, s.IsFree, func(l Lit) { s.assign(l, cause{}) })
}

func (s *Solver) shouldInprocess() bool {
	if s.config.Inprocessing == 0 || s.sinceRestart > 0 || len(s.scopes) > 0 {
		return false
	}
	perWord := (s.stats.Propagations - s.searched) / uint64(len(s.arena)+wordsPerVariable*len(s.vars)+minWords)
	return (perWord >= propagationsPerWord || checked) && s.stats.Conflicts >= s.nextRound ||
		perWord >= slowPropagationsPerWord*(1+s.roundGap/firstInprocessing)
}

// inprocess runs one round. The next comes later if this one gains little.
func (s *Solver) inprocess() {
	work := s.stats.Propagations - s.searched
	settled := s.stats.Eliminated
	s.returnToRoot()
	if s.reachFixpoint() && s.config.Inprocessing&^Probing != 0 {
		s.simplifyClauses(stepsPerPropagation * int(min(work+minWords, 1<<28)))
	}
	s.roundGap += firstInprocessing
	if gain := s.stats.Eliminated - settled; 200*gain < uint64(len(s.vars)) {
		s.roundGap *= 2
	}
	s.nextRound, s.searched = s.stats.Conflicts+s.roundGap, s.stats.Propagations
}

// reachFixpoint propagates at the root, and reports whether the search can go on.
func (s *Solver) reachFixpoint() bool {
	if !s.unsat && !s.propagate() {
		s.sealConflict()
		s.refute()
	}
	return !s.unsat && !s.halted()
}

// simplifyClauses hands the Boolean clauses to cnf, and takes back what is left.
func (s *Solver) simplifyClauses(budget int) {
	ways := s.config.Inprocessing
	config := cnf.Config[Lit]{
		Equivalence: ways&Equivalence != 0, Subsumption: ways&Subsumption != 0, Elimination: ways&Elimination != 0,
		Budget: budget, Growth: s.growth, Interrupted: s.halted,
	}
	if s.config.Trace {
		s.traceRoot()
		config.Trace = s.traceShortened
	}
	if s.listener != nil {
		s.proveWholeRoot()
		defer s.sweepProof()
		config.Resolve, config.Equivalence = s.proveResolvent, false
	}
	f := cnf.New(len(s.vars), &s.removed, config)
	s.shareRoles(f)
	f.Reserve(s.countClauses())
	for ref := uint32(0); int(ref) < len(s.arena); ref = s.nextClause(ref) {
		f.Add(s.literals(ref), uint32(s.info(ref)))
	}
	if f.Simplify() {
		s.growth = min(max(1, 2*s.growth), maxGrowth)
	}

	s.stats.Subsumed += f.Subsumed
	s.stats.Equivalent += f.Equivalent
	s.stats.Eliminated += uint64(len(f.Removed))
	for _, l := range f.Removed {
		s.roles[l.Var()] = eliminated
		s.Sleep(l.Var())
	}
	// The formula's clauses may lie in the old arena.
	s.arena = make([]Lit, 0, len(s.arena))
	clearLists(s.watches)
	for _, binary := range [...]bool{true, false} {
		for clause, info := range f.Clauses() {
			if (len(clause) == 2) == binary {
				s.store(clause, clauseInfo(info))
			}
		}
	}
	for _, l := range f.Units {
		s.assign(l, cause{})
	}
	s.unsat = f.Refuted
}

func (s *Solver) countClauses() (given, derived int) {
	for ref := uint32(0); int(ref) < len(s.arena); ref = s.nextClause(ref) {
		if s.info(ref) == 0 {
			given++
		} else {
			derived++
		}
	}
	return given, derived
}

// maxGrowth is the most clauses that an elimination may ever add.
const maxGrowth = 16

// shareRoles tells f which variables have a value, and which others must stay.
func (s *Solver) shareRoles(f *cnf.Formula[Lit]) {
	s.roles = slab.Extend(s.roles, len(s.vars), 0)
	for v, r := range s.roles {
		if r != 0 || s.order.place[v] == asleep {
			f.Freeze(Var(v).Lit())
		}
	}
	for _, l := range s.assumptions {
		f.Freeze(l)
	}
	for ref := uint32(0); int(ref) < len(s.mixed.cells); ref = s.mixed.next(ref) {
		for _, c := range s.mixed.literals(ref) {
			if c.isLit() {
				f.Freeze(c.lit())
			}
		}
	}
	for _, l := range s.trail {
		f.Fix(l)
	}
}
