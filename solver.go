// Package idlsmt solves integer difference logic (SMT-LIB's QF_IDL): Boolean
// combinations of constraints x - y ≤ d over integers of any size. Beside those it
// takes counts, linear constraints, resources, enumerations, and differences over the reals.
//
// Make a Solver with New, build terms with its methods, Assert them, and Check.
// Scopes, assumptions, unsat cores and objectives all work on the same Solver,
// which keeps what it has learnt from one check to the next.
package idlsmt

import (
	"errors"
	"slices"

	"github.com/idlsmt/idlsmt/internal/engine"
	"github.com/idlsmt/idlsmt/internal/plan/technique"
	"github.com/idlsmt/idlsmt/internal/prepare/reals"
	"github.com/idlsmt/idlsmt/internal/term"
)

// ErrNoScope is returned by Pop without a matching Push.
var ErrNoScope = errors.New("no scope is open")

// Solver holds terms and a stack of assertions. The zero value has the default
// options. It is not safe for concurrent use; to stop a check, cancel its context.
type Solver struct {
	options Options
	store   *term.Store
	engine  *engine.Engine
	scaled  *reals.Scaled // it searches in place of the engine while there are reals; nil until then

	definitions *reals.Definitions // of what is in force; nil until they are needed

	recorder *recorder // nil without Options.Proof

	scopes []scope
	objectives
	hints        []hint
	branchings   []term.Branching
	enumerations enumerations
	signatures   signatures
	kept         term.Mark // no term before this is ever freed
	changes      uint64    // to the assertions and scopes, and checks

	checked  bool // at least once
	hasModel bool
	hasCore  bool
	core     []term.Ref
	optima   []Optimum
	boxed    boxModels
	assumed  []term.Ref // by the last check

	refs []term.Ref // scratch
	ints []term.Int
}

type scope struct {
	terms                      term.Mark
	goals                      []goal
	hints, branchings, bounded int
}

// New returns a Solver without assertions.
func New(options Options) (*Solver, error) {
	s := new(Solver)
	if err := s.SetOptions(options); err != nil {
		return nil, err
	}
	return s, nil
}

// terms returns the store, and at the first call sets the Solver up.
func (s *Solver) terms() *term.Store {
	if s.store == nil {
		s.start()
	}
	return s.store
}

func (s *Solver) start() {
	s.store = term.NewStore()
	s.engine = engine.New(s.store, s.options.config())
	s.recorder = newRecorder(s)
	s.suitStore()
}

// suitStore lets terms take the forms that the mode is best at.
func (s *Solver) suitStore() {
	s.store.Negates, s.store.Lifts = s.options.techniques().Has(technique.Tables), s.options.Mode == ModeSMT
}

// engines yields the one that holds the assertions, and then that of the scaled copy.
func (s *Solver) engines(yield func(*engine.Engine) bool) {
	if yield(s.engine) && s.scaled != nil {
		yield(s.scaled.Engine)
	}
}

// SetOptions replaces the options. A change to anything but the limits,
// MinimalCores, Objectives, Progress and Improved makes the next check start afresh.
func (s *Solver) SetOptions(options Options) error {
	if err := options.Validate(); err != nil {
		return err
	}
	if s.store != nil && (!sameWriter(options.Proof, s.options.Proof) || !sameWriter(options.ProofProblem, s.options.ProofProblem)) {
		return errLateProof
	}
	options.Disable = slices.Clone(options.Disable)
	s.options = options
	if s.store == nil {
		s.start()
	}
	for e := range s.engines {
		e.Configure(options.config())
	}
	s.suitStore()
	return nil
}

// change ends the validity of the last result. A running Try then frees nothing.
func (s *Solver) change() {
	s.clearResult()
	s.front = front{}
}

func (s *Solver) clearResult() {
	s.terms()
	s.hasModel, s.hasCore = false, false
	s.optima, s.boxed = nil, boxModels{}
	s.changes++
}

// Assert adds formulas to the innermost scope. After an error it has added none.
func (s *Solver) Assert(formulas ...Term) error { return s.assert(formulas, false) }

// AssertTracked is Assert for formulas that Core may list.
func (s *Solver) AssertTracked(formulas ...Term) error { return s.assert(formulas, true) }

func (s *Solver) assert(formulas []Term, tracked bool) error {
	if err := s.verifyRequired(formulas...); err != nil {
		return err
	}
	refs := s.refsOf(formulas)
	if err := s.admitReals(refs); err != nil {
		return err
	}
	s.change()
	for _, r := range refs {
		s.engine.Assert(r, tracked)
	}
	s.recorder.assert(formulas, tracked)
	return nil
}

// Push opens a scope.
func (s *Solver) Push() {
	s.change()
	s.boundEnumerations()
	s.scopes = append(s.scopes, scope{s.terms().Mark(), s.goals, len(s.hints), len(s.branchings), s.enumerations.bounded})
	s.ownsGoals = false
	s.engine.Push()
}

// Pop removes the assertions and objectives of the innermost scope. It also
// frees the variables and terms that were first made there, unless Keep was called.
// With Options.Proof, a few bytes of each stay.
func (s *Solver) Pop() error {
	if len(s.scopes) == 0 {
		return ErrNoScope
	}
	s.change()
	top := s.scopes[len(s.scopes)-1]
	s.scopes, s.enumerations.bounded = s.scopes[:len(s.scopes)-1], top.bounded
	s.goals, s.ownsGoals = top.goals, false
	s.hints, s.branchings = s.hints[:top.hints], s.branchings[:top.branchings]
	s.passBranchings()
	s.definitions = nil
	s.recorder.forget(len(s.scopes) + 1)
	s.engine.Pop()
	if s.scaled != nil {
		s.scaled.PopTo(len(s.scopes))
	}
	s.free(top.terms)
	return nil
}

// Reset removes all scopes, assertions and objectives. The terms made outside all scopes stay.
func (s *Solver) Reset() {
	s.change()
	s.engine.Reset()
	if s.scaled != nil {
		s.scaled.Reset()
	}
	if len(s.scopes) > 0 {
		s.free(s.scopes[0].terms)
	}
	s.scopes, s.objectives, s.enumerations.bounded = nil, objectives{}, 0
	s.hints, s.branchings, s.definitions = nil, nil, nil
	s.recorder.forget(0)
}

func (s *Solver) free(since term.Mark) {
	if since.Nodes < s.kept.Nodes {
		since = s.kept
	}
	s.store.Rollback(since)
	s.enumerations.free(since.Nodes)
}

// Keep makes all terms built so far outlive the scopes that are open.
func (s *Solver) Keep() { s.kept = s.terms().Mark() }

// Try calls build, and frees the terms that it made if it returns false. That
// keeps a long-lived Solver small when terms are rejected, or only evaluated.
// Nothing is freed once build has asserted, checked, pushed or popped.
func (s *Solver) Try(build func() (keep bool)) {
	mark, changes := s.terms().Mark(), s.changes
	if !build() && s.changes == changes {
		s.free(mark)
	}
}

// Stats describes the work of a Solver so far.
type Stats struct {
	// Plan names the parts of the latest search, such as "graph,bounds".
	Plan string
	// Counts holds totals by name, such as "conflicts". More names may appear.
	Counts map[string]uint64
}

// Stats returns the totals over all checks.
func (s *Solver) Stats() Stats {
	s.terms()
	stats := Stats{s.engine.Summary(), s.engine.Counts()}
	if s.scaled != nil {
		for name, count := range s.scaled.Engine.Counts() {
			stats.Counts[name] += count
		}
		if s.store.HasReals() {
			stats.Plan = s.scaled.Engine.Summary()
		}
	}
	return stats
}
