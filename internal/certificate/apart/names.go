package apart

import (
	"slices"

	"github.com/idlsmt/idlsmt/internal/base/num"
	"github.com/idlsmt/idlsmt/internal/term"
)

// A variable of the cost may only name something: a total, a curve, or the length from one time to the last of several.
// The facts then bound it on the side that the cost presses it to, and are no differences.

// rows is the inequalities among the facts.
type rows struct {
	tight    []*row // those without slack in the best model
	pressed  map[side][]*row
	opposing map[side]int        // all those over several variables
	anchors  map[term.ID]term.ID // by length: the time that it starts from. Its node is the time that it ends at.
}

// side is a variable, and the sign of its coefficient in some rows.
type side struct {
	id   term.ID
	sign int
}

// row has its multiplier as the factor.
type row struct {
	addend
	fact      term.Fact
	monomials []term.Monomial
	gone      bool // a name has taken it
}

func (n *network) readRows() {
	n.rows = rows{pressed: map[side][]*row{}, opposing: map[side]int{}, anchors: map[term.ID]term.ID{}}
	room := 16 * n.w.Store.Len() // so that a long sum in many facts cannot take quadratic space
	for _, f := range n.others {
		x, y, k, ok := n.w.Store.Inequality(f.Formula)
		if !ok || room < 0 {
			continue
		}
		r := &row{addend: addend{x: x, y: y, step: n.w.StepOf(f)}, fact: f, monomials: n.difference(x, y)}
		isTight := n.w.Best.Value(term.Int{Plus: x, Minus: y}).Cmp(k) == 0
		room -= len(r.monomials)
		if isTight {
			n.tight = append(n.tight, r)
		}
		for _, m := range r.monomials {
			own := side{m.ID, m.Coefficient.Sign()}
			n.opposing[own] += min(1, len(r.monomials)-1)
			if isTight {
				n.pressed[own] = append(n.pressed[own], r)
			}
		}
	}
}

// asDifference writes some monomials as slope × (x - y), with a positive slope.
func asDifference(monomials []term.Monomial) (x, y term.ID, slope num.Int, ok bool) {
	for _, m := range monomials {
		slope = m.Coefficient.Abs()
		if m.Coefficient.Sign() > 0 {
			x = m.ID
		} else {
			y = m.ID
		}
	}
	return x, y, slope, len(monomials) < 2 || len(monomials) == 2 && monomials[0].Coefficient.Add(monomials[1].Coefficient).Sign() == 0
}

func isDifference(monomials []term.Monomial) bool {
	_, _, slope, ok := asDifference(monomials)
	return ok && slope == num.One
}

// shifted puts each length's end and start in its place.
func (n *network) shifted(monomials []term.Monomial) []term.Monomial {
	monomials = slices.Clone(monomials)
	for _, m := range monomials {
		if anchor, ok := n.anchors[m.ID]; ok {
			monomials = append(monomials, term.Monomial{ID: anchor, Coefficient: m.Coefficient.Neg()})
		}
	}
	return collect(monomials)
}

// rest returns a row without a variable, times a factor, unless that variable's coefficient is no unit.
func (r *row) rest(id term.ID, factor num.Int) (monomials []term.Monomial, ok bool) {
	for _, m := range r.monomials {
		if m.ID == id {
			ok = m.Coefficient.Abs() == num.One
		} else {
			monomials = append(monomials, term.Monomial{ID: m.ID, Coefficient: m.Coefficient.Mul(factor)})
		}
	}
	return monomials, ok && !r.gone
}

func (n *network) addVariable(m term.Monomial) bool {
	rows, opposing := n.pressed[side{m.ID, -m.Coefficient.Sign()}], n.opposing[side{m.ID, m.Coefficient.Sign()}]
	// One row against it may be the other half of an equation.
	isName := opposing <= 1 && slices.ContainsFunc(rows, func(r *row) bool { return !r.gone && !isDifference(r.monomials) })
	switch {
	case isName && len(rows) == 1 && (opposing == 0 || len(rows[0].monomials) > 2):
		terms, ok := rows[0].rest(m.ID, m.Coefficient.Abs())
		rows[0].gone, rows[0].factor = true, m.Coefficient.Abs()
		return ok && n.addCosts(terms)
	case isName && opposing == 0 && !n.findAnchor(m.ID, rows):
		return n.addNamedCurve(m, rows)
	}
	return n.charge(m.ID, n.anchors[m.ID], m.Coefficient)
}

// findAnchor reports whether a variable is a length: adding some other makes differences of all its rows.
func (n *network) findAnchor(id term.ID, rows []*row) bool {
	first := rows[slices.IndexFunc(rows, func(r *row) bool { return !isDifference(r.monomials) })]
	for i := 0; i < len(first.monomials) && len(first.monomials) <= 3; i++ {
		n.anchors[id] = first.monomials[i].ID
		if !slices.ContainsFunc(rows, func(r *row) bool { return !isDifference(n.shifted(r.monomials)) }) {
			return true
		}
	}
	delete(n.anchors, id)
	return false
}

// addNamedCurve reports whether all rows of a variable are about one difference.
func (n *network) addNamedCurve(m term.Monomial, rows []*row) bool {
	c, slopes := curve{Monomial: m}, []num.Int(nil)
	for _, r := range rows {
		terms, isUnit := r.rest(m.ID, m.Coefficient.Abs())
		x, y, slope, ok := asDifference(terms)
		if x < y {
			x, y, slope = y, x, slope.Neg()
		}
		if !ok || !isUnit || x != term.Zero && c.x != term.Zero && (x != c.x || y != c.y) {
			return false
		}
		r.gone, slopes = true, append(slopes, slope)
		c.x, c.y, c.facts = max(c.x, x), max(c.y, y), append(c.facts, r.fact)
	}
	return n.addCurve(c, slices.MinFunc(slopes, num.Int.Cmp), slices.MaxFunc(slopes, num.Int.Cmp))
}
