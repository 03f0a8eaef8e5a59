// Package shop finds good orders for the tasks on machines, by dispatching and then tabu
// search on the critical path, or ranking. It sees the precedences and machines of a
// problem and nothing else, so its schedules are candidates that others have to check.
package shop

import (
	"slices"

	"github.com/idlsmt/idlsmt/internal/prepare/recognise"
	"github.com/idlsmt/idlsmt/internal/term"
)

// Problem is an acyclic network. Times count from a reference variable: an edge from that is a
// release, and one to it a deadline. The search minimises the greatest lateness.
type Problem struct {
	reference term.ID
	ids       []term.ID // by node
	nodes     map[term.ID]int32
	offsets   []int64 // by node: its start, less its variable
	durations []int64
	machineOf []int32 // by node, or none
	machines  [][]int32
	tasks     int
	// sides has the network as it is, and with time running backwards.
	sides [2]network
}

const none = -1

// network is the precedences in one direction of time. Forwards, a node's distance is its head: its start after the reference.
// Backwards, it is its tail: how far its end lies before the reference.
type network struct {
	first []int32 // by node: where its arcs start
	arcs  []arc   // from the nodes that come earlier on this side
	base  []int64 // by node: its least distance
}

type arc struct {
	from int32
	gap  int64
}

func (n *network) arcsOf(v int32) []arc { return n.arcs[n.first[v]:n.first[v+1]] }

// precedence says that to is at least gap after from.
type precedence struct {
	from, to term.ID
	gap      int64
}

const (
	// With gaps up to this, no path overflows.
	maxGap = 1 << 36
	// never is the base of a node without a deadline.
	never = -1 << 60
)

// Recognise returns nil unless the facts have machines. If reference is nil, it picks the one that has most deadlines.
func Recognise(found *recognise.Shop, reference *term.ID) *Problem {
	s := found.Survey
	machines, precedences := declaredMachines(s), precedencesOf(s)
	if machines == nil {
		return nil
	}
	p := &Problem{nodes: map[term.ID]int32{}}
	if !p.addMachines(s, machines, found.Pairs, found.Machines) {
		return nil
	}
	p.reference = p.busiest(precedences, s.Origin)
	if reference != nil {
		p.reference = *reference
	}
	if p.tasks == 0 || p.has(p.reference) {
		return nil
	}
	for _, leastGap := range [...]int64{never, 0} { // maximal time lags are left out if they close cycles
		p.connect(precedences, leastGap)
		if len(p.sorted()) == len(p.ids) {
			return p
		}
	}
	return nil
}

func precedencesOf(s *recognise.Survey) (list []precedence) {
	for _, f := range s.Facts {
		if d, ok := s.Store.Literal(f.Formula); ok && d.Relation == term.AtMost && max(d.K, -d.K) < maxGap {
			list = append(list, precedence{d.X, d.Y, -d.K})
		}
	}
	return list
}

func (p *Problem) has(id term.ID) bool {
	_, ok := p.nodes[id]
	return ok
}

func (p *Problem) node(id term.ID) int32 {
	if !p.has(id) {
		p.nodes[id], p.ids = int32(len(p.ids)), append(p.ids, id)
		p.offsets, p.durations, p.machineOf = append(p.offsets, 0), append(p.durations, 0), append(p.machineOf, none)
	}
	return p.nodes[id]
}

func (p *Problem) busiest(precedences []precedence, origin term.ID) (reference term.ID) {
	deadlines := map[term.ID]int{}
	if !p.has(origin) {
		reference = origin
	}
	for _, e := range precedences {
		if e.gap < 0 && !p.has(e.to) {
			deadlines[e.to]++
			if deadlines[e.to] > deadlines[reference] {
				reference = e.to
			}
		}
	}
	return reference
}

func (p *Problem) connect(precedences []precedence, leastGap int64) {
	for _, e := range precedences {
		for _, id := range [...]term.ID{e.from, e.to} {
			if id != p.reference {
				p.node(id)
			}
		}
	}
	lists := [2][][]arc{make([][]arc, len(p.ids)), make([][]arc, len(p.ids))}
	release, releases, deadlines := int64(0), slices.Repeat([]int64{never}, len(p.ids)), slices.Repeat([]int64{never}, len(p.ids))
	for _, e := range precedences {
		switch u, v := p.nodes[e.from], p.nodes[e.to]; {
		case e.from == p.reference:
			releases[v], release = max(releases[v], e.gap+p.offsets[v]), min(release, e.gap+p.offsets[v])
		case e.to == p.reference:
			deadlines[u] = max(deadlines[u], e.gap-p.offsets[u]-p.durations[u])
		case e.gap+p.offsets[v]-p.offsets[u] >= leastGap:
			gap := e.gap + p.offsets[v] - p.offsets[u]
			lists[0][v], lists[1][u] = append(lists[0][v], arc{u, gap}), append(lists[1][u], arc{v, gap + p.durations[v] - p.durations[u]})
		}
	}
	for v := range releases {
		releases[v] = max(releases[v], release)
	}
	for side, base := range [...][]int64{releases, deadlines} {
		n := &p.sides[side]
		*n = network{base: base, first: []int32{0}}
		for _, list := range lists[side] {
			n.arcs = append(n.arcs, list...)
			n.first = append(n.first, int32(len(n.arcs)))
		}
	}
}

// sorted returns the nodes in an order of the precedences, without those on or after a cycle.
func (p *Problem) sorted() (order []int32) {
	waiting := make([]int, len(p.ids))
	for v := range int32(len(p.ids)) {
		waiting[v] = len(p.sides[0].arcsOf(v))
		if waiting[v] == 0 {
			order = append(order, v)
		}
	}
	for i := 0; i < len(order); i++ {
		for _, a := range p.sides[1].arcsOf(order[i]) {
			waiting[a.from]--
			if waiting[a.from] == 0 {
				order = append(order, a.from)
			}
		}
	}
	return order
}

// Limit adds the deadline x - reference ≤ k, and reports whether x is a node. No Search may be running.
func (p *Problem) Limit(x term.ID, k int64) bool {
	v, ok := p.nodes[x]
	ok = ok && max(k, -k) < -never/2
	if ok {
		p.sides[1].base[v] = max(p.sides[1].base[v], -k-p.offsets[v]-p.durations[v])
	}
	return ok
}

// Under returns the Problem that has a bound on an objective as its deadline. It returns nil unless the objective is one variable of the network, as a makespan is.
func Under(found *recognise.Shop, bound term.Ref) *Problem {
	d, isAtom := found.Store.Literal(bound)
	if !isAtom || d.Relation != term.AtMost {
		return nil
	}
	if p := Recognise(found, &d.Y); p != nil && p.Limit(d.X, d.K) {
		return p
	}
	return nil
}
