// Package jobtest runs any set of jobs, for their tests.
package jobtest

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/idlsmt/idlsmt/internal/engine"
	"github.com/idlsmt/idlsmt/internal/improve"
	"github.com/idlsmt/idlsmt/internal/improve/descent"
	"github.com/idlsmt/idlsmt/internal/plan"
	"github.com/idlsmt/idlsmt/internal/plan/technique"
	"github.com/idlsmt/idlsmt/internal/term"
	"github.com/idlsmt/idlsmt/internal/term/termtest"
)

// Engine returns one for the default mode that has the formulas of a text, and a limit on its conflicts.
func Engine(b *termtest.Builder, text string, conflicts uint64) *engine.Engine {
	e := engine.New(b.Store, plan.Config{Techniques: technique.Except(nil), Threads: 1})
	e.Assert(b.Formula(text), false)
	e.Conflicts = conflicts
	return e
}

// AtOnce returns a Kind whose job for a first model does not wait for the search.
func AtOnce(kind improve.Kind) improve.Kind {
	forModel := kind.ForModel
	kind.ForModel = func(task improve.Task) *improve.Job {
		job := forModel(task)
		if job != nil {
			job.Wait = 0
		}
		return job
	}
	return kind
}

// Minimize has some jobs take turns with the descent. It returns the best value, the lower bound, and the counters.
func Minimize(t *testing.T, text, goal string, conflicts uint64, jobs ...improve.Kind) (best, bound float64, counts map[string]uint64) {
	t.Helper()
	b := termtest.New(t)
	e := Engine(b, text, conflicts)
	optima, hasModel, _ := append(improve.Table(jobs), descent.Kind).Minimize(t.Context(), e, improve.Request{Goals: []improve.Goal{{Term: b.Integer(goal)}}})
	require.True(t, hasModel && optima[0].Lower != nil && e.Model().Holds(b.Formula(text)))
	return optima[0].Upper.Float(), optima[0].Lower.Float(), e.Counts()
}

// Shop returns a job shop in which s3_0 is the first start of job 3, and all are over by "end".
// The format makes the end of a task from its start and a number from 1 to 30.
func Shop(jobs, machines int, format string) (text string) {
	r, onMachine := rand.New(rand.NewPCG(1, 1)), make([][][2]string, machines)
	for job := range jobs {
		ready := "0"
		for step, m := range r.Perm(machines) {
			start := fmt.Sprintf("s%d_%d", job, step)
			end := fmt.Sprintf(format, start, 1+r.IntN(30))
			for _, other := range onMachine[m] {
				text += fmt.Sprintf("(or (<= %s %s) (<= %s %s))", end, other[0], other[1], start)
			}
			text += fmt.Sprintf("(<= %s %s) (<= %s end)", ready, start, end)
			onMachine[m], ready = append(onMachine[m], [2]string{start, end}), end
		}
	}
	return text
}

// Project returns a resource for so many cycles of five tasks, and the text of their lags. Each cycle
// has to be done within the given span, and all tasks by "end".
func Project(b *termtest.Builder, cycles int, span int64) (resource term.Ref, text string) {
	r, limited := rand.New(rand.NewPCG(1, 1)), term.Limited{Capacity: 4}
	for i := range 5 * cycles {
		name, first, duration := fmt.Sprint("s", i), i-i%5, 2+r.Int64N(4)
		text += fmt.Sprintf("(<= 0 %s 9999) (<= (+ %[1]s %d) end) (<= s%d %[1]s) (<= (+ %[1]s %[2]d) (+ s%[3]d %d))", name, duration, first, span)
		start := b.Integer(name)
		limited.Tasks = append(limited.Tasks, term.Task{Start: start, End: term.Int{Plus: start.Plus, K: duration}, Demand: 1 + r.Int64N(2), Present: term.True})
	}
	return b.NewResource(limited), text
}
