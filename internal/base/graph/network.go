// Package graph is difference constraints over integers of any size, with their path searches.
// The search has faster ones for machine words, in package theory/idl.
package graph

import (
	"container/heap"

	"github.com/idlsmt/idlsmt/internal/base/num"
)

// Edge is the constraint From - To ≤ Weight.
type Edge struct {
	From, To int32
	Weight   num.Int
	Label    uint32 // for the caller
}

// Network is a set of edges together with a model of them.
type Network struct {
	Values []num.Int // by node
	// Interrupted, if it is set and returns true, ends a search early with a meaningless result.
	Interrupted func() bool
	out         [][]Edge // by node
	in          []int32  // by node: the number of edges into it
}

// AddNode adds a node with the given value, and returns its number.
func (n *Network) AddNode(value num.Int) int32 {
	n.Values, n.out, n.in = append(n.Values, value), append(n.out, nil), append(n.in, 0)
	return int32(len(n.Values) - 1)
}

// Link adds an edge that the values satisfy.
func (n *Network) Link(e Edge) {
	n.out[e.From] = append(n.out[e.From], e)
	n.in[e.To]++
}

// Insert adds any edge, and changes the values to suit it (the paper's IncSat).
// If the edge closes a negative cycle, it returns that instead.
func (n *Network) Insert(e Edge) (cycle []Edge) {
	switch lack := n.Slack(e).Neg(); {
	case lack.Sign() <= 0:
	case n.in[e.From] == 0:
		n.Values[e.From] = n.Values[e.From].Sub(lack)
	default:
		reached := n.explore(e.To, e.From, &lack)
		if _, closes := reached[e.From]; closes {
			cycle = []Edge{e}
			for node := e.From; node != e.To; node = reached[node].via.From {
				cycle = append(cycle, reached[node].via)
			}
			return cycle
		}
		n.raise(reached, lack)
	}
	n.Link(e)
	return nil
}

// Unlink removes the latest edge out of a node.
func (n *Network) Unlink(from int32) {
	last := len(n.out[from]) - 1
	n.in[n.out[from][last].To]--
	n.out[from] = n.out[from][:last]
}

// Truncate keeps the first so many nodes. The others must have no edges.
func (n *Network) Truncate(nodes int) {
	n.Values, n.out, n.in = n.Values[:nodes], n.out[:nodes], n.in[:nodes]
}

// Edges yields them all.
func (n *Network) Edges(yield func(Edge) bool) {
	for _, edges := range n.out {
		for _, e := range edges {
			if !yield(e) {
				return
			}
		}
	}
}

// From returns the edges out of a node. The caller must not change them.
func (n *Network) From(node int32) []Edge { return n.out[node] }

// Reversed returns the network of the negated values.
func (n *Network) Reversed() *Network {
	r := &Network{Interrupted: n.Interrupted}
	for _, value := range n.Values {
		r.AddNode(value.Neg())
	}
	for e := range n.Edges {
		r.Link(Edge{e.To, e.From, e.Weight, e.Label})
	}
	return r
}

// Distances returns the greatest value of from - node, for the nodes that have one. An interrupt leaves some out.
func (n *Network) Distances(from int32) map[int32]num.Int {
	distances := map[int32]num.Int{}
	for node, s := range n.explore(from, -1, nil) {
		distances[node] = s.distance.Add(n.Values[from]).Sub(n.Values[node])
	}
	return distances
}

// Slack returns by how much the values satisfy an edge.
func (n *Network) Slack(e Edge) num.Int { return e.Weight.Sub(n.Values[e.From]).Add(n.Values[e.To]) }

// Stretch makes from - to as large as the edges allow, and returns false if
// they allow any value.
func (n *Network) Stretch(from, to int32) bool {
	reached := n.explore(from, to, nil)
	last, ok := reached[to]
	if ok {
		n.raise(reached, last.distance)
	}
	return ok
}

// raise lifts each node by what it lacks of the given distance, which keeps every edge satisfied.
func (n *Network) raise(reached map[int32]step, distance num.Int) {
	for node, s := range reached {
		n.Values[node] = n.Values[node].Add(distance.Sub(s.distance))
	}
}

type step struct {
	distance num.Int
	via      Edge
}

// explore is Dijkstra's algorithm over slacks. It returns the nodes that it
// settled before it reached target or, if that is given, radius.
func (n *Network) explore(source, target int32, radius *num.Int) map[int32]step {
	settled := map[int32]step{}
	queue := &steps{{via: Edge{To: source}}}
	for queue.Len() > 0 && (n.Interrupted == nil || !n.Interrupted()) {
		s, _ := heap.Pop(queue).(step)
		if _, done := settled[s.via.To]; done {
			continue
		}
		settled[s.via.To] = s
		if s.via.To == target {
			break
		}
		for _, e := range n.out[s.via.To] {
			if d := s.distance.Add(n.Slack(e)); radius == nil || d.Cmp(*radius) < 0 {
				heap.Push(queue, step{d, e})
			}
		}
	}
	return settled
}

type steps []step

func (q steps) Len() int           { return len(q) }
func (q steps) Less(i, j int) bool { return q[i].distance.Cmp(q[j].distance) < 0 }
func (q steps) Swap(i, j int)      { q[i], q[j] = q[j], q[i] }

func (q *steps) Push(x any) {
	s, _ := x.(step)
	*q = append(*q, s)
}

func (q *steps) Pop() any {
	last := (*q)[len(*q)-1]
	*q = (*q)[:len(*q)-1]
	return last
}
