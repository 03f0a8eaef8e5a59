package engine

import (
	"context"

	"github.com/idlsmt/idlsmt/internal/num"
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

// Minimize minimises the goals in lexicographic order, by branch and bound
// inside one search. It returns one Optimum per goal if there is a model at
// all, even with an error, and Model is then the best one found.
func (e *Engine) Minimize(ctx context.Context, goals []Goal, assumptions []term.Ref) ([]Optimum, error) {
	e.spent = e.conflicts()
	if sat, err := e.check(ctx, query{assumptions: assumptions, guided: true}); !sat {
		return nil, err
	}
	e.Push()
	mark := e.store.Mark()
	defer func() {
		for _, s := range e.searches {
			s.sat.Guide(false)
		}
		e.Pop()
		e.store.Rollback(mark)
	}()

	optima := make([]Optimum, len(goals))
	var err error
	for i, goal := range goals {
		if err != nil {
			// The model's value is no bound here, since an earlier goal may yet worsen it.
			optima[i].Lower = e.relaxedMinimum(goal, assumptions)
			continue
		}
		optima[i].Unbounded, err = e.descend(ctx, goal, assumptions)
		switch best := e.model.Value(goal.Term); {
		case err != nil:
			optima[i].Range = Range{e.relaxedMinimum(goal, assumptions), &best}
		case !optima[i].Unbounded:
			optima[i].Range = Range{&best, &best}
			e.Assert(e.atMostCurrent(goal, 0), false)
		}
	}
	return optima, err
}

// descend asks for ever better models. Each is first made as good as its own
// choice of atoms allows, so there are only finitely many steps.
func (e *Engine) descend(ctx context.Context, goal Goal, assumptions []term.Ref) (unbounded bool, err error) {
	e.Push()
	defer e.Pop()
	for sat := true; sat; {
		if unbounded, err = e.polish(ctx, goal, assumptions); unbounded || err != nil {
			return unbounded, err
		}
		if e.Progress != nil {
			value := e.model.Value(goal.Term)
			if goal.Maximum {
				value = value.Neg()
			}
			e.report("objective: %v", value)
		}
		e.Assert(e.atMostCurrent(goal, -1), false)
		sat, err = e.check(ctx, query{assumptions: assumptions, guided: true})
	}
	return false, err
}

func (e *Engine) atMostCurrent(goal Goal, offset int64) term.Ref {
	current := e.model.Value(term.Int{Plus: goal.X, Minus: goal.Y})
	return e.store.NewAtom(term.Le, goal.X, goal.Y, current.Add(num.Of(offset)))
}
