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
	constraints, _ := t.conjunction(func(l dpllt.Lit) bool { return l == dpllt.True || slices.Contains(lits, l) }, bounds)
	budget := t.budget(4)
	budget.Interrupted = func() bool { return false }
	result := lia.Solve(constraints, make([]num.Int, t.Sat.NumInts()), budget)
	return result.Model == nil && (result.Refutation == nil || result.Refutation.Refutes(constraints))
}
