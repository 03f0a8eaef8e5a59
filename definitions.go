package idlsmt

import (
	"errors"
	"slices"

	"github.com/idlsmt/idlsmt/internal/prepare/reals"
	"github.com/idlsmt/idlsmt/internal/term"
)

// sumError is a reals.SumError with its atom as a Term, by which package smtlib finds the place in the script.
type sumError struct {
	error
	atom Term
}

func (e sumError) Unwrap() error { return e.error }

func (e sumError) Term() Term { return e.atom }

func (s *Solver) withAtom(err error) error {
	if atom, ok := errors.AsType[reals.SumError](err); ok {
		return sumError{err, s.wrap(term.Ref(atom))}
	}
	return err
}

// admitReals fails unless all comparisons of reals are differences once some assertions and objectives are added.
func (s *Solver) admitReals(formulas []term.Ref, numbers ...term.Int) error {
	if !s.terms().HasRealSums() {
		return nil
	}
	if s.definitions == nil {
		s.definitions, _ = reals.Define(s.store, s.engine.Formulas(0), nil, s.goalTerms()) // Check reports a failure
	}
	intact, err := s.definitions.Add(formulas, nil, numbers)
	if err != nil && !intact {
		s.definitions, err = reals.Define(s.store, slices.Concat(s.engine.Formulas(0), formulas), nil, slices.Concat(s.goalTerms(), numbers))
		if err != nil {
			s.definitions = nil
		}
	}
	return s.withAtom(err)
}
