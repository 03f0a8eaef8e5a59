//go:build !checked && !race

package idlsmt_test

import (
	"bytes"
	"math/rand/v2"
	"regexp"
	"slices"
	"strconv"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/idlsmt/idlsmt"
	"github.com/idlsmt/idlsmt/benchmarks"
	"github.com/idlsmt/idlsmt/smtlib"
)

func TestDeepBackjumpsTakeLinearWork(t *testing.T) {
	const atoms = 200_000
	var problem bytes.Buffer
	require.NoError(t, benchmarks.Generate(&problem, "sparse", map[string]int{"atoms": atoms}))
	in, err := smtlib.New(smtlib.Config{})
	require.NoError(t, err)
	require.NoError(t, in.Run(t.Context(), &problem))
	decisions, err := strconv.Atoi(regexp.MustCompile(`:decisions (\d+)`).FindStringSubmatch(in.Statistics())[1])
	require.NoError(t, err)
	assert.Less(t, decisions, atoms, "there is a Boolean for every four atoms")
}

// The busiest machine of a wide shop gives its optimum, and the pairs would be nine million.
func TestALargeShopTakesLinearWork(t *testing.T) {
	const jobs = 2500
	s, r := newSolver(), rand.New(rand.NewPCG(1, 1))
	var machines [3][]idlsmt.Task
	end := s.IntVar()
	for range jobs {
		ready := s.Int(0)
		for _, m := range r.Perm(len(machines)) {
			task := idlsmt.Task{Start: s.IntVar(), Duration: s.Int(1 + r.Int64N(50*int64(1+m)))}
			require.NoError(t, s.Assert(s.Le(ready, task.Start)))
			machines[m], ready = append(machines[m], task), s.Add(task.Start, task.Duration)
		}
		require.NoError(t, s.Assert(s.Le(ready, end)))
	}
	require.NoError(t, s.Assert(s.NoOverlap(machines[0]...), s.NoOverlap(machines[1]...), s.NoOverlap(machines[2]...)))
	require.NoError(t, s.Minimize(end))
	require.Equal(t, idlsmt.Sat, verdict(t, s))
	assert.Less(t, s.Stats().Counts["decisions"], uint64(jobs))
}

func TestALooseDeadlineDoesNotMisleadAStock(t *testing.T) {
	const jobs, steps = 60, 10
	s, r := solverWith(t, idlsmt.Options{ResourceLimit: 200}), rand.New(rand.NewPCG(1, 1))
	var events []idlsmt.Event
	for range jobs {
		ready := s.Int(r.Int64N(200))
		for range steps {
			time, i := s.IntVar(), int64(len(events))
			require.NoError(t, s.Assert(s.Le(ready, time)))
			events, ready = append(events, idlsmt.Event{Time: time, Change: (1 + i/2%5) * (1 - i%2*2)}), s.Add(time, s.Int(1+r.Int64N(20)))
		}
		require.NoError(t, s.Assert(s.Le(ready, s.Int(20*jobs*steps))))
	}
	require.NoError(t, s.Assert(s.Stock(s.Int(0), 0, 20, events...)))
	assert.Equal(t, idlsmt.Sat, verdict(t, s))
}

// Without the technique, the few conflicts leave a schedule that is nearly serial, or blind to the due dates.
func TestShopJobsServeWholeModels(t *testing.T) {
	for generator, c := range map[string]struct {
		jobs, machines int
		technique      string
	}{"durations": {20, 10, "pinning"}, "workers": {20, 5, "pinning"}, "tardiness": {30, 10, "ranking"}} {
		size := map[string]int{"jobs": c.jobs, "machines": c.machines}
		best := func(disable ...string) int {
			var problem, replies bytes.Buffer
			require.NoError(t, benchmarks.Generate(&problem, generator, size))
			in, err := smtlib.New(smtlib.Config{Options: idlsmt.Options{ResourceLimit: 1500, Disable: disable}, Stdout: &replies})
			require.NoError(t, err)
			require.NoError(t, in.Run(t.Context(), &problem))
			value, err := strconv.Atoi(regexp.MustCompile(`(\d+)[)\s]*$`).FindStringSubmatch(replies.String())[1])
			require.NoError(t, err)
			return value
		}
		assert.Less(t, 4*best(), 3*best(c.technique), generator)
	}
}

func TestASwitchDoesNotKeepAShopFromTabuSearch(t *testing.T) {
	const jobs = 300
	s := newSolver()
	on, tasks := s.BoolVar(), make([]idlsmt.Task, jobs)
	for i := range tasks {
		tasks[i] = idlsmt.Task{Start: s.IntVar(), Duration: s.Int(3)}
		require.NoError(t, s.Assert(s.Le(s.Int(0), tasks[i].Start), s.Le(tasks[i].Start, s.Int(3*jobs))))
	}
	require.NoError(t, s.Assert(on, s.Implies(on, s.NoOverlap(tasks...))))
	require.Equal(t, idlsmt.Sat, verdict(t, s))
	assert.Zero(t, s.Stats().Counts["decisions"])
}

func TestRankingServesANamedTotal(t *testing.T) {
	const jobs = 200
	s, r := solverWith(t, idlsmt.Options{ResourceLimit: 150, Disable: []string{"neighbourhoods"}}), rand.New(rand.NewPCG(1, 1))
	total, tasks, costs := s.IntVar(), make([]idlsmt.Task, jobs), make([]idlsmt.Term, jobs)
	durations := make([]int64, jobs)
	for i := range tasks {
		durations[i] = 1 + r.Int64N(20)
		tasks[i] = idlsmt.Task{Start: s.IntVar(), Duration: s.Int(durations[i])}
		require.NoError(t, s.Assert(s.Le(s.Int(0), tasks[i].Start)))
		costs[i] = tasks[i].Start
	}
	require.NoError(t, s.Assert(s.NoOverlap(tasks...), s.Eq(total, s.Add(costs...))))
	require.NoError(t, s.Minimize(total))
	_, err := s.Check(t.Context())
	require.ErrorIs(t, err, idlsmt.ErrResourceLimit)
	best, err := s.Value(total)
	require.NoError(t, err)
	var start, optimum int64 // of the shortest task first
	for _, duration := range slices.Sorted(slices.Values(durations)) {
		start, optimum = start+duration, optimum+start
	}
	assert.Less(t, best.Int64(), optimum+optimum/10)
}
