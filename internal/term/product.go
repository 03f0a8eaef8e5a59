package term

import (
	"cmp"

	"github.com/idlsmt/idlsmt/internal/base/num"
)

// product is the parts of a Product node.
type product struct {
	factors [2]Int // each a node plus a constant
	degree  int32
}

// maxDegree stops repeated squaring, whose values no model could hold.
const maxDegree = 1 << 10

// Factors returns those of a Product. Each is a node plus a constant.
func (s *Store) Factors(id ID) [2]Int { return s.products[s.nodes[id].a].factors }

// HasProducts is false only if there is no Product.
func (s *Store) HasProducts() bool { return len(s.products) > 0 }

// IsLinear reports whether t has no Product, outside conditions.
func (s *Store) IsLinear(t Int) bool {
	return max(s.degreeOf(t.Plus), s.degreeOf(max(t.Minus, Zero))) <= 1
}

// newProduct multiplies two integers that are no constants.
func (s *Store) newProduct(a, b Int) (Int, error) {
	if s.IsReal(a) || s.IsReal(b) {
		return Int{}, ErrNonlinear
	}
	a, b = s.asBranch(a), s.asBranch(b)
	if cmp.Or(cmp.Compare(a.Plus, b.Plus), cmp.Compare(a.K, b.K)) > 0 {
		a, b = b, a
	}
	p := product{[2]Int{a, b}, s.degreeOf(a.Plus) + s.degreeOf(b.Plus)}
	if p.degree > maxDegree {
		return Int{}, ErrDegree
	}
	id, known := s.multiplied[p.factors]
	if !known {
		if s.multiplied == nil {
			s.multiplied = map[[2]Int]ID{}
		}
		s.products = append(s.products, p)
		id = s.add(node{kind: Product, a: int32(len(s.products) - 1)})
		s.multiplied[p.factors] = id
		s.parts += iteWords
	}
	return s.pack(linear{monomials: []Monomial{{id, num.One}}}), nil
}

// Multiply is Mul for the images of the factors of a Product, which have been within the limits before.
func (s *Store) Multiply(a, b Int) Int {
	t, err := s.Mul(a, b)
	if err != nil {
		s.parts += MaxParts // so that Full reports it
	}
	return t
}

// degreeOf returns that of a number, as a polynomial in the variables.
func (s *Store) degreeOf(id ID) int32 {
	switch n := &s.nodes[id]; n.kind {
	case Product:
		return s.products[n.a].degree
	case Choice:
		return s.iteFacts[n.a].degree
	case Sum, Quotient, form:
		return s.sums[n.a].degree
	}
	return 1
}

// Tangent returns a lemma about a Product that is exact where either factor has its value in a model.
// With a and b for the distances of the factors from those values, it gives a × b the sign that theirs dictate.
func (s *Store) Tangent(id ID, m *Model) Ref {
	factors := s.Factors(id)
	values := [2]num.Int{m.Value(factors[0]), m.Value(factors[1])}
	excess := linear{[]Monomial{{id, num.One}}, values[0].Mul(values[1])}
	var below, above [2]Ref
	for i, f := range factors {
		s.accumulate(&excess, f, values[1-i].Neg())
		below[i], above[i] = s.Compare(Le, f, s.Const(values[i])), s.Compare(Le, s.Const(values[i]), f)
	}
	gap := s.Combine(excess.monomials, excess.constant)
	alike := s.Or([]Ref{s.And2(below[0], below[1]), s.And2(above[0], above[1])})
	unlike := s.Or([]Ref{s.And2(below[0], above[1]), s.And2(above[0], below[1])})
	return s.And2(s.And2(alike, s.Compare(Le, Int{}, gap).Not()).Not(), s.And2(unlike, s.Compare(Le, gap, Int{}).Not()).Not())
}
