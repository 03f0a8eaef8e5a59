package engine

import (
	"context"
	"slices"

	"github.com/idlsmt/idlsmt/internal/plan"
	"github.com/idlsmt/idlsmt/internal/plan/technique"
	"github.com/idlsmt/idlsmt/internal/prepare"
	"github.com/idlsmt/idlsmt/internal/propagators"
	"github.com/idlsmt/idlsmt/internal/term"
)

// Probe returns a search of its own over the assertions and some more formulas, and the problem that it has
// encoded. That search is in one piece, keeps all its variables, and has run for long enough to have a plan that fits.
func (e *Engine) Probe(ctx context.Context, more []term.Ref) (*propagators.Search, *prepare.Problem, error) {
	config := e.config
	config.Threads = 1
	config.Techniques &^= technique.Parts | technique.Elimination | technique.Equivalence | technique.Dispatch | technique.SideSearch
	own := New(e.store, config)
	for _, r := range slices.Concat(more, e.Formulas(0)) {
		own.Assert(r, false)
	}
	own.lasting = &instance{selection: own.base(), feedback: plan.Feedback{Hard: true, Splits: true}}
	_, err := own.Check(ctx, Query{Limit: hardAfter})
	if err != nil && !own.IsOwnLimit(err) {
		return nil, nil, err
	}
	return own.lasting.parts[0].threads[0], own.lasting.prepared, nil
}
