// Package baseline gives a hard problem with stocks to the paper's SMT baseline too. A stock has no pairs, so the
// usual search learns only which times fail. The baseline has a Boolean for each order of two events, and IncImp decides those by the lags.
package baseline

import (
	"context"
	"slices"

	"github.com/idlsmt/idlsmt/internal/engine"
	"github.com/idlsmt/idlsmt/internal/improve"
	"github.com/idlsmt/idlsmt/internal/plan"
	"github.com/idlsmt/idlsmt/internal/plan/technique"
	"github.com/idlsmt/idlsmt/internal/prepare"
	"github.com/idlsmt/idlsmt/internal/term"
)

// Kind describes the job.
var Kind = improve.Kind{Technique: technique.Define("baseline"), ForModel: forModel}

const (
	// More orders than this take over a second to spell out.
	mostOrders = 1 << 19
	// The job waits until the search has had about as long as that takes.
	workPerOrder = 30
	// It is mostly the slower of the two.
	share = 0.25
)

type job struct {
	improve.Task
	orders uint64
	piece  prepare.Piece
	search *engine.Engine
	settle func()
}

func forModel(t improve.Task) *improve.Job {
	if !t.Part.Plan.Resources {
		return nil
	}
	j, hasStock := &job{Task: t}, false
	for _, r := range t.Part.Plan.Survey.Store.Resources() {
		j.orders += uint64(len(r.Tasks) * len(r.Tasks))
		hasStock = hasStock || slices.ContainsFunc(r.Tasks, func(k term.Task) bool { return k.Endless })
	}
	if !hasStock || j.orders > mostOrders {
		return nil
	}
	return &improve.Job{Turn: j.turn, Floor: share, Wait: improve.HeadStart + workPerOrder*j.orders}
}

func (j *job) turn(ctx context.Context, budget uint64) (improve.Report, error) {
	report := improve.Report{Outcome: improve.Exhausted}
	if j.search == nil {
		if err := j.start(ctx); err != nil {
			return report, err
		}
	}
	sat, err := j.search.Check(ctx, engine.Query{Limit: j.search.ConflictsFor(budget)})
	j.settle()
	switch {
	case sat && j.Offer(ctx, j.values):
		report.Outcome = improve.Model
	case !sat && err == nil:
		j.Count("baseline-refutations", 1)
		j.Refute(ctx, j.premises)
	case j.search.IsOwnLimit(err):
		report.Outcome = improve.Open
	}
	return report, nil
}

func (j *job) start(ctx context.Context) (err error) {
	survey := j.Part.Plan.Survey
	var formulas []term.Ref
	for _, f := range survey.Facts {
		formulas = append(formulas, f.Formula)
	}
	j.piece, err = prepare.NewExtractor(survey.Store).Extract(ctx, formulas, nil)
	if err != nil {
		return err
	}
	j.search, j.settle = j.Sibling(j.piece.Store)
	j.search.Configure(plan.Config{Mode: plan.SMT, IncImp: true, Seed: j.Seed(), Threads: 1})
	for i, r := range j.piece.Formulas {
		j.search.Assert(r, survey.Facts[i].Why != 0)
	}
	return nil
}

func (j *job) values(set func(term.ID, int64)) {
	for id, image := range j.piece.Variables {
		value, _ := j.search.Model().Value(term.Int{Plus: image}).Small()
		set(id, value)
	}
}

func (j *job) premises(need func(term.Why)) {
	inCore := map[term.Ref]bool{}
	for _, r := range j.search.Core() {
		inCore[r] = true
	}
	for i, f := range j.Part.Plan.Survey.Facts {
		if inCore[j.piece.Formulas[i]] {
			need(f.Why)
		}
	}
}
