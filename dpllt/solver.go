package dpllt

import (
	"math/rand/v2"
	"sync/atomic"

	"github.com/idlsmt/idlsmt/internal/base/slab"
)

// Config varies the search. The zero value is a good default.
type Config struct {
	// Seed, unless zero, perturbs the first order of decisions.
	Seed uint64
	// Style chooses the restarts and phases.
	Style Style
	// Decay is what each conflict leaves of older activity once a search is long,
	// while it restarts often. It is between 0.5 and 1, or zero for the usual 0.95.
	Decay float64
	// SkipSatisfied leaves a variable free if it occurs only in binary clauses
	// that are satisfied. The theories must not need it to have a value.
	SkipSatisfied bool
	// Postpone puts off very deep backjumps, so that one can serve for many.
	Postpone bool
	// Inprocessing simplifies the clauses during the search. SkipSatisfied turns it off.
	Inprocessing Inprocessing
	// Trace keeps the records that Involved needs.
	Trace bool
}

// Style is a policy for restarts and phases.
type Style uint8

// The styles of search.
const (
	Alternating Style = iota // by turns Focused, and rare restarts towards the longest assignment so far
	Focused                  // restarts whenever glue rises, which suits refutations
	Hopeful                  // Alternating, but at first always towards that assignment, which suits finding models
)

// Stats counts the work of a Solver.
type Stats struct {
	Conflicts, Decisions, Propagations, Restarts uint64
	BoundChanges                                 uint64
	Received                                     uint64 // clauses from other Solvers
	LearntLiterals, LearntBounds                 uint64 // summed over all learnt clauses

	Eliminated, Equivalent uint64 // variables removed, and those of them that equal another
	Subsumed               uint64 // clauses dropped or shortened
	Postponed              uint64 // variables
	FailedLiterals         uint64 // always zero: see Probing
}

// Solver is one search. It is not safe for concurrent use.
type Solver struct {
	// The Boolean assignment.
	values []int8    // by literal
	vars   []varInfo // by variable
	trail  []Lit
	head   int // the clauses have seen trail[:head]

	// The bounds.
	upper     []int64 // by view
	latest    []int32 // by view: its last event, or noEvent
	walked    []int32 // by view: some earlier event, or any number
	events    []event
	eventHead int // the clauses have seen events[:eventHead]

	// Squeezing the bounds at the root.
	squeezeAt    int // the number of events that calls for it
	squeezed     int // a Cursor is this much ahead of its index in events
	oldestCursor int // one before this has to skip to it

	lastShortJump uint64      // in decisions; see maxJump
	levels        []trailMark // where each decision level starts
	scopes        []scope

	// The clauses.
	arena     []Lit
	watches   [][]watch // by literal: the clauses to visit when it becomes false
	watchPool slab.Pool[watch]
	mixed     mixedClauses
	lateFacts []cell // unit clauses that wait for the root
	unsat     bool   // the clauses contradict each other without assumptions

	// The theories.
	theories      []Theory
	boundTheories []BoundTheory // parallel to theories, nil where not implemented
	checkers      []Checker
	phaser        Phaser
	rescheduled   bool

	// The current conflict: a clause, or what a theory put in conflict.
	conflicting cause
	conflict    Reason
	analysis

	// The heuristics.
	config   Config
	listener listener // of a certificate, or nil
	random   *rand.Rand
	order    order
	phases
	branching
	restarts
	reduction
	relevancy
	sharing
	division
	involvement involvement
	inprocessor
	postponement
	trace tracer
	proof prover

	// The current call of Solve.
	assumptions []Lit // selectors of the scopes, then the caller's
	paused      bool  // the last call reached its conflict limit, so the trail is still of use
	core        []Lit
	against     []cell // scratch for that
	stop        *atomic.Bool

	clause     []Lit // scratch for AddClause
	prefetched Lit   // never read
	stats      Stats
	audit      auditor
}

// New returns a Solver with no clauses.
func New(config Config) *Solver {
	s := &Solver{config: config, stop: new(atomic.Bool), squeezeAt: rootEvents}
	if config.Seed != 0 {
		s.random = rand.New(rand.NewPCG(config.Seed, 0))
	}
	if config.SkipSatisfied {
		s.config.Inprocessing = 0
	}
	s.order.increment, s.integers.increment = 1, 1
	if !checked {
		s.nextRound = firstInprocessing
	}
	s.turnEnd = firstTurn
	s.assign(s.NewVar().Lit(), cause{})
	return s
}

// NewVar adds a Boolean variable.
func (s *Solver) NewVar() Var {
	v := Var(len(s.vars))
	if len(s.vars) == cap(s.vars) {
		s.Reserve(1)
	}
	s.vars = append(s.vars, varInfo{})
	s.values = append(s.values, unassigned, unassigned)
	s.watches = slab.ExtendLists(s.watches, len(s.values))
	s.marks = append(s.marks, 0)
	s.saved = append(s.saved, isFalse)
	s.target = append(s.target, unassigned)
	activity := 0.0
	if s.random != nil {
		activity = s.random.Float64() * 1e-6
	}
	s.order.add(v, activity)
	return v
}

// Reserve makes room for n more Boolean variables at once.
func (s *Solver) Reserve(n int) {
	s.vars = slab.Room(s.vars, n)
	n = cap(s.vars) - len(s.vars)
	s.values = slab.Room(s.values, 2*n)
	s.watches = slab.Room(s.watches, 2*n)
	s.marks = slab.Room(s.marks, n)
	s.saved = slab.Room(s.saved, n)
	s.target = slab.Room(s.target, n)
	s.trail = slab.Room(s.trail, cap(s.vars)-len(s.trail))
	s.order.reserve(n)
}

// NewInt adds an unbounded integer variable, and returns its positive view.
func (s *Solver) NewInt() View {
	v := View(len(s.upper))
	s.upper = slab.Extend(s.upper, int(v)+2, Infinity)
	s.latest = slab.Extend(s.latest, int(v)+2, noEvent)
	s.inClause = slab.Extend(s.inClause, int(v)+2, noEvent)
	s.mixed.onView = slab.ExtendLists(s.mixed.onView, int(v)+2)
	return v
}

// NumVars returns the number of Boolean variables, counting that of True.
func (s *Solver) NumVars() int { return len(s.vars) }

// NumInts returns the number of integer variables.
func (s *Solver) NumInts() int { return len(s.upper) / 2 }

// Stats returns the totals so far.
func (s *Solver) Stats() Stats { return s.stats }
