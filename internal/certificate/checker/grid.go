package checker

import "slices"

// grid makes an integer of each real variable, in units of 1 / (denominator × subdivision).
//
// Suppose that every comparison of reals comes down to x - y against a multiple of
// 1 / denominator, and that there are fewer variables than the subdivision. Then any model
// can be moved onto the grid: keep each whole number of those multiples, and number
// the different remainders 1, 2, 3 and so on. That changes the truth of no comparison.
type grid struct{ denominator, subdivision number }

func (g grid) equals(h grid) bool {
	return g.denominator.equals(h.denominator) && g.subdivision.equals(h.subdivision)
}

// spread is how many real variables a term can add, and how many it can subtract,
// whichever way its conditions go. Two stands for anything that is no difference.
type spread struct{ up, down uint8 }

func (s spread) isReal() bool { return s != spread{} }

func (s spread) or(t spread) spread { return spread{max(s.up, t.up), max(s.down, t.down)} }

// spreadOf returns that of l / unit.
func (g grid) spreadOf(l linear, unit number) (s spread) {
	step := unit.times(g.subdivision)
	fits := l.constant.modulo(step) == zero
	for _, m := range l.monomials {
		switch n := m.node; {
		case !n.isReal():
			fits = fits && m.coefficient.modulo(step) == zero
		case m.coefficient.equals(unit):
			s = spread{min(s.up+n.up, 2), min(s.down+n.down, 2)}
		default:
			s, fits = spread{min(s.up+n.down, 2), min(s.down+n.up, 2)}, fits && m.coefficient.equals(unit.negated())
		}
	}
	if !fits {
		return spread{2, 2}
	}
	return s
}

func (l linear) firstReal() int {
	return slices.IndexFunc(l.monomials, func(m monomial) bool { return m.node.isReal() })
}

// nonPositive returns the formula l ≤ 0, which is opaque if the grid could change its truth.
func (t *terms) nonPositive(l linear) literal {
	if i := l.firstReal(); i >= 0 {
		if s := t.spreadOf(l, l.monomials[i].coefficient.abs()); s.up > 1 || s.down > 1 {
			t.opaque++
			return t.intern(node{kind: opaque}, 2).holds()
		}
	}
	return t.bound(t.affineOf(l), zero)
}

// countReals follows an assumption.
func (c *checker) countReals(assumed literal) {
	for _, n := range reach(c.reached, assumed.view.node) {
		if n.kind == application && n.isReal() {
			c.reals++
		}
	}
	require(whole(c.reals).less(c.subdivision), "the grid is too coarse for so many real variables")
}
