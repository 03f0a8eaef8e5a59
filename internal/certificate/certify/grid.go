package certify

import (
	"slices"

	"github.com/idlsmt/idlsmt/internal/base/detail"
	"github.com/idlsmt/idlsmt/internal/base/num"
	"github.com/idlsmt/idlsmt/internal/term"
)

// grid makes an integer of each real variable, in units of 1 / (denominator × subdivision). The checker
// takes that if each comparison is a difference against a multiple of the subdivision, and the variables are fewer.
type grid struct{ denominator, subdivision num.Int }

var (
	coarsest   = grid{num.One, num.Of(2)}
	errOffGrid = detail.Of(&ErrBeyond, "a comparison of reals is not one difference in all its cases")
)

// scaling finds out whether a grid is fine enough.
type scaling struct {
	unit          num.Int
	spreads       map[term.ID]spread // of the real nodes
	reals         int64
	missingFactor num.Int // a factor of the denominator
	offGrid       bool
}

// spread is the most real variables that a term adds, and the most that it subtracts. Two or more is no difference.
type spread struct{ up, down int }

func newScaling(g grid) scaling {
	return scaling{unit: g.denominator.Mul(g.subdivision), spreads: map[term.ID]spread{}, missingFactor: num.One}
}

// neededGrid returns the Certifier's current grid if that is fine enough, and otherwise a finer one. The model of an optimum has to lie on it.
func (t *translator) neededGrid(o *Optimum) grid {
	g := t.grid
	if t.missingFactor != num.One {
		g.denominator = g.denominator.Mul(t.missingFactor)
	}
	step := num.One
	for _, v := range t.variables {
		if o != nil && v.isReal {
			step = step.LCM(o.Model[v.index].Denominator)
		}
	}
	if num.Of(t.reals).Cmp(g.subdivision) >= 0 || !step.Divides(g.subdivision) {
		g.subdivision = num.Of(t.reals + t.reals/8).Div(step).Add(num.One).Mul(step)
	}
	return g
}

// numerators brings numbers to a common denominator.
func (t *translator) numerators(dst []term.Int, numbers ...number) (_ []term.Int, denominator num.Int) {
	denominator = num.One
	for _, n := range numbers {
		if n.Denominator != denominator {
			denominator = denominator.LCM(n.Denominator)
		}
	}
	for _, n := range numbers {
		if n.Denominator != denominator {
			n.Numerator = t.Store.Times(n.Numerator, denominator.Div(n.Denominator))
		}
		dst = append(dst, n.Numerator)
	}
	return dst, denominator
}

// divisor returns the greatest number that divides the given one and all parts of some terms.
func (t *translator) divisor(gcd num.Int, terms ...term.Int) num.Int {
	for _, n := range terms {
		monomials, constant := t.Store.Linear(n)
		for gcd = gcd.GCD(constant); len(monomials) > 0; monomials = monomials[1:] {
			gcd = gcd.GCD(monomials[0].Coefficient)
		}
	}
	return gcd
}

func (t *translator) divided(n term.Int, by num.Int) term.Int {
	if by == num.One {
		return n
	}
	monomials, constant := t.Store.Linear(n)
	for i := range monomials {
		monomials[i].Coefficient = monomials[i].Coefficient.Div(by)
	}
	return t.Store.Combine(monomials, constant.Div(by))
}

func (t *translator) reduced(numerator term.Int, denominator num.Int) number {
	if denominator == num.One {
		return whole(numerator)
	}
	common := t.divisor(denominator, numerator)
	return number{Numerator: t.divided(numerator, common), Denominator: denominator.Div(common)}
}

// measure returns the spread of a term, and the size of the coefficient of its first real node, which is zero if it has none.
func (t *translator) measure(n term.Int) (s spread, size num.Int) {
	monomials, _ := t.Store.Linear(n)
	if i := slices.IndexFunc(monomials, func(m term.Monomial) bool { return t.spreads[m.ID] != spread{} }); i >= 0 {
		size = monomials[i].Coefficient.Abs()
	}
	for _, m := range monomials {
		own := t.spreads[m.ID]
		if m.Coefficient.Sign() < 0 {
			own = spread{own.down, own.up}
		}
		s = (spread{min(s.up+own.up, 2), min(s.down+own.down, 2)})
		if own != (spread{}) && m.Coefficient.Abs().Cmp(size) != 0 {
			s.up = 2
		}
	}
	return s, size
}

// fit asks for a grid on which all of a term but its real nodes is a multiple of size × subdivision.
func (t *translator) fit(n term.Int, size num.Int) {
	monomials, gcd := t.Store.Linear(n)
	for _, m := range monomials {
		if t.spreads[m.ID] == (spread{}) {
			gcd = gcd.GCD(m.Coefficient)
		}
	}
	step := size.Mul(t.grid.subdivision)
	t.missingFactor = t.missingFactor.LCM(step.Div(step.GCD(gcd)))
}

func (t *translator) measureAtom(difference term.Int) {
	if s, size := t.measure(difference); size.Sign() != 0 {
		t.fit(difference, size)
		t.offGrid = t.offGrid || s.up > 1 || s.down > 1
	}
}

// choose takes the common factor out of real branches, so that the choice can be the end of an edge.
func (t *translator) choose(condition term.Ref, a, b number) number {
	var buffer [2]term.Int
	branches, denominator := t.numerators(buffer[:0], a, b)
	var both spread
	var size num.Int
	for i := 0; i < len(branches) && len(t.spreads) > 0; i++ {
		s, own := t.measure(branches[i])
		both = (spread{max(both.up, s.up), max(both.down, s.down)})
		if size.Sign() == 0 {
			size = own
		} else if own.Sign() != 0 && own.Cmp(size) != 0 {
			both.up = 2
		}
	}
	if size.Sign() == 0 || condition.ID() == term.Zero {
		return t.reduced(t.Store.IntIte(condition, branches[0], branches[1]), denominator)
	}
	t.fit(branches[0], size)
	t.fit(branches[1], size)
	common, known := t.divisor(num.Int{}, branches...), t.Store.Len()
	choice := t.Store.IntIte(condition, t.divided(branches[0], common), t.divided(branches[1], common))
	if id, _ := t.Store.Name(choice); int(id) >= known && t.Store.Kind(id) == term.Choice {
		t.spreads[id] = both
	}
	return t.reduced(t.Store.Times(choice, common), denominator)
}
