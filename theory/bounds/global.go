package bounds

import (
	"github.com/idlsmt/idlsmt/dpllt"
	"github.com/idlsmt/idlsmt/internal/base/pqueue"
	"github.com/idlsmt/idlsmt/internal/base/slab"
	"github.com/idlsmt/idlsmt/theory/idl"
)

// Global is the bounds stage of the global propagator.
type Global struct {
	propagator
	graph *idl.Graph

	activated int // the graph's history is read up to here
	admitted  int // this many edges have been tested against the bounds
	saved     []progress

	queue  pqueue.Queue[dpllt.View]
	queued []bool // by view
	moved  []dpllt.View
}

type progress struct{ activated, admitted int }

// NewGlobal returns the bounds stage of a graph that was made with Config.Bounds.
// It does nothing until Attach is called.
func NewGlobal(sat *dpllt.Solver, graph *idl.Graph, explanation Explanation) *Global {
	return &Global{propagator: propagator{sat: sat, explanation: explanation}, graph: graph}
}

// Attach adds the stage to the search, after the theories already there.
func (g *Global) Attach() { g.id = g.sat.AddTheory(g) }

// Propagate handles all new edges and changed bounds at once.
func (g *Global) Propagate() bool {
	history := g.graph.History()
	if g.activated == len(history) && g.changes == g.sat.End() && g.admitted == g.graph.NumEdges() {
		return true
	}
	g.stats.Runs++
	for ; g.activated < len(history); g.activated++ {
		id := history[g.activated]
		if e := g.graph.Edge(id); !g.relax(e.Arc(id)) || !g.relax(e.Arc(id^1)) {
			return false
		}
	}
	if !g.moveBounds() {
		return false
	}
	for _, v := range g.moved {
		g.testOpenEdges(v)
	}
	for ; g.admitted < g.graph.NumEdges(); g.admitted++ {
		id := idl.ArcID(2 * g.admitted)
		if e := g.graph.Edge(id); g.violated(e.Arc(id)) {
			g.disable(e.Guard, id)
		}
	}
	return true
}

// moveBounds is IncLB and IncUB: Dijkstra's algorithm over reduced costs, from
// every view that changed. It follows the arcs of each view at most once.
func (g *Global) moveBounds() bool {
	sat, graph := g.sat, g.graph
	g.queued, g.moved = slab.Extend(g.queued, graph.NumViews(), false), g.moved[:0]
	for v, ok := sat.NextChange(&g.changes); ok; v, ok = sat.NextChange(&g.changes) {
		if int(v) < graph.NumViews() && !g.queued[v] {
			g.enqueue(v)
		}
	}
	for g.queue.Len() > 0 {
		_, v := g.queue.Pop()
		if !g.queued[v] {
			continue
		}
		g.queued[v], g.moved = false, append(g.moved, v)
		arcs, upper := graph.Active(v), sat.Upper(v)
		g.stats.Relaxed += uint64(len(arcs))
		for _, arc := range arcs {
			if upper+arc.Weight >= sat.Upper(arc.To) {
				continue
			}
			if !sat.Tighten(dpllt.Bound{View: arc.To, Max: upper + arc.Weight}, g.id, uint32(arc.ID)) {
				g.clearQueue()
				return false
			}
			g.enqueue(arc.To)
		}
	}
	g.changes = sat.End()
	return true
}

func (g *Global) enqueue(v dpllt.View) {
	g.queued[v] = true
	g.queue.Push(g.sat.Upper(v)-g.graph.Value(v), v)
}

func (g *Global) clearQueue() {
	for g.queue.Len() > 0 {
		_, v := g.queue.Pop()
		g.queued[v] = false
	}
}

// testOpenEdges finds the edges that the new bound of v contradicts or implies.
func (g *Global) testOpenEdges(v dpllt.View) {
	sat, upper := g.sat, g.sat.Upper(v)
	for _, arc := range g.graph.Open(v) {
		if upper+arc.Weight+sat.Upper(arc.To.Neg()) < 0 {
			g.disable(g.graph.Edge(arc.ID).Guard, arc.ID)
		}
	}
	for _, arc := range g.graph.Open(v.Neg()) {
		if other := sat.Upper(arc.To); other != dpllt.Infinity && upper+other <= arc.Weight {
			g.graph.Close(arc.ID)
		}
	}
}

// Explain implements dpllt.Theory.
func (g *Global) Explain(_ dpllt.Lit, hint uint32, r *dpllt.Reason) {
	g.explainDisabled(g.graph.Edge(idl.ArcID(hint)), idl.ArcID(hint), r)
}

// ExplainBound implements dpllt.BoundTheory.
func (g *Global) ExplainBound(b dpllt.Bound, hint uint32, r *dpllt.Reason) {
	g.graph.Justify(idl.ArcID(hint), r)
	explainMove(g.graph.Edge(idl.ArcID(hint)), idl.ArcID(hint), b, r)
}

// Save implements dpllt.Theory.
func (g *Global) Save() { g.saved = append(g.saved, progress{g.activated, g.admitted}) }

// Restore implements dpllt.Theory.
func (g *Global) Restore(height int) {
	g.activated, g.admitted = g.saved[height].activated, g.saved[height].admitted
	g.saved, g.changes = g.saved[:height], g.sat.End()
}
