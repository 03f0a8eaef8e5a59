package term

import "github.com/idlsmt/idlsmt/internal/base/num"

// A real term is an Int over real or integer nodes, as the numerator, whose form
// may hold a denominator. An integer term is a real one as it stands. Only the
// functions here and a Model mind the denominator.

// NewReal adds a real variable.
func (s *Store) NewReal() Int {
	s.reals++
	return Int{Plus: s.add(node{kind: RealVar, marks: isReal})}
}

func (n *node) isReal() bool { return n.marks&isReal != 0 }

// HasReals reports whether there is a real variable.
func (s *Store) HasReals() bool { return s.reals > 0 }

// IsReal reports whether t has a real node.
func (s *Store) IsReal(t Int) bool {
	return s.nodes[t.Plus].isReal() || t.Minus != general && s.nodes[t.Minus].isReal()
}

// Denominator returns that of a real term, which is positive.
func (s *Store) Denominator(t Int) num.Int {
	if t.Minus != general || s.linearOf(t.Plus).over.Sign() == 0 {
		return num.One
	}
	return s.linearOf(t.Plus).over
}

// Numerator returns t times its denominator.
func (s *Store) Numerator(t Int) Int { return s.inUnits(t, s.Denominator(t)) }

// inUnits returns t times a multiple of its denominator.
func (s *Store) inUnits(t Int, factor num.Int) Int {
	if factor == num.One {
		return t
	}
	return s.Times(t, factor.Div(s.Denominator(t)))
}

// Fraction returns an integer or a numerator, divided by a positive number.
func (s *Store) Fraction(t Int, denominator num.Int) Int {
	if denominator == num.One {
		return t
	}
	var l linear
	s.accumulate(&l, t, num.One)
	l = l.normal()
	common := l.divisor().GCD(l.constant).GCD(denominator)
	l.divide(common)
	l.constant, denominator = l.constant.Div(common), denominator.Div(common)
	if denominator == num.One {
		return s.pack(l)
	}
	return Int{Plus: s.keep(form, stored{linear: l, over: denominator}), Minus: general}
}

// numerators brings terms to a common denominator, in place.
func (s *Store) numerators(terms []Int) (denominator num.Int, err error) {
	denominator = num.One
	for _, t := range terms {
		denominator = denominator.LCM(s.Denominator(t))
		if denominator.Words() > maxProductWords {
			return denominator, ErrWideProduct
		}
		s.parts += denominator.Words()
	}
	for i := 0; i < len(terms) && s.Full() == nil; i++ {
		terms[i] = s.inUnits(terms[i], denominator)
	}
	return denominator, s.Full()
}

// RealSum is Sum for reals. It overwrites them.
func (s *Store) RealSum(terms []Int, added int) (Int, error) {
	denominator, err := s.numerators(terms)
	if err != nil {
		return Int{}, err
	}
	total, err := s.Sum(terms, added)
	return s.Fraction(total, denominator), err
}

// RealMul is Mul for reals.
func (s *Store) RealMul(a, b Int) (Int, error) {
	if s.Denominator(a).Words()+s.Denominator(b).Words() > maxProductWords {
		return Int{}, ErrWideProduct
	}
	product, err := s.Mul(s.Numerator(a), s.Numerator(b))
	return s.Fraction(product, s.Denominator(a).Mul(s.Denominator(b))), err
}

// RealDiv returns the exact quotient of a by a constant.
func (s *Store) RealDiv(a, b Int) (Int, error) {
	divisor, isConstant := s.AsConst(b)
	switch {
	case !isConstant:
		return Int{}, ErrDivision
	case divisor.Sign() == 0:
		return Int{}, ErrByZero
	}
	return s.RealMul(a, s.Fraction(s.Const(s.Denominator(b).Mul(num.Of(int64(divisor.Sign())))), divisor.Abs()))
}

// RealIte is IntIte for reals.
func (s *Store) RealIte(c Ref, a, b Int) (Int, error) {
	branches := []Int{a, b}
	denominator, err := s.numerators(branches)
	a, b = branches[0], branches[1]
	switch {
	case err != nil:
		return Int{}, err
	case c.ID() == Zero || a == b || !s.IsReal(a) && !s.IsReal(b):
		return s.Fraction(s.IntIte(c, a, b), denominator), nil
	}
	return s.Fraction(s.newIte(RealIte, Branches{c, a, b}), denominator), nil
}

// CompareReals is Compare for reals. It lifts every real ite. See HasRealSum for what is then no difference.
func (s *Store) CompareReals(kind Kind, a, b Int) (Ref, error) {
	if d, ok := combine(a, b.flipped()); ok && s.isRealEnd(d.Plus) && s.isRealEnd(d.Minus) {
		return s.newRealAtom(kind, d.Plus, d.Minus, num.Of(-d.K), num.One), nil
	}
	var l linear
	s.accumulate(&l, a, s.Denominator(b))
	s.accumulate(&l, b, s.Denominator(a).Neg())
	return (&lifter{Store: s, kind: kind, real: true}).compare(s.flatten(l), 0)
}

func (s *Store) isRealEnd(id ID) bool { return id == Zero || s.Kind(id) == RealVar }

// IsRealDifference reports whether the real variables among some monomials are one, or two with opposite coefficients.
// Once the integers have values, a comparison with those is a difference.
func (s *Store) IsRealDifference(monomials []Monomial) bool {
	count, total := 0, num.Int{}
	for _, m := range monomials {
		if s.Kind(m.ID) == RealVar {
			count++
			total = total.Add(m.Coefficient)
		}
	}
	return count < 2 || count == 2 && total.Sign() == 0
}

// wholeRealAtom compares a sum of real variables and integers with zero.
func (s *Store) wholeRealAtom(kind Kind, l linear) Ref {
	total, _ := s.keepOnce(form, stored{linear: linear{monomials: l.monomials}})
	r := s.newRealAtom(kind, total, Zero, l.constant.Neg(), num.One)
	if !s.IsRealDifference(l.monomials) && !s.HasRealSum(r) {
		s.nodes[r.ID()].marks |= hasRealSum
		s.realSums++
	}
	return r
}

// HasRealSum reports whether the connectives of a formula reach a comparison of reals that is no
// difference as it stands. A search can take that only if equalities in force make it one.
func (s *Store) HasRealSum(r Ref) bool { return s.nodes[r.ID()].marks&hasRealSum != 0 }

// HasRealSums is false only if no formula has one.
func (s *Store) HasRealSums() bool { return s.realSums > 0 }

// newRealAtom is NewAtom for the constant k / denominator.
func (s *Store) newRealAtom(kind Kind, x, y ID, k, denominator num.Int) Ref {
	if x == y {
		return s.NewAtom(kind, x, y, k)
	}
	if x < y && kind == Eq {
		x, y, k = y, x, k.Neg()
	}
	common := k.GCD(denominator)
	return s.internAtom(kind-Le+RealLe, x, y, constant{k.Div(common), denominator.Div(common)})
}

// RealAtom returns the parts of a RealLe or RealEq node. If x is no variable, y is Zero and x is a sum.
func (s *Store) RealAtom(id ID) (x, y ID, numerator, denominator num.Int) {
	x, y, numerator = s.Atom(id)
	if n := &s.nodes[id]; n.wide {
		return x, y, numerator, s.constants[n.k].denominator
	}
	return x, y, numerator, num.One
}
