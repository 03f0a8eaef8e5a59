// Package improve looks for models, better models and lower bounds. Each way of doing that is a job:
// a package in this folder, with a line in package jobs. One scheduler shares out their time.
package improve

import (
	"context"
	"sync"

	"github.com/idlsmt/idlsmt/internal/base/build"
	"github.com/idlsmt/idlsmt/internal/plan/technique"
)

// Kind describes a job. Either function may be nil, and returns nil if the job has nothing to do.
// Each check calls them, so they leave anything slow to the first turn.
type Kind struct {
	// Technique has to be allowed, unless it is zero. It also names the job's counters.
	Technique technique.Set
	// ForModel makes the job for a check that has no model yet.
	ForModel func(Task) *Job
	// UsesSearch says that the job of ForModel sees all formulas. Others see only the facts, and stay out if there are more.
	UsesSearch bool
	// ForObjective makes the job for improving on a model.
	ForObjective func(*Objective) *Job
}

// Table is the jobs. Of two that are due at once, the first goes first.
type Table []Kind

// Job is one way to get on. Its time is counted in the units of Engine.Work, so that a run can be repeated.
type Job struct {
	// Turn does about so much work, or less. An error ends an optimisation, unless it is the Limit of the job's own query.
	Turn func(ctx context.Context, budget uint64) (Report, error)
	// Floor is its share of the time while it gains nothing. The complete search has 1. With zero, it gets a little.
	Floor float64
	// Heuristic says that it only looks for models. It then gets more time where the complete search makes little headway.
	Heuristic bool
	// OnThreads says that each thread does the work of a turn. The turns are shorter for that, or its start would take as long as on one.
	OnThreads bool
	// Wait is the work that a job with a share of 1 does before this one has its first turn.
	Wait uint64
}

// HeadStart is the work that the complete search has to itself. It is the few milliseconds within which an easy problem is done.
var HeadStart = build.Threshold[uint64](100_000, 0)

// Report is the result of a turn. The scheduler sees for itself how far the best value and the bound have moved.
type Report struct {
	Outcome Outcome
	// Work is what the turn has done outside the Engine's searches.
	Work uint64
	// Progress, before there is a model, is by how much the job has come closer to one.
	Progress float64
}

// Outcome is what a turn has come to.
type Outcome uint8

// The outcomes.
const (
	Open      Outcome = iota // the job may have more to give
	Model                    // it has found one, which the Engine has taken
	Optimal                  // it has proved that there is no better model
	Exhausted                // it wants no further turn
	LastModel                // both Model and Exhausted
)

// OutcomeOf takes the result of a check for a better model. complete says that the query left none out.
func OutcomeOf(sat bool, err error, complete bool) Outcome {
	switch {
	case sat:
		return Model
	case err == nil && complete:
		return Optimal
	}
	return Open
}

// InParallel calls run for each worker of a job, all at once.
func InParallel[T any](workers []T, run func(T)) {
	var running sync.WaitGroup
	for _, w := range workers[1:] {
		running.Go(func() { run(w) })
	}
	run(workers[0])
	running.Wait()
}
