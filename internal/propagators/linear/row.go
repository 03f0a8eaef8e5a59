package linear

import (
	"cmp"
	"slices"

	"github.com/idlsmt/idlsmt/dpllt"
	"github.com/idlsmt/idlsmt/internal/base/num"
	"github.com/idlsmt/idlsmt/internal/base/slab"
	"github.com/idlsmt/idlsmt/internal/encode"
	"github.com/idlsmt/idlsmt/internal/propagators"
	"github.com/idlsmt/idlsmt/theory/idl"
)

// row is an encode.Row in machine words, with its state. One that does not fit
// them, or has no bounds to work with, has no terms and is only checked.
type row struct {
	exact encode.Row
	terms []addend
	lits  []weighted // heaviest first
	max   int64
	reach int64 // bounds of a greater magnitude could overflow
	links []link

	trues      []int32 // indices into lits, in order of assignment
	trueWeight int64
	scanned    int32 // the lits before this one all have values
	queued     bool
	propagators.Pace
}

type addend struct {
	view        dpllt.View
	coefficient int64
}

type weighted struct {
	lit    dpllt.Lit
	weight int64
}

type occurrence struct{ row, index int32 }

// link is two terms x and -y. They are an edge whose weight is what the others leave.
type link struct {
	plus, minus int   // indices into terms
	weight      int64 // of the tightest edge so far
}

// Sums of a row stay below 2^62 within these limits.
const (
	maxTotal = 1 << 56              // of its coefficients, weights and constant
	maxBound = propagators.MaxBound // that it derives
)

// maxLinked is the most terms of a row that gives edges, since each has all other bounds as its reason.
const maxLinked = 4

func small(n num.Int) int64 {
	value, _ := n.Small()
	return value
}

func (t *theory) addRow(exact encode.Row) {
	r, index := row{exact: exact, max: small(exact.Max)}, int32(len(t.rows))
	var coefficients, weights float64
	for _, a := range exact.Terms {
		coefficients += a.Coefficient.Float()
	}
	for _, w := range exact.Weights {
		weights += w.Weight.Float()
		t.Sat.Freeze(w.Lit.Var())
	}
	if coefficients+weights+exact.Max.Abs().Float() <= maxTotal && (t.Plan.HasBounds() || !t.general || len(exact.Terms) == 1) {
		for _, a := range exact.Terms {
			r.terms = append(r.terms, addend{a.View, small(a.Coefficient)})
			t.onView[a.View.Neg()] = append(t.onView[a.View.Neg()], index)
		}
		r.lits, r.reach, r.links = mergeWeights(exact.Weights), 1<<60/int64(coefficients), t.findLinks(r.terms)
		t.onLit = slab.ExtendLists(t.onLit, 2*t.Sat.NumVars())
		for i, w := range r.lits {
			t.pool.Append(&t.onLit[w.lit], occurrence{index, int32(i)})
		}
	}
	t.rows = append(t.rows, r)
}

// mergeWeights allows for two conditions with one literal.
func mergeWeights(weights []encode.Weight) []weighted {
	lits := make([]weighted, 0, len(weights))
	for _, w := range slices.SortedFunc(slices.Values(weights), func(a, b encode.Weight) int { return cmp.Compare(a.Lit, b.Lit) }) {
		if last := len(lits) - 1; last >= 0 && lits[last].lit == w.Lit {
			lits[last].weight += small(w.Weight)
		} else {
			lits = append(lits, weighted{w.Lit, small(w.Weight)})
		}
	}
	slices.SortStableFunc(lits, func(a, b weighted) int { return cmp.Compare(b.weight, a.weight) })
	return lits
}

// findLinks returns the pairs that could lie on a cycle of edges or, failing that, the first pair.
func (t *theory) findLinks(terms []addend) (links []link) {
	if len(terms) > maxLinked || !t.general || !t.Plan.Encoding.Compact || t.Proof != nil {
		return nil
	}
	for i, a := range terms {
		for j, b := range terms {
			if a.coefficient == 1 && b.coefficient == 1 && a.view&1 == 0 && b.view&1 == 1 {
				links = append(links, link{i, j, dpllt.Infinity})
			}
		}
	}
	onCycles := slices.DeleteFunc(slices.Clone(links), func(l link) bool {
		return t.degree[idl.NodeOf(terms[l.plus].view)] == 0 || t.degree[idl.NodeOf(terms[l.minus].view)] == 0
	})
	if len(onCycles) == 0 {
		return links[:min(len(links), 1)]
	}
	return onCycles
}

func (t *theory) dropRow() {
	index := int32(len(t.rows) - 1)
	for _, a := range t.rows[index].terms {
		t.unwatch(a.view.Neg(), index)
	}
	for _, w := range t.rows[index].lits {
		t.onLit[w.lit] = t.onLit[w.lit][:len(t.onLit[w.lit])-1]
	}
	t.rows[index], t.rows = row{}, t.rows[:index]
}

func (t *theory) unwatch(v dpllt.View, index int32) {
	for i, other := range slices.Backward(t.onView[v]) {
		if other == index {
			t.onView[v] = slices.Delete(t.onView[v], i, i+1)
			return
		}
	}
}
