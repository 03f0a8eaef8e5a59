package term

import (
	"math"
	"slices"

	"github.com/idlsmt/idlsmt/internal/base/num"
)

// Branches are the parts of an ite over numbers.
type Branches struct {
	Condition  Ref
	Then, Else Int
}

// iteFacts are measures of an ite over numbers, which decide how comparisons with it are rewritten.
type iteFacts struct {
	span
	height        int32   // of the ite terms in it, or more than maxHeight if it is not over constants
	leaves        int32   // up to manyLeaves
	cases         float32 // the ways through it, also by way of sums
	degree        int32   // see degreeOf
	hasSums       bool    // some leaf is not plain
	magnitude     float64 // of its largest constant leaf
	opposite      ID
	oppositeStamp uint32
}

const manyLeaves = 1 << 10

// iteWords is about what an ite takes besides its node.
const iteWords = 16

// Branches returns the parts of a Choice, whose branches have no Minus, or of a RealIte.
func (s *Store) Branches(id ID) Branches { return s.branches[s.nodes[id].a] }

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
	if t, ok := s.wideIte(c, a, b); ok {
		return t
	}
	a, b = s.asBranch(a), s.asBranch(b)
	if a == b {
		return s.Combine([]Monomial{{a.Plus, num.One}}, num.Of(a.K))
	}
	return s.newIte(Choice, Branches{c, a, b})
}

// wideIte writes a choice between constants that are too wide for branches with an indicator.
func (s *Store) wideIte(c Ref, a, b Int) (Int, bool) {
	if a.Minus != general && b.Minus != general {
		return Int{}, false
	}
	then, isConstant := s.AsConst(a)
	otherwise, isToo := s.AsConst(b)
	if !isConstant || !isToo {
		return Int{}, false
	}
	l := s.indicator(c, then.Sub(otherwise))
	return s.Combine(l.monomials, l.constant.Add(otherwise)), true
}

// asBranch returns t as a node plus a small constant.
func (s *Store) asBranch(t Int) Int {
	if t.Minus == Zero {
		return t
	}
	id, offset := s.Name(t)
	if branch, ok := Offset(id, offset); ok {
		return branch
	}
	l := s.flatten(linear{[]Monomial{{id, num.One}}, offset})
	id, _ = s.keepOnce(Sum, stored{linear: l})
	return Int{Plus: id}
}

func (s *Store) newIte(kind Kind, ite Branches) Int {
	t, known := s.ites[ite]
	if known {
		return t
	}
	s.use(ite.Condition) // in both polarities
	s.use(ite.Condition)
	a, b := ite.Then, ite.Else
	facts := iteFacts{
		span: s.spanOf(a).hull(s.spanOf(b)), height: min(max(s.heightOf(a), s.heightOf(b)), maxHeight) + 1,
		leaves: min(s.leavesOf(a.Plus)+s.leavesOf(b.Plus), manyLeaves), hasSums: !s.isPlain(a.Plus) || !s.isPlain(b.Plus),
		cases:     min(s.casesOf(a)+s.casesOf(b), math.MaxFloat32/4),
		magnitude: max(s.magnitudeOf(a), s.magnitudeOf(b)), degree: max(s.degreeOf(a.Plus), s.degreeOf(b.Plus)),
	}
	s.branches, s.iteFacts = append(s.branches, ite), append(s.iteFacts, facts)
	n := node{kind: kind, a: int32(len(s.branches) - 1)}
	if kind == RealIte {
		n.marks = isReal
	}
	t = (Int{Plus: s.add(n)})
	if !s.isPlain(t.Plus) {
		t = s.pack(linear{monomials: []Monomial{{t.Plus, num.One}}})
	}
	s.ites[ite] = t
	s.parts += iteWords
	return t
}

func (s *Store) magnitudeOf(t Int) float64 {
	own := num.Of(t.K).Abs().Float()
	switch s.Kind(t.Plus) {
	case Choice:
		return own + s.iteFacts[s.nodes[t.Plus].a].magnitude
	case Sum:
		return own + s.linearOf(t.Plus).constant.Abs().Float()
	}
	return own
}

// casesOf returns the number of paths through an ite. A sum has as many as the term that has most.
func (s *Store) casesOf(t Int) float32 {
	switch n := &s.nodes[t.Plus]; n.kind {
	case Choice:
		return s.iteFacts[n.a].cases
	case Sum:
		return s.sums[n.a].cases
	}
	return 1
}

func (s *Store) leavesOf(id ID) int32 {
	if s.Kind(id) == Choice {
		return s.iteFacts[s.nodes[id].a].leaves
	}
	return 1
}

// indicator returns the monomial and the constant of weight × (1 if r holds, else 0).
func (s *Store) indicator(r Ref, weight num.Int) linear {
	t := s.IntIte(r&^1, Int{K: 1}, Int{})
	l := linear{[]Monomial{{t.Plus, weight}}, weight.Mul(num.Of(t.K))}
	if r.Negated() {
		return linear{[]Monomial{{t.Plus, weight.Neg()}}, weight.Sub(l.constant)}
	}
	return l
}

// Indicates returns the condition of a Choice that is 1 if that holds, and 0 otherwise.
func (s *Store) Indicates(id ID) (Ref, bool) {
	if s.Kind(id) != Choice {
		return 0, false
	}
	ite := s.Branches(id)
	return ite.Condition, ite.Then == Int{K: 1} && ite.Else == Int{} && !ite.Condition.Negated()
}

// maxSteps is the most leaves of an ite over constants that becomes indicators in a sum.
const maxSteps = 64

// addSteps adds m to l. An ite over constants goes in as one indicator for each
// step up from its least value, so that its bounds move before it has a value.
func (s *Store) addSteps(l *linear, m Monomial) {
	if _, ok := s.Indicates(m.ID); ok || !s.OverConstants(m.ID) || s.leavesOf(m.ID) > maxSteps || s.Verbatim && s.leavesOf(m.ID) > 2 {
		l.monomials = append(l.monomials, m)
		return
	}
	values := s.appendLeaves(nil, m.ID, num.Int{})
	slices.SortFunc(values, num.Int.Cmp)
	values = slices.CompactFunc(values, func(a, b num.Int) bool { return a.Cmp(b) == 0 })
	l.constant = l.constant.Add(m.Coefficient.Mul(values[0]))
	for i, value := range values[1:] {
		l.add(s.indicator(s.reaches(m.ID, value), value.Sub(values[i])), m.Coefficient)
	}
}

func (s *Store) appendLeaves(values []num.Int, id ID, offset num.Int) []num.Int {
	if id == Zero {
		return append(values, offset)
	}
	ite := s.Branches(id)
	values = s.appendLeaves(values, ite.Then.Plus, offset.Add(num.Of(ite.Then.K)))
	return s.appendLeaves(values, ite.Else.Plus, offset.Add(num.Of(ite.Else.K)))
}

// reaches returns the formula that a small ite over constants is at least k.
func (s *Store) reaches(id ID, k num.Int) Ref {
	if id == Zero {
		return s.NewAtom(Le, Zero, Zero, k.Neg())
	}
	ite := s.Branches(id)
	return s.Ite(ite.Condition, s.reaches(ite.Then.Plus, k.Sub(num.Of(ite.Then.K))), s.reaches(ite.Else.Plus, k.Sub(num.Of(ite.Else.K))))
}

// Extremum returns 1 if a Choice always takes the greater branch, -1 if it always takes the lesser, and otherwise 0.
func (s *Store) Extremum(id ID) int {
	ite := s.Branches(id)
	if s.Kind(ite.Condition.ID()) != Le || ite.Then.Plus == ite.Else.Plus {
		return 0
	}
	if ite.Condition.Negated() {
		ite.Then, ite.Else = ite.Else, ite.Then
	}
	x, y, k := s.Atom(ite.Condition.ID())
	test, gap := s.flatDifference(Int{Plus: x, Minus: y}, Int{}), s.flatDifference(ite.Then, ite.Else)
	if len(test.monomials) == 0 || len(test.monomials) != len(gap.monomials) {
		return 0
	}
	// The gap has to be slope × test plus a constant, and to change its sign where the test does.
	slope := gap.monomials[0].Coefficient.Div(test.monomials[0].Coefficient)
	if !slices.EqualFunc(gap.monomials, test.monomials, func(g, t Monomial) bool {
		return g.ID == t.ID && g.Coefficient.Cmp(slope.Mul(t.Coefficient)) == 0
	}) {
		return 0
	}
	last := slope.Mul(k.Sub(test.constant)).Add(gap.constant)
	if last.Sign()*last.Add(slope).Sign() > 0 {
		return 0
	}
	return -slope.Sign()
}

// Midpoint reports whether the branches of a Choice add up to a constant, as those of abs do, and returns that.
func (s *Store) Midpoint(id ID) (twice num.Int, ok bool) {
	var l linear
	s.accumulate(&l, s.Branches(id).Then, num.One)
	s.accumulate(&l, s.Branches(id).Else, num.One)
	l = s.flatten(l)
	return l.constant, len(l.monomials) == 0
}

// Counted marks, by ID, the conditions of all indicators.
func (s *Store) Counted() []bool {
	counted := make([]bool, s.Len())
	for id := range ID(s.Len()) {
		if condition, ok := s.Indicates(id); ok {
			counted[condition.ID()] = true
		}
	}
	return counted
}
