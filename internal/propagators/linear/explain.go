package linear

import (
	"slices"

	"github.com/idlsmt/idlsmt/dpllt"
)

func (t *theory) Explain(_ dpllt.Lit, hint uint32, reason *dpllt.Reason) {
	why := t.causes[hint]
	r := &t.rows[why.row]
	t.explain(why, -1, r.max+1-r.lits[why.index].weight, reason)
	if t.Proof != nil {
		t.noteRow(r, -1, &r.lits[why.index])
	}
}

func (t *theory) ExplainBound(b dpllt.Bound, hint uint32, reason *dpllt.Reason) {
	why := t.causes[hint]
	r := &t.rows[why.row]
	coefficient := r.terms[why.index].coefficient
	t.explain(why, int(why.index), r.max+1-coefficient*(min(b.Max, dpllt.Infinity/coefficient)+1), reason)
}

// explain gives the weakest reason it can why the row, without the skipped term, adds up to at least needed.
// It spends the surplus on dropping whole bounds, then on dropping the latest literals, and then on weakening one bound.
func (t *theory) explain(why cause, skipped int, needed int64, reason *dpllt.Reason) {
	r := &t.rows[why.row]
	if t.Proof != nil {
		t.noteRow(r, skipped, nil)
	}
	lows, trues, spare := t.lows[why.lows:][:len(r.terms)], r.trues[:why.trues], -needed
	for i, a := range r.terms {
		if i != skipped {
			spare += a.coefficient * lows[i]
		}
	}
	for _, i := range trues {
		spare += r.lits[i].weight
	}
	t.steps += uint64(len(lows) + len(trues))

	t.kept = t.kept[:0]
	for i, a := range r.terms {
		if i == skipped {
			continue
		}
		b := dpllt.Bound{View: a.view.Neg(), Max: -lows[i]}
		if gap := t.Sat.Known(b.View) - b.Max; gap > 0 && gap <= spare/a.coefficient {
			b.Max, spare = b.Max+gap, spare-gap*a.coefficient
			reason.AddBound(b)
		} else if gap <= 0 {
			reason.AddBound(b)
		} else {
			t.kept = append(t.kept, i)
		}
	}
	for _, i := range slices.Backward(trues) {
		if w := r.lits[i]; w.weight <= spare {
			spare -= w.weight
		} else {
			reason.Add(w.lit)
		}
	}
	for _, i := range t.kept {
		a := r.terms[i]
		reason.AddBound(dpllt.Bound{View: a.view.Neg(), Max: spare/a.coefficient - lows[i]})
		spare %= a.coefficient
		t.bump(a.view)
	}
}
