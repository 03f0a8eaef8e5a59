package lp

import (
	"cmp"
	"slices"

	"github.com/idlsmt/idlsmt/dpllt"
	"github.com/idlsmt/idlsmt/internal/base/build"
)

func (t *theory) Explain(_ dpllt.Lit, hint uint32, reason *dpllt.Reason) {
	n := t.notes[hint]
	spare := -1 - n.slack
	if n.slack >= 0 { // l is a column, and not the denial of an edge in the sum
		spare += t.addends[n.index].factor
	}
	t.explain(n, spare, reason)
}

func (t *theory) ExplainBound(b dpllt.Bound, hint uint32, reason *dpllt.Reason) {
	n := t.notes[hint]
	a := &t.addends[n.index]
	t.explain(n, a.factor*min(b.Max+a.max+1, 2*dpllt.Infinity/a.factor)-1-n.slack, reason)
}

// droppable is an addend that could do with a weaker bound, which costs the explanation nothing.
type droppable struct {
	index, gap int64
	cost       float64
}

// explain gives the premises of a sum, but for the addend that it has bounded. It spends what is to spare on
// dropping the cheapest first.
func (t *theory) explain(n note, spare int64, reason *dpllt.Reason) {
	if t.Proof != nil {
		t.justify(n)
	}
	t.droppable = t.droppable[:0]
	given, deepest := t.settled(), t.root
	for i := n.first; i < n.end; i++ {
		a := &t.addends[i]
		if i == n.index {
			continue
		}
		if int(a.height) <= t.root+len(given) && given != nil {
			deepest = max(deepest, int(a.height))
		} else if gap := t.gapOf(a); gap > 0 && gap <= spare/a.factor {
			t.droppable = append(t.droppable, droppable{int64(i), gap, float64(gap * a.factor)})
		} else {
			t.blame(a.bound, reason)
		}
	}
	for _, l := range given[:deepest-t.root] {
		reason.Add(l)
	}
	slices.SortFunc(t.droppable, func(a, b droppable) int { return cmp.Compare(a.cost, b.cost) })
	for _, d := range t.droppable {
		a := t.addends[d.index]
		gap := min(d.gap, spare/a.factor)
		spare -= gap * a.factor
		if r := &t.rules[a.rule]; r.kind == native || gap == 0 {
			a.given += gap
			t.blame(a.bound, reason)
		}
	}
	t.steps += 2*uint64(n.end-n.first) + 8*uint64(len(t.droppable))
}

// settled returns the first decisions of the search, if an explanation may name those in place of all that follows from them.
// Most columns are fixed there, and each conflict would otherwise trace them back again. The result is no lemma of the theory, though.
func (t *theory) settled() []dpllt.Lit {
	if build.Checked || !t.Relaxation.NoCore {
		return nil
	}
	return t.Relaxation.Given
}

// gapOf returns by how much the bound of an addend is tighter than one that is free, or zero if there is none or it holds throughout the query.
func (t *theory) gapOf(a *addend) int64 {
	switch r := &t.rules[a.rule]; {
	case int(a.height) <= t.base:
	case r.kind == literal:
		return 1
	case r.kind == native && r.scale == 1:
		return t.Sat.Known(r.view) - a.given
	}
	return 0
}

// blame adds what a bound rests on.
func (t *theory) blame(b bound, reason *dpllt.Reason) {
	switch r := &t.rules[b.rule]; {
	case r.kind == native:
		reason.AddBound(dpllt.Bound{View: r.view, Max: b.given})
	case r.derived != nil:
		for _, l := range r.derived.given {
			reason.Add(l)
		}
		for _, root := range r.derived.bounds {
			t.blame(root, reason)
		}
		if t.Plan.Search.Trace {
			t.markUsed(r.derived)
		}
	case r.guard != dpllt.True:
		reason.Add(r.guard)
	}
}

func (t *theory) markUsed(d *derived) {
	for _, l := range d.lits {
		t.used[l.Var()] = true
	}
	for _, e := range d.exclusions {
		t.markUsed(e)
	}
}
