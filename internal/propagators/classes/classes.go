// Package classes keeps the variables that active edges make equal, up to an offset, in classes. Edges within a class,
// or between the same two, then decide each other. Where the atoms are mostly equalities, that is
// nearly all that IncImp would find, for a small part of its time.
package classes

import (
	"context"

	"github.com/idlsmt/idlsmt/dpllt"
	"github.com/idlsmt/idlsmt/internal/base/slab"
	"github.com/idlsmt/idlsmt/internal/encode"
	"github.com/idlsmt/idlsmt/internal/plan/technique"
	"github.com/idlsmt/idlsmt/internal/propagators"
	"github.com/idlsmt/idlsmt/theory/idl"
)

// Kind describes the propagator.
var Kind = propagators.Kind{Technique: technique.Classes, New: func(h *propagators.Host) propagators.Propagator {
	if !h.Plan.Techniques.Has(technique.Classes) {
		return nil
	}
	t := &theory{sat: h.Sat, index: index{kindOf: map[idl.Edge]int32{}}}
	t.id = h.Sat.AddTheory(t)
	return t
}}

type theory struct {
	sat *dpllt.Solver
	id  dpllt.TheoryID
	index

	admitted int // the edges before this have been looked at
	// impliedAt has, by variable, where on the trail this theory last put it. Its edge then follows from an active one.
	impliedAt []int32

	head   int // the trail is read up to here
	causes []cause
	saved  []checkpoint

	implied, visits uint64
}

// cause says that an edge would close a negative cycle through one class, or through two and an active edge between them.
type cause struct{ edge, active int32 }

const noEdge = -1

type checkpoint struct{ edges, merges, causes int }

func (t *theory) Load(_ context.Context, b *encode.Batch) error {
	t.sat.Rewind()
	t.cover(t.sat.NumInts())
	t.guarded = slab.ExtendLists(t.guarded, 2*t.sat.NumVars())
	t.incident = slab.ExtendLists(t.incident, t.sat.NumInts())
	t.impliedAt = slab.Extend(t.impliedAt, t.sat.NumVars(), 0)
	for _, e := range b.Graph {
		t.add(e)
	}
	return nil
}

func (t *theory) Propagate() bool {
	for ; t.admitted < len(t.edges); t.admitted++ {
		if i := int32(t.admitted); t.sat.IsTrue(t.edges[i].Guard) && !t.activate(i, false) {
			return false
		}
	}
	for trail := t.sat.Trail(); t.head < len(trail); t.head++ {
		l := trail[t.head]
		if int(l) >= len(t.guarded) {
			continue
		}
		isOwn := len(t.guarded[l]) == 1 && t.impliedAt[l.Var()] == int32(t.head)
		for _, i := range t.guarded[l] {
			if !t.activate(i, isOwn) {
				return false
			}
		}
	}
	return true
}

// slack is the weight of an edge between the roots of its ends.
func (t *theory) slack(e *idl.Edge) int64 {
	return e.Weight - t.nodes[e.From].offset + t.nodes[e.To].offset
}

// activate compares an edge with those that run the other way between the same classes.
// One that is weaker than another active edge can only complete an equality.
func (t *theory) activate(i int32, isWeaker bool) bool {
	e := &t.edges[i]
	small, large := t.nodes[e.From].root, t.nodes[e.To].root
	if small == large {
		return true
	}
	if t.nodes[small].degree > t.nodes[large].degree {
		small, large = large, small
	}
	for _, j := range t.twins[t.kinds[i]^1] {
		if f := &t.edges[j]; t.sat.IsTrue(f.Guard) {
			return t.join(e, f, small, large)
		}
	}
	if isWeaker {
		return true
	}
	slack, head := t.slack(e), t.nodes[e.To].root
	for j := range t.between(small, large) {
		if f := &t.edges[j]; t.nodes[f.From].root == head && slack+t.slack(f) < 0 && !t.deny(cause{j, i}) {
			return false
		}
	}
	return true
}

// between yields the edges between two classes. The first should be the smaller.
func (t *theory) between(small, large idl.Node) func(yield func(int32) bool) {
	return func(yield func(int32) bool) {
		for n := range t.members(small) {
			t.visits += uint64(len(t.incident[n]))
			for _, e := range t.incident[n] {
				if t.nodes[e.other].root == large && !yield(e.edge) {
					return
				}
			}
		}
	}
}

// join merges two classes by two opposite edges, and denies the others between them that this contradicts.
func (t *theory) join(e, opposite *idl.Edge, small, large idl.Node) bool {
	first := len(t.causes)
	for j := range t.between(small, large) {
		if !t.sat.IsTrue(t.edges[j].Guard.Not()) {
			t.causes = append(t.causes, cause{j, noEdge})
		}
	}
	if t.nodes[e.From].root != small {
		e, opposite = opposite, e
	}
	t.merge(e, opposite.Guard)
	candidates := t.causes[first:]
	t.causes = t.causes[:first]
	for _, c := range candidates { // deny overwrites only those that have been read
		if t.slack(&t.edges[c.edge]) < 0 && !t.deny(c) {
			return false
		}
	}
	return true
}

func (t *theory) deny(c cause) bool {
	denial := t.edges[c.edge].Guard.Not()
	if t.sat.IsTrue(denial) {
		return true
	}
	t.implied++
	t.impliedAt[denial.Var()] = int32(len(t.sat.Trail()))
	t.causes = append(t.causes, c)
	return t.sat.Imply(denial, t.id, uint32(len(t.causes)-1))
}

func (t *theory) Explain(_ dpllt.Lit, hint uint32, r *dpllt.Reason) {
	c := t.causes[hint]
	denied := &t.edges[c.edge]
	if c.active == noEdge {
		t.explainPath(denied.To, denied.From, r)
		return
	}
	active := &t.edges[c.active]
	t.explainPath(denied.To, active.From, r)
	r.Add(active.Guard)
	t.explainPath(active.To, denied.From, r)
}

func (t *theory) Save() {
	t.saved = append(t.saved, checkpoint{len(t.edges), len(t.merges), len(t.causes)})
}

func (t *theory) Restore(height int) {
	to := t.saved[height]
	t.saved, t.causes, t.head = t.saved[:height], t.causes[:to.causes], len(t.sat.Trail())
	for len(t.merges) > to.merges {
		t.split()
	}
	t.truncate(to.edges)
	t.admitted = min(t.admitted, to.edges)
}

func (t *theory) Count(c propagators.Counts) { c["class-implications"] += t.implied }

// A look at an edge takes about this share of the time of a propagation.
const visitsPerWork = 16

func (t *theory) Work() uint64 { return t.visits / visitsPerWork }
