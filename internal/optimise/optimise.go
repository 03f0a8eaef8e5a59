// Package optimise finds the best models, by branch and bound inside one search.
package optimise

import (
	"context"
	"errors"
	"slices"

	"github.com/idlsmt/idlsmt/dpllt"
	"github.com/idlsmt/idlsmt/internal/base/num"
	"github.com/idlsmt/idlsmt/internal/engine"
	"github.com/idlsmt/idlsmt/internal/term"
)

// Goal asks for the least value of Term, which is Slope × (X - Y) plus a constant.
type Goal struct {
	Term  term.Int
	X, Y  term.ID
	Slope num.Int // positive
	// Maximum says that Term is the negative of what the user wants to see.
	Maximum bool
}

// Range is what is proved about the least value of a Goal. A nil end is infinite.
type Range struct{ Lower, Upper *num.Int }

// Optimum is the result for one Goal.
type Optimum struct {
	Range
	Unbounded bool
}

// optimiser is an Engine under the assumptions of one call.
type optimiser struct {
	*engine.Engine
	assumptions []term.Ref
}

// Minimize minimises the goals in lexicographic order. It returns one Optimum per
// goal if there is a model at all, even with an error, and the Engine's model is
// then the best one found.
func Minimize(ctx context.Context, solver *engine.Engine, goals []Goal, assumptions []term.Ref) ([]Optimum, error) {
	e := optimiser{solver, assumptions}
	if sat, err := e.Check(ctx, engine.Query{Assumptions: assumptions, Purpose: engine.FirstModel}); !sat {
		return nil, err
	}
	e.Push()
	mark := e.Store().Mark()
	defer func() {
		e.Unguide()
		e.Pop()
		e.Store().Rollback(mark)
	}()

	optima := make([]Optimum, len(goals))
	var err error
	for i, goal := range goals {
		if err != nil {
			// The model's value is no bound here, since an earlier goal may yet worsen it.
			optima[i].Lower = e.relaxedMinimum(goal)
			continue
		}
		d := descent{optimiser: e, Goal: goal}
		optima[i].Unbounded, err = d.run(ctx)
		switch best := e.Model().Value(goal.Term); {
		case err != nil:
			optima[i].Range = Range{greater(e.relaxedMinimum(goal), d.floor), &best}
		case !optima[i].Unbounded:
			optima[i].Range = Range{&best, &best}
			e.Assert(e.atMostCurrent(goal, 0), false)
		}
	}
	return optima, err
}

func greater(a, b *num.Int) *num.Int {
	if a == nil || b != nil && b.Cmp(*a) > 0 {
		return b
	}
	return a
}

// descent asks for ever better models. Each is first made as good as its own
// choice of atoms allows, so there are only finitely many steps.
type descent struct {
	optimiser
	Goal
	stride int64    // how much better a model to try for first
	floor  *num.Int // proved by a stride that was too long
}

// While models come within easyConflicts, the stride doubles. A long stride is
// given up after stridePatience conflicts, so that it cannot hold back better models.
const (
	easyConflicts  = 100
	stridePatience = 500
	maxStride      = 1 << 40
)

func (d *descent) run(ctx context.Context) (unbounded bool, err error) {
	d.Push()
	defer d.Pop()
	for sat := true; sat; {
		if unbounded, err = d.polish(ctx, d.Goal); unbounded || err != nil {
			return unbounded, err
		}
		if d.Progress != nil {
			value := d.Model().Value(d.Term)
			if d.Maximum {
				value = value.Neg()
			}
			d.Report("objective: %v", value)
		}
		d.Assert(d.atMostCurrent(d.Goal, -1), false)
		before := d.Spent()
		if sat, err = d.improve(ctx); d.Spent()-before < easyConflicts {
			d.stride = min(2*d.stride+1, maxStride)
		} else {
			d.stride = 0
		}
	}
	return false, err
}

func (d *descent) improve(ctx context.Context) (bool, error) {
	if d.stride > 1 {
		far := append(slices.Clip(d.assumptions), d.atMostCurrent(d.Goal, -d.stride))
		sat, err := d.Check(ctx, engine.Query{Assumptions: far, Purpose: engine.BetterModel, Patience: stridePatience})
		switch {
		case sat || err != nil && !errors.Is(err, dpllt.ErrConflictLimit):
			return sat, err
		case err == nil:
			floor := d.Model().Value(d.Term).Sub(d.Slope.Mul(num.Of(d.stride - 1)))
			d.floor = greater(d.floor, &floor)
		}
		d.stride = 0
	}
	return d.Check(ctx, engine.Query{Assumptions: d.assumptions, Purpose: engine.BetterModel})
}

func (e optimiser) atMostCurrent(goal Goal, offset int64) term.Ref {
	current := e.Model().Value(term.Int{Plus: goal.X, Minus: goal.Y})
	return e.Store().NewAtom(term.Le, goal.X, goal.Y, current.Add(num.Of(offset)))
}
