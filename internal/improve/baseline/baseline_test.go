package baseline_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/idlsmt/idlsmt/internal/engine"
	"github.com/idlsmt/idlsmt/internal/improve"
	"github.com/idlsmt/idlsmt/internal/improve/baseline"
	"github.com/idlsmt/idlsmt/internal/improve/jobtest"
	"github.com/idlsmt/idlsmt/internal/term"
	"github.com/idlsmt/idlsmt/internal/term/termtest"
)

// A tank is full until y, and gets more at x.
func TestDecidesAStockByItsOrders(t *testing.T) {
	for lag, want := range map[string]bool{"(<= y x)": true, "(< x y)": false} {
		b := termtest.New(t)
		e := jobtest.Engine(b, "(<= 0 x 1000) (<= 0 y 1000)", 0)
		tank := b.NewResource(term.Limited{Capacity: 2, Tasks: []term.Task{
			{Start: b.Integer("x"), Endless: true, Demand: 1, Present: term.True},
			{End: b.Integer("y"), Demand: 1, Present: term.True},
			{End: b.Integer("(+ y 1)"), Demand: 1, Present: term.True},
		}})
		for _, r := range []term.Ref{tank, b.Formula(lag), b.Formula("(< x z)")} {
			e.Assert(r, true)
		}
		sat, err := improve.Table{jobtest.AtOnce(baseline.Kind)}.Check(t.Context(), e, engine.Query{})
		require.NoError(t, err)
		require.Equal(t, want, sat)
		if sat {
			assert.Positive(t, e.Counts()["baseline-gains"])
		} else {
			assert.Positive(t, e.Counts()["baseline-refutations"])
			assert.ElementsMatch(t, []term.Ref{tank, b.Formula(lag)}, e.Core())
		}
	}
}
