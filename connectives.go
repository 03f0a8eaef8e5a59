package idlsmt

import (
	"github.com/idlsmt/idlsmt/internal/certificate/source"
	"github.com/idlsmt/idlsmt/internal/term"
)

// Not returns the negation of a formula.
func (s *Solver) Not(a Term) Term {
	if err := s.verify(boolSort, a); err != nil {
		return failed(err)
	}
	a.value.Plus = term.ID(a.ref().Not())
	return s.recorder.negated(a)
}

// And returns the conjunction of formulas, which is true if there are none.
func (s *Solver) And(formulas ...Term) Term {
	if err := s.verify(boolSort, formulas...); err != nil {
		return failed(err)
	}
	return s.recorder.built(s.formula(s.terms().And(s.refsOf(formulas))), source.And, 0, formulas...)
}

// Or returns the disjunction of formulas, which is false if there are none.
func (s *Solver) Or(formulas ...Term) Term {
	if err := s.verify(boolSort, formulas...); err != nil {
		return failed(err)
	}
	return s.recorder.builtOr(s.formula(s.terms().Or(s.refsOf(formulas))), formulas)
}

// refsOf returns memory that the next call reuses.
func (s *Solver) refsOf(formulas []Term) []term.Ref {
	s.refs = s.refs[:0]
	for _, f := range formulas {
		s.refs = append(s.refs, f.ref())
	}
	return s.refs
}

// Implies returns a ⇒ b.
func (s *Solver) Implies(a, b Term) Term { return s.Or(s.Not(a), b) }

// Xor returns the formula that exactly one of a and b holds.
func (s *Solver) Xor(a, b Term) Term {
	if err := s.verify(boolSort, a, b); err != nil {
		return failed(err)
	}
	return s.recorder.built(s.formula(s.terms().Xor(a.ref(), b.ref())), source.Xor, 0, a, b)
}

// Ite returns a if the condition holds, and b otherwise. They may be of any one sort.
func (s *Solver) Ite(condition, a, b Term) Term {
	return s.recorder.built(s.ite(condition, a, b), source.Ite, 0, condition, a, b)
}

func (s *Solver) ite(condition, a, b Term) Term {
	if err := s.verifyCondition(condition); err != nil {
		return failed(err)
	}
	of, err := s.commonSort(a, b)
	switch {
	case err != nil:
		return failed(err)
	case of == boolSort:
		return s.formula(s.terms().Ite(condition.ref(), a.ref(), b.ref()))
	case of != realSort:
		return s.number(of, s.terms().IntIte(condition.ref(), a.value, b.value))
	}
	value, err := s.terms().RealIte(condition.ref(), a.value, b.value)
	if err != nil {
		return failed(err)
	}
	return s.number(of, value)
}

// Eq returns a = b, for two terms of one sort.
func (s *Solver) Eq(a, b Term) Term {
	switch {
	case a.IsBool():
		return s.Not(s.Xor(a, b))
	case a.sort >= firstEnumeration && a.sort == b.sort:
		a.sort, b.sort = intSort, intSort
	}
	return s.compare(term.Eq, a, b)
}

// Distinct returns the formula that no two of the terms are equal.
func (s *Solver) Distinct(terms ...Term) Term {
	if len(terms) == 2 {
		return s.Not(s.Eq(terms[0], terms[1]))
	}
	if _, err := s.commonSort(terms...); err != nil {
		return failed(err)
	}
	switch {
	case len(terms) > 2 && terms[0].IsBool():
		return s.Bool(false)
	case len(terms) > maxDistinct:
		return failed(errManyDistinct)
	case s.terms().Len()+len(terms)*len(terms)/2 > term.MaxTerms:
		return failed(term.ErrFull)
	}
	pairs := make([]term.Ref, 0, len(terms)*(len(terms)-1)/2)
	for i, a := range terms {
		for _, b := range terms[:i] {
			equal := s.Eq(a, b)
			if equal.sort == invalidSort {
				return equal
			}
			pairs = append(pairs, equal.ref().Not())
		}
	}
	return s.recorder.built(s.formula(s.terms().And(pairs)), source.Distinct, 0, terms...)
}
