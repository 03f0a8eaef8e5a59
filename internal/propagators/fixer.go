package propagators

import (
	"github.com/idlsmt/idlsmt/dpllt"
	"github.com/idlsmt/idlsmt/internal/base/slab"
)

// MaxBound is the greatest magnitude of a bound that a propagator derives or decides. Paths from it cannot overflow.
const MaxBound = 1 << 53

// Fixer decides the values of variables, for a propagator that accepts an assignment only once they all have one.
type Fixer struct {
	Views []dpllt.View // the positive ones
	last  []int64      // parallel to Views: the values in the last assignment that it has accepted
	next  int          // those before this are fixed, or have no bounds
}

// Reset follows a backjump.
func (f *Fixer) Reset() { f.next = 0 }

// Fix makes one decision, towards the last value or else the least. It returns false if there is none left to make.
func (f *Fixer) Fix(sat *dpllt.Solver) bool {
	f.last = slab.Extend(f.last, len(f.Views), -dpllt.Infinity)
	for ; f.next < len(f.Views); f.next++ {
		v := f.Views[f.next]
		low, high := -sat.Upper(v.Neg()), sat.Upper(v)
		if low == high || max(-low, high, low, -high) >= MaxBound {
			continue
		}
		if value := max(low, f.last[f.next]); value < high {
			sat.Decide(dpllt.Bound{View: v, Max: value})
		} else {
			sat.Decide(dpllt.Bound{View: v.Neg(), Max: -high})
		}
		return true
	}
	for i, v := range f.Views {
		f.last[i] = sat.Upper(v)
	}
	return false
}

// Pace counts how often a constraint has moved a bound since the last decision or backjump.
// Constraints can chase each other through a whole domain, one step at a time, so each stops after some moves.
type Pace struct {
	epoch uint64
	moves int
}

const maxMoves = 64

// IsSpent takes a number that changes with each decision and backjump.
func (p *Pace) IsSpent(epoch uint64) bool { return p.epoch == epoch && p.moves > maxMoves }

// Count notes a move.
func (p *Pace) Count(epoch uint64) {
	if p.epoch != epoch {
		*p = Pace{epoch: epoch}
	}
	p.moves++
}

// UpperIn returns the tightest of some bounds on a view, for the audit of a lemma.
func UpperIn(bounds []dpllt.Bound, v dpllt.View) int64 {
	limit := dpllt.Infinity
	for _, b := range bounds {
		if b.View == v {
			limit = min(limit, b.Max)
		}
	}
	return limit
}
