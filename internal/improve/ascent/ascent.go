// Package ascent raises the lower bound from that of a relaxation by refuting trial bounds:
// first by propagation alone and bisection, and then by short searches just above the bound.
package ascent

import (
	"context"

	"github.com/idlsmt/idlsmt/internal/base/num"
	"github.com/idlsmt/idlsmt/internal/improve"
	"github.com/idlsmt/idlsmt/internal/improve/relaxation"
	"github.com/idlsmt/idlsmt/internal/plan/technique"
)

// Kind describes the job. A relaxation often closes the gap at once, so it waits for little.
var Kind = improve.Kind{Technique: technique.Define("lower-bounds"), ForObjective: func(o *improve.Objective) *improve.Job {
	return &improve.Job{Turn: (&ascent{Objective: o, limit: fewestConflicts}).turn, Floor: share, Wait: improve.HeadStart / 10}
}}

const (
	// What it learns serves the proof of the optimum too, so it gets more time than a heuristic.
	share = 0.3
	// A trial gets more conflicts once even the least step is too hard, up to what the descent takes at a time.
	fewestConflicts, mostConflicts = 100, 5000
	// With a longer step, the trial could outgrow machine words.
	maxStep = 1 << 40
)

type ascent struct {
	*improve.Objective
	relaxed, propagated bool
	step                int64  // how far above the bound the next trial is
	limit               uint64 // conflicts
}

func (a *ascent) turn(ctx context.Context, budget uint64) (improve.Report, error) {
	if !a.relaxed {
		if least := relaxation.New(ctx, a.Store(), a.Model(), a.Constraints()).Minimum(a.Term); least != nil {
			a.RaiseBound(*least)
		}
		a.relaxed = true
	}
	if !a.propagated {
		a.propagated = true
		return improve.Report{}, a.bisect(ctx)
	}
	// With nothing to try, it lets its turn pass. A better model may give propagation more to work with.
	if a.Bound == nil {
		a.propagated = false
		return improve.Report{Work: budget}, nil
	}
	trial := a.Bound.Add(a.Step.Mul(num.Of(a.step)))
	if trial.Cmp(a.Below(1)) >= 0 { // that is the descent's own question
		a.step /= 2
		return improve.Report{Work: budget}, nil
	}
	sat, err := a.Check(ctx, a.Query(a.AtMost(trial)).Within(a.limit))
	switch {
	case sat:
	case err == nil:
		a.refuted(trial)
		a.step = min(2*a.step+1, maxStep)
	case a.step == 0:
		a.limit = min(a.limit+a.limit/2, mostConflicts)
	default:
		a.step /= 2
	}
	return improve.Report{Outcome: improve.OutcomeOf(sat, err, false)}, err
}

func (a *ascent) refuted(trial num.Int) {
	a.Assert(a.AtMost(trial).Not(), false)
	a.RaiseBound(trial.Add(a.Step))
}

// bisect goes down from the model in growing steps until a bound is refuted, and then halves the gap.
func (a *ascent) bisect(ctx context.Context) error {
	// A drop far beyond the value's own size would outgrow machine words, and is hardly going to be refuted.
	const growth, farBeyond, leastSize = 4, 64, 1 << 10
	open, drop := a.Value(), a.Step
	deepest := a.Value().Abs().Add(a.Step.Mul(num.Of(leastSize))).Mul(num.Of(farBeyond))
	for a.Bound == nil || a.Bound.Cmp(open) < 0 {
		trial := open.Sub(drop)
		drop = drop.Mul(num.Of(growth))
		if a.Bound != nil {
			trial = a.Bound.Add(open.Sub(*a.Bound).Div(a.Step.Add(a.Step)).Mul(a.Step))
		} else if drop.Cmp(deepest) > 0 {
			return nil
		}
		refuted, err := a.Refutes(ctx, a.Query(a.AtMost(trial)))
		switch {
		case err != nil:
			return err
		case refuted:
			a.refuted(trial)
		default:
			open = trial
		}
	}
	return nil
}
