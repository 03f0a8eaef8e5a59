package idl

import (
	"github.com/idlsmt/idlsmt/dpllt"
	"github.com/idlsmt/idlsmt/internal/base/slab"
)

// network is the active edges with a valid potential. It knows nothing of the search.
type network struct {
	edges   []Edge
	active  [][]Arc // by view, in order of activation
	pool    slab.Pool[Arc]
	derived derivations

	// value is a model by view: -π for a positive view and π for a negative one.
	// It is not trailed: removing edges cannot make a reduced cost negative.
	value   []int64
	drifted bool // some value is beyond maxDrift

	paths [2]paths // IncImp needs two searches at once
	tree  tree
	stats Stats
}

// maxDrift is how far the potential may wander before it is computed afresh.
const maxDrift = 8 * MaxPath

// Stats counts the work of a Graph or of Simplify.
type Stats struct {
	Runs      uint64 // calls of the propagator that had work to do
	Relaxed   uint64 // arcs followed
	Repairs   uint64 // new edges that violated the potential
	Implied   uint64 // guards made false by a path
	LeftOut   uint64 // activations that stayed out of the graph, having a fixed end
	Entailed  uint64 // open edges closed or removed because they hold anyway
	Redundant uint64 // active edges removed because others imply them
	Fixed     uint64 // nodes removed because they have one value
	Unified   uint64 // nodes that became views of others
	Subsumed  uint64 // 1 if only bounds are left, so that the graph has nothing to do
	Isolated  uint64 // nodes that lost all their edges
}

func (n *network) resize(views int) {
	if views <= len(n.value) {
		n.value, n.active = n.value[:views], n.active[:views]
		return
	}
	n.value = slab.Extend(n.value, views, 0)
	n.active = slab.ExtendLists(n.active, views)
}

func (n *network) link(id edgeID) {
	from, arc := n.edges[id].Arc(id.forward())
	n.pool.Append(&n.active[from], arc)
	from, arc = n.edges[id].Arc(id.backward())
	n.pool.Append(&n.active[from], arc)
}

// unlink removes the edge that was linked last.
func (n *network) unlink(id edgeID) {
	out, in := &n.active[n.edges[id].From.View().Neg()], &n.active[n.edges[id].To.View()]
	*out, *in = (*out)[:len(*out)-1], (*in)[:len(*in)-1]
}

// slack is the reduced cost of e, which is negative if the model violates it.
func (n *network) slack(e Edge) int64 {
	return e.Weight - n.value[e.From.View()] + n.value[e.To.View()]
}

func (n *network) setValue(v dpllt.View, value int64) {
	n.value[v], n.value[v.Neg()] = value, -value
	if value < -maxDrift {
		n.drifted = true
	}
}

// source returns the view that an arc starts from.
func (n *network) source(id ArcID) dpllt.View {
	from, _ := n.edges[id.edge()].Arc(id)
	return from
}

// makeRoom lays out the empty lists of a large graph in order of node, each with
// room for a batch and a few arcs more. Growing them one by one would scatter them.
func (n *network) makeRoom(batch []edgeID) {
	const fewest, spare = 1 << 14, 2
	if len(batch) < max(fewest, len(n.active)/4) {
		return
	}
	degrees := make([]int32, len(n.active))
	for _, id := range batch {
		degrees[n.edges[id].From.View().Neg()]++
		degrees[n.edges[id].To.View()]++
	}
	room := slab.Extend(nil, 2*len(batch)+spare*len(n.active), Arc{})
	for sign := range 2 { // a search stays among views of one sign
		for v := sign; v < len(n.active); v += 2 {
			if size := degrees[v] + spare; cap(n.active[v]) == 0 {
				n.active[v], room = room[:0:size], room[size:]
			}
		}
	}
}
