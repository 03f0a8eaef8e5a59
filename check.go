package idlsmt

import (
	"context"
	"errors"
	"math/big"

	"github.com/idlsmt/idlsmt/dpllt"
	"github.com/idlsmt/idlsmt/internal/base/memlimit"
	"github.com/idlsmt/idlsmt/internal/engine"
	"github.com/idlsmt/idlsmt/internal/optimise"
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
	if err := s.verify(boolSort, assumptions...); err != nil {
		return Unknown, err
	}
	if ctx == nil {
		return Unknown, errors.New("nil context")
	}
	refs := s.refsOf(assumptions)
	sums, err := s.resolveSums(refs, true)
	if err != nil {
		return Unknown, err
	}
	s.change()
	s.assumedSums = sums
	if s.options.Timeout > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, s.options.Timeout)
		defer cancel()
	}
	if s.options.Memory > 0 {
		var stop func()
		ctx, stop = memlimit.Watch(ctx, s.options.Memory, ErrMemoryLimit)
		defer stop()
	}

	if s.engine.Begin(); len(s.goals) == 0 {
		s.hasModel, err = s.engine.Check(ctx, engine.Query{Assumptions: refs})
	} else {
		s.optima, err = optimise.Minimize(ctx, s.engine, s.goals, refs)
		s.hasModel = s.optima != nil
	}
	if s.hasModel && err == nil {
		err = s.verifySums()
		s.hasModel = err == nil
	}
	switch {
	case errors.Is(err, ErrMemoryLimit) || errors.Is(err, dpllt.ErrTrailLimit):
		s.engine.Release()
		return Unknown, ErrMemoryLimit
	case errors.Is(err, dpllt.ErrConflictLimit):
		return Unknown, ErrResourceLimit
	case err != nil:
		return Unknown, err
	case s.hasModel:
		return Sat, nil
	}
	if s.options.MinimalCores {
		s.engine.MinimizeCore(ctx)
	}
	s.hasCore = true
	return Unsat, nil
}

// Holds evaluates a formula in the model.
func (s *Solver) Holds(formula Term) (bool, error) {
	if err := s.verifyModel(boolSort, formula); err != nil {
		return false, err
	}
	return s.engine.Model().Holds(formula.ref()), nil
}

// Value evaluates an integer term in the model.
func (s *Solver) Value(t Term) (*big.Int, error) {
	if err := s.verifyModel(intSort, t); err != nil {
		return nil, err
	}
	return new(big.Int).Set(s.engine.Model().Value(t.value).Big()), nil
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
	core, given := make([]Term, len(s.engine.Core())), s.originals()
	for i, r := range s.engine.Core() {
		if original, ok := given[r]; ok {
			r = original
		}
		core[i] = s.wrap(r)
	}
	return core, nil
}
