// Package disjunctive recognises scheduling in a set of edges: pairs of tasks
// of which one must end before the other starts, and machines, on which every
// two tasks form such a pair.
package disjunctive

import (
	"slices"

	"github.com/idlsmt/idlsmt/dpllt"
	"github.com/idlsmt/idlsmt/internal/clique"
	"github.com/idlsmt/idlsmt/theory/idl"
)

// pair is an edge and, under the opposite guard, one back. Both have negative weights.
type pair [2]idl.Edge

func findPairs(edges []idl.Edge, vars int) []pair {
	var pairs []pair
	byGuard := make([]int32, 2*vars)
	for i, e := range edges {
		if e.Weight >= 0 {
			continue
		}
		byGuard[e.Guard] = int32(i + 1)
		if j := byGuard[e.Guard.Not()]; j > 0 && edges[j-1].From == e.To && edges[j-1].To == e.From {
			pairs = append(pairs, pair{e, edges[j-1]})
		}
	}
	return pairs
}

type task struct {
	start    dpllt.View
	duration int64
}

// smallestMachine leaves out those on which the pairs alone do nearly as much.
const smallestMachine = 4

// findMachines covers the pairs with cliques. A task lasts as long as its shortest gap in the clique.
func findMachines(pairs []pair, nodes int) [][]task {
	if len(pairs) == 0 || nodes > clique.MaxNodes {
		return nil
	}
	graph, gaps := clique.NewGraph(nodes), map[[2]idl.Node]int64{}
	for _, p := range pairs {
		graph.Connect(int(p[0].From), int(p[0].To))
		for _, e := range p {
			gaps[[2]idl.Node{e.From, e.To}] = -e.Weight
		}
	}
	var machines [][]task
	for _, members := range graph.Cover(smallestMachine) {
		slices.Sort(members)
		var tasks []task
		for _, a := range members {
			t := task{idl.Node(a).View(), dpllt.Infinity}
			for _, b := range members {
				if a != b {
					t.duration = min(t.duration, gaps[[2]idl.Node{idl.Node(a), idl.Node(b)}])
				}
			}
			tasks = append(tasks, t)
		}
		machines = append(machines, tasks)
	}
	return machines
}
