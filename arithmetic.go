package idlsmt

import (
	"github.com/idlsmt/idlsmt/internal/certificate/source"
	"github.com/idlsmt/idlsmt/internal/term"
)

// Add returns the sum of numbers, which is 0 if there are none. To count formulas, add Ite(f, 1, 0) for each.
func (s *Solver) Add(terms ...Term) Term { return s.sum(len(terms), terms...) }

// Sub returns a minus each of the others.
func (s *Solver) Sub(a Term, others ...Term) Term {
	if len(others) == 1 {
		return s.sum(1, a, others[0])
	}
	return s.sum(1, a, s.Add(others...))
}

// Neg returns -a.
func (s *Solver) Neg(a Term) Term { return s.sum(0, a) }

func (s *Solver) sum(added int, terms ...Term) Term {
	of, err := s.numericSort(terms...)
	if err != nil {
		return failed(err)
	}
	s.ints = s.ints[:0]
	for _, t := range terms {
		s.ints = append(s.ints, t.value)
	}
	var total term.Int
	if of == realSort {
		total, err = s.terms().RealSum(s.ints, added)
	} else {
		total, err = s.terms().Sum(s.ints, added)
	}
	if err != nil {
		return failed(err)
	}
	return s.recorder.built(s.number(of, total), source.Sum, added, terms...)
}

// Mul returns a × b. If either is real, one must be constant. Where factors have no bounds, a check can end in ErrIncomplete.
func (s *Solver) Mul(a, b Term) Term {
	return s.operate(source.Mul, (*term.Store).Mul, (*term.Store).RealMul, a, b)
}

// Div divides by a constant. The quotient is Euclidean for two integers, and exact if either is real.
func (s *Solver) Div(a, b Term) Term {
	return s.operate(source.Div, (*term.Store).Div, (*term.Store).RealDiv, a, b)
}

// Mod returns the remainder of an integer by a constant, which is never negative.
func (s *Solver) Mod(a, b Term) Term {
	if err := s.verify(intSort, a, b); err != nil {
		return failed(err)
	}
	return s.Sub(a, s.Mul(b, s.Div(a, b)))
}

type operation func(s *term.Store, a, b term.Int) (term.Int, error)

func (s *Solver) operate(name source.Op, op, onReals operation, a, b Term) Term {
	of, err := s.numericSort(a, b)
	if err != nil {
		return failed(err)
	}
	if of == realSort {
		op = onReals
	}
	result, err := op(s.terms(), a.value, b.value)
	if err != nil {
		return failed(err)
	}
	return s.recorder.built(s.number(of, result), name, 0, a, b)
}

// Abs returns the absolute value of a.
func (s *Solver) Abs(a Term) Term { return s.Ite(s.Ge(a, s.Int(0)), a, s.Neg(a)) }

// Le returns a ≤ b.
func (s *Solver) Le(a, b Term) Term { return s.compare(term.Le, a, b) }

// Ge returns a ≥ b.
func (s *Solver) Ge(a, b Term) Term { return s.Le(b, a) }

// Lt returns a < b.
func (s *Solver) Lt(a, b Term) Term { return s.Not(s.Le(b, a)) }

// Gt returns a > b.
func (s *Solver) Gt(a, b Term) Term { return s.Not(s.Le(a, b)) }

func (s *Solver) compare(kind term.Kind, a, b Term) Term {
	of, err := s.numericSort(a, b)
	if err != nil {
		return failed(err)
	}
	var r term.Ref
	if of == intSort {
		r = s.terms().Compare(kind, a.value, b.value)
	} else {
		r, err = s.terms().CompareReals(kind, a.value, b.value)
	}
	if err != nil {
		return failed(err)
	}
	return s.recorder.built(s.formula(r), source.Le+source.Op(kind-term.Le), 0, a, b)
}
