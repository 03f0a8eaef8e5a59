// Package bounds moves the bounds of integer variables along difference
// constraints, as theories for dpllt: Global does it for a whole idl.Graph at
// once, and Separate with one propagator per constraint. OriginFinder
// chooses the variable that bounds count from.
package bounds

import (
	"github.com/idlsmt/idlsmt/dpllt"
	"github.com/idlsmt/idlsmt/theory/idl"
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

// Clamp returns the value nearest to the given one within the bounds of v. At a
// fixpoint, clamping a model of the edges gives a model of edges and bounds,
// since solutions are closed under minimum and maximum.
func Clamp(sat *dpllt.Solver, v dpllt.View, value int64) int64 {
	return min(sat.Upper(v), max(-sat.Upper(v.Neg()), value))
}
