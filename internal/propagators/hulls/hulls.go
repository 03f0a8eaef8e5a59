// Package hulls bounds an integer by the loosest of the cases that are left, before the search has chosen
// one. That is constructive disjunction, and serves an ite, a maximum and an index into an array alike.
// All that it derives follows from the edges of those cases, so it only shortens the search.
package hulls

import (
	"context"
	"slices"

	"github.com/idlsmt/idlsmt/dpllt"
	"github.com/idlsmt/idlsmt/internal/base/slab"
	"github.com/idlsmt/idlsmt/internal/encode"
	"github.com/idlsmt/idlsmt/internal/plan/technique"
	"github.com/idlsmt/idlsmt/internal/prepare/recognise"
	"github.com/idlsmt/idlsmt/internal/propagators"
	"github.com/idlsmt/idlsmt/internal/term"
)

// Kind describes the propagator. It takes the branches of an ite in any mode, and finds clauses of cases as a technique.
var Kind = propagators.Kind{New: newPropagator}

var findsClauses = technique.Define("hulls")

type theory struct {
	*propagators.Host
	id       dpllt.TheoryID
	attached bool
	hulls    []hull
	onLit    [][]place // by the literal that rules a case out
	onView   [][]place // by the view of a case's limit
	head     int       // the trail is read up to here
	changes  dpllt.Cursor
	queue    []int32
	epoch    uint64  // changes with each decision and backjump
	supports []place // their earlier values
	// reasons has, for each bound on the trail, its hull, a number of cases, and those: the ones that were ruled out.
	reasons                   []int32
	saved                     []checkpoint
	clauses, steps, tightened uint64
}

type checkpoint struct{ hulls, supports, reasons int }

// hull says that some case's guard holds, and with it that view is at most the case's limit plus its offset.
type hull struct {
	view  dpllt.View
	cases []option
	// support is a case that allows the bound of view, or none. Only its loss can move that.
	support int32
	queued  bool
	why     term.Why
	used    bool // in an explanation
	propagators.Pace
}

type option struct {
	guard  dpllt.Lit
	limit  dpllt.View
	offset int64
}

type place struct{ hull, index int32 }

const none = -1

func newPropagator(h *propagators.Host) propagators.Propagator {
	if !h.Plan.HasBounds() || h.Proof != nil {
		return nil
	}
	t := &theory{Host: h}
	if h.Plan.Needs.NoViews && h.Plan.Needs.Bounds && h.Plan.Allowed.Has(findsClauses) {
		for _, found := range recognise.FindHulls(h.Plan.Survey) {
			t.hulls = append(t.hulls, t.encode(found))
			t.clauses++
		}
	}
	return t
}

func (t *theory) encode(found recognise.Hull) hull {
	view := func(id term.ID) dpllt.View {
		if found.Bounded.Negative {
			return t.Encoder.Node(id).View().Neg()
		}
		return t.Encoder.Node(id).View()
	}
	h := hull{view: view(found.Bounded.ID), why: found.Why}
	for _, c := range found.Cases {
		h.cases = append(h.cases, option{t.Encoder.Schedule(c.Formula), view(c.Limit), c.Offset})
	}
	return h
}

// Load attaches the theory at the first batch, and so behind the differences.
func (t *theory) Load(_ context.Context, b *encode.Batch) error {
	first := len(t.hulls)
	if !t.attached {
		if first == 0 && t.Plan.Encoding.Sums == encode.NoSums {
			return nil
		}
		t.id, t.attached, first = t.Sat.AddTheory(t), true, 0
		t.AuditWith(t.refutes)
	}
	t.Sat.Rewind()
	for _, ite := range b.Hulls {
		h := hull{view: ite.View}
		for _, c := range ite.Cases {
			h.cases = append(h.cases, option{dpllt.True, c.View, c.Max})
		}
		t.hulls = append(t.hulls, h)
	}
	t.onView = slab.ExtendLists(t.onView, 2*t.Sat.NumInts())
	for index := int32(first); int(index) < len(t.hulls); index++ {
		t.watch(index)
	}
	return nil
}

func (t *theory) watch(index int32) {
	h := &t.hulls[index]
	for i, c := range h.cases {
		t.onView[c.limit] = append(t.onView[c.limit], place{index, int32(i)})
		if c.guard != dpllt.True {
			t.Sat.Freeze(c.guard.Var())
			t.onLit = slab.ExtendLists(t.onLit, int(c.guard|1)+1)
			t.onLit[c.guard.Not()] = append(t.onLit[c.guard.Not()], place{index, int32(i)})
		}
	}
	h.support, h.queued, t.queue = none, true, append(t.queue, index)
}

func (t *theory) wake(places []place) {
	t.steps += uint64(len(places))
	for _, p := range places {
		if h := &t.hulls[p.hull]; (h.support == p.index || h.support == none) && !h.queued {
			h.queued, t.queue = true, append(t.queue, p.hull)
		}
	}
}

func (t *theory) Propagate() bool {
	for trail := t.Sat.Trail(); t.head < len(trail); t.head++ {
		if l := trail[t.head]; int(l) < len(t.onLit) {
			t.wake(t.onLit[l])
		}
	}
	for v, ok := t.Sat.NextChange(&t.changes); ok; v, ok = t.Sat.NextChange(&t.changes) {
		if int(v) < len(t.onView) {
			t.wake(t.onView[v])
		}
	}
	for len(t.queue) > 0 {
		index := t.queue[len(t.queue)-1]
		t.queue, t.hulls[index].queued = t.queue[:len(t.queue)-1], false
		if !t.run(index) {
			return false
		}
	}
	return true
}

func (t *theory) allows(c option) int64 {
	if upper := t.Sat.Upper(c.limit); upper < dpllt.Infinity {
		return upper + c.offset
	}
	return dpllt.Infinity
}

func (t *theory) run(index int32) bool {
	h := &t.hulls[index]
	upper, limit, support := t.Sat.Upper(h.view), -dpllt.Infinity, int32(none)
	for i := 0; i < len(h.cases) && limit < upper; i++ {
		if c := h.cases[i]; !t.Sat.IsTrue(c.guard.Not()) && t.allows(c) > limit {
			limit, support = t.allows(c), int32(i)
		}
		t.steps++
	}
	if support != h.support {
		t.supports, h.support = append(t.supports, place{index, h.support}), support
	}
	if support == none || limit >= upper || max(limit, -limit) > propagators.MaxBound || h.IsSpent(t.epoch) {
		return true // without any case, the clause itself is false
	}
	h.Count(t.epoch)
	t.tightened++
	hint := len(t.reasons)
	t.reasons = append(t.reasons, index, 0)
	for i, c := range h.cases {
		if t.Sat.IsTrue(c.guard.Not()) && (t.allows(c) > limit || c.limit/2 != 0) {
			t.reasons = append(t.reasons, int32(i))
		}
	}
	t.reasons[hint+1] = int32(len(t.reasons) - hint - 2)
	return t.Sat.Tighten(dpllt.Bound{View: h.view, Max: limit}, t.id, uint32(hint))
}

// ExplainBound says of each case that it is ruled out, or that its limit is low enough.
func (t *theory) ExplainBound(b dpllt.Bound, hint uint32, r *dpllt.Reason) {
	h, ruledOut := &t.hulls[t.reasons[hint]], t.reasons[hint+2:][:t.reasons[hint+1]]
	h.used = true
	for i, c := range h.cases {
		isOut := len(ruledOut) > 0 && int(ruledOut[0]) == i
		if isOut {
			ruledOut = ruledOut[1:]
		}
		if limit := (dpllt.Bound{View: c.limit, Max: b.Max - c.offset}); !isOut || c.limit/2 == 0 && limit.Max >= 0 {
			r.AddBound(limit)
		} else {
			r.Add(c.guard.Not())
		}
	}
}

// Explain is never called, because the theory implies only bounds.
func (*theory) Explain(dpllt.Lit, uint32, *dpllt.Reason) {}

func (t *theory) Save() {
	t.saved = append(t.saved, checkpoint{len(t.hulls), len(t.supports), len(t.reasons)})
	t.epoch++
}

func (t *theory) Restore(height int) {
	to := t.saved[height]
	for _, index := range t.queue {
		t.hulls[index].queued = false
	}
	for _, p := range slices.Backward(t.supports[to.supports:]) {
		t.hulls[p.hull].support = p.index
	}
	for _, h := range t.hulls[to.hulls:] { // those of a scope are ites, which watch no literal
		for _, c := range h.cases {
			t.onView[c.limit] = t.onView[c.limit][:len(t.onView[c.limit])-1]
		}
	}
	t.saved, t.hulls, t.supports, t.reasons = t.saved[:height], t.hulls[:to.hulls], t.supports[:to.supports], t.reasons[:to.reasons]
	t.queue, t.head, t.changes, t.epoch = t.queue[:0], len(t.Sat.Trail()), t.Sat.End(), t.epoch+1
}

func (t *theory) Premises(need func(term.Why)) {
	for i := range t.hulls {
		if t.hulls[i].used {
			need(t.hulls[i].why)
		}
	}
}

// refutes confirms a lemma for the checking build: it contradicts each case of some hull.
func (t *theory) refutes(lits []dpllt.Lit, bounds []dpllt.Bound) bool {
	return slices.ContainsFunc(t.hulls, func(h hull) bool {
		below := propagators.UpperIn(bounds, h.view.Neg())
		return !slices.ContainsFunc(h.cases, func(c option) bool {
			return !slices.Contains(lits, c.guard.Not()) && propagators.UpperIn(bounds, c.limit)+c.offset+below >= 0
		})
	})
}

func (t *theory) Count(c propagators.Counts) {
	if t.attached {
		c["hull-bounds"] += t.tightened
		c["hull-clauses"] += t.clauses
	}
}

// Work counts a look at eight cases as one propagation.
func (t *theory) Work() uint64 { return t.steps / 8 }
