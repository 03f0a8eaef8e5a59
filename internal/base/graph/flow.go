package graph

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/idlsmt/idlsmt/internal/base/pqueue"
)

// Arc says that the value of From exceeds that of To by at most Weight, or else that each unit of the excess costs Penalty.
type Arc struct {
	From, To        int32
	Weight, Penalty int64
}

// Hard is the Penalty of an Arc that has to hold.
const Hard = math.MaxInt64

// Tension is the problem of giving nodes values of the least cost. It is the dual of a minimum-cost flow, in
// which the weights are costs and the penalties capacities. The hard arcs must have no negative cycle.
type Tension struct {
	Costs []int64 // by node, of each unit of its value. They add up to zero.
	Arcs  []Arc
	// Flows has that on each arc, once Solve has succeeded.
	Flows []int64
	// Steps counts the arcs and nodes that Solve has looked at.
	Steps uint64
}

// Why Solve has no values.
var (
	ErrUnbounded = errors.New("the cost has no least value")
	ErrTooWide   = errors.New("the flow could overflow a machine word")
)

// simplex is the network simplex method, on a strongly feasible spanning tree under an artificial root.
type simplex struct {
	*Tension
	arcs   []Arc // the given ones, and then one between each node and the root
	flow   []int64
	nodes  []treeNode
	priced int // where the search for an entering arc goes on
}

type treeNode struct {
	value                 int64
	parent, arc, depth    int32
	child, next, previous int32 // its first child, and its siblings
}

const noNode = -1

// Solve returns optimal values, which are the greatest such that none is positive.
func (t *Tension) Solve(ctx context.Context) ([]int64, error) {
	s, err := newSimplex(t)
	for pivots := 0; err == nil; pivots++ {
		entering := s.price()
		if entering < 0 {
			break
		}
		s.pivot(entering)
		if pivots%256 == 0 {
			err = context.Cause(ctx)
		}
	}
	if err != nil {
		return nil, err
	}
	if slices.ContainsFunc(s.flow[len(t.Arcs):], func(flow int64) bool { return flow > 0 }) {
		return nil, ErrUnbounded
	}
	t.Flows = s.flow[:len(t.Arcs)]
	return s.greatestValues(), nil
}

func newSimplex(t *Tension) (*simplex, error) {
	var weights, flows float64
	for _, a := range t.Arcs {
		weights += math.Abs(float64(a.Weight))
		if a.Penalty != Hard {
			flows += float64(a.Penalty)
		}
	}
	for _, cost := range t.Costs {
		flows += math.Abs(float64(cost))
	}
	if max(weights, flows) > 1<<58 {
		return nil, ErrTooWide
	}
	root, detour := int32(len(t.Costs)), 2*int64(weights)+1 // dearer than any path of given arcs
	s := &simplex{Tension: t, arcs: slices.Clip(t.Arcs), flow: make([]int64, len(t.Arcs)), nodes: make([]treeNode, root+1)}
	s.nodes[root] = treeNode{parent: noNode, child: noNode}
	for v := range root {
		a := Arc{root, v, detour, Hard}
		s.nodes[v] = treeNode{value: -detour, depth: 1, child: noNode}
		if t.Costs[v] <= 0 {
			a.From, a.To, s.nodes[v].value = v, root, detour
		}
		s.attach(v, root, int32(len(s.arcs)))
		s.arcs, s.flow = append(s.arcs, a), append(s.flow, max(t.Costs[v], -t.Costs[v]))
	}
	return s, nil
}

func (s *simplex) slack(a *Arc) int64 { return a.Weight - s.nodes[a.From].value + s.nodes[a.To].value }

// price returns the most violated arc of the first block that has one, or -1 at the optimum.
func (s *simplex) price() int {
	best, worst, block := -1, int64(0), 16+int(math.Sqrt(float64(len(s.arcs))))
	for looked := 0; looked < len(s.arcs) && (best < 0 || looked%block > 0); looked++ {
		s.priced++
		if s.priced >= len(s.arcs) {
			s.priced = 0
		}
		violation := -s.slack(&s.arcs[s.priced])
		if s.flow[s.priced] > 0 { // it is full, or in the tree and without slack
			violation = -violation
		}
		if violation > worst && s.arcs[s.priced].Penalty > 0 { // an arc without capacity would enter for ever
			best, worst = s.priced, violation
		}
		s.Steps++
	}
	return best
}

// room returns how much more flow the arc above a node takes, in one direction.
func (s *simplex) room(v int32, upwards bool) int64 {
	arc := s.nodes[v].arc
	switch a := &s.arcs[arc]; {
	case (a.From == v) != upwards:
		return s.flow[arc]
	case a.Penalty == Hard:
		return Hard
	default:
		return a.Penalty - s.flow[arc]
	}
}

// pivot sends flow round the cycle that an arc closes. The last arc to block, from the apex on, leaves the tree, which rules out cycling.
func (s *simplex) pivot(entering int) {
	first, second, direction := s.arcs[entering].From, s.arcs[entering].To, int64(1)
	if s.flow[entering] > 0 {
		first, second, direction = second, first, -1
	}
	apex := s.apex(first, second)
	amount, leaving, inner, outer := s.arcs[entering].Penalty, int32(noNode), first, second
	for v := first; v != apex; v = s.nodes[v].parent {
		if room := s.room(v, false); room < amount {
			amount, leaving = room, v
		}
	}
	for v := second; v != apex; v = s.nodes[v].parent {
		if room := s.room(v, true); room <= amount {
			amount, leaving, inner, outer = room, v, second, first
		}
	}
	s.flow[entering] += direction * amount
	s.send(second, apex, amount)
	s.send(first, apex, -amount)
	if leaving != noNode {
		s.rehang(inner, outer, leaving, int32(entering))
	}
}

func (s *simplex) apex(u, v int32) int32 {
	for u != v {
		if s.nodes[u].depth < s.nodes[v].depth {
			u, v = v, u
		}
		u = s.nodes[u].parent
		s.Steps++
	}
	return u
}

// send moves flow up the tree, from a node to an ancestor.
func (s *simplex) send(v, ancestor int32, amount int64) {
	for ; v != ancestor && amount != 0; v = s.nodes[v].parent {
		if arc := s.nodes[v].arc; s.arcs[arc].From == v {
			s.flow[arc] += amount
		} else {
			s.flow[arc] -= amount
		}
	}
}

// rehang cuts off the subtree at top, and hangs it from its node inner onto outer, by the given arc.
func (s *simplex) rehang(inner, outer, top, arc int32) {
	shift := s.slack(&s.arcs[arc])
	if s.arcs[arc].To == inner {
		shift = -shift
	}
	for v, parent := inner, outer; parent != top; {
		old := s.nodes[v]
		s.detach(v)
		s.attach(v, parent, arc)
		v, parent, arc = old.parent, v, old.arc
	}
	for v := inner; ; {
		n := &s.nodes[v]
		n.value, n.depth = n.value+shift, s.nodes[n.parent].depth+1
		s.Steps++
		if n.child != noNode {
			v = n.child
			continue
		}
		for v != inner && s.nodes[v].next == noNode {
			v = s.nodes[v].parent
		}
		if v == inner {
			return
		}
		v = s.nodes[v].next
	}
}

func (s *simplex) attach(v, parent, arc int32) {
	n, sibling := &s.nodes[v], s.nodes[parent].child
	n.parent, n.arc, n.next, n.previous, s.nodes[parent].child = parent, arc, sibling, noNode, v
	if sibling != noNode {
		s.nodes[sibling].previous = v
	}
}

func (s *simplex) detach(v int32) {
	n := &s.nodes[v]
	if n.previous == noNode {
		s.nodes[n.parent].child = n.next
	} else {
		s.nodes[n.previous].next = n.next
	}
	if n.next != noNode {
		s.nodes[n.next].previous = n.previous
	}
}

// greatestValues takes the detours through the root out of the tree's values. It is Dijkstra's algorithm on the residual network.
func (s *simplex) greatestValues() []int64 {
	type limit struct {
		node  int32
		slack int64
	}
	limits := make([][]limit, len(s.Costs)) // by node: those that fall with it
	for i := range s.Arcs {
		a := &s.Arcs[i]
		if s.flow[i] < a.Penalty {
			limits[a.To] = append(limits[a.To], limit{a.From, s.slack(a)})
		}
		if s.flow[i] > 0 {
			limits[a.From] = append(limits[a.From], limit{a.To, -s.slack(a)})
		}
	}
	var queue pqueue.Queue[int32]
	rises := make([]int64, len(s.Costs))
	for v := range rises {
		rises[v] = -s.nodes[v].value
		queue.Push(rises[v], int32(v))
	}
	for queue.Len() > 0 {
		rise, v := queue.Pop()
		for i := 0; rise == rises[v] && i < len(limits[v]); i++ {
			if l := limits[v][i]; rise+l.slack < rises[l.node] {
				rises[l.node] = rise + l.slack
				queue.Push(rises[l.node], l.node)
			}
		}
	}
	for v := range rises {
		rises[v] += s.nodes[v].value
	}
	return rises
}
