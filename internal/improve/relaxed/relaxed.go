// Package relaxed is branch and bound: the complete search with the linear relaxation at each node, for a share of its
// time. That share follows what the relaxation proves that nothing else does. What the search learns serves its other turns too.
package relaxed

import (
	"context"

	"github.com/idlsmt/idlsmt/internal/base/num"
	"github.com/idlsmt/idlsmt/internal/engine"
	"github.com/idlsmt/idlsmt/internal/improve"
	"github.com/idlsmt/idlsmt/internal/plan/technique"
	"github.com/idlsmt/idlsmt/internal/propagators"
)

// Kind describes the job.
var Kind = improve.Kind{Technique: technique.Relaxation, UsesSearch: true, ForModel: forModel, ForObjective: forObjective}

func forModel(t improve.Task) *improve.Job {
	if !t.Part.Plan.Encoding.KeepClauses {
		return nil
	}
	job, pacer := &improve.Job{Wait: improve.HeadStart + uint64(t.Store().Len())}, new(propagators.Pacer)
	job.Turn = func(ctx context.Context, budget uint64) (improve.Report, error) {
		outcome := t.Relax(ctx, pacer.Allowance(budget))
		pacer.Note(t.Relaxation())
		job.Floor = pacer.Share(0)
		return improve.Report{Outcome: outcome}, nil
	}
	return job
}

type bounder struct {
	*improve.Objective
	job   *improve.Job
	pacer propagators.Pacer
	turns int
	// The lower bound before the relaxation first raised it, and the highest that it has given.
	before, own *num.Int
}

func forObjective(o *improve.Objective) *improve.Job {
	b := &bounder{Objective: o}
	b.job = &improve.Job{Turn: b.turn, Wait: o.BeforeSums()}
	return b.job
}

// turn asks for any better model or, every other time, for one halfway to the bound. That fixes more columns by their reduced costs.
func (b *bounder) turn(ctx context.Context, budget uint64) (improve.Report, error) {
	if !b.Store().HasSums() {
		return improve.Report{Outcome: improve.Exhausted}, nil
	}
	if b.turns == 0 {
		for _, clause := range implicates(b.Store(), b.Constraints()) {
			b.Assert(clause, false)
		}
	}
	trial := b.Below(1)
	b.turns++
	if b.turns%2 == 0 && b.own != nil {
		trial = b.Bound.Add(trial.Sub(*b.Bound).Div(b.Step.Add(b.Step)).Mul(b.Step))
	}
	work := b.pacer.Allowance(budget)
	sat, err := b.Check(ctx, b.query(trial, work).Within(b.ConflictsFor(work)))
	r := b.Relaxation()
	b.pacer.Note(r)
	switch {
	case !sat && err == nil:
		b.raise(trial)
	case b.IsOwnLimit(err) && r.HasGap:
		err = b.confirm(ctx, trial, r)
	}
	b.job.Floor = b.pacer.Share(b.closed())
	return improve.Report{Outcome: improve.OutcomeOf(sat, err, false)}, err
}

func (b *bounder) query(trial num.Int, work uint64) engine.Query {
	q := b.Query(b.AtMost(trial))
	q.Relaxes = work
	return q
}

// confirm has the search prove the bound that the relaxation has estimated.
func (b *bounder) confirm(ctx context.Context, trial num.Int, r propagators.Relaxation) error {
	const rounding = 0.02
	const wayBack = 4 // to the root, which can take more pivots than the turn has had
	trial = trial.Sub(b.Step.Mul(num.Of(1 + int64(r.Gap+rounding))))
	if b.Bound != nil && trial.Cmp(*b.Bound) < 0 {
		return nil
	}
	refuted, err := b.Refutes(ctx, b.query(trial, wayBack*r.Allowed))
	if refuted {
		b.raise(trial)
	}
	return err
}

func (b *bounder) raise(refuted num.Int) {
	if b.own == nil {
		b.before = b.Bound
	}
	b.RaiseBound(refuted.Add(b.Step))
	b.own = b.Bound
}

// closed returns the part of the gap that the relaxation has closed, less what other jobs have added since.
func (b *bounder) closed() float64 {
	switch {
	case b.own == nil:
		return 0
	case b.before == nil:
		b.before = new(b.own.Sub(b.Value().Sub(*b.own)))
	}
	return b.own.Sub(*b.before).Sub(b.Bound.Sub(*b.own)).Float() / (1 + b.Value().Sub(*b.before).Float())
}
