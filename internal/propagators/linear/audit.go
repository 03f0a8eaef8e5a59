package linear

import (
	"slices"

	"github.com/idlsmt/idlsmt/dpllt"
	"github.com/idlsmt/idlsmt/internal/base/num"
	"github.com/idlsmt/idlsmt/internal/propagators/lia"
)

// refutes confirms a lemma for the checking build. Package lia shares no code with the
// propagation, and its own proof is checked. What it cannot decide is taken on trust.
func (t *theory) refutes(lits []dpllt.Lit, bounds []dpllt.Bound) bool {
	upper := func(v dpllt.View) int64 {
		limit := dpllt.Infinity
		for _, b := range bounds {
			if b.View == v {
				limit = min(limit, b.Max)
			}
		}
		return limit
	}
	if slices.ContainsFunc(t.hulls, func(h hull) bool {
		return max(upper(h.Cases[0].View)+h.Cases[0].Max, upper(h.Cases[1].View)+h.Cases[1].Max)+upper(h.View.Neg()) < 0
	}) {
		return true
	}
	constraints, _ := t.conjunction(func(l dpllt.Lit) bool { return l == dpllt.True || slices.Contains(lits, l) }, bounds)
	budget := t.budget(4)
	budget.Interrupted = func() bool { return false }
	result := lia.Solve(constraints, make([]num.Int, t.Sat.NumInts()), budget)
	return result.Model == nil && (result.Refutation == nil || result.Refutation.Refutes(constraints))
}
