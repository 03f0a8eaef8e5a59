// Package bounds moves the bounds of integer variables along difference
// constraints, as theories for dpllt: Global does it for a whole idl.Graph at
// once, and Separate with one propagator per constraint.
package bounds

import (
	"github.com/idlsmt/idlsmt/dpllt"
	"github.com/idlsmt/idlsmt/theory/idl"
)

// Explanation is a way to explain why bounds disable an edge (the paper's section 4.3.3).
type Explanation uint8

// The explanations.
const (
	Lifted Explanation = iota // the bound that moved, weakened as far as possible
	Simple                    // both bounds as they were
	Lazy                      // weakened on either side, to match what the learnt clause has already
)

// Stats counts the work of a propagator.
type Stats struct {
	Runs     uint64 // calls of a propagator that had work to do
	Relaxed  uint64 // arcs followed
	Disabled uint64 // guards made false by bounds
}

// propagator is what Global and Separate share. Their hints are arcs.
type propagator struct {
	sat         *dpllt.Solver
	id          dpllt.TheoryID
	explanation Explanation
	changes     dpllt.Cursor
	stats       Stats
}

// Stats returns the totals so far.
func (p *propagator) Stats() Stats { return p.stats }

// relax carries the bound of from along an active arc.
func (p *propagator) relax(from dpllt.View, arc idl.Arc) bool {
	p.stats.Relaxed++
	upper := p.sat.Upper(from)
	return upper == dpllt.Infinity || p.sat.Tighten(dpllt.Bound{View: arc.To, Max: upper + arc.Weight}, p.id, uint32(arc.ID))
}

// violated reports whether the bounds contradict an arc.
func (p *propagator) violated(from dpllt.View, arc idl.Arc) bool {
	return p.sat.Upper(from)+arc.Weight+p.sat.Upper(arc.To.Neg()) < 0
}

// disable makes a free guard false. The arc starts at the view that moved.
func (p *propagator) disable(guard dpllt.Lit, arc idl.ArcID) {
	if p.sat.IsFree(guard) {
		p.stats.Disabled++
		p.sat.Imply(guard.Not(), p.id, uint32(arc))
	}
}

// explainMove asks for just enough of the predecessor's bound to give b.
func explainMove(e idl.Edge, id idl.ArcID, b dpllt.Bound, r *dpllt.Reason) {
	from, _ := e.Arc(id)
	r.AddBound(dpllt.Bound{View: from, Max: b.Max - e.Weight})
}

func (p *propagator) explainDisabled(e idl.Edge, id idl.ArcID, r *dpllt.Reason) {
	from, arc := e.Arc(id)
	moved := dpllt.Bound{View: from, Max: p.sat.UpperBefore(from, e.Guard.Not())}
	other := dpllt.Bound{View: arc.To.Neg(), Max: p.sat.UpperBefore(arc.To.Neg(), e.Guard.Not())}
	spare := -1 - e.Weight - moved.Max - other.Max
	switch p.explanation {
	case Lifted:
		moved.Max += spare
	case Lazy:
		share := spare / 2 // of the moved bound
		if gap := p.sat.Known(moved.View) - moved.Max; gap <= spare {
			share = max(gap, 0)
		} else if gap := p.sat.Known(other.View) - other.Max; gap <= spare {
			share = spare - max(gap, 0)
		}
		moved.Max += share
		other.Max += spare - share
	}
	r.Cite(e.Guard, e.From.View(), e.To.View(), e.Weight)
	r.AddBound(moved)
	r.AddBound(other)
}

// Clamp returns the value nearest to the given one within the bounds of v. At a
// fixpoint, clamping a model of the edges gives a model of edges and bounds,
// since solutions are closed under minimum and maximum.
func Clamp(sat *dpllt.Solver, v dpllt.View, value int64) int64 {
	return min(sat.Upper(v), max(-sat.Upper(v.Neg()), value))
}
