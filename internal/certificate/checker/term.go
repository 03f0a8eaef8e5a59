package checker

import (
	"cmp"
	"encoding/binary"
	"slices"
)

// node stands for an integer. That of a formula is 1 if it holds, and 0 otherwise.
// Its parts are older than itself.
type node struct {
	views    [2]view // of the node, and of its negative
	terms    linear  // a sum's own, and for any other node the node alone
	args     []literal
	operands []linear
	symbol   string // of an application
	id       int64
	kind     kind
	shared   bool   // it belongs to the problem, and so outlives a certificate
	weight   number // zero, except while a sum is added up
	spread
}

type kind uint8

const (
	sum         kind = iota // without a common factor or a constant, and with a positive first coefficient
	application             // of a symbol to operands, each followed by its denominator; a variable has none
	conjunction
	exclusion // of two arguments
	selection // of a condition and two formulas
	choice    // of a condition and two operands
	quotient  // of an operand by a positive constant one, rounded down
	opaque    // a formula about which nothing is known
)

// view is a node or its negative.
type view struct {
	upper    number // under the current assignment
	opposite *view
	node     *node
	granted  number // the least upper bound that is a conjunct of an assertion
	natural  number // the upper bound that it has by its sort
	touched  bool
}

func (v *view) isNegative() bool { return v != &v.node.views[0] }

func (v *view) id() int64 {
	if v.isNegative() {
		return 2*v.node.id + 1
	}
	return 2 * v.node.id
}

// literal says that a view is at most max. Every formula is one.
type literal struct {
	view *view
	max  number
}

func (l literal) not() literal { return literal{l.view.opposite, minusOne.minus(l.max)} }

func (l literal) is(m literal) bool { return l.view == m.view && l.max.equals(m.max) }

func (n *node) holds() literal { return literal{&n.views[1], minusOne} }

// linear is a sum over nodes that are no sums, in order of age and without a zero coefficient.
type linear struct {
	monomials []monomial
	constant  number
}

type monomial struct {
	node        *node
	coefficient number
}

func (l linear) isConstant() bool { return len(l.monomials) == 0 }

func (l linear) equals(m linear) bool {
	return l.constant.equals(m.constant) &&
		slices.EqualFunc(l.monomials, m.monomials, func(a, b monomial) bool { return a.node == b.node && a.coefficient.equals(b.coefficient) })
}

// add adds factor × m to a sum that then needs normal.
func (l *linear) add(factor number, m linear) {
	for _, t := range m.monomials {
		l.monomials = append(l.monomials, monomial{t.node, t.coefficient.times(factor)})
	}
	l.constant = l.constant.plus(m.constant.times(factor))
}

func (l linear) normal() linear {
	slices.SortFunc(l.monomials, func(a, b monomial) int { return cmp.Compare(a.node.id, b.node.id) })
	kept := l.monomials[:0]
	for _, m := range l.monomials {
		if last := len(kept) - 1; last >= 0 && kept[last].node == m.node {
			m.coefficient, kept = m.coefficient.plus(kept[last].coefficient), kept[:last]
		}
		if m.coefficient != zero {
			kept = append(kept, m)
		}
	}
	return linear{kept, l.constant}
}

// combine returns p × a + q × b.
func combine(p number, a linear, q number, b linear) linear {
	l := linear{monomials: make([]monomial, 0, len(a.monomials)+len(b.monomials))}
	l.add(p, a)
	l.add(q, b)
	return l.normal()
}

func (l linear) times(factor number) linear { return combine(factor, l, zero, linear{}) }

func (l linear) minus(m linear) linear { return combine(one, l, minusOne, m) }

// divisor returns the greatest number that divides the given one and all coefficients.
func (l linear) divisor(gcd number) number {
	for _, m := range l.monomials {
		gcd = gcd.gcd(m.coefficient)
	}
	return gcd
}

func (l linear) over(divisor number) linear {
	if divisor == one {
		return l
	}
	l = linear{slices.Clone(l.monomials), l.constant.over(divisor)}
	for i, m := range l.monomials {
		l.monomials[i].coefficient = m.coefficient.over(divisor)
	}
	return l
}

func (l linear) appendTo(key []byte) []byte {
	key = l.constant.appendTo(binary.AppendUvarint(key, uint64(len(l.monomials))))
	for _, m := range l.monomials {
		key = m.coefficient.appendTo(binary.AppendUvarint(key, uint64(m.node.id)))
	}
	return key
}

// affine is scale × view + offset, with a positive scale.
type affine struct {
	view          *view
	scale, offset number
}

func (a affine) negated() affine { return affine{a.view.opposite, a.scale, a.offset.negated()} }

func (a affine) atMost(k number) literal { return literal{a.view, k.minus(a.offset).over(a.scale)} }

// factor is what the terms of the node are multiplied by.
func (a affine) factor() number {
	if a.view.isNegative() {
		return a.scale.negated()
	}
	return a.scale
}

func (a affine) linear() linear {
	return combine(a.factor(), a.view.node.terms, a.offset, linear{constant: one})
}

// terms makes one node for equal expressions.
type terms struct {
	grid
	table   map[string]*node
	frozen  bool // new nodes stay out of the table, and so are freed with their last use
	made    int64
	opaque  int   // the comparisons so far that do not fit the grid
	nothing *node // the empty sum
	key     []byte
}

func newTerms(g grid) terms {
	t := terms{grid: g, table: map[string]*node{}}
	t.nothing = t.intern(node{kind: sum}, 1)
	return t
}

func (t *terms) truth(holds bool) literal {
	if holds {
		return literal{&t.nothing.views[0], zero}
	}
	return literal{&t.nothing.views[1], minusOne}
}

// intern returns the node like n. If size is positive, its values are from 0 to below that.
func (t *terms) intern(n node, size int64) *node {
	t.key = append(t.key[:0], byte(n.kind), n.up, n.down)
	key := t.key
	for _, count := range [...]int{int(size), len(n.symbol), len(n.args), len(n.operands)} {
		key = binary.AppendUvarint(key, uint64(count))
	}
	for _, arg := range n.args {
		key = arg.max.appendTo(binary.AppendUvarint(key, uint64(arg.view.id())))
	}
	for _, operand := range n.operands {
		key = operand.appendTo(key)
	}
	t.key = append(n.terms.appendTo(key), n.symbol...)
	if known := t.table[string(t.key)]; known != nil {
		return known
	}
	fresh := new(node)
	*fresh = n
	fresh.id, t.made = t.made, t.made+1
	if n.kind != sum {
		fresh.terms.monomials = []monomial{{fresh, one}}
	}
	natural := [2]number{infinity, infinity}
	if size > 0 {
		natural = [2]number{whole(size - 1), zero}
	}
	for i := range fresh.views {
		fresh.views[i] = view{upper: natural[i], opposite: &fresh.views[1-i], node: fresh, granted: infinity, natural: natural[i]}
	}
	fresh.shared = !t.frozen
	if fresh.shared && n.kind != opaque {
		t.table[string(t.key)] = fresh
	}
	return fresh
}

func (t *terms) affineOf(l linear) affine {
	if l.isConstant() {
		return affine{&t.nothing.views[0], one, l.constant}
	}
	scale, n, side := l.divisor(zero), l.monomials[0].node, 0
	if l.monomials[0].coefficient.less(zero) {
		side = 1
	}
	if len(l.monomials) > 1 {
		form := linear{monomials: l.monomials}.over(scale)
		if side == 1 {
			form = form.times(minusOne)
		}
		n = t.intern(node{kind: sum, terms: form}, 0)
	}
	return affine{&n.views[side], scale, l.constant}
}

// bound returns the formula a ≤ k.
func (t *terms) bound(a affine, k number) literal {
	l := a.atMost(k)
	if l.view.node == t.nothing {
		return t.truth(!l.max.less(zero))
	}
	return l
}

func compareLiterals(a, b literal) int {
	if a.view != b.view {
		return cmp.Compare(a.view.id(), b.view.id())
	}
	return cmp.Compare(a.max.minus(b.max).small, 0)
}

func (t *terms) and(formulas ...literal) literal {
	args := slices.Clone(formulas)
	slices.SortFunc(args, func(a, b literal) int { return compareLiterals(positive(a), positive(b)) }) // a literal and its negation come side by side
	kept, last := args[:0], t.truth(true)
	for _, arg := range args {
		switch {
		case arg.is(last.not()):
			return t.truth(false)
		case !arg.is(last):
			kept, last = append(kept, arg), arg
		}
	}
	if len(kept) < 2 {
		return last
	}
	return t.intern(node{kind: conjunction, args: kept}, 2).holds()
}

func (t *terms) or(formulas ...literal) literal {
	negations := make([]literal, len(formulas))
	for i, f := range formulas {
		negations[i] = f.not()
	}
	return t.and(negations...).not()
}

func positive(l literal) literal { return negateIf(l.view.isNegative(), l) }

func negateIf(negate bool, l literal) literal {
	if negate {
		return l.not()
	}
	return l
}

func (t *terms) xor(a, b literal) literal {
	flip := a.view.isNegative() != b.view.isNegative()
	a, b = positive(a), positive(b)
	if b.view.node.id < a.view.node.id || a.view == b.view && b.max.less(a.max) {
		a, b = b, a
	}
	switch {
	case a.is(b):
		return t.truth(flip)
	case a.is(t.truth(true)):
		return negateIf(!flip, b)
	}
	return negateIf(flip, t.intern(node{kind: exclusion, args: []literal{a, b}}, 2).holds())
}

func (t *terms) ite(c, a, b literal) literal {
	if c.view.isNegative() {
		c, a, b = c.not(), b, a
	}
	switch yes, no := t.truth(true), t.truth(false); {
	case c.is(yes) || a.is(b):
		return a
	case a.is(yes) || a.is(c):
		return t.or(c, b)
	case a.is(no) || a.is(c.not()):
		return t.and(c.not(), b)
	case b.is(no) || b.is(c):
		return t.and(c, a)
	case b.is(yes) || b.is(c.not()):
		return t.or(c.not(), a)
	}
	flip := a.view.isNegative()
	return negateIf(flip, t.intern(node{kind: selection, args: []literal{c, negateIf(flip, a), negateIf(flip, b)}}, 2).holds())
}

// choose is ite for numbers.
func (t *terms) choose(c literal, a, b linear) linear {
	if c.view.isNegative() {
		c, a, b = c.not(), b, a
	}
	switch {
	case c.is(t.truth(true)) || a.equals(b):
		return a
	case a.isConstant() && b.isConstant():
		indicator := t.intern(node{kind: choice, args: []literal{c}, operands: []linear{{constant: one}, {}}}, 2)
		return combine(a.constant.minus(b.constant), indicator.terms, one, b)
	}
	common := a.divisor(b.divisor(a.constant.gcd(b.constant)))
	a, b = a.over(common), b.over(common)
	var wider spread
	if a.firstReal() >= 0 || b.firstReal() >= 0 {
		wider = t.spreadOf(a, one).or(t.spreadOf(b, one))
	}
	return t.intern(node{kind: choice, args: []literal{c}, operands: []linear{a, b}, spread: wider}, 0).terms.times(common)
}

// floor divides by a positive number, and rounds down.
func (t *terms) floor(a linear, divisor number) linear {
	if a.isConstant() || divisor == one {
		return a.over(divisor)
	}
	return t.intern(node{kind: quotient, operands: []linear{a, {constant: divisor}}}, 0).terms
}

// reach returns the nodes under some others that are not in seen, and adds them to it.
func reach(seen map[*node]bool, tops ...*node) (nodes []*node) {
	visit := func(n *node) {
		if !seen[n] {
			seen[n], nodes = true, append(nodes, n)
		}
	}
	for _, top := range tops {
		visit(top)
	}
	for i := 0; i < len(nodes); i++ {
		for _, arg := range nodes[i].args {
			visit(arg.view.node)
		}
		for _, l := range append(slices.Clip(nodes[i].operands), nodes[i].terms) {
			for _, m := range l.monomials {
				visit(m.node)
			}
		}
	}
	return nodes
}
