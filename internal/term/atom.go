package term

import "github.com/idlsmt/idlsmt/internal/base/num"

// Atom returns the parts of an Le or Eq node.
func (s *Store) Atom(id ID) (x, y ID, k num.Int) {
	n := &s.nodes[id]
	if n.wide {
		return ID(n.a), ID(n.b), s.constants[n.k].numerator
	}
	return ID(n.a), ID(n.b), num.Of(n.k)
}

// Difference is the constraint X - Y ≤ K, or with Equal or Distinct, = or ≠.
type Difference struct {
	X, Y     ID
	K        int64
	Relation Relation
}

// Relation is the comparison of a Difference.
type Relation uint8

// The relations.
const (
	AtMost Relation = iota
	Equal
	Distinct
)

// Literal returns what r says, if it is an atom or its negation, with a machine word for its constant.
func (s *Store) Literal(r Ref) (Difference, bool) {
	n := &s.nodes[r.ID()]
	d := Difference{X: ID(n.a), Y: ID(n.b), K: n.k}
	switch {
	case n.kind == Eq:
		d.Relation = Equal + Relation(r&1)
	case r.Negated():
		d.X, d.Y, d.K = d.Y, d.X, -d.K-1
	}
	return d, !n.wide && (n.kind == Le || n.kind == Eq)
}

// Compare returns the formula a ≤ b or a = b over the integers, for the kind Le or Eq.
func (s *Store) Compare(kind Kind, a, b Int) Ref {
	if d, ok := combine(a, b.flipped()); ok {
		return s.NewAtom(kind, d.Plus, d.Minus, num.Of(-d.K))
	}
	l := s.flatDifference(a, b)
	if r, ok := s.asDifferences(kind, l); ok {
		return r
	}
	if kind == Eq && a.Minus != general && b.Minus != general {
		// Gaps that must all differ then take one node each, and not one for each pair.
		x, offsetX := s.Name(a)
		y, offsetY := s.Name(b)
		return s.NewAtom(Eq, x, y, offsetY.Sub(offsetX))
	}
	return s.sumAtom(kind, l)
}

// Recompare is NewAtom for nodes that may be sums, which it brings to the form that Compare gives.
func (s *Store) Recompare(kind Kind, x, y ID, k num.Int) Ref {
	// A long sum that is compared with many constants would take quadratic time.
	const long = 64
	if y == Zero && s.Kind(x).IsSum() && len(s.linearOf(x).monomials) > long {
		return s.NewAtom(kind, x, y, k)
	}
	return s.Compare(kind, s.Combine([]Monomial{{x, num.One}}, num.Int{}), s.Combine([]Monomial{{y, num.One}}, k))
}

// NewAtom returns the formula x - y ≤ k or x - y = k, for the kind Le or Eq.
func (s *Store) NewAtom(kind Kind, x, y ID, k num.Int) Ref {
	var sign Ref
	switch {
	case x == y && (k.Sign() == 0 || k.Sign() > 0 && kind == Le):
		return True
	case x == y:
		return False
	case x < y && kind == Le:
		x, y, k, sign = y, x, num.Of(-1).Sub(k), 1
	case x < y:
		x, y, k = y, x, k.Neg()
	}
	return s.internAtom(kind, x, y, constant{k, num.One}) ^ sign
}

func (s *Store) internAtom(kind Kind, x, y ID, k constant) Ref {
	n := node{kind: kind, a: int32(x), b: int32(y)}
	if small, ok := k.numerator.Small(); ok && fits(small) && k.denominator == num.One {
		n.k = small
	} else {
		n.k, n.wide = s.wideConstant(k), true
	}
	return s.intern(n, nil).Ref()
}

// constant is a fraction in lowest terms.
type constant struct{ numerator, denominator num.Int }

func (k constant) key() string {
	return string(appendNumber(appendNumber(nil, k.numerator), k.denominator))
}

func (s *Store) wideConstant(k constant) int64 {
	index, ok := s.constant[k.key()]
	if !ok {
		if s.constant == nil {
			s.constant = map[string]int64{}
		}
		index = int64(len(s.constants))
		s.constants, s.constant[k.key()] = append(s.constants, k), index
		s.parts += 3 * (k.numerator.Words() + k.denominator.Words() + 2)
	}
	return index
}
