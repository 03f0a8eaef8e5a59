package engine

import (
	"context"
	"slices"

	"github.com/idlsmt/idlsmt/internal/base/conflict"
	"github.com/idlsmt/idlsmt/internal/term"
)

// Hints are tried in a search of their own, where they are facts and simplify the problem
// most. Wrong ones then leave no trace in the main search, and cost it a few short checks.
const (
	hintConflicts = 1000 // for each try
	hintTries     = 8    // each drops the hints of one core
)

// followHints reports whether it has found a model that keeps the hints, or all but those that conflict.
func (e *Engine) followHints(ctx context.Context, q Query) bool {
	sibling, end := e.Sibling(e.store)
	defer end()
	for _, r := range slices.Concat(q.Assumptions, e.Formulas(0)) {
		sibling.Assert(r, false)
	}
	hints := e.Hints
	for try := 0; try < hintTries && len(hints) > 0; try++ {
		sat, err := sibling.Check(ctx, Query{Assumptions: hints, Limit: hintConflicts})
		if sat {
			e.Count("followed-hints", len(hints))
			e.summary = sibling.summary
			return e.takeModel(ctx, q, sibling.model)
		}
		if err != nil || len(sibling.core) == 0 {
			return false
		}
		hints = conflict.Without(hints, sibling.core)
	}
	return false
}

func (e *Engine) takeModel(ctx context.Context, q Query, m *term.Model) bool {
	if q.Purpose == Plain {
		return e.Adopt(q, m.CopyTo) == nil
	}
	if err := e.prepare(ctx, e.choose(q), q); err != nil {
		return e.Adopt(q, m.CopyTo) == nil
	}
	return e.GoOnFrom(ctx, Query{Assumptions: q.Assumptions, Purpose: BetterModel}, m)
}

// GoOnFrom adopts a model that another Engine has found for a step of an optimisation. It has the
// search find it too, or the saved phases would lead later steps elsewhere.
func (e *Engine) GoOnFrom(ctx context.Context, q Query, m *term.Model) bool {
	end := e.Scope()
	var values []term.Ref
	for id, terms := term.ID(1), e.store.Len(); int(id) < terms; id++ {
		if kind := e.store.Kind(id); kind == term.IntVar || kind == term.BoolVar {
			values = append(values, m.Pin(id))
		}
	}
	e.Assert(e.store.And(values), false)
	const conflicts = 200 // only the literals that stand for no variable are open
	sat, _ := e.Check(ctx, q.Within(conflicts))
	end()
	return sat || e.Adopt(q, m.CopyTo) == nil
}
