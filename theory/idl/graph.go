package idl

import (
	"github.com/idlsmt/idlsmt/dpllt"
	"github.com/idlsmt/idlsmt/internal/base/slab"
)

// Config chooses what a Graph does besides finding negative cycles.
type Config struct {
	// IncImp makes a guard false as soon as its edge would close a negative cycle.
	IncImp bool
	// Bounds says that a bounds propagator reads the graph. An edge with a fixed
	// end is then left to that propagator alone (the paper's section 4.4).
	Bounds bool
}

// Graph is the theory of half-reified differences.
type Graph struct {
	network
	sat    *dpllt.Solver
	id     dpllt.TheoryID
	config Config

	state    []edgeState // by edge; its length is the number of edges admitted
	guarded  []edgeID    // by literal: the newest edge that it guards
	open     openLists
	listed   bool // someone reads the open lists
	head     int  // the trail is read up to here
	batch    []edgeID
	history  []ArcID // the forward arcs of the active edges, in order of activation
	saved    []checkpoint
	implying implications
}

type edgeState struct {
	sibling edgeID // the next older edge with the same guard
	indexed bool   // the guard was free on admission, so it is in guarded
	closed  bool
	linked  bool // when active: it is in the network
}

type checkpoint struct{ history, closed, edges, views int }

// New returns an empty graph. It does nothing until Attach is called.
func New(sat *dpllt.Solver, config Config) *Graph {
	return &Graph{sat: sat, config: config, listed: config.IncImp || config.Bounds}
}

// Attach adds the graph to the search, after the theories already there.
func (g *Graph) Attach() { g.id = g.sat.AddTheory(g) }

// Add adds edges between distinct nodes. They last until the current scope is popped.
func (g *Graph) Add(edges ...Edge) {
	g.sat.Rewind()
	for _, e := range edges {
		g.sat.Freeze(e.Guard.Var())
	}
	g.edges = append(slab.Room(g.edges, len(edges)), edges...)
	g.resizeNodes(2 * g.sat.NumInts())
}

func (g *Graph) resizeNodes(views int) {
	g.resize(views)
	if g.listed {
		g.open.resize(views)
	}
}

// Value returns the value of v in a model of the active edges.
func (g *Graph) Value(v dpllt.View) int64 {
	if int(v) >= len(g.value) {
		return 0
	}
	return g.value[v]
}

// Edge returns the edge that an arc belongs to.
func (g *Graph) Edge(id ArcID) Edge { return g.edges[id.edge()] }

// NumEdges returns the number of edges that the graph has propagated or listed as open.
func (g *Graph) NumEdges() int { return len(g.state) }

// Active returns the active arcs from v, an end of some edge.
func (g *Graph) Active(v dpllt.View) []Arc { return g.active[v] }

// Open returns the undecided arcs from v. Close reorders those before its argument only.
func (g *Graph) Open(v dpllt.View) []Arc { return g.open.of(v) }

// NumViews returns the number of views for which Active and Open may be called.
func (g *Graph) NumViews() int { return len(g.value) }

// History returns one arc of each active edge, in order of activation.
func (g *Graph) History() []ArcID { return g.history }

// Close ignores an open edge until backtracking, because it holds anyway.
func (g *Graph) Close(id ArcID) {
	g.stats.Entailed++
	g.close(id.edge())
}

// Stats returns the totals so far.
func (g *Graph) Stats() Stats { return g.stats }

func (g *Graph) close(id edgeID) {
	if g.listed && !g.state[id].closed {
		g.state[id].closed = true
		g.open.close(id, g.edges[id])
	}
}

func (g *Graph) firstGuarded(l dpllt.Lit) edgeID {
	if int(l) < len(g.guarded) {
		return g.guarded[l]
	}
	return noEdge
}

// Save implements dpllt.Theory.
func (g *Graph) Save() {
	if !g.sat.Refuted() {
		g.audit()
	}
	g.saved = append(g.saved, checkpoint{len(g.history), len(g.open.closed), len(g.edges), len(g.value)})
	g.implying.forget()
}

// Restore implements dpllt.Theory.
func (g *Graph) Restore(height int) {
	to := g.saved[height]
	g.saved = g.saved[:height]
	for i := len(g.history) - 1; i >= to.history; i-- {
		if id := g.history[i].edge(); g.state[id].linked {
			g.unlink(id)
		}
	}
	g.history = g.history[:to.history]
	for len(g.open.closed) > to.closed {
		id := g.open.closed[len(g.open.closed)-1]
		g.state[id].closed = false
		g.open.reopen(g.edges[id])
	}
	g.head = len(g.sat.Trail())
	g.implying.forget()
	if to.edges < len(g.edges) || to.views < len(g.value) {
		g.dismiss(edgeID(min(to.edges, len(g.state))))
		g.edges = g.edges[:to.edges]
		g.derived.truncate(to.edges)
		g.resizeNodes(to.views)
	}
}

// Satisfied reports whether the model of Value satisfies every edge that l guards.
func (g *Graph) Satisfied(l dpllt.Lit) bool {
	for id := g.firstGuarded(l); id != noEdge; id = g.state[id].sibling {
		if g.slack(g.edges[id]) < 0 {
			return false
		}
	}
	return true
}
