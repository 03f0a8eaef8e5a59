package idlsmt

import (
	"errors"
	"slices"

	"github.com/idlsmt/idlsmt/internal/engine"
	"github.com/idlsmt/idlsmt/internal/term"
)

// resolved is a formula with sums, for which the engine has a formula of differences.
type resolved struct {
	original, effective term.Ref
	tracked             bool
}

// sumError is ErrNotDifference together with the comparison at fault.
type sumError struct {
	term.SumError
	atom Term
}

// Atom lets the SMT-LIB interpreter quote the comparison.
func (e sumError) Atom() Term { return e.atom }

// knowPins brings the pinned variables up to date with the assertions.
func (s *Solver) knowPins() {
	for _, r := range s.engine.Formulas(s.pins.Len()) {
		s.pins.Add(s.store, r)
	}
}

// resolveSums replaces the formulas that have sums, given the pins of the assertions and of the formulas themselves.
func (s *Solver) resolveSums(formulas []term.Ref, tracked bool) (list []resolved, err error) {
	if !slices.ContainsFunc(formulas, func(r term.Ref) bool { return s.store.Pending(r.ID()) }) {
		return nil, nil
	}
	if !s.store.TakesSums {
		return nil, ErrNotDifference
	}
	s.knowPins()
	defer s.pins.Truncate(s.pins.Len())
	for _, r := range formulas {
		s.pins.Add(s.store, r)
	}
	for i, r := range formulas {
		if !s.store.Pending(r.ID()) {
			continue
		}
		if formulas[i], err = s.pins.Resolve(s.store, r); err != nil {
			return nil, s.explainSum(err)
		}
		list = append(list, resolved{r, formulas[i], tracked})
	}
	return list, nil
}

func (s *Solver) explainSum(err error) error {
	if sum, ok := errors.AsType[term.SumError](err); ok {
		return sumError{sum, s.wrap(sum.Atom)}
	}
	return err
}

// verifySums holds the model against the formulas as they were given.
func (s *Solver) verifySums() error {
	for _, list := range [...][]resolved{s.assertedSums, s.assumedSums} {
		if slices.ContainsFunc(list, func(r resolved) bool { return !s.engine.Model().Holds(r.original) }) {
			return engine.ErrBadModel
		}
	}
	return nil
}

// originals maps the members of a core back to the formulas as they were given.
func (s *Solver) originals() map[term.Ref]term.Ref {
	given := map[term.Ref]term.Ref{}
	for _, r := range slices.Concat(s.assertedSums, s.assumedSums) {
		if r.tracked {
			given[r.effective] = r.original
		}
	}
	return given
}
