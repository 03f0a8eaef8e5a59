package orders_test

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/idlsmt/idlsmt/internal/prepare/orders"
	"github.com/idlsmt/idlsmt/internal/prepare/recognise"
	"github.com/idlsmt/idlsmt/internal/term"
	"github.com/idlsmt/idlsmt/internal/term/termtest"
)

// randomProject has a cycle of four tasks on one resource. The lags to y make that the origin.
func randomProject(b *termtest.Builder, r *rand.Rand) []term.Fact {
	text, resource := "", term.Limited{Capacity: 3}
	for i := range 4 {
		text += fmt.Sprintf("(<= x%d (+ x%d %d)) (<= y x%[1]d) (<= x%[1]d (+ y 9))", i, (i+1)%4, r.IntN(3))
		start := b.Integer(fmt.Sprintf("(+ x%d %d)", i, r.IntN(2)))
		end := start
		end.K += 1 + r.Int64N(2)
		resource.Tasks = append(resource.Tasks, term.Task{Start: start, End: end, Demand: 1 + r.Int64N(3), Present: term.True})
	}
	text += "(or (< x0 x2) (< (+ x2 1) x0))"
	return append(b.Tracked(text), b.Ledger.Track(b.NewResource(resource)))
}

func TestWhatIsDerivedFollowsFromItsPremises(t *testing.T) {
	var derived, refuted int
	for seed := range uint64(40) {
		b := termtest.New(t)
		facts := randomProject(b, rand.New(rand.NewPCG(seed, 0)))
		result := orders.Derive(t.Context(), recognise.FindProject(b.Store, facts), &b.Ledger, orders.FullBudget)
		premises := func(why term.Why) term.Ref {
			return b.And(b.Ledger.Premises(func(need func(term.Why)) { need(why) }))
		}
		var counterexamples []term.Ref
		for _, l := range result.Orders {
			counterexamples = append(counterexamples, b.And2(premises(l.Why), b.Compare(term.Le, term.Int{Plus: l.From, K: l.Gap}, term.Int{Plus: l.To}).Not()))
			derived++
		}
		if result.Refuted {
			counterexamples = append(counterexamples, premises(result.Why))
			refuted++
		}
		wrong := b.Or(counterexamples)
		for m := range b.Assignments(0, 5) {
			require.False(t, m.Holds(wrong), "seed %d", seed)
		}
	}
	assert.Greater(t, derived, refuted)
	assert.Positive(t, refuted)
	assert.Less(t, refuted, 40)
}

func TestABudgetLeavesItUnfinished(t *testing.T) {
	b := termtest.New(t)
	facts := randomProject(b, rand.New(rand.NewPCG(1, 0)))
	assert.Equal(t, orders.Result{Unfinished: true}, orders.Derive(t.Context(), recognise.FindProject(b.Store, facts), &b.Ledger, 1))
}
