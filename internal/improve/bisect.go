package improve

import (
	"context"

	"github.com/idlsmt/idlsmt/internal/base/num"
)

// Refuted takes a value that no better model reaches.
func (o *Objective) Refuted(trial num.Int) {
	o.Assert(o.AtMost(trial).Not(), false)
	o.RaiseBound(trial.Add(o.Step))
}

// Bisect raises the bound as far as propagation allows, with so much work for the linear relaxation in each trial.
// It goes down from the model in growing steps until a bound is refuted, and then halves the gap.
func (o *Objective) Bisect(ctx context.Context, relaxes uint64) error {
	// A drop far beyond the value's own size would outgrow machine words, and is hardly going to be refuted.
	const growth, farBeyond, leastSize = 4, 64, 1 << 10
	open, drop := o.Value(), o.Step
	deepest := o.Value().Abs().Add(o.Step.Mul(num.Of(leastSize))).Mul(num.Of(farBeyond))
	for o.Bound == nil || o.Bound.Cmp(open) < 0 {
		trial := open.Sub(drop)
		drop = drop.Mul(num.Of(growth))
		if o.Bound != nil {
			trial = o.Bound.Add(open.Sub(*o.Bound).Div(o.Step.Add(o.Step)).Mul(o.Step))
		} else if drop.Cmp(deepest) > 0 {
			return nil
		}
		q := o.Query(o.AtMost(trial))
		q.Relaxes = relaxes
		refuted, err := o.Refutes(ctx, q)
		switch {
		case err != nil:
			return err
		case refuted:
			o.Refuted(trial)
		default:
			open = trial
		}
	}
	return nil
}
