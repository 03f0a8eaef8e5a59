// Package relaxed is branch and bound: the complete search with the linear relaxation at each node, for a share of
// its time. That share follows how many of the conflicts only the relaxation finds. What the search learns serves its other turns too.
package relaxed

import (
	"context"
	"math/bits"

	"github.com/idlsmt/idlsmt/internal/engine"
	"github.com/idlsmt/idlsmt/internal/improve"
	"github.com/idlsmt/idlsmt/internal/plan/technique"
)

// Kind describes the job.
var Kind = improve.Kind{Technique: technique.Relaxation, UsesSearch: true, ForModel: forModel, ForObjective: forObjective}

func forModel(t improve.Task) *improve.Job {
	if !t.Part.Plan.Encoding.KeepClauses {
		return nil
	}
	job, p := &improve.Job{Wait: improve.HeadStart + uint64(t.Store().Len())}, new(engine.Pacer)
	job.Turn = func(ctx context.Context, budget uint64) (report improve.Report, err error) {
		p.Turn(t.Engine, budget, func(conflicts, work uint64) { report.Outcome = t.Relax(ctx, conflicts, work) })
		job.Floor = p.Share()
		return report, nil
	}
	return job
}

func forObjective(o *improve.Objective) *improve.Job {
	if !o.Store().HasSums() {
		return nil
	}
	job, p := &improve.Job{Wait: o.Pass() + improve.HeadStart/10}, new(engine.Pacer)
	job.Turn = func(ctx context.Context, budget uint64) (report improve.Report, err error) {
		p.Turn(o.Engine, budget, func(conflicts, work uint64) {
			q := o.Query(o.AtMost(o.Below(1))).Within(conflicts)
			q.Relaxes = work
			var sat bool
			sat, err = o.Check(ctx, q)
			report.Outcome = improve.OutcomeOf(sat, err, true)
		})
		job.Floor = p.Share()
		if report.Outcome == improve.Open && o.IsOwnLimit(err) && bits.OnesCount(p.Turns) == 1 {
			err = o.Bisect(ctx, budget/8)
		}
		return report, err
	}
	return job
}
