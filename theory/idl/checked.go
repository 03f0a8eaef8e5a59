//go:build checked

package idl

import "fmt"

// audit panics unless the potential is valid. It takes linear time, so it thins out on large graphs.
func (g *Graph) audit() {
	if len(g.history) > 200 && g.stats.Runs%97 != 0 {
		return
	}
	for _, arc := range g.history {
		if e := g.Edge(arc); g.state[arc.edge()].linked && g.slack(e) < 0 || !g.sat.IsTrue(e.Guard) {
			panic(fmt.Sprintf("idl: the active edge %v is violated or unguarded", e))
		}
	}
}
