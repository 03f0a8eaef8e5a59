// Package linear is the theory of sums: counts of Booleans, and linear constraints
// beside the differences. Bounds do nearly all the work, with lazy explanations.
// Once every Boolean has a value, it decides bounds until all sums hold, and asks
// package lia where that does not end.
package linear

import (
	"context"

	"github.com/idlsmt/idlsmt/dpllt"
	"github.com/idlsmt/idlsmt/internal/base/num"
	"github.com/idlsmt/idlsmt/internal/base/slab"
	"github.com/idlsmt/idlsmt/internal/encode"
	"github.com/idlsmt/idlsmt/internal/plan"
	"github.com/idlsmt/idlsmt/internal/plan/technique"
	"github.com/idlsmt/idlsmt/internal/propagators"
	"github.com/idlsmt/idlsmt/internal/term"
	"github.com/idlsmt/idlsmt/theory/idl"
)

type theory struct {
	*propagators.Host
	id       dpllt.TheoryID
	attached bool
	general  bool // there is more than counts

	rows   []row
	edges  []edge         // every difference of a general problem, and the limits on counts
	onLit  [][]occurrence // by literal
	onView [][]int32      // by the view whose tightening wakes them: rows
	degree []int32        // by node: the edges that it has had to others than node 0

	propagation
	completion
	saved []checkpoint

	steps, tightened, implied, derived uint64
}

// edge is guard ⇒ from - to ≤ weight.
type edge struct {
	guard    dpllt.Lit
	from, to idl.Node
	weight   num.Int
}

type checkpoint struct{ rows, edges, undo, causes, lows, guessed int }

// Kind describes the propagator.
var Kind = propagators.Kind{New: newPropagator, Needs: needs}

// Counts need no bounds on the variables of the graph. Other sums read them.
func needs(p *plan.Plan) plan.Needs {
	general := p.Encoding.Sums == encode.Linear
	return plan.Needs{Graph: p.Encoding.Sums != encode.NoSums, Bounds: general, NoViews: general}
}

func newPropagator(h *propagators.Host) propagators.Propagator {
	if h.Plan.Encoding.Sums == encode.NoSums {
		return nil
	}
	t := &theory{Host: h, general: h.Plan.Encoding.Sums == encode.Linear}
	t.increment = 1
	if t.general {
		h.Sat.AddTheory(&watchdog{theory: t})
	}
	return t
}

// Load attaches the theory at the first batch, and so behind the differences.
func (t *theory) Load(_ context.Context, b *encode.Batch) error {
	if !t.attached {
		t.id, t.attached = t.Sat.AddTheory(t), true
		t.AuditWith(t.refutes)
	}
	t.Sat.Rewind()
	t.onView = slab.ExtendLists(t.onView, 2*t.Sat.NumInts())
	t.degree = slab.Extend(t.degree, t.Sat.NumInts(), 0)
	t.activity = slab.Extend(t.activity, t.Sat.NumInts(), 0)
	if t.general {
		t.keepEdges(b)
	}
	for _, l := range b.Limits {
		t.addLimit(l)
	}
	for _, r := range b.Rows {
		t.addRow(r)
	}
	return nil
}

func (t *theory) keepEdges(b *encode.Batch) {
	keep := func(e idl.Edge, weight num.Int) {
		t.edges = slab.Push(t.edges, edge{e.Guard, e.From, e.To, weight})
		if e.From != 0 && e.To != 0 {
			t.degree[e.From]++
			t.degree[e.To]++
		}
	}
	for _, edges := range [...][]idl.Edge{b.Graph, b.Separate} {
		for _, e := range edges {
			keep(e, num.Of(e.Weight))
		}
	}
	for _, e := range b.Wide {
		keep(e.Edge, e.Exact)
	}
}

func (t *theory) addLimit(l encode.Limit) {
	t.Sat.Freeze(l.Guard.Var())
	t.Sat.AddImplication(l.Guard, l.Bound)
	e := edge{l.Guard, idl.NodeOf(l.View), 0, num.Of(l.Max)}
	if l.View != e.from.View() {
		e.from, e.to = e.to, e.from
	}
	t.edges = append(t.edges, e)
}

func (t *theory) Save() {
	t.saved = append(t.saved, checkpoint{len(t.rows), len(t.edges), len(t.undo), len(t.causes), len(t.lows), len(t.guessed)})
	t.epoch, t.crawling = t.epoch+1, false
}

func (t *theory) Restore(height int) {
	to := t.saved[height]
	t.saved = t.saved[:height]
	t.takeBack(to)
	t.gaveUp = false
	t.plan, t.guessed = t.plan[:0], t.guessed[:to.guessed]
	t.decay()
	for len(t.rows) > to.rows {
		t.dropRow()
	}
	t.edges, t.admitted = t.edges[:to.edges], min(t.admitted, to.rows)
}

func (t *theory) Values(set func(term.ID, num.Int)) {
	for i := 0; t.general && i < len(t.Encoder.Ints); i++ {
		set(t.Encoder.Ints[i].ID, t.model[t.Encoder.Ints[i].Slot])
	}
}

// GaveUp lets a plan with a graph try too, since its bounds can lead to a model that branching from a vertex misses.
func (t *theory) GaveUp() error {
	switch {
	case !t.gaveUp:
		return nil
	case t.Plan.Techniques.Has(technique.Simplex):
		return technique.UnfitError(technique.Simplex)
	}
	return propagators.ErrIncomplete
}

func (t *theory) Count(c propagators.Counts) {
	c["sum-bounds"] += t.tightened
	c["sum-booleans"] += t.implied
	if t.general {
		c["sum-edges"] += t.derived
		c["bound-decisions"] += t.decisions
		c["simplex-runs"] += t.consultations
		c["simplex-steps"] += t.simplexSteps
	}
}

// Work counts two steps of the simplex method as one propagation, and eight terms of a row, which is what they take.
func (t *theory) Work() uint64 { return t.simplexSteps/2 + t.steps/8 }
