package term

import (
	"cmp"
	"slices"

	"github.com/idlsmt/idlsmt/internal/base/num"
)

// Int is an integer term. Nearly all are Plus - Minus + K, where either
// variable may be Zero, and those take no room in the Store. The rest refer to a sum.
type Int struct {
	Plus, Minus ID // Minus is general if Plus is a sum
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

// linear is a sum in full generality.
type linear struct {
	monomials []monomial // in order of ID, none with coefficient zero
	constant  num.Int
}

type monomial struct {
	id          ID
	coefficient num.Int
}

func (l linear) words() int {
	words := 4 + l.constant.Words()
	for _, m := range l.monomials {
		words += 3 + m.coefficient.Words()
	}
	return words
}

// Branches are the parts of an integer ite.
type Branches struct {
	Condition  Ref
	Then, Else Int
}

// Branches returns the parts of a Choice. Both branches have no Minus.
func (s *Store) Branches(id ID) Branches { return s.branches[s.nodes[id].a] }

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
	l := s.sums[s.nodes[t.Plus].a]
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

// Mul returns a × b, of which one must be constant.
func (s *Store) Mul(a, b Int) (Int, error) {
	factor, ok := s.AsConst(a)
	if !ok {
		if factor, ok = s.AsConst(b); !ok {
			return Int{}, ErrNonlinear
		}
		b = a
	}
	var l, product linear
	if s.accumulate(&l, b, num.Of(1)); factor.Words()*max(1, len(l.monomials))+l.words() > maxProductWords && factor.Words() > 0 {
		return Int{}, ErrWideProduct
	}
	s.parts += factor.Words() * l.words() / stepsPerPart
	s.accumulate(&product, b, factor)
	return s.pack(product.normal()), nil
}

// Div returns the Euclidean quotient of two constants.
func (s *Store) Div(a, b Int) (Int, error) {
	dividend, constantA := s.AsConst(a)
	divisor, constantB := s.AsConst(b)
	switch {
	case !constantA || !constantB:
		return Int{}, ErrDivision
	case divisor.Sign() == 0:
		return Int{}, ErrByZero
	}
	s.parts += dividend.Words() * (divisor.Words() + stepsPerPart) / stepsPerPart
	quotient, _ := dividend.DivMod(divisor)
	return s.Const(quotient), nil
}

// IntIte returns the term that is a if c holds, and b otherwise.
func (s *Store) IntIte(c Ref, a, b Int) Int {
	switch {
	case c == True || a == b:
		return a
	case c == False:
		return b
	}
	if t, ok := s.signedIte(c, a, b); ok {
		return t
	}
	ite := Branches{c, a, b}
	t, known := s.ites[ite]
	if known {
		return t
	}
	s.use(c) // in both polarities
	s.use(c)
	s.branches = append(s.branches, ite)
	s.iteFacts = append(s.iteFacts, iteFacts{span: s.spanOf(a).hull(s.spanOf(b)), height: min(max(s.heightOf(a), s.heightOf(b)), maxHeight) + 1})
	pending := s.Pending(c.ID()) || s.PendingInt(a) || s.PendingInt(b)
	if index := int32(len(s.branches) - 1); a.Minus == Zero && b.Minus == Zero {
		t = Int{Plus: s.add(node{kind: Choice, a: index, pending: pending})}
	} else {
		t = s.pack(linear{monomials: []monomial{{s.add(node{kind: lifted, a: index, pending: pending}), num.Of(1)}}})
	}
	s.ites[ite] = t
	s.parts += iteWords
	return t
}

// iteWords is about what an integer ite takes besides its node.
const iteWords = 16

// accumulate adds factor × t to l, which then needs normal.
func (s *Store) accumulate(l *linear, t Int, factor num.Int) {
	if t.Minus != general {
		l.monomials = append(l.monomials, monomial{t.Plus, factor}, monomial{t.Minus, factor.Neg()})
		l.constant = l.constant.Add(factor.Mul(num.Of(t.K)))
		return
	}
	other := s.sums[s.nodes[t.Plus].a]
	for _, m := range other.monomials {
		l.monomials = append(l.monomials, monomial{m.id, m.coefficient.Mul(factor)})
	}
	l.constant = l.constant.Add(other.constant.Mul(factor))
}

// normal collects like terms.
func (l linear) normal() linear {
	slices.SortFunc(l.monomials, func(a, b monomial) int { return cmp.Compare(a.id, b.id) })
	merged := l.monomials[:0]
	for _, m := range l.monomials {
		if last := len(merged) - 1; last >= 0 && merged[last].id == m.id {
			merged[last].coefficient = merged[last].coefficient.Add(m.coefficient)
		} else {
			merged = append(merged, m)
		}
	}
	l.monomials = slices.DeleteFunc(merged, func(m monomial) bool { return m.id == Zero || m.coefficient.Sign() == 0 })
	return l
}

// pack returns the Int for a normal sum.
func (s *Store) pack(l linear) Int {
	if k, ok := l.constant.Small(); ok && fits(k) {
		if x, y, factor, ok := s.asDifference(l); ok && factor == num.Of(1) {
			return Int{x, y, k}
		}
	}
	return s.packSum(l)
}

func (s *Store) packSum(l linear) Int {
	pending := slices.ContainsFunc(l.monomials, func(m monomial) bool { return s.Pending(m.id) })
	s.sums = append(s.sums, l)
	s.parts += l.words()
	return Int{Plus: s.add(node{kind: sum, a: int32(len(s.sums) - 1), pending: pending}), Minus: general}
}

// asDifference writes the variable part of l as factor × (x - y), with a positive factor.
func (s *Store) asDifference(l linear) (x, y ID, factor num.Int, ok bool) {
	if len(l.monomials) > 2 ||
		len(l.monomials) == 2 && l.monomials[0].coefficient.Cmp(l.monomials[1].coefficient.Neg()) != 0 {
		return 0, 0, factor, false
	}
	factor = num.Of(1)
	for _, m := range l.monomials {
		switch {
		case s.Kind(m.id) == lifted:
			return 0, 0, factor, false
		case m.coefficient.Sign() > 0:
			x, factor = m.id, m.coefficient
		default:
			y, factor = m.id, m.coefficient.Neg()
		}
	}
	return x, y, factor, true
}

// Difference writes t as slope × (x - y) plus a constant, with a positive slope.
func (s *Store) Difference(t Int) (x, y ID, slope num.Int, ok bool) {
	var l linear
	s.accumulate(&l, t, num.Of(1))
	return s.asDifference(l.normal())
}
