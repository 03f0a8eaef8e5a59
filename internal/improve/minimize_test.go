package improve_test

import (
	"context"
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/idlsmt/idlsmt/internal/base/num"
	"github.com/idlsmt/idlsmt/internal/engine"
	"github.com/idlsmt/idlsmt/internal/improve"
	"github.com/idlsmt/idlsmt/internal/improve/descent"
	"github.com/idlsmt/idlsmt/internal/improve/jobs"
	"github.com/idlsmt/idlsmt/internal/improve/jobtest"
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
	optima, _, err := jobs.All.Minimize(t.Context(), e, improve.Request{Goals: goals})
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

func TestManyGoalsAreSettledInBatches(t *testing.T) {
	b, text := termtest.New(t), ""
	var goals []improve.Goal
	for i := range 40 {
		text += fmt.Sprintf("(<= %d x%[1]d) (or (< x%[1]d 50) p)", i)
		goals = append(goals, improve.Goal{Term: b.Integer(fmt.Sprint("x", i))})
	}
	e := jobtest.Engine(b, text, 0)
	optima, _, err := jobs.All.Minimize(t.Context(), e, improve.Request{Goals: goals, Box: true})
	require.NoError(t, err)
	for i, o := range optima {
		assert.Equal(t, num.Of(int64(i)), *o.Upper)
	}
	assert.Positive(t, e.Counts()["batched-objectives"])
}

func TestALimitLeavesABoundWithoutAModel(t *testing.T) {
	b := termtest.New(t)
	e := jobtest.Engine(b, jobtest.Shop(10, 10, "(+ %s %d)")+"(<= end 255)", 1)
	optima, hasModel, err := improve.Table{descent.Kind}.Minimize(t.Context(), e, improve.Request{Goals: []improve.Goal{{Term: b.Integer("end")}}})
	require.Error(t, err)
	assert.False(t, hasModel)
	assert.Positive(t, optima[0].Lower.Sign())
}

// stepper is a job that lowers x by so much a turn, for a fixed amount of work.
func stepper(b *termtest.Builder, step func(turn int) int64, turns *int) improve.Kind {
	return improve.Kind{ForObjective: func(o *improve.Objective) *improve.Job {
		return &improve.Job{Turn: func(ctx context.Context, _ uint64) (improve.Report, error) {
			*turns++
			if step(*turns) == 0 {
				return improve.Report{Work: 10_000}, nil
			}
			sat, err := o.Check(ctx, o.Query(b.Formula(fmt.Sprintf("(= x %v)", o.Below(step(*turns))))))
			return improve.Report{Outcome: improve.OutcomeOf(sat, err, false), Work: 10_000}, err
		}}
	}}
}

func TestTimeGoesToTheJobThatHasLatelyGained(t *testing.T) {
	shares := func(first, second func(turn int) int64) (turns [2]int) {
		b, text := termtest.New(t), "(or"
		for value := range 3000 {
			text += fmt.Sprintf(" (= x %d)", value)
		}
		e := jobtest.Engine(b, text+")", 0)
		e.Hints = b.Formulas("(= x 2999)")
		sat, _ := e.Check(t.Context(), engine.Query{Purpose: engine.FirstModel})
		require.True(t, sat)
		_, _, err := improve.Table{stepper(b, first, &turns[0]), stepper(b, second, &turns[1])}.Improve(t.Context(), e, improve.Goal{Term: b.Integer("x")}, 4_000_000)
		require.NoError(t, err)
		return turns
	}
	always := func(step int64) func(int) int64 { return func(int) int64 { return step } }
	turns := shares(always(0), always(1))
	assert.Greater(t, turns[1], 10*turns[0])
	assert.Greater(t, turns[0], 2, "no job starves")
	turns = shares(always(8), always(1))
	assert.Greater(t, turns[0], 2*turns[1], "larger gains count for more")
	turns = shares(func(turn int) int64 { return int64(100 * max(0, 3-turn)) }, always(1))
	assert.Greater(t, turns[1], 2*turns[0], "early gains fade")
}

func TestABoundIsRoundedToAValueOfTheGoal(t *testing.T) {
	b := termtest.New(t)
	e := jobtest.Engine(b, "(or (= x 9) (= x 2))", 0)
	e.Hints = b.Formulas("(= x 9)")
	var bounds []string
	raiser := improve.Kind{ForObjective: func(o *improve.Objective) *improve.Job {
		for _, bound := range []int64{-5, -3, 2, 7, 99} {
			o.RaiseBound(num.Of(bound))
			bounds = append(bounds, o.Bound.String())
		}
		return nil
	}}
	_, _, err := improve.Table{raiser}.Minimize(t.Context(), e, improve.Request{Goals: []improve.Goal{{Term: b.Integer("(+ x x x 1)")}}})
	require.NoError(t, err)
	assert.Equal(t, []string{"-5", "-2", "4", "7", "28"}, bounds)
}
