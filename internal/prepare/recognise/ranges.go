package recognise

import (
	"maps"

	"github.com/idlsmt/idlsmt/internal/base/num"
	"github.com/idlsmt/idlsmt/internal/term"
)

// Range is the bounds that single facts put on a variable.
type Range struct{ Low, High int64 }

// noBound is beyond every constant of a Range, and lets two be subtracted.
const noBound = 1 << 52

// FindRanges returns those of the variables that have both bounds, as distances from the origin.
func FindRanges(store *term.Store, origin term.ID, facts []term.Fact) map[term.ID]Range {
	ranges := map[term.ID]Range{}
	narrow := func(x, y term.ID, k int64) {
		id := x ^ y ^ origin // the one that is not the origin
		if x != origin && y != origin || store.Kind(id) != term.IntVar || max(k, -k) >= noBound {
			return
		}
		r, known := ranges[id]
		if !known {
			r = Range{-noBound, noBound}
		}
		if id == x {
			r.High = min(r.High, k)
		} else {
			r.Low = max(r.Low, -k)
		}
		ranges[id] = r
	}
	for _, f := range facts {
		if d, ok := store.Literal(f.Formula); ok && d.Relation != term.Distinct {
			narrow(d.X, d.Y, d.K)
			if d.Relation == term.Equal {
				narrow(d.Y, d.X, -d.K)
			}
		}
	}
	maps.DeleteFunc(ranges, func(_ term.ID, r Range) bool { return r.Low == -noBound || r.High == noBound })
	return ranges
}

// CountOpenSums returns the number of sums in atoms that are more than a difference, even without their terms that have a Range.
func CountOpenSums(s *Survey) (count int) {
	ranges, seen := FindRanges(s.Store, s.Origin, s.Facts), make([]bool, s.Store.Len())
	isOpen := func(sum term.ID) bool {
		var total, size num.Int
		operands, _ := s.Store.Operands(sum)
		for _, m := range operands {
			if _, bounded := ranges[m.ID]; !bounded && s.Store.Kind(m.ID) == term.IntVar {
				total, size = total.Add(m.Coefficient), size.Add(m.Coefficient.Abs())
			}
		}
		return size.Add(total.Abs()).Cmp(num.Of(2)) > 0
	}
	for _, atom := range s.Atoms {
		x, y, _ := s.Store.Atom(atom)
		for _, id := range [...]term.ID{x, y} {
			if !seen[id] && s.Store.Kind(id) == term.Sum && isOpen(id) {
				count++
			}
			seen[id] = true
		}
	}
	return count
}
