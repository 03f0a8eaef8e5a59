package improve

import (
	"context"
	"errors"
	"slices"

	"github.com/idlsmt/idlsmt/dpllt"
	"github.com/idlsmt/idlsmt/internal/base/num"
	"github.com/idlsmt/idlsmt/internal/engine"
	"github.com/idlsmt/idlsmt/internal/explain/progress"
	"github.com/idlsmt/idlsmt/internal/plan/technique"
	"github.com/idlsmt/idlsmt/internal/term"
)

// descent asks for ever better models. Each is first made as good as its own
// choice of atoms allows, so there are only finitely many steps.
type descent struct {
	optimiser
	Goal
	place int // among the goals
	watch *progress.Watch
	// The goal is slope × (x - y) + offset.
	x, y          term.ID
	slope, offset num.Int
	wideCount     bool

	given          int // assertions. The model may violate the later ones, which are about better models.
	sidesteps      bool
	best           num.Int
	models         int
	polishedAt     uint64   // in conflicts, by the simplex method
	stride         int64    // how much better a model to try for first
	floor          *num.Int // no model is below this, unless it is the current one
	relaxed        bool     // the floor has the relaxation's bound
	budget, worked uint64   // a limit on the work of the jobs, or zero, and that work
	choices        *choices
	jobs           []*job
	tabu, ascent   *job // among them, or nil
	ranks          bool // tabu search cannot serve the goal, and its job ranks instead
}

// While models come within easyConflicts, the stride doubles. A long stride is
// given up after stridePatience conflicts, so that it cannot hold back better models.
const (
	easyConflicts  = 100
	stridePatience = 500
	maxStride      = 1 << 40
)

func (e optimiser) newDescent(goal Goal) *descent {
	d := &descent{optimiser: e, Goal: goal, given: e.Len(), wideCount: e.Store().IsWideCount(goal.Term)}
	d.x, d.y, d.slope = e.Store().Difference(goal.Term)
	d.offset = d.value().Sub(d.slope.Mul(e.Model().Value(term.Int{Plus: d.x, Minus: d.y})))
	return d
}

// premises returns the formulas that the model always satisfies.
func (d *descent) premises() []term.Ref { return d.formulas()[:len(d.assumptions)+d.given] }

func (d *descent) value() num.Int { return d.Model().Value(d.Term) }

func (d *descent) atMost(value num.Int) term.Ref {
	if d.wideCount {
		return d.Store().Compare(term.Le, d.Term, d.Store().Const(value))
	}
	return d.Store().NewAtom(term.Le, d.x, d.y, value.Sub(d.offset).Div(d.slope))
}

// below returns the value so many steps under the model's.
func (d *descent) below(steps int64) num.Int { return d.value().Sub(d.slope.Mul(num.Of(steps))) }

// gain returns the steps by which every later model has to be better. Where neighbourhood
// search has to move among equal ones, all other jobs ask for more by an assumption.
func (d *descent) gain() int64 {
	if d.sidesteps = d.sidesteps || d.Allows(technique.Neighbourhoods) && !d.hasTabu(); d.sidesteps {
		return 0
	}
	return 1
}

// hasTabu holds while tabu search gives models.
func (d *descent) hasTabu() bool { return d.tabu != nil && !d.ranks && d.tabu.share >= 0.1 }

// query asks for a better model.
func (d *descent) query(more ...term.Ref) engine.Query {
	assumptions := slices.Clone(d.assumptions)
	if d.gain() == 0 {
		assumptions = append(assumptions, d.atMost(d.below(1)))
	}
	return engine.Query{Assumptions: append(assumptions, more...), Purpose: engine.BetterModel}
}

func (d *descent) run(ctx context.Context) (unbounded bool, err error) {
	d.Push()
	defer d.Pop()
	d.jobs = d.newJobs()
	for sat := true; sat; d.models++ {
		if unbounded, err = d.polish(ctx); unbounded || err != nil {
			return unbounded, err
		}
		if value := d.value(); d.models == 0 || value.Cmp(d.best) < 0 {
			if d.best = value; d.isFollowed() {
				d.Report("objective: %s", d.Show(value).RatString())
				d.watch.Note(d.place, d.Show(value), nil)
			}
			d.Assert(d.atMost(d.below(d.gain())), false)
		}
		sat, err = d.improve(ctx)
	}
	return false, err
}

func (d *descent) isFollowed() bool { return d.Progress != nil || d.watch != nil }

// isClosed reports whether the floor leaves no room for a better model.
func (d *descent) isClosed() bool { return d.floor != nil && d.floor.Cmp(d.below(1)) > 0 }

func (d *descent) raiseFloor(floor num.Int) {
	if value := d.value(); floor.Cmp(value) > 0 {
		floor = value
	}
	if d.floor == nil || floor.Cmp(*d.floor) > 0 {
		if d.floor = &floor; d.isFollowed() {
			d.Report("bound: %s", d.Show(floor).RatString())
			d.watch.Note(d.place, nil, d.Show(floor))
		}
	}
}

// descend finds a better model or proves that there is none, within a number of conflicts unless that is zero.
func (d *descent) descend(ctx context.Context, patience uint64) (sat bool, err error) {
	before := d.Spent()
	if sat, err = d.leap(ctx); !sat && err == nil {
		sat, err = d.Check(ctx, d.query().Within(patience))
	}
	if sat && d.Spent()-before < easyConflicts {
		d.stride = min(2*d.stride+1, maxStride)
	} else {
		d.stride = 0
	}
	return sat, err
}

// leap tries for a model that is better by the stride.
func (d *descent) leap(ctx context.Context) (bool, error) {
	if d.stride <= 1 {
		return false, nil
	}
	sat, err := d.Check(ctx, d.query(d.atMost(d.below(d.stride))).Within(stridePatience))
	if !sat && err == nil {
		d.raiseFloor(d.below(d.stride - 1))
	}
	if !sat {
		d.stride = 0
	}
	if d.lostPatience(err) {
		return false, nil
	}
	return sat, err
}

// lostPatience tells the limit of one query from that of the whole check.
func (e optimiser) lostPatience(err error) bool {
	return errors.Is(err, dpllt.ErrConflictLimit) && (e.Conflicts == 0 || e.Spent() < e.Conflicts)
}
