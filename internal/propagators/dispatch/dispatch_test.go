package dispatch_test

import (
	"fmt"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/idlsmt/idlsmt/internal/plan"
	"github.com/idlsmt/idlsmt/internal/plan/technique"
	"github.com/idlsmt/idlsmt/internal/prepare/recognise"
	"github.com/idlsmt/idlsmt/internal/propagators"
	"github.com/idlsmt/idlsmt/internal/propagators/difference"
	"github.com/idlsmt/idlsmt/internal/propagators/dispatch"
	"github.com/idlsmt/idlsmt/internal/propagators/searchtest"
	"github.com/idlsmt/idlsmt/internal/term"
	"github.com/idlsmt/idlsmt/internal/term/termtest"
)

func dispatched(t *testing.T, deadline int, stock bool) (*propagators.Search, error) {
	t.Helper()
	b, text := termtest.New(t), ""
	resource := term.Limited{Capacity: 3}
	for i := range 300 {
		start := fmt.Sprint("s", i)
		task := term.Task{Start: b.Integer(start), End: b.Integer("(+ " + start + " 2)"), Demand: int64(1 + i%2), Present: term.True}
		task.Endless = stock && i%2 == 0
		if stock && i%2 == 1 {
			task.Start, task.Demand = term.Int{}, 1
			resource.Capacity++
		}
		resource.Tasks = append(resource.Tasks, task)
		text += fmt.Sprintf("(<= %d %s) (<= %[2]s %d)", i%7, start, deadline)
	}
	facts := append(b.Facts(text), term.Fact{Formula: b.NewResource(resource)})
	var feedback plan.Feedback
	require.True(t, feedback.Preparation(searchtest.Auto, b.Store, false).KeepResources)
	table := propagators.Table{difference.Kind, dispatch.Kind}
	s, err := table.NewSearch(t.Context(), table.Plan(t.Context(), searchtest.Auto, recognise.Problem{Store: b.Store, Ledger: &b.Ledger, Facts: facts, Horizon: 1}, feedback))
	require.NoError(t, err)
	require.NoError(t, s.Load(t.Context()))
	sat, err := s.Solve(t.Context(), 1000, nil)
	if sat {
		m := term.NewModel(b.Store)
		m.Clear()
		s.ReadModel(m)
		assert.True(t, termtest.Satisfies(m, facts))
	}
	return s, err
}

func TestPlacesLooseTasksWithoutAConflict(t *testing.T) {
	for _, stock := range []bool{false, true} {
		s, err := dispatched(t, 1000, stock)
		require.NoError(t, err)
		assert.Zero(t, s.Sat.Stats().Conflicts)
	}
}

func TestGivesWayOnTightOnes(t *testing.T) {
	_, err := dispatched(t, 100, false)
	assert.Equal(t, technique.UnfitError(technique.Dispatch), err)
}
