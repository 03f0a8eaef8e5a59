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
	// Leads has the user's strategy find the first model.
	Leads bool
	// Improved, if set, is called whenever the Engine has a model that is better in the goal at hand.
	Improved func()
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

// Minimize returns one Optimum per goal, unless it proves that there is no model. If
// there is one, even with an error, the Engine's model is the best that was found.
func (t Table) Minimize(ctx context.Context, e *engine.Engine, r Request) (optima []Optimum, hasModel bool, err error) {
	if len(r.Front) > 0 {
		// The lexicographic optimum of what the front does not dominate is a new point of it.
		defer e.Scope()()
		r.excludeFront(e)
	}
	hasModel, err = t.Check(ctx, e, engine.Query{Assumptions: r.Assumptions, Purpose: engine.FirstModel, Leads: r.Leads})
	if !hasModel && err == nil {
		return nil, false, nil
	}
	defer e.Scope()()
	defer e.Unguide()
	s := newSequence(ctx, t, e, r)
	for err == nil && len(s.open) > 0 {
		err = s.advance(ctx)
	}
	if err != nil {
		s.boundTheRest(ctx, hasModel)
	}
	return s.optima, hasModel, err
}

// HasMore reports whether a model beats each point of the front in some goal.
func HasMore(ctx context.Context, e *engine.Engine, r Request) (bool, error) {
	defer e.Scope()()
	r.excludeFront(e)
	return e.Check(ctx, engine.Query{Assumptions: r.Assumptions})
}

func (r Request) excludeFront(e *engine.Engine) {
	store, beats := e.Store(), make([]term.Ref, len(r.Goals))
	for _, point := range r.Front {
		for i, goal := range r.Goals {
			beats[i] = store.Compare(term.Le, store.Const(point[i]), goal.Term).Not()
		}
		e.Assert(store.Or(beats), false)
	}
}
