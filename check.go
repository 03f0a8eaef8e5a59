package idlsmt

import (
	"cmp"
	"context"
	"errors"
	"math/big"
	"slices"

	"github.com/idlsmt/idlsmt/dpllt"
	"github.com/idlsmt/idlsmt/internal/base/memlimit"
	"github.com/idlsmt/idlsmt/internal/engine"
	"github.com/idlsmt/idlsmt/internal/explain/progress"
	"github.com/idlsmt/idlsmt/internal/improve/jobs"
	"github.com/idlsmt/idlsmt/internal/prepare/reals"
	"github.com/idlsmt/idlsmt/internal/propagators"
	"github.com/idlsmt/idlsmt/internal/term"
)

// Status is the answer to a check.
type Status uint8

// The answers.
const (
	Unknown Status = iota
	Sat
	Unsat
)

func (s Status) String() string {
	switch s {
	case Sat:
		return "sat"
	case Unsat:
		return "unsat"
	}
	return "unknown"
}

// Why a check can end in Unknown, besides the errors of a context. A timeout is
// context.DeadlineExceeded.
var (
	ErrMemoryLimit   = errors.New("memory limit reached")
	ErrResourceLimit = errors.New("resource limit reached")
	// ErrIncomplete says that the sums or products could be neither solved nor refuted, where
	// bounds on their variables help, or that a Pareto front over the reals has endless points.
	ErrIncomplete = propagators.ErrIncomplete
)

// Why there is no result to ask for. A result lasts until the assertions, scopes
// or objectives change.
var (
	ErrNoModel = errors.New("no model: the last check found none, or the assertions have changed since")
	ErrNoCore  = errors.New("no core: the last check was not unsat, or the assertions have changed since")
)

// Check decides whether the assertions and assumptions have a model. With
// objectives, Sat also means that the model is optimal.
//
// The error is nil unless the answer is Unknown, and then says why. The Solver
// stays usable, and with objectives it keeps the best model found.
func (s *Solver) Check(ctx context.Context, assumptions ...Term) (Status, error) {
	s.recorder.countCheck()
	if err := s.verifyRequired(assumptions...); err != nil {
		return Unknown, err
	}
	if ctx == nil {
		return Unknown, errors.New("nil context")
	}
	s.recorder.assume(assumptions)
	s.clearResult()
	s.boundEnumerations()
	s.passBranchings()
	if s.options.Timeout > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, s.options.Timeout)
		defer cancel()
	}
	if len(s.goals) > 0 {
		ctx = progress.Timed(ctx)
	}
	if s.options.Memory > 0 {
		var stop func()
		ctx, stop = memlimit.Watch(ctx, s.options.Memory, ErrMemoryLimit)
		defer stop()
	}

	s.assumed = append(s.assumed[:0], s.refsOf(assumptions)...)
	err := s.solveOrHandOver(ctx)
	switch {
	case errors.Is(err, ErrMemoryLimit) || errors.Is(err, dpllt.ErrTrailLimit):
		for e := range s.engines {
			e.Release()
		}
		return Unknown, ErrMemoryLimit
	case errors.Is(err, dpllt.ErrConflictLimit):
		return Unknown, ErrResourceLimit
	case err != nil:
		return Unknown, err
	case s.hasModel:
		return Sat, nil
	}
	return Unsat, nil
}

// solve sets the model, the optima or the core.
func (s *Solver) solve(ctx context.Context, assumptions []term.Ref) (err error) {
	e, given, goals, hasReals := s.engine, assumptions, s.goalTerms(), s.store.HasReals()
	hints := s.hintFormulas()
	if hasReals {
		e = s.scaledCopy().Engine
		assumptions, goals, err = s.scaled.Follow(ctx, slices.Concat(given, hints), goals)
		if err != nil {
			return s.withAtom(err)
		}
		assumptions, hints = assumptions[:len(given):len(given)], assumptions[len(given):]
	}
	e.Controls = engine.Controls{Conflicts: s.options.ResourceLimit, Progress: s.options.Progress, Hints: hints}
	blocked := s.continueFront(given)
	points := s.front.points
	settled := false // by the search for a certificate
	e.Begin()
	switch {
	case len(goals) > 0:
		s.hasModel, err = s.optimise(ctx, e, goals, assumptions)
	case s.mayTakeOver():
		s.hasModel, settled, err = s.takeOver(ctx, e)
	default:
		s.hasModel, err = jobs.All.Check(ctx, e, engine.Query{Assumptions: assumptions, Leads: s.isStrict()})
	}
	if blocked && hasReals && !s.hasModel && err == nil {
		err = s.confirmFront(ctx, points)
	}
	s.checked = true
	if settled {
		s.hasCore, s.core = !s.hasModel && err == nil, nil
		return err
	}
	if s.hasModel && hasReals {
		if fault := s.engine.Adopt(engine.Query{Assumptions: given}, s.scaled.ReadModel); fault != nil {
			s.hasModel, err = false, fault
		}
	}
	s.hasCore = !s.hasModel && err == nil && !blocked
	if s.hasCore {
		s.core = s.coreOf(e, given)
	}
	if s.options.Proof != nil && err == nil {
		err = s.certify(ctx, e)
		if err != nil && !errors.Is(err, errFront) {
			s.hasCore, s.front.points = false, points // the next check asks the same
		}
	}
	if s.hasCore && s.options.MinimalCores {
		e.MinimizeCore(func(q engine.Query) (bool, error) { return jobs.All.Check(ctx, e, q) })
		s.core = s.coreOf(e, given)
	}
	return err
}

func (s *Solver) scaledCopy() *reals.Scaled {
	if s.scaled == nil {
		s.scaled = reals.New(s.engine, s.options.config())
	}
	return s.scaled
}

func (s *Solver) coreOf(e *engine.Engine, assumptions []term.Ref) []term.Ref {
	if e != s.engine {
		return s.scaled.Core(assumptions)
	}
	return e.Core()
}

// Holds evaluates a formula in the model.
func (s *Solver) Holds(formula Term) (bool, error) {
	if err := s.verifyModel(boolSort, formula); err != nil {
		return false, err
	}
	return s.engine.Model().Holds(formula.ref()), nil
}

// Value evaluates an integer term, or a member of an enumeration, in the model.
func (s *Solver) Value(t Term) (*big.Int, error) {
	want := intSort
	if t.sort >= firstEnumeration {
		want = t.sort
	}
	if err := s.verifyModel(want, t); err != nil {
		return nil, err
	}
	return new(big.Int).Set(s.engine.Model().Value(t.value).Big()), nil
}

// RealValue evaluates a real term in the model.
func (s *Solver) RealValue(t Term) (*big.Rat, error) {
	if err := s.verifyModel(realSort, t); err != nil {
		return nil, err
	}
	return s.engine.Model().Rat(t.value), nil
}

func (s *Solver) verifyModel(want sort, t Term) error {
	if !s.hasModel {
		return ErrNoModel
	}
	return s.verify(want, t)
}

// Core returns tracked assertions and assumptions that, with the other
// assertions, have no model.
func (s *Solver) Core() ([]Term, error) {
	if !s.hasCore {
		return nil, ErrNoCore
	}
	given := map[term.Ref]Term{} // with their sources, the earliest of each
	for _, a := range slices.Backward(s.recorder.inForce()) {
		if a.tracked {
			given[a.ref()] = a.Term
		}
	}
	core := make([]Term, len(s.core))
	for i, r := range s.core {
		core[i] = cmp.Or(given[r], s.wrap(r))
	}
	return core, nil
}
