package tension_test

import (
	"context"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/idlsmt/idlsmt/internal/base/graph"
	"github.com/idlsmt/idlsmt/internal/base/num"
	"github.com/idlsmt/idlsmt/internal/improve/tension"
	"github.com/idlsmt/idlsmt/internal/term"
	"github.com/idlsmt/idlsmt/internal/term/termtest"
)

// problem is a Program for some inequalities, which have to hold where all variables are 0.
type problem struct {
	*tension.Program
	store   *term.Store
	start   *term.Model
	formula term.Ref
	cost    term.Int // the goal without its constant and common factor
}

func newProblem(t *testing.T, text, goal string) problem {
	t.Helper()
	b := termtest.New(t)
	formula := b.Formula(text)
	x, y, _ := b.Difference(b.Integer(goal))
	start := term.NewModel(b.Store)
	start.Clear()
	require.True(t, start.Holds(formula))
	p := tension.New(b.Store, start, x, y)
	for _, r := range b.ConjunctsOf(formula) {
		x, y, k, ok := b.Inequality(r)
		require.True(t, ok)
		p.Add(x, y, k)
	}
	return problem{p, b.Store, start, formula, term.Int{Plus: x, Minus: y}}
}

// solve returns the gain, and whether the moves lead to a model.
func (p problem) solve(t *testing.T, relax bool) (gain num.Int, isModel bool) {
	t.Helper()
	solution, err := p.Solve(t.Context(), relax)
	require.NoError(t, err)
	m := term.NewModel(p.store)
	solution.Apply(p.store, p.start, m)
	assert.Equal(t, p.start.Value(p.cost).Sub(m.Value(p.cost)), solution.Gain)
	return solution.Gain, m.Holds(p.formula)
}

func TestEachShapeIsSolvedExactly(t *testing.T) {
	for _, c := range []struct {
		shape, text, goal string
		gain              int64
	}{
		{"differences", "(<= x 4) (<= (- y x) 3)", "(- x (* 2 y))", 10},
		{"a total", "(<= x 4) (<= y 3) (<= v (+ x (* 2 y)))", "(- v)", 10},
		{"a total with an equation", "(<= x 4) (<= y 3) (<= v (+ x (* 2 y))) (>= v (+ x (* 2 y)))", "(- v)", 10},
		{"a kink between two integers", "(>= v (* -3 x)) (>= v (- (* 2 x) 12))", "v", 6},
		{"a convex cost with a limit against it", "(>= v (* 3 x)) (>= v (- (* 2 x) 4)) (<= v (+ (* 4 x) 10))", "v", 18},
		{"a length with two ends", "(>= v (- a s 2)) (>= v (- b s 5)) (>= a 0) (>= b 0) (<= s 4)", "v", 6},
	} {
		t.Run(c.shape, func(t *testing.T) {
			p := newProblem(t, c.text, c.goal)
			gain, isModel := p.solve(t, false)
			assert.Equal(t, num.Of(c.gain), gain)
			assert.True(t, isModel)
			assert.True(t, p.Exact)
		})
	}
}

// The greatest gain is 3 + 2 × 2 + 1.
func TestAnotherRowIsDroppedForABoundAndPinnedForAModel(t *testing.T) {
	for relax, want := range map[bool]int64{true: 10, false: 1} {
		p := newProblem(t, "(<= x 3) (<= y 3) (<= z 1) (<= (+ (* 2 x) (* 3 y)) 12)", "(- 0 x (* 2 y) z)")
		gain, isModel := p.solve(t, relax)
		assert.Equal(t, num.Of(want), gain)
		assert.Equal(t, !relax, isModel)
		assert.False(t, p.Exact)
	}
}

func TestFailures(t *testing.T) {
	for _, c := range []struct {
		text, goal string
		want       error
	}{
		{"(<= x y)", "(+ x y)", graph.ErrUnbounded},
		{"(>= v (* 3 x)) (>= v (- (* 2 x) 4))", "v", graph.ErrUnbounded},
		{"(<= x 2199023255552)", "(- x)", graph.ErrTooWide},
		{"(<= x 1) (<= y 1)", "(- 0 x (* 2097152 y))", graph.ErrTooWide},
		// Each number is within the limits, but not their product: first a cost, and then a value.
		{"(<= u (* 1048576 v)) (<= v (* 1048576 w)) (<= w (* 1048576 x)) (<= x 1)", "(- u)", graph.ErrTooWide},
		{"(<= v (* 1048576 x)) (<= x 1099511627776)", "(- v)", graph.ErrTooWide},
	} {
		_, err := newProblem(t, c.text, c.goal).Solve(t.Context(), false)
		assert.ErrorIs(t, err, c.want, c.text)
	}
}

func TestItStopsWithItsContext(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	_, err := newProblem(t, "(<= x 4)", "(- x)").Solve(ctx, false)
	assert.ErrorIs(t, err, context.Canceled)
}
