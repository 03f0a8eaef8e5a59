package flows

import (
	"math"
	"slices"

	"github.com/idlsmt/idlsmt/internal/base/num"
	"github.com/idlsmt/idlsmt/internal/improve/tension"
	"github.com/idlsmt/idlsmt/internal/term"
)

// piecewise is a nest of ite terms whose conditions and leaves are all linear in one difference d.
type piecewise struct {
	store  *term.Store
	axis   [2]term.ID // d is the first minus the second. Both are Zero until a line has a slope.
	pieces []piece
	splits int
}

// piece says that the nest is a leaf where low ≤ d ≤ high. The extreme values of an int64 stand for no end.
type piece struct {
	leaf      term.Int
	line      line
	low, high int64
}

// line is slope × d + offset.
type line struct{ slope, offset int64 }

// maxSplits keeps the comparison of all pairs of pieces cheap. The other limits keep it within machine words.
const maxSplits, maxSlope, maxOffset = 10, 1 << 18, 1 << 40

// addEnvelope puts such a nest above each leaf that never exceeds it, and below each that it never exceeds.
// If the nest is convex, the former describe it exactly. It reports false for any other ite.
func addEnvelope(p *tension.Program, store *term.Store, id term.ID) bool {
	f := piecewise{store: store}
	if !f.split(term.Int{Plus: id}, math.MinInt64, math.MaxInt64) {
		return false
	}
	for _, own := range f.pieces {
		if !slices.ContainsFunc(f.pieces, func(other piece) bool { return other.hasExcess(own.line, other.line) }) {
			p.Add(own.leaf.Plus, id, num.Of(-own.leaf.K))
		}
		if !slices.ContainsFunc(f.pieces, func(other piece) bool { return other.hasExcess(other.line, own.line) }) {
			p.Add(id, own.leaf.Plus, num.Of(own.leaf.K))
		}
	}
	return true
}

// hasExcess reports whether a is above b anywhere on the piece.
func (p piece) hasExcess(a, b line) bool {
	slope, end := a.slope-b.slope, p.low
	if slope > 0 {
		end = p.high
	}
	return slope != 0 && (end == math.MinInt64 || end == math.MaxInt64) || slope*end+a.offset > b.offset
}

// split adds the pieces of a part of the nest, which is reached where low ≤ d ≤ high.
func (f *piecewise) split(part term.Int, low, high int64) bool {
	switch {
	case low > high:
		return true
	case f.store.Kind(part.Plus) != term.Choice:
		l, ok := f.lineOf(part.Plus, term.Zero, num.Of(part.K))
		f.pieces = append(f.pieces, piece{part, l, low, high})
		return ok
	}
	ite := f.store.Branches(part.Plus)
	f.splits++
	if f.splits > maxSplits || f.store.Kind(ite.Condition.ID()) != term.Le || max(part.K, -part.K) > maxOffset {
		return false
	}
	x, y, k := f.store.Atom(ite.Condition.ID())
	test, ok := f.lineOf(x, y, k.Neg()) // at most 0 where the atom holds
	if !ok || test.slope == 0 {
		return false
	}
	left, right := ite.Then, ite.Else
	if ite.Condition.Negated() != (test.slope < 0) {
		left, right = right, left
	}
	if test.slope < 0 {
		test = line{-test.slope, 1 - test.offset}
	}
	last, _ := num.Of(-test.offset).Div(num.Of(test.slope)).Small()
	left.K += part.K
	right.K += part.K
	return f.split(left, low, min(high, last)) && f.split(right, max(low, last+1), high)
}

// lineOf returns x - y + offset, if that is linear in d. The first such term with a slope defines d.
func (f *piecewise) lineOf(x, y term.ID, offset num.Int) (line, bool) {
	var terms []term.Monomial
	for side, id := range [...]term.ID{x, y} {
		sign, operands, constant := num.Of(int64(1-2*side)), []term.Monomial{{ID: id, Coefficient: num.One}}, num.Int{}
		if f.store.Kind(id) == term.Sum {
			operands, constant = f.store.Operands(id)
		}
		if len(operands) > 2 {
			return line{}, false
		}
		offset = offset.Add(sign.Mul(constant))
		for _, m := range operands {
			if m.ID != term.Zero {
				terms = append(terms, term.Monomial{ID: m.ID, Coefficient: sign.Mul(m.Coefficient)})
			}
		}
	}
	slope, ok := f.slopeOf(terms)
	small, _ := offset.Small()
	return line{slope, small}, ok && offset.Abs().Float() <= maxOffset
}

func (f *piecewise) slopeOf(terms []term.Monomial) (int64, bool) {
	switch len(terms) {
	case 0:
		return 0, true
	case 1:
		terms = append(terms, term.Monomial{ID: term.Zero, Coefficient: terms[0].Coefficient.Neg()})
	}
	a, b := terms[0], terms[1]
	if a.ID < b.ID {
		a, b = b, a
	}
	if f.axis[0] == term.Zero {
		f.axis = [2]term.ID{a.ID, b.ID}
	}
	slope, _ := a.Coefficient.Small()
	isDifference := len(terms) == 2 && a.ID != b.ID && a.Coefficient.Add(b.Coefficient).Sign() == 0
	return slope, isDifference && f.axis == [2]term.ID{a.ID, b.ID} && a.Coefficient.Abs().Float() <= maxSlope
}
