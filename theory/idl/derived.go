package idl

import (
	"github.com/idlsmt/idlsmt/dpllt"
	"github.com/idlsmt/idlsmt/internal/base/slab"
)

// derivations holds the bounds that some edges rest on.
type derivations struct {
	bounds []dpllt.Bound
	ends   []int32 // by edge, up to the last such one: where its bounds end
}

// Derive adds an edge during the search, until that backtracks. Its guard and the
// given bounds must be true. So x - y ≤ z can be an edge that weighs the upper bound of z.
func (g *Graph) Derive(e Edge, because ...dpllt.Bound) {
	d := &g.derived
	d.ends = slab.Extend(d.ends, len(g.edges), int32(len(d.bounds)))
	d.bounds = append(d.bounds, because...)
	d.ends, g.edges = append(d.ends, int32(len(d.bounds))), append(g.edges, e)
	g.sat.Reschedule()
}

// Justify adds to r why the edge of an arc is active.
func (g *Graph) Justify(id ArcID, r *dpllt.Reason) { g.justify(id.edge(), r) }

func (n *network) justify(id edgeID, r *dpllt.Reason) {
	n.edges[id].cite(r)
	r.Add(n.edges[id].Guard)
	if int(id) < len(n.derived.ends) {
		for _, b := range n.derived.bounds[n.derived.start(id):n.derived.ends[id]] {
			r.AddBound(b)
		}
	}
}

func (d *derivations) start(id edgeID) int32 {
	if id == 0 {
		return 0
	}
	return d.ends[id-1]
}

func (d *derivations) truncate(edges int) {
	if edges < len(d.ends) {
		d.bounds, d.ends = d.bounds[:d.start(edgeID(edges))], d.ends[:edges]
	}
}
