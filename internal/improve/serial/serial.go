// Package serial shortens a project by generating whole schedules, task by task and without inference.
// That takes some milliseconds for a thousand tasks, where the complete search takes most of a second.
package serial

import (
	"context"
	"slices"

	"github.com/idlsmt/idlsmt/internal/engine"
	"github.com/idlsmt/idlsmt/internal/improve"
	"github.com/idlsmt/idlsmt/internal/plan/technique"
	"github.com/idlsmt/idlsmt/internal/prepare/recognise"
	"github.com/idlsmt/idlsmt/internal/term"
)

// Kind describes the job.
var Kind = improve.Kind{Technique: technique.Define("serial"), ForObjective: func(o *improve.Objective) *improve.Job {
	if len(o.Store().Resources()) == 0 {
		return nil
	}
	return &improve.Job{Turn: (&job{Objective: o}).turn, Heuristic: true, Wait: improve.HeadStart}
}}

// A look at a lag takes about this share of the time of a propagation.
const lagsPerWork = 12

// maxTime keeps the keys of the search far from overflow.
const maxTime = 1 << 48

type job struct {
	*improve.Objective
	part    *engine.Part
	project *recognise.Project // of that
	search  *search
	models  int // when the search last looked
}

func (j *job) turn(ctx context.Context, budget uint64) (report improve.Report, err error) {
	part, bound, err := j.Shop(ctx)
	if part == nil || err != nil {
		return improve.Report{Outcome: improve.Exhausted}, err
	}
	deadline, isAtom := part.Plan.Survey.Store.Literal(bound)
	if !isAtom || part.Plan.Exact || !j.catchUp(part, deadline) {
		return improve.Report{Outcome: improve.Exhausted}, nil
	}
	s, before := j.search, j.search.work()
	for report.Work < budget && ctx.Err() == nil {
		s.step()
		report.Work = (s.work() - before) / lagsPerWork
	}
	switch {
	case s.makespan() > deadline.K:
	case !j.project.KeepsChoices(s.timeOf):
		report.Outcome = improve.Exhausted
	case j.Offer(ctx, part, j.Query(), j.values):
		report.Outcome = improve.Model
	default:
		report.Outcome = improve.Exhausted
	}
	return report, nil
}

// catchUp takes the latest plan and model of the main search. It reports whether they are a project and its schedule.
func (j *job) catchUp(part *engine.Part, deadline term.Difference) bool {
	if part == j.part && j.models == j.Models {
		return true
	}
	survey := part.Plan.Survey
	if part != j.part {
		j.part, j.project, j.search = part, recognise.FindProject(survey.Store, survey.Facts), nil
		j.project.Lags = slices.DeleteFunc(j.project.Lags, func(l recognise.Lag) bool { return l.From == deadline.X && l.To == deadline.Y })
	}
	if j.project.Others > 0 || len(j.project.Resources) == 0 {
		return false
	}
	values := j.ValuesIn(part)
	timeOf := func(id term.ID) int64 { return values[id] - values[deadline.Y] }
	if j.search == nil {
		ids := slices.Sorted(slices.Values(append([]term.ID{term.Zero}, survey.Variables...)))
		isFar := func(id term.ID) bool { return max(timeOf(id), -timeOf(id)) > maxTime }
		// The schedule also shows that the lags have no positive cycle.
		if !slices.Contains(ids, deadline.X) || !slices.Contains(ids, deadline.Y) || slices.ContainsFunc(ids, isFar) || !j.project.KeepsLags(timeOf) {
			return false
		}
		j.search = newSearch(j.project, ids, deadline.Y, deadline.X, j.Seed())
	}
	for n, id := range j.search.ids {
		j.search.current[n] = timeOf(id)
	}
	j.models = j.Models
	return true
}

func (j *job) values(set func(term.ID, int64)) {
	for n, id := range j.search.ids {
		set(id, j.search.current[n])
	}
}
