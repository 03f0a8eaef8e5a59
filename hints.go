package idlsmt

import (
	"slices"

	"github.com/idlsmt/idlsmt/internal/base/detail"
	"github.com/idlsmt/idlsmt/internal/term"
)

type hint struct{ variable, value Term }

var errHint = detail.Of(&ErrSort, "a hint gives a variable a constant of its sort")

// Hint adds a first guess at the value of a variable to the innermost scope. It constrains nothing.
//
// A check first looks briefly for a model that keeps the latest hint for each variable,
// or all but those that conflict. With objectives, it then improves that model.
func (s *Solver) Hint(variable, value Term) error {
	if err := s.verify(variable.sort, variable, value); err != nil {
		return err
	}
	if _, err := s.variableID(variable); err != nil || !s.IsConstant(value) {
		return errHint
	}
	s.hints = append(s.hints, hint{variable, value})
	return nil
}

// hintFormulas leaves out the hints whose terms Try has freed.
func (s *Solver) hintFormulas() (formulas []term.Ref) {
	hinted := map[term.ID]bool{}
	for _, h := range slices.Backward(s.hints) {
		if equal := s.Eq(h.variable, h.value); equal.Err() == nil && !hinted[h.variable.top()] {
			hinted[h.variable.top()] = true
			formulas = append(formulas, equal.ref())
		}
	}
	return formulas
}
