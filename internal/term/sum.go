package term

import (
	"slices"

	"github.com/idlsmt/idlsmt/internal/base/num"
)

// A linear comparison becomes a difference of two nodes, one for the sum on each side.
// With the positive terms on one side and the negative ones on the other,
// start + length ≤ next is an edge from a node that all its task's atoms share.

// maxCount bounds the weights of a Count together.
const maxCount = 1 << 50

// Operands returns the monomials of a Sum or Count, none of which is one, and its
// constant, which is zero unless it is wide. The caller must not change them.
func (s *Store) Operands(id ID) ([]Monomial, num.Int) {
	return s.linearOf(id).monomials, s.linearOf(id).constant
}

// HasSums is false only if there is no Sum, Count, Product or Quotient.
func (s *Store) HasSums() bool { return len(s.named) > 0 || s.HasProducts() }

// Name returns an integer term as a node plus an offset.
func (s *Store) Name(t Int) (ID, num.Int) { return s.name(s.flatDifference(t, Int{})) }

func (s *Store) name(l linear) (ID, num.Int) {
	if len(l.monomials) != 1 || l.monomials[0].Coefficient != num.One {
		l = s.withSteps(l)
	}
	return s.nodeOf(l.monomials), l.constant
}

func (s *Store) withSteps(l linear) linear {
	stepped := linear{make([]Monomial, 0, len(l.monomials)), l.constant}
	for _, m := range l.monomials {
		s.addSteps(&stepped, m)
	}
	return stepped.normal()
}

func (s *Store) isIndicator(m Monomial) bool {
	_, ok := s.Indicates(m.ID)
	return ok
}

// isCount holds for indicators whose weights fit a Count.
func (s *Store) isCount(monomials []Monomial) bool {
	total := 0.0
	for _, m := range monomials {
		total += m.Coefficient.Abs().Float()
		if !s.isIndicator(m) {
			return false
		}
	}
	return total <= maxCount
}

func (s *Store) nodeOf(monomials []Monomial) ID {
	kind := Sum
	switch {
	case len(monomials) == 0:
		return Zero
	case len(monomials) == 1 && monomials[0].Coefficient == num.One:
		return monomials[0].ID
	case s.isCount(monomials):
		kind = Count
	}
	id, _ := s.keepOnce(kind, stored{linear: linear{monomials: monomials}})
	return id
}

func (s *Store) keepOnce(kind Kind, l stored) (id ID, isNew bool) {
	l.key = string(appendNumber(l.fingerprint(), l.over))
	if id, known := s.named[l.key]; known {
		return id, false
	}
	if s.named == nil {
		s.named = map[string]ID{}
	}
	s.named[l.key] = s.keep(kind, l)
	return s.named[l.key], true
}

// Difference writes an integer term as slope × (x - y) plus a constant, with a positive slope.
func (s *Store) Difference(t Int) (x, y ID, slope num.Int) {
	l := s.flatDifference(t, Int{})
	x, y, slope, ok := s.asDifference(l)
	if !ok || x != Zero && s.OverConstants(x) && y != Zero && s.OverConstants(y) {
		x, y, slope = s.sides(s.withSteps(l))
	}
	return x, y, slope
}

// sides is Difference for the monomials of l, which it overwrites. The sides of -l are the same two nodes.
func (s *Store) sides(l linear) (x, y ID, slope num.Int) {
	if len(l.monomials) == 0 {
		return Zero, Zero, num.One
	}
	slope = l.divisor()
	l.divide(slope)
	var sides [2][]Monomial
	// A count stays whole, since it is then compared with a constant.
	whole, first := s.isCount(l.monomials), l.monomials[0].Coefficient.Sign()
	for _, m := range l.monomials {
		if whole && first > 0 || !whole && m.Coefficient.Sign() > 0 {
			sides[0] = append(sides[0], m)
		} else {
			sides[1] = append(sides[1], Monomial{m.ID, m.Coefficient.Neg()})
		}
	}
	return s.nodeOf(sides[0]), s.nodeOf(sides[1]), slope
}

// sumAtom compares a flat sum with zero.
func (s *Store) sumAtom(kind Kind, l linear) Ref {
	l = s.withSteps(l)
	if r, ok := s.asFormula(kind, l); ok {
		return r
	}
	x, y, slope := s.sides(l)
	if kind == Eq && !slope.Divides(l.constant) {
		return False
	}
	return s.NewAtom(kind, x, y, l.constant.Neg().Div(slope))
}

// asFormula returns the comparison without its sum, if there is a good way.
func (s *Store) asFormula(kind Kind, l linear) (Ref, bool) {
	if s.Verbatim {
		return 0, false
	}
	if r, ok := s.spanOfSum(l).decide(kind); ok {
		return r, true
	}
	if r, ok := s.asClause(l); ok && kind == Le {
		return r, true
	}
	return s.asDigits(kind, l)
}

// asClause returns l ≤ 0 for a count that allows none of its indicators to go up, or all but any one.
func (s *Store) asClause(l linear) (Ref, bool) {
	if len(l.monomials) == 0 || !s.isCount(l.monomials) {
		return 0, false
	}
	room, total, low := l.constant.Neg(), num.Int{}, make([]Ref, len(l.monomials))
	for i, m := range l.monomials {
		low[i], _ = s.Indicates(m.ID)
		if m.Coefficient.Sign() < 0 {
			room = room.Sub(m.Coefficient)
		} else {
			low[i] = low[i].Not()
		}
		total = total.Add(m.Coefficient.Abs())
	}
	least := slices.MinFunc(l.monomials, func(a, b Monomial) int { return a.Coefficient.Abs().Cmp(b.Coefficient.Abs()) }).Coefficient.Abs()
	switch {
	case room.Sign() < 0:
		return False, true
	case room.Cmp(total) >= 0:
		return True, true
	case room.Cmp(least) < 0:
		return s.And(low), true
	case room.Add(least).Cmp(total) >= 0:
		return s.Or(low), true
	}
	return 0, false
}
