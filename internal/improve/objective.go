package improve

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"github.com/idlsmt/idlsmt/internal/base/num"
	"github.com/idlsmt/idlsmt/internal/engine"
	"github.com/idlsmt/idlsmt/internal/explain/progress"
	"github.com/idlsmt/idlsmt/internal/term"
)

// Objective is what a job sees of an optimisation: the problem, the best model, which
// is the Engine's, and the lower bound. The goal is to be made least.
type Objective struct {
	*engine.Engine
	Goal
	Assumptions []term.Ref
	// Jobs are those that take turns on it.
	Jobs Table
	// The goal is Step × (Plus - Minus) + Offset, so Step is the least difference between two values.
	Plus, Minus  term.ID
	Step, Offset num.Int
	// Bound is nil or a value that no better model is below. RaiseBound changes it.
	Bound *num.Int
	// Models counts those so far.
	Models int

	place      int // among the goals
	watch      *progress.Watch
	improved   func() // or nil
	wideCount  bool
	given      int    // assertions. The model may violate the later ones, which are about better models.
	polishing  uint64 // the work of flows that no job has been charged with yet
	polishedAt uint64 // in conflicts, by the simplex method
}

func newObjective(e *engine.Engine, assumptions []term.Ref, goal Goal) *Objective {
	o := &Objective{Engine: e, Goal: goal, Assumptions: assumptions, given: e.Len(), wideCount: e.Store().IsWideCount(goal.Term)}
	o.Plus, o.Minus, o.Step = e.Store().Difference(goal.Term)
	o.Offset = o.Value().Sub(o.Step.Mul(e.Model().Value(term.Int{Plus: o.Plus, Minus: o.Minus})))
	return o
}

// Constraints returns the assumptions and the user's assertions, which the model always satisfies.
func (o *Objective) Constraints() []term.Ref {
	return slices.Concat(o.Assumptions, o.Formulas(0)[:o.given])
}

// Value returns that of the goal in the best model.
func (o *Objective) Value() num.Int { return o.Model().Value(o.Term) }

// Below returns the value so many steps under the best.
func (o *Objective) Below(steps int64) num.Int { return o.Value().Sub(o.Step.Mul(num.Of(steps))) }

// AtMost returns the formula that the goal does not exceed a value.
func (o *Objective) AtMost(value num.Int) term.Ref {
	if o.wideCount {
		return o.Store().Compare(term.Le, o.Term, o.Store().Const(value))
	}
	return o.Store().NewAtom(term.Le, o.Plus, o.Minus, value.Sub(o.Offset).Div(o.Step))
}

// Query asks for a better model, under some further assumptions. An assertion rules out the others.
func (o *Objective) Query(more ...term.Ref) engine.Query {
	return engine.Query{Assumptions: slices.Concat(o.Assumptions, more), Purpose: engine.BetterModel}
}

// Shop returns the part that the search works on, and the bound for a better model over the variables
// of its plan. The part is nil unless that plan has found a shop.
func (o *Objective) Shop(ctx context.Context) (part *engine.Part, bound term.Ref, err error) {
	part, err = o.PartFor(ctx, o.Query())
	if err != nil || part.Plan.Shop == nil {
		return nil, 0, err
	}
	bound, err = part.Rewrite(ctx, o.AtMost(o.Below(1)))
	return part, bound, err
}

// RaiseBound takes a value that no better model is below, and rounds it up to a multiple of Step from the best.
func (o *Objective) RaiseBound(bound num.Int) {
	// Jobs step on from Bound, so it has to be a value that the goal can take.
	steps := o.Value().Sub(bound).Div(o.Step)
	bound = o.Value()
	if steps.Sign() > 0 {
		bound = bound.Sub(steps.Mul(o.Step))
	}
	if o.Bound != nil && bound.Cmp(*o.Bound) <= 0 {
		return
	}
	o.Bound = &bound
	if o.isFollowed() {
		o.Report("bound: %s", o.Show(bound).RatString())
		o.watch.Note(o.place, nil, o.Show(bound))
	}
}

// IsClosed reports whether the bound leaves no room for a better model.
func (o *Objective) IsClosed() bool { return o.Bound != nil && o.Bound.Cmp(o.Below(1)) > 0 }

// Pass returns the Wait of a job that searches the whole problem. On a large one even
// a short search takes seconds, which the jobs that need none should have first.
func (o *Objective) Pass() uint64 { return mostPerTerm * uint64(o.Store().Len()) }

// BeforeSums returns the Wait of the jobs that state or relax sums. It is longer if they would be the first, which slow an easy problem down.
func (o *Objective) BeforeSums() uint64 {
	if o.Store().HasSums() {
		return o.Pass() + HeadStart/5
	}
	return o.Pass() + HeadStart
}

func (o *Objective) isFollowed() bool { return o.Progress != nil || o.watch != nil }

// Why the jobs stop without an error of the Engine's.
var (
	errUnbounded = errors.New("the goal has no least value")
	errSpent     = errors.New("the jobs have nothing more to give")
)

// Improve gives the jobs about so much work to improve on the Engine's model. It returns a lower bound or nil, and the work done.
func (t Table) Improve(ctx context.Context, e *engine.Engine, goal Goal, budget uint64) (bound *num.Int, work uint64, err error) {
	o := newObjective(e, nil, goal)
	work, err = t.run(ctx, o, budget)
	switch {
	case err == nil:
		return new(o.Value()), work, nil
	case errors.Is(err, errSpent) || errors.Is(err, errUnbounded):
		return o.Bound, work, nil
	}
	return o.Bound, work, err
}

// run ends without an error if it has proved the model the best.
func (t Table) run(ctx context.Context, o *Objective, budget uint64) (work uint64, err error) {
	o.Jobs = t
	o.Push()
	defer o.Pop()
	s := scheduler{engine: o.Engine}
	for _, kind := range t {
		if kind.ForObjective != nil && o.Allows(kind.Technique) {
			s.add(kind.Technique, kind.ForObjective(o))
		}
	}
	for err = o.takeModel(ctx); err == nil && !o.IsClosed(); {
		if len(s.accounts) == 0 || s.total > float64(budget) {
			return uint64(s.total), errSpent
		}
		a, value, bound := s.next(), o.Value(), o.Bound
		var report Report
		report, err = s.turn(ctx, a)
		if report.Outcome == Optimal {
			return uint64(s.total), nil
		}
		if report.Outcome == Model || report.Outcome == LastModel {
			report.Work += uint64(o.Store().Len()) // to read, check and polish it
			err = cmp.Or(o.takeModel(ctx), err)
			report.Work, o.polishing = report.Work+o.polishing, 0
		}
		if gain := value.Sub(o.Value()); gain.Sign() > 0 || bound == nil {
			s.charge(a, report.Work, gain.Float(), true)
		} else {
			s.charge(a, report.Work, o.Bound.Sub(*bound).Float(), false)
		}
	}
	return uint64(s.total), err
}

// takeModel makes a new model as good as its own choice of atoms allows, so that there are only finitely many steps.
// It then asserts that the next is better.
func (o *Objective) takeModel(ctx context.Context) error {
	if err := o.polish(ctx); err != nil {
		return err
	}
	o.Models++
	if o.improved != nil {
		o.improved()
	}
	if o.isFollowed() {
		o.Report("objective: %s", o.Show(o.Value()).RatString())
		o.watch.Note(o.place, o.Show(o.Value()), nil)
	}
	o.Assert(o.AtMost(o.Below(1)), false)
	return nil
}
