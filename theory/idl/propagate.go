package idl

import (
	"github.com/idlsmt/idlsmt/dpllt"
	"github.com/idlsmt/idlsmt/internal/base/slab"
)

// bulkSize is the number of new edges from which Bellman-Ford replaces IncSat.
const bulkSize = 64

// Propagate activates the edges whose guards have become true.
func (g *Graph) Propagate() bool {
	active := len(g.history)
	for trail := g.sat.Trail(); g.head < len(trail); g.head++ {
		l := trail[g.head]
		if int(l) >= len(g.guarded) {
			continue
		}
		if g.guarded[l] != noEdge {
			if result := g.activateGuarded(l); result != consistent {
				return result == abandoned
			}
		}
		if g.listed {
			for id := g.guarded[l.Not()]; id != noEdge; id = g.state[id].sibling {
				g.close(id)
			}
		}
	}
	fresh := len(g.state) < len(g.edges)
	if fresh && g.head == len(g.sat.Trail()) {
		if result := g.admit(); result != consistent {
			return result == abandoned
		}
	}
	if len(g.history) > active || fresh {
		g.stats.Runs++
		if g.config.Bounds {
			g.sat.Reschedule()
		}
	}
	return true
}

func (g *Graph) activateGuarded(l dpllt.Lit) outcome {
	if g.sat.Interrupted() {
		return abandoned
	}
	g.batch = g.batch[:0]
	for id := g.guarded[l]; id != noEdge; id = g.state[id].sibling {
		if !g.state[id].closed && !g.isImplied(id) {
			g.batch = append(g.batch, id)
		}
	}
	result := g.activateBatch()
	if result == consistent && g.listed {
		for id := g.guarded[l]; id != noEdge; id = g.state[id].sibling {
			g.close(id)
		}
	}
	return result
}

// admit takes in the edges that Add or Derive has added since the last propagation.
func (g *Graph) admit() outcome {
	first := edgeID(len(g.state))
	g.state = slab.Extend(g.state, len(g.edges), edgeState{})
	g.guarded = slab.Extend(g.guarded, 2*g.sat.NumVars(), noEdge)
	g.batch = g.batch[:0]
	for id := first; int(id) < len(g.edges); id++ {
		switch e := g.edges[id]; {
		case g.sat.IsTrue(e.Guard):
			g.batch = append(g.batch, id)
		case g.sat.IsFree(e.Guard):
			g.state[id].sibling, g.state[id].indexed, g.guarded[e.Guard] = g.guarded[e.Guard], true, id
			if g.listed {
				g.open.add(id, e)
			}
		}
	}
	result := g.activateBatch()
	if result == abandoned {
		g.dismiss(first)
	} else if result == consistent && g.config.IncImp && len(g.batch) < bulkSize {
		g.sweep(first)
	}
	return result
}

// dismiss undoes the admission of the edges from first on, which are not active or closed.
func (g *Graph) dismiss(first edgeID) {
	for id := edgeID(len(g.state) - 1); id >= first; id-- {
		if e := g.edges[id]; g.state[id].indexed {
			g.guarded[e.Guard] = g.state[id].sibling
			if g.listed {
				g.open.remove(id, e)
			}
		}
	}
	g.state = g.state[:first]
}

func (g *Graph) activateBatch() outcome {
	if len(g.batch) >= bulkSize {
		return g.activateInBulk()
	}
	for _, id := range g.batch {
		linked := !g.hasFixedEnd(g.edges[id])
		if linked {
			if !g.repairPotential(id) {
				return cyclic
			}
			g.link(id)
		} else {
			g.stats.LeftOut++
		}
		g.record(id, linked)
		if linked && g.config.IncImp {
			g.findImplied(id)
		}
	}
	return consistent
}

func (g *Graph) activateInBulk() outcome {
	result := g.linkAll(g.batch, g.sat.Interrupted)
	switch result {
	case cyclic:
		r := g.sat.Conflict()
		for _, id := range g.tree.cycle {
			g.justify(id, r)
		}
	case consistent:
		for _, id := range g.batch {
			g.record(id, true)
		}
		if g.config.IncImp {
			g.sweep(0)
		}
	}
	return result
}

func (g *Graph) record(id edgeID, linked bool) {
	g.state[id].linked = linked
	if g.config.IncImp {
		g.implying.rank = slab.Extend(g.implying.rank, len(g.edges), 0)
		g.implying.rank[id] = int32(len(g.history))
	}
	g.history = append(g.history, id.forward())
}

// hasFixedEnd holds for as long as e, about to be activated, stays active.
func (g *Graph) hasFixedEnd(e Edge) bool {
	return g.config.Bounds && (g.isFixed(e.From.View()) || g.isFixed(e.To.View()))
}

func (g *Graph) isFixed(v dpllt.View) bool { return g.sat.Upper(v)+g.sat.Upper(v.Neg()) == 0 }
