package relaxation

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/idlsmt/idlsmt/internal/base/num"
	"github.com/idlsmt/idlsmt/internal/engine"
	"github.com/idlsmt/idlsmt/internal/plan"
	"github.com/idlsmt/idlsmt/internal/plan/technique"
	"github.com/idlsmt/idlsmt/internal/term"
	"github.com/idlsmt/idlsmt/internal/term/termtest"
)

// relaxed returns nil also if the formula has no model.
func relaxed(t *testing.T, b *termtest.Builder, formula term.Ref, goal term.Int) *num.Int {
	t.Helper()
	e := engine.New(b.Store, plan.Config{Techniques: technique.Except(nil), Threads: 1})
	e.Assert(formula, false)
	sat, err := e.Check(t.Context(), engine.Query{})
	require.NoError(t, err)
	if !sat {
		return nil
	}
	return New(t.Context(), b.Store, e.Model(), e.Formulas(0)).Minimum(goal)
}

func task(b *termtest.Builder, start, end string, demand int64) term.Task {
	return term.Task{Start: b.Integer(start), End: b.Integer(end), Demand: demand, Present: term.True}
}

func TestTheRelaxationOfSumsAndResources(t *testing.T) {
	for goal, want := range map[string]int64{
		"last":                        1 + (2*5+2*4+3+2)/3 + 2, // head, work over capacity, and tail
		"(+ a a b (- d))":             1 + 1 + 2 - 9,
		"g":                           1 + 7,
		"(+ c (ite p (+ a 5) (- d)))": 3 - 9,
	} {
		b := termtest.New(t)
		resource := b.NewResource(term.Limited{Capacity: 3, Tasks: []term.Task{task(b, "a", "(+ a 5)", 2), task(b, "b", "(+ b d)", 2), task(b, "c", "e", 1)}})
		formula := b.Formula("(<= 1 a) (<= 2 b) (<= 3 c) (<= 4 d) (<= d 9) (<= 3 f) (= e (+ c f)) (<= (+ a 7) last) (<= (+ b 6) last) (<= (+ e 2) last) (<= (+ a (ite p 7 16)) g)")
		assert.Equal(t, new(num.Of(want)), relaxed(t, b, b.And2(resource, formula), b.Integer(goal)), goal)
	}
}

func TestNoModelIsBelowTheRelaxation(t *testing.T) {
	const low, high, rounds = -1, 4, 1000
	tight := 0
	for seed := range uint64(rounds) {
		r, b := rand.New(rand.NewPCG(seed, 0)), termtest.New(t)
		pick := func(from ...string) string { return from[r.IntN(len(from))] }
		variable := func() string { return pick("x0", "x1", "x2", "x3") }
		text, limited := "", term.Limited{Capacity: 1 + r.Int64N(3)}
		for i := range 4 {
			text += fmt.Sprintf("(<= %d x%d) (<= x%[2]d %d)", low+r.IntN(3), i, high)
		}
		for i := range 3 {
			start := fmt.Sprintf("(+ x%d %d)", i, r.IntN(3)-1)
			end := fmt.Sprintf("(+ %s %s)", pick(start, start, start, variable()), pick("1", "1", "2", variable()))
			limited.Tasks = append(limited.Tasks, task(b, start, end, 1+r.Int64N(limited.Capacity)))
			text += fmt.Sprintf("(<= %s (+ x3 %d))", pick(start, end), r.IntN(3))
		}
		text += fmt.Sprintf("(%s (+ %s (ite (< x0 x2) %d %d)) %s)", pick("<=", "<=", ">", "="), variable(), r.IntN(5)-3, r.IntN(3), variable())
		if r.IntN(4) == 0 {
			limited.Tasks[0].Present = b.Formula("p")
		}
		formula := b.And2(b.Formula(text), b.NewResource(limited))
		goal := b.Integer(pick("x3", "x3", "(- x3 x0)", "(+ x3 x3 1)", fmt.Sprintf("(- (+ %s %s) (ite (< x0 x1) (+ %s 1) 2))", variable(), variable(), variable()),
			fmt.Sprintf("(+ %s (ite (< x1 x2) -3 1) (ite (< x0 x2) 2 %s))", variable(), variable())))
		var best *num.Int
		for m := range b.Assignments(low, high) {
			if value := m.Value(goal); m.Holds(formula) && (best == nil || value.Cmp(*best) < 0) {
				best = &value
			}
		}
		if bound := relaxed(t, b, formula, goal); best != nil {
			require.NotNil(t, bound, "seed %d", seed)
			require.LessOrEqual(t, bound.Cmp(*best), 0, "seed %d", seed)
			tight += 1 + bound.Cmp(*best)
		}
	}
	assert.Greater(t, tight, rounds/10)
}
