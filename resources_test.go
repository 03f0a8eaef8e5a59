package idlsmt_test

import (
	"context"
	"fmt"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/idlsmt/idlsmt"
)

func ExampleSolver_Cumulative() {
	s, _ := idlsmt.New(idlsmt.Options{})
	makespan := s.IntVar()
	var tasks []idlsmt.Task
	for _, job := range []struct{ hours, workers int64 }{{4, 2}, {3, 1}, {2, 1}, {2, 3}} {
		task := idlsmt.Task{Start: s.IntVar(), Duration: s.Int(job.hours), Demand: job.workers}
		_ = s.Assert(s.Ge(task.Start, s.Int(0)), s.Le(s.Add(task.Start, task.Duration), makespan))
		tasks = append(tasks, task)
	}
	_ = s.Assert(s.Cumulative(3, tasks...))
	_ = s.Minimize(makespan)
	status, _ := s.Check(context.Background())
	best, _ := s.Value(makespan)
	fmt.Println(status, best)
	// Output: sat 7
}

func TestAResourceCannotBeDenied(t *testing.T) {
	s := newSolver()
	tasks := []idlsmt.Task{{Start: s.IntVar(), Duration: s.Int(2)}, {Start: s.IntVar(), Duration: s.Int(2)}}
	machine, b := s.NoOverlap(tasks...), s.BoolVar()
	for _, denied := range []idlsmt.Term{
		s.Not(machine), s.Implies(machine, b), s.Eq(b, machine), s.Le(s.Ite(machine, s.Int(1), s.Int(0)), s.IntVar()),
		s.NoOverlap(idlsmt.Task{Start: s.IntVar(), Duration: s.Int(1), Present: machine}),
		s.Cumulative(1, idlsmt.Task{Start: s.IntVar(), Duration: s.Int(1), Demand: -1}), s.NoOverlap(idlsmt.Task{Start: s.RealVar(), Duration: s.Int(1)}),
	} {
		require.ErrorIs(t, s.Assert(denied), idlsmt.ErrSort)
	}
	require.ErrorIs(t, s.AssertSoft(machine, s.Int(1), ""), idlsmt.ErrSort)
	require.ErrorIs(t, s.Assert(s.Cumulative(1, idlsmt.Task{Start: s.IntVar(), Duration: s.Int(1), Demand: 1 << 40})), idlsmt.ErrTooLarge)
	require.NoError(t, s.Assert(s.Ite(b, machine, s.Not(s.Not(machine))), s.Eq(tasks[0].Start, tasks[1].Start)))
	assert.Equal(t, idlsmt.Unsat, verdict(t, s))
}

func TestTasksWithoutAHorizonAreRefuted(t *testing.T) {
	for _, mode := range modes {
		s := solverWith(t, idlsmt.Options{Mode: mode})
		var tasks []idlsmt.Task
		for range 3 {
			tasks = append(tasks, idlsmt.Task{Start: s.IntVar(), Duration: s.Int(10), Demand: 1})
			require.NoError(t, s.Assert(s.Le(s.Abs(s.Sub(tasks[len(tasks)-1].Start, tasks[0].Start)), s.Int(4))))
		}
		require.NoError(t, s.Assert(s.Cumulative(2, tasks...), s.Le(s.Int(0), s.IntVar())))
		assert.Equal(t, idlsmt.Unsat, verdict(t, s), mode)
	}
}
