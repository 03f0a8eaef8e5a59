package idl

import (
	"github.com/idlsmt/idlsmt/dpllt"
	"github.com/idlsmt/idlsmt/internal/base/slab"
)

// sweepBudget bounds the arcs followed to test open edges that IncImp has not
// watched from the start. What it misses, IncSat finds later.
const sweepBudget = 1 << 22

// implications is the state of IncImp.
type implications struct {
	rank      []int32     // by edge: its index in the history
	refutedAt []int32     // by edge: the length of the history when a path refuted it
	refuter   []edgeID    // by literal: the edge whose refutation made it true on this level
	recent    []dpllt.Lit // the literals with a refuter
	swept     []bool      // by node, during a sweep
}

func (m *implications) forget() {
	for _, l := range m.recent {
		m.refuter[l] = noEdge
	}
	m.recent = m.recent[:0]
}

// isImplied reports whether the edge is the negation of one just refuted. Paths
// imply it, so it would only slow their search.
func (g *Graph) isImplied(id edgeID) bool {
	m := &g.implying
	if len(m.recent) == 0 {
		return false
	}
	e := g.edges[id]
	if int(e.Guard) >= len(m.refuter) || m.refuter[e.Guard] == noEdge {
		return false
	}
	refuted := g.edges[m.refuter[e.Guard]]
	return refuted.From == e.To && refuted.To == e.From && e.Weight >= -refuted.Weight-1
}

// refute makes the guard of an edge false, since the edge would close a negative cycle.
func (g *Graph) refute(id edgeID) {
	m, l := &g.implying, g.edges[id].Guard.Not()
	if !g.sat.IsFree(l) {
		return
	}
	g.stats.Implied++
	m.refutedAt = slab.Extend(m.refutedAt, len(g.edges), 0)
	m.refuter = slab.Extend(m.refuter, len(g.guarded), noEdge)
	m.refutedAt[id], m.refuter[l] = int32(len(g.history)), id
	m.recent = append(m.recent, l)
	g.sat.Imply(l, g.id, uint32(id))
}

// findImplied is IncImp for the edge u → v just activated. A path from x to y
// is shorter than before only if those from u to y and from x to v both are.
func (g *Graph) findImplied(id edgeID) {
	near, far := &g.paths[0], &g.paths[1]
	nearArcs := g.exploreRelevant(near, id.forward())
	if nearArcs == 0 {
		return
	}
	if g.exploreRelevant(far, id.backward()) < nearArcs {
		near, far = far, near
	}
	counted := g.slack(g.edges[id]) // both searches include the new edge
	for _, y := range near.settled {
		toY := near.distance(y)
		if toY&relevant == 0 {
			continue
		}
		for _, arc := range g.open.of(y) {
			// The potential filter: an edge that the model satisfies closes no negative cycle.
			slack := g.value[y] + arc.Weight - g.value[arc.To]
			if slack >= 0 {
				continue
			}
			if fromX := far.distance(arc.To); fromX&relevant != 0 && fromX>>1+toY>>1-counted+slack < 0 {
				g.refute(arc.ID.edge())
			}
		}
	}
}

// relevant is the low bit of a doubled distance. It marks a path that starts
// with the new edge, and so loses a tie against any other.
const relevant = 1

// exploreRelevant searches from the start of the arc until no relevant view is
// left in the queue, and returns the number of open arcs at relevant views.
func (g *Graph) exploreRelevant(p *paths, first ArcID) (openArcs int) {
	p.start(len(g.value))
	p.offer(g.source(first), 0, 0)
	for waiting, started := 0, false; waiting > 0 || !started; started = true {
		v, distance, _ := p.next()
		if distance&relevant != 0 {
			waiting--
			openArcs += len(g.open.of(v))
		}
		if started && g.config.Bounds && g.isFixed(v) {
			continue
		}
		arcs := g.active[v]
		g.stats.Relaxed += uint64(len(arcs))
		for _, arc := range arcs {
			d := distance + 2*(g.value[v]+arc.Weight-g.value[arc.To])
			if arc.ID == first {
				d |= relevant
			}
			if old := p.distance(arc.To); d < old {
				waiting += int(d&relevant - old&relevant)
				p.offer(arc.To, d, arc.ID)
			}
		}
	}
	return openArcs
}

// sweep tests the open edges from first on against all paths.
func (g *Graph) sweep(first edgeID) {
	m, p := &g.implying, &g.paths[0]
	m.swept = slab.Extend(m.swept[:0], len(g.value)/2, false)
	limit := g.stats.Relaxed + sweepBudget
	for id := first; int(id) < len(g.state) && g.stats.Relaxed < limit; id++ {
		e := g.edges[id]
		if !g.state[id].indexed || !g.sat.IsFree(e.Guard) || m.swept[e.To] || g.slack(e) >= 0 {
			continue
		}
		m.swept[e.To] = true
		incoming := g.open.of(e.To.View())
		var radius int64
		for _, arc := range incoming {
			radius = max(radius, -g.slack(g.Edge(arc.ID)))
		}
		g.explore(p, e.To.View().Neg(), radius)
		for _, arc := range incoming {
			if p.distance(arc.To)+g.slack(g.Edge(arc.ID)) < 0 {
				g.refute(arc.ID.edge())
			}
		}
	}
}

// Explain finds again the path that refuted an edge, among the edges active then.
func (g *Graph) Explain(_ dpllt.Lit, hint uint32, r *dpllt.Reason) {
	e, m, p := g.edges[hint], &g.implying, &g.paths[1]
	start, end, radius := e.To.View().Neg(), e.From.View().Neg(), -g.slack(e)
	p.start(len(g.value))
	p.offer(start, 0, 0)
	for v, distance, ok := p.next(); ok && p.distance(end) >= radius; v, distance, ok = p.next() {
		for _, arc := range g.active[v] {
			if m.rank[arc.ID.edge()] >= m.refutedAt[hint] {
				break
			}
			if d := distance + g.value[v] + arc.Weight - g.value[arc.To]; d < radius {
				p.offer(arc.To, d, arc.ID)
			}
		}
	}
	g.addPath(r, p, start, end)
}
