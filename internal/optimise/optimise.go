// Package optimise finds the best models, by branch and bound inside one search.
package optimise

import (
	"context"
	"math/big"
	"slices"

	"github.com/idlsmt/idlsmt/internal/base/num"
	"github.com/idlsmt/idlsmt/internal/engine"
	"github.com/idlsmt/idlsmt/internal/progress"
	"github.com/idlsmt/idlsmt/internal/term"
)

// Goal asks for the least value of an integer term.
type Goal struct {
	Term term.Int
	// Show returns a value of Term as the user wants to see it.
	Show func(num.Int) *big.Rat
}

// Request is one optimisation. Its goals rank lexicographically.
type Request struct {
	Goals       []Goal
	Assumptions []term.Ref
	// Box minimises each goal on its own instead. The model is then the first one's.
	Box bool
	// Front has points, by goal, each of which the result has to beat in some goal.
	Front [][]num.Int
	// Reached, if set, is called when the Engine's model is the best for a goal.
	Reached func(goal int)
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

// Minimize returns one Optimum per goal if there is a model at all, even with an
// error, and the Engine's model is then the best one found.
func Minimize(ctx context.Context, solver *engine.Engine, r Request) ([]Optimum, error) {
	e := optimiser{solver, r.Assumptions}
	if len(r.Front) > 0 {
		// The lexicographic optimum of what the front does not dominate is a new point of it.
		defer e.scope()()
		for _, point := range r.Front {
			e.Assert(e.beatsSomewhere(r.Goals, point), false)
		}
	}
	if sat, err := e.Check(ctx, engine.Query{Assumptions: r.Assumptions, Purpose: engine.FirstModel}); !sat {
		return nil, err
	}
	defer e.scope()()
	defer e.Unguide()

	optima, goals := make([]Optimum, len(r.Goals)), slices.All(r.Goals)
	if r.Box {
		goals = slices.Backward(r.Goals)
	}
	var err error
	for i, goal := range goals {
		d := e.newDescent(goal)
		d.place, d.watch = i, progress.From(ctx)
		if err != nil && !r.Box {
			// The model's value is no bound here, since an earlier goal may yet worsen it.
			optima[i].Lower = d.lastBound(ctx)
			continue
		}
		if err == nil {
			optima[i].Unbounded, err = d.run(ctx)
		}
		switch best := d.value(); {
		case err != nil:
			optima[i].Range = Range{d.lastBound(ctx), &best}
		case !optima[i].Unbounded:
			if d.watch != nil {
				d.watch.Note(i, d.Show(best), d.Show(best))
			}
			if r.Reached != nil {
				r.Reached(i)
			}
			if optima[i].Range = (Range{&best, &best}); !r.Box {
				e.Assert(d.atMost(best), false)
			}
		}
	}
	return optima, err
}

// lastBound is for a descent that a limit has ended. The time is up, so only a small problem gets a relaxation.
func (d *descent) lastBound(ctx context.Context) *num.Int {
	const maxTerms = 100_000
	if d.relaxed || d.Store().Len() > maxTerms {
		return d.floor
	}
	return greater(d.relaxedMinimum(context.WithoutCancel(ctx)), d.floor)
}

// HasMore reports whether a model beats each point of the front in some goal.
func HasMore(ctx context.Context, solver *engine.Engine, r Request) (bool, error) {
	e := optimiser{solver, r.Assumptions}
	defer e.scope()()
	for _, point := range r.Front {
		e.Assert(e.beatsSomewhere(r.Goals, point), false)
	}
	return e.Check(ctx, engine.Query{Assumptions: r.Assumptions})
}

// scope opens one, and returns the function that closes it and frees its terms.
func (e optimiser) scope() (end func()) {
	e.Push()
	mark := e.Store().Mark()
	return func() {
		e.Pop()
		e.Store().Rollback(mark)
	}
}

func (e optimiser) beatsSomewhere(goals []Goal, point []num.Int) term.Ref {
	cases := make([]term.Ref, len(goals))
	for i, goal := range goals {
		cases[i] = e.Store().Compare(term.Le, e.Store().Const(point[i]), goal.Term).Not()
	}
	return e.Store().Or(cases)
}

func greater(a, b *num.Int) *num.Int {
	if a == nil || b != nil && b.Cmp(*a) > 0 {
		return b
	}
	return a
}
