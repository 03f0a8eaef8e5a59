package idlsmt_test

import (
	"context"
	"math/big"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/idlsmt/idlsmt"
)

// Edge finding pushes a past b and c, whose lags then pull them one further.
func TestEdgeFindingDoesNotCrawl(t *testing.T) {
	const unit = 1_000_000
	s := newSolver()
	var tasks []idlsmt.Term
	for _, latest := range []int64{10, 2, 2, 10} {
		task := s.IntVar()
		require.NoError(t, s.Assert(s.Ge(task, s.Int(1)), s.Le(task, s.Int(latest*unit))))
		for _, other := range tasks {
			require.NoError(t, s.Assert(s.Or(s.Ge(s.Sub(task, other), s.Int(unit)), s.Ge(s.Sub(other, task), s.Int(unit)))))
		}
		tasks = append(tasks, task)
	}
	require.NoError(t, s.Assert(s.Lt(s.Sub(tasks[0], tasks[1]), s.Int(2*unit)), s.Lt(s.Sub(tasks[0], tasks[2]), s.Int(2*unit))))
	require.Equal(t, idlsmt.Unsat, verdict(t, s))
	assert.Positive(t, s.Stats().Counts["edge-finding-bounds"])
	assert.Less(t, s.Stats().Counts["bound-changes"], uint64(10_000))
}

func TestLaterObjectiveHasNoValueWhileAnEarlierOneIsOpen(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	s := solverWith(t, idlsmt.Options{Progress: func(line string) {
		if strings.HasPrefix(line, "objective") {
			cancel()
		}
	}})
	x, y := s.IntVar(), s.IntVar()
	at := func(a, b int64) idlsmt.Term { return s.And(s.Eq(x, s.Int(a)), s.Eq(y, s.Int(b))) }
	require.NoError(t, s.Assert(s.Or(at(10, 0), at(0, 100), at(5, 50))))
	require.NoError(t, s.Minimize(x))
	require.NoError(t, s.Minimize(y))
	_, err := s.Check(ctx)
	require.ErrorIs(t, err, context.Canceled)
	optima, err := s.Optima()
	require.NoError(t, err)
	assert.NotNil(t, optima[0].Upper)
	assert.Nil(t, optima[1].Upper)
}

func TestPoppedWideConstantLeavesTheSlowPath(t *testing.T) {
	s := newSolver()
	makespan := addShop(t, s, 8)
	s.Push()
	wide := s.BigInt(new(big.Int).Lsh(big.NewInt(1), 70))
	require.NoError(t, s.Assert(s.Or(s.Le(makespan, s.Neg(wide)), s.Ge(makespan, wide))))
	require.Equal(t, idlsmt.Sat, verdict(t, s))
	require.Contains(t, s.Stats().Plan, "exact")
	require.NoError(t, s.Pop())
	require.NoError(t, s.Minimize(makespan))
	require.Equal(t, idlsmt.Sat, verdict(t, s))
	assert.Contains(t, s.Stats().Plan, "resources")
}

func TestTrackedChainTakesLinearWork(t *testing.T) {
	const n = 2000
	for _, before := range []func(s *idlsmt.Solver, a, b idlsmt.Term) idlsmt.Term{(*idlsmt.Solver).Lt, (*idlsmt.Solver).Gt} {
		s := newSolver()
		for last, i := s.IntVar(), 0; i < n; i++ {
			next := s.IntVar()
			require.NoError(t, s.AssertTracked(before(s, last, next)))
			last = next
		}
		require.Equal(t, idlsmt.Sat, verdict(t, s))
		assert.Less(t, s.Stats().Counts["edges-relaxed"], uint64(5*n))
	}
}

func TestThreadsReportOneError(t *testing.T) {
	s := solverWith(t, idlsmt.Options{Threads: 3, Mode: idlsmt.ModeSeparate, Timeout: 5_000_000})
	x, y := s.IntVar(), s.IntVar()
	require.NoError(t, s.Assert(s.Le(s.Int(0), x), s.Le(s.Int(0), y), s.Le(x, s.Int(1e14)), s.Le(y, s.Int(1e14)), s.Le(x, y), s.Lt(s.Add(y, s.Int(1)), x)))
	_, err := s.Check(t.Context())
	assert.EqualError(t, err, context.DeadlineExceeded.Error())
}

func TestTrySurvivesARecoveredPanic(t *testing.T) {
	s := newSolver()
	s.Try(func() bool {
		require.NoError(t, s.Assert(s.Lt(s.IntVar(), s.IntVar())))
		assert.Panics(t, func() { s.Try(func() bool { panic("the caller's own") }) })
		return false
	})
	assert.Equal(t, idlsmt.Sat, verdict(t, s))
}

func TestBoxWidensWithLaterAssertions(t *testing.T) {
	s := solverWith(t, idlsmt.Options{Mode: idlsmt.ModeSeparate})
	last := s.Int(0)
	for range 40 {
		next := s.IntVar()
		require.NoError(t, s.Assert(s.Ge(next, s.Add(last, s.Int(100))), s.Le(s.Int(0), next)))
		require.Equal(t, idlsmt.Sat, verdict(t, s))
		last = next
	}
}

func TestPathsBeyondAWordAreExact(t *testing.T) {
	for _, mode := range []idlsmt.Mode{idlsmt.ModeAuto, idlsmt.ModeSMT, idlsmt.ModeGlobal} {
		s := solverWith(t, idlsmt.Options{Mode: mode})
		first := s.IntVar()
		last := first
		for range 40 {
			next := s.IntVar()
			require.NoError(t, s.Assert(s.Ge(s.Sub(next, last), s.Int(1<<59))))
			last = next
		}
		require.Equal(t, idlsmt.Sat, verdict(t, s))
		assert.Equal(t, idlsmt.Unsat, verdict(t, s, s.Le(last, first)))
	}
}
