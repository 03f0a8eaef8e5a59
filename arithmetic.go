package idlsmt

import "github.com/idlsmt/idlsmt/internal/term"

// Add returns the sum of integers, which is 0 if there are none. A sum may have
// any number of variables, as long as each comparison leaves only a difference.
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
	if err := s.verify(intSort, terms...); err != nil {
		return failed(err)
	}
	s.ints = s.ints[:0]
	for _, t := range terms {
		s.ints = append(s.ints, t.value)
	}
	total, err := s.terms().Sum(s.ints, added)
	if err != nil {
		return failed(err)
	}
	return s.integer(total)
}

// Mul returns a × b, of which one must be constant.
func (s *Solver) Mul(a, b Term) Term { return s.operate(s.terms().Mul, a, b) }

// Div returns the Euclidean quotient of two constants.
func (s *Solver) Div(a, b Term) Term { return s.operate(s.terms().Div, a, b) }

func (s *Solver) operate(op func(a, b term.Int) (term.Int, error), a, b Term) Term {
	if err := s.verify(intSort, a, b); err != nil {
		return failed(err)
	}
	result, err := op(a.value, b.value)
	if err != nil {
		return failed(err)
	}
	return s.integer(result)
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
	if err := s.verify(intSort, a, b); err != nil {
		return failed(err)
	}
	r, err := s.terms().Compare(kind, a.value, b.value)
	if err != nil {
		return failed(err)
	}
	return s.formula(r)
}
