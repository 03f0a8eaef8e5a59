// Package descent is branch and bound: it asks the search for any better model, or a
// proof that there is none. While models come easily, it asks for ever more at a time.
package descent

import (
	"context"

	"github.com/idlsmt/idlsmt/internal/improve"
)

// Kind describes the job. It is the complete search, and cannot be switched off.
var Kind = improve.Kind{ForObjective: func(o *improve.Objective) *improve.Job {
	return &improve.Job{Turn: (&descent{Objective: o}).turn, Floor: 1, Wait: o.Pass()}
}}

type descent struct {
	*improve.Objective
	stride int64 // how many steps better a model to try for first
}

const (
	// While models come within so many conflicts, the stride doubles.
	easyConflicts = 100
	// A long stride is given up after so many, so that it cannot hold back better models.
	strideConflicts = 500
	// With a longer one, the bound could outgrow machine words.
	maxStride = 1 << 40
)

func (d *descent) turn(ctx context.Context, budget uint64) (improve.Report, error) {
	before := d.Spent()
	sat, err := d.leap(ctx)
	if !sat && err == nil {
		sat, err = d.Check(ctx, d.Query().Within(d.ConflictsFor(budget)))
	}
	if sat && d.Spent()-before < easyConflicts {
		d.stride = min(2*d.stride+1, maxStride)
	} else {
		d.stride = 0
	}
	return improve.Report{Outcome: improve.OutcomeOf(sat, err, true)}, err
}

// leap tries for a model that is better by the stride.
func (d *descent) leap(ctx context.Context) (bool, error) {
	if d.stride <= 1 {
		return false, nil
	}
	sat, err := d.Check(ctx, d.Query(d.AtMost(d.Below(d.stride))).Within(strideConflicts))
	if !sat && err == nil {
		d.RaiseBound(d.Below(d.stride - 1))
	}
	if !sat {
		d.stride = 0
	}
	if d.IsOwnLimit(err) {
		return false, nil
	}
	return sat, err
}
