package idl

import "github.com/idlsmt/idlsmt/dpllt"

// repairPotential is IncSat: it lowers the potential, from the head of the new
// edge on, until that edge is satisfied too. If it would have to lower the
// tail, there is a negative cycle, and the potential stays as it was.
func (g *Graph) repairPotential(id edgeID) bool {
	slack := g.slack(g.edges[id])
	if slack >= 0 {
		return true
	}
	g.stats.Repairs++
	tail, first := g.edges[id].Arc(id.forward())
	// Raising a tail that nothing leads to keeps a chain linear when it is built backwards.
	if raised := g.value[tail] - slack; len(g.active[tail.Neg()]) == 0 && raised <= maxDrift {
		g.setValue(tail, raised)
		return true
	}
	p, value := &g.paths[0], g.value
	p.start(len(value))
	p.offer(first.To, slack, first.ID)
	for v, gamma, ok := p.next(); ok; v, gamma, ok = p.next() {
		arcs := g.active[v]
		g.stats.Relaxed += uint64(len(arcs))
		lowered := value[v] + gamma
		for _, arc := range arcs {
			gamma := lowered + arc.Weight - value[arc.To]
			if gamma >= 0 {
				continue
			}
			if arc.To == tail {
				r := g.sat.Conflict()
				g.Justify(arc.ID, r)
				g.addPath(r, p, tail, v)
				return false
			}
			p.offer(arc.To, gamma, arc.ID)
		}
	}
	for _, v := range p.settled {
		g.setValue(v, value[v]+p.distance(v))
	}
	if g.drifted {
		g.link(id)
		g.renormalise()
		g.unlink(id)
	}
	return true
}

// renormalise replaces the potential by the one closest to zero.
func (n *network) renormalise() {
	clear(n.value)
	n.drifted = false
	n.tree.start(len(n.value))
	for v := dpllt.View(1); int(v) < len(n.value); v += 2 {
		n.tree.seed(v, 0)
	}
	n.bellmanFord(func() bool { return false })
}
