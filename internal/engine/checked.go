//go:build checked

package engine

import (
	"slices"

	"github.com/idlsmt/idlsmt/dpllt"
	"github.com/idlsmt/idlsmt/internal/num"
	"github.com/idlsmt/idlsmt/theory/idl"
)

// auditor keeps its own copy of the edges, and confirms each theory lemma with
// a plain Bellman-Ford that shares no code with the theories.
type auditor struct {
	guarded map[dpllt.Lit][]auditedEdge
	guards  []dpllt.Lit // in order of addition
	marks   []int
}

type auditedEdge struct {
	from, to idl.Node
	weight   num.Int
}

// nativeZero is the node that bounds are measured from.
const nativeZero idl.Node = -1

func (s *search) auditEdge(e idl.Edge) { s.auditWideEdge(e, num.Of(e.Weight)) }

func (s *search) auditWideEdge(e idl.Edge, weight num.Int) {
	if s.guarded == nil {
		s.guarded = map[dpllt.Lit][]auditedEdge{}
		s.sat.Audit(s.contradictory)
	}
	s.guarded[e.Guard] = append(s.guarded[e.Guard], auditedEdge{e.From, e.To, weight})
	s.guards = append(s.guards, e.Guard)
}

func (a *auditor) auditPush() { a.marks = append(a.marks, len(a.guards)) }

func (a *auditor) auditPop() {
	mark := a.marks[len(a.marks)-1]
	for _, guard := range a.guards[mark:] {
		a.guarded[guard] = a.guarded[guard][:len(a.guarded[guard])-1]
	}
	a.guards, a.marks = a.guards[:mark], a.marks[:len(a.marks)-1]
}

func (s *search) contradictory(lits []dpllt.Lit, bounds []dpllt.Bound) bool {
	var edges []auditedEdge
	for _, l := range slices.Compact(slices.Sorted(slices.Values(lits))) {
		edges = append(edges, s.guarded[l]...)
	}
	for _, b := range bounds {
		e := auditedEdge{idl.NodeOf(b.View), nativeZero, num.Of(b.Max)}
		if b.View != e.from.View() {
			e.from, e.to = e.to, e.from
		}
		edges = append(edges, e)
	}
	return hasNegativeCycle(edges) || !slices.ContainsFunc(lits, func(l dpllt.Lit) bool { return l != dpllt.True }) && s.cannotSchedule(bounds)
}

func hasNegativeCycle(edges []auditedEdge) bool {
	distance := map[idl.Node]num.Int{}
	for round := 0; round <= len(distance)+1; round++ {
		changed := false
		for _, e := range edges {
			if d := distance[e.from].Add(e.weight); d.Cmp(distance[e.to]) < 0 {
				distance[e.to], changed = d, true
			}
		}
		if !changed {
			return false
		}
	}
	return true
}

// cannotSchedule confirms a lemma about a machine by trying the orders of its
// tasks. Each task lasts as long as its shortest gap to another of them.
func (a *auditor) cannotSchedule(bounds []dpllt.Bound) bool {
	const mostTasks = 14
	var nodes []idl.Node
	limit := map[dpllt.View]int64{}
	for _, b := range bounds {
		if old, ok := limit[b.View]; !ok || b.Max < old {
			limit[b.View] = b.Max
		}
		if !slices.Contains(nodes, idl.NodeOf(b.View)) {
			nodes = append(nodes, idl.NodeOf(b.View))
		}
	}
	durations, ok := a.durations(nodes)
	if !ok || len(limit) < 2*len(nodes) || len(nodes) > mostTasks {
		return ok && len(nodes) > mostTasks
	}
	finish := slices.Repeat([]int64{dpllt.Infinity}, 1<<len(nodes)) // the earliest, by set of tasks
	finish[0] = -dpllt.Infinity
	for done := range finish {
		for i, n := range nodes {
			if start := max(finish[done], -limit[n.View().Neg()]); done>>i&1 == 0 && start <= limit[n.View()] {
				finish[done|1<<i] = min(finish[done|1<<i], start+durations[i])
			}
		}
	}
	return finish[len(finish)-1] == dpllt.Infinity
}

// durations fails unless every two of the nodes are an either-or pair.
func (a *auditor) durations(nodes []idl.Node) ([]int64, bool) {
	gaps := map[[2]idl.Node]int64{}
	for guard, edges := range a.guarded {
		for _, e := range edges {
			back := func(f auditedEdge) bool { return f.from == e.to && f.to == e.from && f.weight.Sign() < 0 }
			if gap, _ := e.weight.Neg().Small(); slices.Contains(nodes, e.from) && slices.ContainsFunc(a.guarded[guard.Not()], back) {
				gaps[[2]idl.Node{e.from, e.to}] = max(gaps[[2]idl.Node{e.from, e.to}], gap)
			}
		}
	}
	durations := slices.Repeat([]int64{dpllt.Infinity}, len(nodes))
	for i, from := range nodes {
		for _, to := range nodes {
			if from != to {
				durations[i] = min(durations[i], gaps[[2]idl.Node{from, to}])
			}
		}
	}
	return durations, !slices.Contains(durations, 0)
}
