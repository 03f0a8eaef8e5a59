package improve_test

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/idlsmt/idlsmt/internal/base/num"
	"github.com/idlsmt/idlsmt/internal/engine"
	"github.com/idlsmt/idlsmt/internal/improve"
	"github.com/idlsmt/idlsmt/internal/plan"
	"github.com/idlsmt/idlsmt/internal/plan/technique"
	"github.com/idlsmt/idlsmt/internal/term"
	"github.com/idlsmt/idlsmt/internal/term/termtest"
)

func minimize(t *testing.T, b *termtest.Builder, formula term.Ref, objectives ...string) []improve.Optimum {
	t.Helper()
	e := engine.New(b.Store, plan.Config{Techniques: technique.Except(nil), Threads: 1})
	e.Assert(formula, false)
	var goals []improve.Goal
	for _, text := range objectives {
		goals = append(goals, improve.Goal{Term: b.Integer(text)})
	}
	optima, _, err := improve.Minimize(t.Context(), e, improve.Request{Goals: goals})
	require.NoError(t, err)
	return optima
}

func TestLexicographicOptimaAgainstBruteForce(t *testing.T) {
	for seed := range uint64(100) {
		r, b := rand.New(rand.NewPCG(seed, 0)), termtest.New(t)
		text := "(<= 0 x0) (<= x0 6) (<= 0 x1) (<= x1 6) (<= 0 x2) (<= x2 6)"
		for range 5 {
			text += fmt.Sprintf("(or (> (- x%d x%d) %d) (= x%d %d))", r.IntN(3), r.IntN(3), r.IntN(4), r.IntN(3), r.IntN(7))
		}
		formula, rank := b.Formula(text), func(first, second num.Int) num.Int { return first.Mul(num.Of(100)).Add(second) }
		var best *num.Int
		for m := range b.Assignments(0, 6) {
			if value := rank(m.Value(b.Integer("(- x0 x1)")), m.Value(b.Integer("x2"))); m.Holds(formula) && (best == nil || value.Cmp(*best) < 0) {
				best = &value
			}
		}
		if optima := minimize(t, b, formula, "(- x0 x1)", "x2"); best == nil {
			assert.Nil(t, optima)
		} else {
			assert.Equal(t, *best, rank(*optima[0].Lower, *optima[1].Upper), text)
		}
	}
}

func TestUnboundedAndFarOptima(t *testing.T) {
	b := termtest.New(t)
	optima := minimize(t, b, b.Formula("(<= 0 y) (<= y 9223372036854775807) (or (< x 0) (> x 5))"), "x", "(- y)")
	assert.True(t, optima[0].Unbounded)
	assert.Equal(t, "-9223372036854775807", optima[1].Lower.String())
}
