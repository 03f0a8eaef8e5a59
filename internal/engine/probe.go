package engine

import (
	"context"
	"slices"
	"time"

	"github.com/idlsmt/idlsmt/internal/plan"
	"github.com/idlsmt/idlsmt/internal/plan/technique"
	"github.com/idlsmt/idlsmt/internal/prepare"
	"github.com/idlsmt/idlsmt/internal/propagators"
	"github.com/idlsmt/idlsmt/internal/term"
)

// Probe returns a search of its own over the assertions and some more formulas, and the problem that it has
// encoded. That search is in one piece, keeps all its variables, and has run for long enough to have a plan that fits, or for as long as the caller has patience.
func (e *Engine) Probe(ctx context.Context, more []term.Ref, patience time.Duration) (*propagators.Search, *prepare.Problem, error) {
	config := e.config
	config.Threads = 1
	config.Techniques &^= technique.Parts | technique.Elimination | technique.Equivalence | technique.Dispatch | technique.SideSearch
	own := New(e.store, config)
	for _, r := range slices.Concat(more, e.Formulas(0)) {
		own.Assert(r, false)
	}
	own.lasting = &instance{selection: own.base(), feedback: plan.Feedback{Hard: true, Splits: true}}
	a := own.Start(ctx, Query{Limit: hardAfter})
	brief, cancel := context.WithTimeout(ctx, patience)
	defer cancel()
	for !a.Done {
		a.Advance(brief, 0)
	}
	// However that has ended, it may have been in the middle of a new plan.
	if err := own.prepare(ctx, &own.lasting, Query{}); err != nil {
		return nil, nil, err
	}
	return own.lasting.parts[0].threads[0], own.lasting.prepared, nil
}
