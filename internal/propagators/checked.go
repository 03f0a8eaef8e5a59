//go:build checked

package propagators

import (
	"slices"

	"github.com/idlsmt/idlsmt/dpllt"
	"github.com/idlsmt/idlsmt/internal/base/num"
	"github.com/idlsmt/idlsmt/theory/idl"
)

// Auditor keeps its own copy of the edges, and confirms each theory lemma with
// a plain Bellman-Ford that shares no code with the theories.
type Auditor struct {
	guarded map[dpllt.Lit][]auditedEdge
	guards  []dpllt.Lit // in order of addition
	marks   []int
	others  []func([]dpllt.Lit, []dpllt.Bound) bool
}

type auditedEdge struct {
	from, to idl.Node
	weight   num.Int
}

// nativeZero is the node that bounds are measured from.
const nativeZero idl.Node = -1

// AuditEdge records an edge, with its true weight.
func (h *Host) AuditEdge(e idl.Edge, weight num.Int) {
	if h.guarded == nil {
		h.guarded = map[dpllt.Lit][]auditedEdge{}
		h.Sat.Audit(h.contradictory)
	}
	h.guarded[e.Guard] = append(h.guarded[e.Guard], auditedEdge{e.From, e.To, weight})
	h.guards = append(h.guards, e.Guard)
}

// AuditWith adds a way to confirm the lemmas that are no negative cycles.
func (h *Host) AuditWith(refutes func([]dpllt.Lit, []dpllt.Bound) bool) {
	h.others = append(h.others, refutes)
	h.Sat.Audit(h.contradictory)
}

// AuditPush opens a scope.
func (a *Auditor) AuditPush() { a.marks = append(a.marks, len(a.guards)) }

// AuditPop forgets the edges since the matching AuditPush.
func (a *Auditor) AuditPop() {
	mark := a.marks[len(a.marks)-1]
	for _, guard := range a.guards[mark:] {
		a.guarded[guard] = a.guarded[guard][:len(a.guarded[guard])-1]
	}
	a.guards, a.marks = a.guards[:mark], a.marks[:len(a.marks)-1]
}

func (a *Auditor) contradictory(lits []dpllt.Lit, bounds []dpllt.Bound) bool {
	var edges []auditedEdge
	for _, l := range slices.Compact(slices.Sorted(slices.Values(lits))) {
		edges = append(edges, a.guarded[l]...)
	}
	for _, b := range bounds {
		e := auditedEdge{idl.NodeOf(b.View), nativeZero, num.Of(b.Max)}
		if b.View != e.from.View() {
			e.from, e.to = e.to, e.from
		}
		edges = append(edges, e)
	}
	lits = slices.DeleteFunc(slices.Clone(lits), func(l dpllt.Lit) bool { return l == dpllt.True })
	return hasNegativeCycle(edges) ||
		slices.ContainsFunc(a.others, func(refutes func([]dpllt.Lit, []dpllt.Bound) bool) bool { return refutes(lits, bounds) })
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
