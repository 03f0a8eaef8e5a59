package blocks_test

import (
	"context"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/idlsmt/idlsmt/internal/engine"
	"github.com/idlsmt/idlsmt/internal/improve"
	"github.com/idlsmt/idlsmt/internal/improve/blocks"
	"github.com/idlsmt/idlsmt/internal/improve/jobtest"
	"github.com/idlsmt/idlsmt/internal/plan"
	"github.com/idlsmt/idlsmt/internal/plan/technique"
	"github.com/idlsmt/idlsmt/internal/term/termtest"
)

func check(t *testing.T, cycles int, span int64) (bool, map[string]uint64) {
	t.Helper()
	b := termtest.New(t)
	resource, lags := jobtest.Project(b, cycles, span)
	e := jobtest.Engine(b, lags, 20_000)
	e.Configure(plan.Config{Techniques: technique.Except([]string{"dispatch"}), Threads: 1})
	e.Assert(resource, false)
	sat, err := improve.Table{jobtest.AtOnce(blocks.Kind)}.Check(t.Context(), e, engine.Query{})
	require.NoError(t, err)
	return sat, e.Counts()
}

func TestTightCyclesGetASchedule(t *testing.T) {
	sat, counts := check(t, 4, 13)
	assert.True(t, sat)
	assert.Positive(t, counts["blocks-gains"])
}

// No two tasks exclude each other, so only a search shows that some cycle has too much work for its span.
func TestACycleWithoutAScheduleEndsTheCheck(t *testing.T) {
	sat, counts := check(t, 40, 9)
	assert.False(t, sat)
	assert.Positive(t, counts["blocks-refutations"])
}

// A lemma about a function can bring its arguments into the Store of the plan between two turns.
func TestTheStoreGainsAVariableBetweenTurns(t *testing.T) {
	b := termtest.New(t)
	resource, lags := jobtest.Project(b, 4, 13)
	e := jobtest.Engine(b, lags, 20_000)
	e.Configure(plan.Config{Techniques: technique.Except([]string{"dispatch"}), Threads: 1})
	e.Assert(resource, false)
	var outcome improve.Outcome
	kind := blocks.Kind
	kind.ForModel = func(task improve.Task) *improve.Job {
		job := blocks.Kind.ForModel(task)
		return &improve.Job{Floor: job.Floor, Turn: func(ctx context.Context, _ uint64) (report improve.Report, err error) {
			for err == nil && report.Outcome == improve.Open {
				report, err = job.Turn(ctx, 1)
				task.Part.Plan.Survey.Store.NewInt()
			}
			outcome = report.Outcome
			return report, err
		}}
	}
	_, err := improve.Table{kind}.Check(t.Context(), e, engine.Query{})
	require.NoError(t, err)
	assert.Equal(t, improve.Model, outcome)
}
