package term

import (
	"slices"

	"github.com/idlsmt/idlsmt/internal/base/num"
)

// Int is an integer term. Nearly all are Plus - Minus + K, where either
// variable may be Zero, and those take no room in the Store. The rest refer to a form.
type Int struct {
	Plus, Minus ID // Minus is general if Plus is a form
	K           int64
}

const general ID = -1

// maxK lets the constants of two Ints be added without overflow.
const maxK = 1 << 60

// maxProductWords, about 600,000 digits, stops repeated squaring early.
const maxProductWords = 1 << 15

// stepsPerPart counts arithmetic on wide constants against MaxParts, since it can take long and leave little.
const stepsPerPart = 256

func fits(k int64) bool { return -maxK <= k && k <= maxK }

// Offset returns the term id + k, if k is not too large for that.
func Offset(id ID, k num.Int) (Int, bool) {
	small, ok := k.Small()
	return Int{Plus: id, K: small}, ok && fits(small)
}

// Top returns the newest node that t refers to.
func (t Int) Top() ID { return max(t.Plus, t.Minus) }

// NewInt adds an integer variable.
func (s *Store) NewInt() Int { return Int{Plus: s.add(node{kind: IntVar})} }

// Const returns the term for k.
func (s *Store) Const(k num.Int) Int {
	if small, ok := k.Small(); ok && fits(small) {
		return Int{K: small}
	}
	return s.pack(linear{constant: k})
}

// AsConst returns the value of t if it has no variable.
func (s *Store) AsConst(t Int) (num.Int, bool) {
	if t.Minus != general {
		return num.Of(t.K), t.Plus == Zero && t.Minus == Zero
	}
	l := s.linearOf(t.Plus).linear
	if slices.ContainsFunc(l.monomials, s.isNested) {
		l = s.flatDifference(t, Int{})
	}
	return l.constant, len(l.monomials) == 0
}

// combine returns a + b, if that is of the common form.
func combine(a, b Int) (Int, bool) {
	if a.Minus == general || b.Minus == general || b.Plus == general {
		return Int{}, false
	}
	if a.Plus == b.Minus {
		a.Plus, b.Minus = Zero, Zero
	}
	if a.Minus == b.Plus {
		a.Minus, b.Plus = Zero, Zero
	}
	ok := (a.Plus == Zero || b.Plus == Zero) && (a.Minus == Zero || b.Minus == Zero) && fits(a.K+b.K)
	return Int{a.Plus | b.Plus, a.Minus | b.Minus, a.K + b.K}, ok
}

// flipped is the negative of an Int of the common form. combine refuses any other.
func (t Int) flipped() Int { return Int{t.Minus, t.Plus, -t.K} }

// Sum returns the sum of the first added terms, minus that of the others.
func (s *Store) Sum(terms []Int, added int) (Int, error) {
	total, ok := Int{}, true
	for i := 0; ok && i < len(terms); i++ {
		if i < added {
			total, ok = combine(total, terms[i])
		} else {
			total, ok = combine(total, terms[i].flipped())
		}
	}
	if ok {
		return total, nil
	}
	var l linear
	for i, t := range terms {
		if i < added {
			s.accumulate(&l, t, num.Of(1))
		} else {
			s.accumulate(&l, t, num.Of(-1))
		}
		if len(l.monomials) > MaxTerms {
			return Int{}, ErrFull
		}
	}
	return s.pack(l.normal()), nil
}

// Mul returns a × b. If either is real, the other must be constant, or a sum of ite terms over constants.
func (s *Store) Mul(a, b Int) (Int, error) {
	factor, ok := s.AsConst(a)
	if !ok {
		factor, ok = s.AsConst(b)
		if !ok {
			return s.mulByCases(a, b)
		}
		b = a
	}
	var l linear
	s.accumulate(&l, b, num.Of(1))
	if factor.Words()*max(1, len(l.monomials))+l.words() > maxProductWords && factor.Words() > 0 {
		return Int{}, ErrWideProduct
	}
	s.parts += factor.Words() * l.words() / stepsPerPart
	return s.Times(b, factor), nil
}

// mulByCases writes one factor as weighted indicators if it can, each of which then chooses the other factor or zero.
func (s *Store) mulByCases(a, b Int) (Int, error) {
	isCounted := func(l linear) bool {
		return !slices.ContainsFunc(l.monomials, func(m Monomial) bool { return !s.isIndicator(m) })
	}
	steps := s.withSteps(s.flatDifference(a, Int{}))
	if !isCounted(steps) {
		steps, a, b = s.withSteps(s.flatDifference(b, Int{})), b, a
	}
	if !isCounted(steps) {
		return s.newProduct(a, b)
	}
	if steps.words()+s.flatDifference(b, Int{}).words() > maxProductWords {
		return Int{}, ErrWideProduct
	}
	var product linear
	s.accumulate(&product, b, steps.constant)
	for _, m := range steps.monomials {
		condition, _ := s.Indicates(m.ID)
		chosen, err := s.RealIte(condition, b, Int{})
		if err != nil {
			return Int{}, err
		}
		s.accumulate(&product, chosen, m.Coefficient)
	}
	return s.pack(product.normal()), s.Full()
}

// Times returns factor × t, or that times its numerator if t is real.
func (s *Store) Times(t Int, factor num.Int) Int {
	var product linear
	s.accumulate(&product, t, factor)
	return s.pack(product.normal())
}

// Div returns the Euclidean quotient of a by a constant.
func (s *Store) Div(a, b Int) (Int, error) {
	divisor, isConstant := s.AsConst(b)
	switch {
	case !isConstant:
		return Int{}, ErrDivision
	case divisor.Sign() == 0:
		return Int{}, ErrByZero
	}
	l := s.flatDifference(a, Int{})
	s.parts += l.words()*(divisor.Words()+1)/stepsPerPart + l.constant.Words()
	var quotient linear
	quotient.add(s.floor(l, divisor.Abs()), num.Of(int64(divisor.Sign())))
	return s.pack(quotient.normal()), nil
}

// floor returns l / divisor, rounded down. Only what is no multiple of the divisor goes into a Quotient.
func (s *Store) floor(l linear, divisor num.Int) (whole linear) {
	if s.Verbatim && len(l.monomials) > 0 && divisor != num.One {
		return linear{monomials: []Monomial{{s.newQuotient(l, divisor), num.One}}}
	}
	var rest linear
	whole.constant, rest.constant = l.constant.DivMod(divisor)
	for _, m := range l.monomials {
		if divisor.Divides(m.Coefficient) {
			whole.monomials = append(whole.monomials, Monomial{m.ID, m.Coefficient.Div(divisor)})
		} else {
			rest.monomials = append(rest.monomials, m)
		}
	}
	if len(rest.monomials) > 0 {
		common := rest.divisor().GCD(divisor)
		rest.divide(common)
		rest.constant = rest.constant.Div(common)
		whole.monomials = append(whole.monomials, Monomial{s.newQuotient(rest, divisor.Div(common)), num.One})
	}
	return whole
}

func (s *Store) newQuotient(l linear, divisor num.Int) ID {
	dividend, offset := s.name(l)
	q := stored{linear: linear{[]Monomial{{dividend, num.One}}, offset}, over: divisor}
	id, isNew := s.keepOnce(Quotient, q)
	if isNew {
		s.keepOnce(Sum, stored{linear: linear{monomials: []Monomial{{id, divisor}}}})
	}
	return id
}

// Division returns the parts of a Quotient, which is (dividend + offset) / divisor rounded down.
func (s *Store) Division(id ID) (dividend ID, offset, divisor num.Int) {
	q := s.linearOf(id)
	return q.monomials[0].ID, q.constant, q.over
}
