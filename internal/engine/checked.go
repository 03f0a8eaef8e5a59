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
	return hasNegativeCycle(edges)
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
