// Package ranking looks for a better schedule by changing the order in which jobs are dispatched. It serves
// objectives that have no critical path, such as tardiness, and gives up once one of its schedules violates an assertion.
package ranking

import (
	"context"

	"github.com/idlsmt/idlsmt/internal/base/num"
	"github.com/idlsmt/idlsmt/internal/engine"
	"github.com/idlsmt/idlsmt/internal/improve"
	"github.com/idlsmt/idlsmt/internal/improve/shop"
	"github.com/idlsmt/idlsmt/internal/plan/technique"
	"github.com/idlsmt/idlsmt/internal/term"
)

// Kind describes the job.
var Kind = improve.Kind{Technique: technique.Define("ranking"), ForObjective: func(o *improve.Objective) *improve.Job {
	return &improve.Job{Turn: (&job{Objective: o}).turn, Heuristic: true}
}}

type job struct {
	*improve.Objective
	part    *engine.Part
	ranking *shop.Ranking // of that, or nil
}

func (j *job) turn(ctx context.Context, budget uint64) (improve.Report, error) {
	part, bound, err := j.Shop(ctx)
	if part != j.part && err == nil {
		j.part, j.ranking = part, nil
		if part != nil && shop.Under(part.Plan.Shop, bound) == nil {
			j.ranking = shop.Recognise(part.Plan.Shop, nil).Rank(j.Seed())
		}
	}
	if j.ranking == nil || err != nil {
		return improve.Report{Outcome: improve.Exhausted}, err
	}
	j.ranking.Run(ctx, budget, func(values func(func(term.ID, int64))) num.Int { return j.Evaluate(part, values, j.Term) })
	report := improve.Report{Work: budget}
	switch {
	case j.ranking.Cost == nil || j.ranking.Cost.Cmp(j.Value()) >= 0:
	case j.Offer(ctx, part, j.Query(), j.ranking.Values):
		report.Outcome = improve.Model
	default:
		report.Outcome = improve.Exhausted
	}
	return report, nil
}
