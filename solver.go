// Package idlsmt solves integer difference logic (SMT-LIB's QF_IDL): Boolean
// combinations of constraints x - y ≤ d over integers of any size.
//
// Make a Solver with New, build terms with its methods, Assert them, and Check.
// Scopes, assumptions, unsat cores and objectives all work on the same Solver,
// which keeps what it has learnt from one check to the next.
package idlsmt

import (
	"errors"
	"slices"

	"github.com/idlsmt/idlsmt/internal/engine"
	"github.com/idlsmt/idlsmt/internal/optimise"
	"github.com/idlsmt/idlsmt/internal/simplify"
	"github.com/idlsmt/idlsmt/internal/technique"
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

	scopes  []scope
	goals   []optimise.Goal
	kept    term.Mark // no term before this is ever freed
	changes uint64    // to the assertions and scopes, and checks

	pins                      simplify.Pins // of the first assertions
	assertedSums, assumedSums []resolved

	hasModel bool
	hasCore  bool
	optima   []optimise.Optimum

	refs []term.Ref // scratch
	ints []term.Int
}

type scope struct {
	terms       term.Mark
	goals, sums int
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
	s.suitStore()
}

// suitStore lets terms take the forms that only the simplifier can deal with.
func (s *Solver) suitStore() {
	allowed := s.options.techniques()
	s.store.TakesSums, s.store.Negates = allowed.Has(technique.Substitution), allowed.Has(technique.Tables)
}

// SetOptions replaces the options. A change to anything but the limits,
// MinimalCores and Progress makes the next check start afresh.
func (s *Solver) SetOptions(options Options) error {
	if err := options.Validate(); err != nil {
		return err
	}
	options.Disable = slices.Clone(options.Disable)
	if s.options = options; s.store == nil {
		s.start()
	} else {
		s.engine.Configure(options.config())
		s.suitStore()
	}
	s.engine.Controls = engine.Controls{Conflicts: options.ResourceLimit, Progress: options.Progress}
	return nil
}

// change ends the validity of the last result. Whatever terms exist are then in use.
func (s *Solver) change() {
	s.terms()
	s.hasModel, s.hasCore, s.optima = false, false, nil
	s.changes++
}

// Assert adds formulas to the innermost scope. After an error it has added none.
//
// In ModeAuto, a sum such as start + length = end is taken if these formulas or
// the assertions pin enough of its variables to one value each.
func (s *Solver) Assert(formulas ...Term) error { return s.assert(formulas, false) }

// AssertTracked is Assert for formulas that Core may list.
func (s *Solver) AssertTracked(formulas ...Term) error { return s.assert(formulas, true) }

func (s *Solver) assert(formulas []Term, tracked bool) error {
	if err := s.verify(boolSort, formulas...); err != nil {
		return err
	}
	refs := s.refsOf(formulas)
	sums, err := s.resolveSums(refs, tracked)
	if err != nil {
		return err
	}
	s.change()
	s.assertedSums = append(s.assertedSums, sums...)
	for _, r := range refs {
		s.engine.Assert(r, tracked)
	}
	return nil
}

// Push opens a scope.
func (s *Solver) Push() {
	s.change()
	s.scopes = append(s.scopes, scope{s.terms().Mark(), len(s.goals), len(s.assertedSums)})
	s.engine.Push()
}

// Pop removes the assertions and objectives of the innermost scope. It also
// frees the variables and terms that were first made there, unless Keep was called.
func (s *Solver) Pop() error {
	if len(s.scopes) == 0 {
		return ErrNoScope
	}
	s.change()
	top := s.scopes[len(s.scopes)-1]
	s.scopes, s.goals = s.scopes[:len(s.scopes)-1], s.goals[:top.goals]
	s.engine.Pop()
	s.assertedSums = s.assertedSums[:top.sums]
	s.pins.Truncate(s.engine.Len())
	s.free(top.terms)
	return nil
}

// Reset removes all scopes, assertions and objectives. The terms made outside all scopes stay.
func (s *Solver) Reset() {
	s.change()
	s.engine.Reset()
	if len(s.scopes) > 0 {
		s.free(s.scopes[0].terms)
	}
	s.scopes, s.goals, s.assertedSums, s.pins = nil, nil, nil, simplify.Pins{}
}

func (s *Solver) free(since term.Mark) {
	if since.Nodes < s.kept.Nodes {
		since = s.kept
	}
	s.store.Rollback(since)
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
	return Stats{s.engine.Summary(), s.engine.Counts()}
}
