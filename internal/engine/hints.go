package engine

import (
	"context"
	"slices"

	"github.com/idlsmt/idlsmt/internal/term"
)

// Hints are tried in a search of their own, where they are facts and simplify the problem
// most. Wrong ones then leave no trace in the main search, and cost it a few short checks.
const (
	hintPatience = 1000 // conflicts for each try
	hintTries    = 8    // each drops the hints of one core
)

// followHints reports whether it has found a model that keeps the hints, or all but those that conflict.
func (e *Engine) followHints(ctx context.Context, q Query) bool {
	sibling, end := e.Sibling()
	defer end()
	for _, r := range slices.Concat(q.Assumptions, e.Formulas(0)) {
		sibling.Assert(r, false)
	}
	hints := slices.Clone(e.Hints)
	for try := 0; try < hintTries && len(hints) > 0; try++ {
		sat, err := sibling.Check(ctx, Query{Assumptions: hints, Patience: hintPatience})
		if sat {
			e.Count("followed-hints", len(hints))
			e.summary = sibling.summary
			return e.takeModel(ctx, q, sibling.model)
		}
		if err != nil || len(sibling.core) == 0 {
			return false
		}
		blamed := map[term.Ref]bool{}
		for _, r := range sibling.core {
			blamed[r] = true
		}
		hints = slices.DeleteFunc(hints, func(r term.Ref) bool { return blamed[r] })
	}
	return false
}

func (e *Engine) takeModel(ctx context.Context, q Query, m *term.Model) bool {
	if q.Purpose == Plain {
		return e.Adopt(q, m.CopyTo) == nil
	}
	if _, err := e.prepare(ctx, e.choose(q), q); err != nil {
		return e.Adopt(q, m.CopyTo) == nil
	}
	return e.GoOnFrom(ctx, Query{Assumptions: q.Assumptions, Purpose: BetterModel}, m)
}

// GoOnFrom adopts a model that another Engine has found for a step of an optimisation. It has the
// search find it too, or the saved phases would lead later steps elsewhere.
func (e *Engine) GoOnFrom(ctx context.Context, q Query, m *term.Model) bool {
	e.Push()
	mark := e.store.Mark()
	var values []term.Ref
	for id := term.ID(1); id < mark.Nodes; id++ {
		if kind := e.store.Kind(id); kind == term.IntVar || kind == term.BoolVar {
			values = append(values, m.Pin(id))
		}
	}
	e.Assert(e.store.And(values), false)
	const patience = 200 // conflicts; only the literals that stand for no variable are open
	sat, _ := e.Check(ctx, q.Within(patience))
	e.Pop()
	e.store.Rollback(mark)
	return sat || e.Adopt(q, m.CopyTo) == nil
}
