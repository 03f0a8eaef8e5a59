// Package blocks builds a first schedule for a project with maximal time lags. Placing tasks one by one
// fails there, since a task can push those out of reach that are tied to it. But a cycle of lags can move as a whole.
// So each gets a schedule from a search of its own, and is then placed as one rigid block.
package blocks

import (
	"context"

	"github.com/idlsmt/idlsmt/internal/base/slab"
	"github.com/idlsmt/idlsmt/internal/improve"
	"github.com/idlsmt/idlsmt/internal/plan/technique"
	"github.com/idlsmt/idlsmt/internal/prepare/recognise"
	"github.com/idlsmt/idlsmt/internal/term"
)

// Kind describes the job.
var Kind = improve.Kind{Technique: technique.Define("blocks"), ForModel: func(t improve.Task) *improve.Job {
	if t.Part.Plan.Shop == nil {
		return nil
	}
	return &improve.Job{Turn: (&job{Task: t}).turn, Floor: share, Wait: improve.HeadStart}
}}

const (
	// Its searches are parts of what the complete search has to do, and much smaller.
	share = 8
	// toStart is the work of setting up an engine.
	toStart = 2000
)

type job struct {
	improve.Task
	project *recognise.Project
	open    []recognise.Cycle // those without a schedule, the next one last
	search  *search           // for that, or nil
	times   []int64           // by ID: within its block, until that is placed
}

func (j *job) turn(ctx context.Context, budget uint64) (report improve.Report, err error) {
	if j.project == nil && !j.start() {
		return improve.Report{Outcome: improve.Exhausted}, nil
	}
	for before := j.Work(); len(j.open) > 0; {
		cycle := &j.open[len(j.open)-1]
		if j.search == nil {
			j.search = newSearch(j.Engine, cycle)
			report.Work += toStart
		}
		sat, err := j.search.run(ctx, budget, j.times)
		switch {
		case sat:
			j.open, j.search = j.open[:len(j.open)-1], nil
		case err == nil:
			j.Count("blocks-refutations", 1)
			j.Refute(ctx, cycle.Premises)
			return improve.Report{Outcome: improve.Exhausted}, nil
		case !j.search.IsOwnLimit(err):
			return improve.Report{Outcome: improve.Exhausted}, err
		}
		if !sat || j.Work()-before+report.Work > budget {
			return report, nil
		}
	}
	report.Outcome = improve.Exhausted
	j.times = slab.Extend(j.times, j.Part.Plan.Survey.Store.Len(), 0) // a lemma may have added variables since the start
	if place(ctx, j.project, j.times) && j.Offer(ctx, j.values) {
		report.Outcome = improve.Model
	}
	return report, nil
}

// start reports whether the facts are a project with some cycles. One that has nearly all times is no easier than the whole.
func (j *job) start() bool {
	s := j.Part.Plan.Survey
	j.project = recognise.FindProject(s.Store, s.Facts)
	if j.project.Others > 0 {
		return false
	}
	j.open, j.times = j.project.Cycles(), make([]int64, s.Store.Len())
	return len(j.open) > 1 || len(j.open) == 1 && 10*len(j.open[0].Times) < 9*s.Ints
}

func (j *job) values(set func(term.ID, int64)) {
	set(term.Zero, j.times[term.Zero])
	for _, id := range j.Part.Plan.Survey.Variables {
		set(id, j.times[id])
	}
}
