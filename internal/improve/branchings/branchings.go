// Package branchings has the complete search follow the user's strategy for a share of its time.
// What the search learns there serves its other turns too.
package branchings

import (
	"context"

	"github.com/idlsmt/idlsmt/internal/improve"
	"github.com/idlsmt/idlsmt/internal/plan/technique"
)

// Kind describes the job. It has the first turn, since a strategy is mostly written to find a model at once.
var Kind = improve.Kind{Technique: technique.Branchings, UsesSearch: true, ForModel: forModel, ForObjective: forObjective}

// share is below that of the search by activities, which is mostly the better one for a proof.
const share = 0.5

func forModel(t improve.Task) *improve.Job {
	if len(t.Strategy()) == 0 {
		return nil
	}
	return &improve.Job{Floor: share, Turn: func(ctx context.Context, budget uint64) (improve.Report, error) {
		return improve.Report{Outcome: t.Lead(ctx, budget)}, nil
	}}
}

func forObjective(o *improve.Objective) *improve.Job {
	if len(o.Strategy()) == 0 {
		return nil
	}
	return &improve.Job{Floor: share, Wait: o.Pass(), Turn: func(ctx context.Context, budget uint64) (improve.Report, error) {
		q := o.Query().Within(o.ConflictsFor(budget))
		q.Leads = true
		sat, err := o.Check(ctx, q)
		return improve.Report{Outcome: improve.OutcomeOf(sat, err, true)}, err
	}}
}
