package engine

import (
	"context"
	"slices"
	"sync"

	"github.com/idlsmt/idlsmt/dpllt"
)

// race runs the searches side by side, and returns the first to answer. A limit
// other than zero bounds the conflicts of each.
func (e *Engine) race(ctx context.Context, limit uint64) (winner *search, sat bool, err error) {
	used := e.conflicts() - e.spent
	if e.searches[0].provisional && used >= hardAfter {
		return nil, false, errOutgrown // the steps of an optimisation count together
	}
	if e.Conflicts > 0 {
		if used >= e.Conflicts {
			return nil, false, dpllt.ErrConflictLimit
		}
		if left := max(1, (e.Conflicts-used)/uint64(len(e.searches))); limit == 0 || left < limit {
			limit = left
		}
	}
	if len(e.searches) == 1 {
		sat, err = e.searches[0].solve(ctx, limit, e.Progress)
		return e.searches[0], sat, err
	}

	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	var running sync.WaitGroup
	var first sync.Once
	errs := make([]error, len(e.searches))
	for i, s := range e.searches {
		progress := e.Progress
		if i > 0 {
			progress = nil
		}
		running.Go(func() {
			var answer bool
			if answer, errs[i] = s.solve(ctx, limit, progress); errs[i] == nil {
				first.Do(func() { winner, sat = s, answer })
				cancel()
			}
		})
	}
	running.Wait()
	if winner == nil {
		return nil, false, errs[max(0, slices.Index(errs, errOutgrown))]
	}
	return winner, sat, nil
}

// connect lets the searches share clauses.
func (e *Engine) connect() {
	solvers := make([]*dpllt.Solver, len(e.searches))
	for i, s := range e.searches {
		solvers[i] = s.sat
	}
	dpllt.Share(solvers...)
}
