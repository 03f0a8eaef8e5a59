// Package improve finds the best models, by branch and bound inside one search.
package improve

import (
	"context"
	"math/big"

	"github.com/idlsmt/idlsmt/internal/base/num"
	"github.com/idlsmt/idlsmt/internal/engine"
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
	// Reached, if set, is called when the Engine's model is the best that some goals will get.
	Reached func(goals []int)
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

// Minimize returns one Optimum per goal, unless it proves that there is no model. If
// there is one, even with an error, the Engine's model is the best that was found.
func Minimize(ctx context.Context, solver *engine.Engine, r Request) (optima []Optimum, hasModel bool, err error) {
	e := optimiser{solver, r.Assumptions}
	if len(r.Front) > 0 {
		// The lexicographic optimum of what the front does not dominate is a new point of it.
		defer e.scope()()
		for _, point := range r.Front {
			e.Assert(e.beatsSomewhere(r.Goals, point), false)
		}
	}
	hasModel, err = e.Check(ctx, engine.Query{Assumptions: r.Assumptions, Purpose: engine.FirstModel})
	if !hasModel && err == nil {
		return nil, false, nil
	}
	defer e.scope()()
	defer e.Unguide()
	s := newSequence(ctx, e, r)
	for err == nil && len(s.open) > 0 {
		err = s.advance(ctx)
	}
	if err != nil {
		s.boundTheRest(ctx, hasModel)
	}
	return s.optima, hasModel, err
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
