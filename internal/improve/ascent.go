package improve

import (
	"context"

	"github.com/idlsmt/idlsmt/internal/base/num"
)

// ascent raises the floor from that of a relaxation by refuting trial bounds: first
// by propagation alone and bisection, and then by short searches just above the floor.
type ascent struct {
	*descent
	propagated bool
	step       int64  // how far above the floor the next trial is
	patience   uint64 // conflicts
}

const boundShare = 0.3

func (a *ascent) turn(ctx context.Context, j *job) (sat, over bool, err error) {
	if !a.relaxed {
		if least := a.relax(ctx, a.premises()).minimum(a.Term); least != nil {
			a.raiseFloor(*least)
		}
		a.relaxed = ctx.Err() == nil
	}
	if !a.propagated {
		a.propagated, a.patience = true, easyConflicts
		return false, false, a.bisect(ctx)
	}
	if a.floor == nil {
		a.propagated, j.extra = false, uint64(j.used) // a better model may give propagation more to work with
		return false, false, nil
	}
	trial := a.floor.Add(a.slope.Mul(num.Of(a.step)))
	if trial.Cmp(a.below(1)) >= 0 { // that is the descent's own question
		a.step, j.extra = a.step/2, uint64(j.used/8)
		return false, false, nil
	}
	const mostPatience = 5000
	switch sat, err = a.Check(ctx, a.query(a.atMost(trial)).Within(a.patience)); {
	case sat:
	case err == nil:
		a.refuted(trial)
		a.step = min(2*a.step+1, maxStride)
	case a.step == 0:
		a.patience = min(a.patience+a.patience/2, mostPatience)
	default:
		a.step /= 2
	}
	return sat, false, err
}

func (a *ascent) refuted(trial num.Int) {
	a.Assert(a.atMost(trial).Not(), false)
	a.raiseFloor(trial.Add(a.slope))
}

// bisect goes down from the model in growing steps until a bound is refuted, and then halves the gap.
func (a *ascent) bisect(ctx context.Context) error {
	open, drop := a.value(), a.slope
	for a.floor == nil || a.floor.Cmp(open) < 0 {
		trial := open.Sub(drop)
		if drop = drop.Mul(num.Of(4)); a.floor != nil {
			trial = a.floor.Add(open.Sub(*a.floor).Div(a.slope.Add(a.slope)).Mul(a.slope))
		} else if drop.Cmp(a.value().Abs().Add(a.slope.Mul(num.Of(1<<10))).Mul(num.Of(64))) > 0 {
			return nil // wider constants would outgrow the search
		}
		refuted, err := a.Refutes(ctx, a.query(a.atMost(trial)))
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
