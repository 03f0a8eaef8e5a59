package engine

import (
	"context"
	"errors"
	"fmt"

	"github.com/idlsmt/idlsmt/dpllt"
	"github.com/idlsmt/idlsmt/internal/localsearch"
	"github.com/idlsmt/idlsmt/internal/technique"
)

// firstSlice is in conflicts. Each later slice is half as long again.
const firstSlice = 50

// hardAfter is the number of conflicts that a provisional plan may take on one check.
const hardAfter = 200

// solve runs the search in slices, between which local search gets its turn and progress is reported.
func (s *search) solve(ctx context.Context, limit uint64, progress func(string)) (bool, error) {
	s.walked = false
	start := s.sat.Stats().Conflicts
	for slice := uint64(firstSlice); ; slice += slice / 2 {
		budget := slice
		if limit > 0 {
			spent := s.sat.Stats().Conflicts - start
			if spent >= limit {
				return false, dpllt.ErrConflictLimit
			}
			budget = min(slice, limit-spent)
		}
		sat, err := s.sat.Solve(ctx, budget, s.lits...)
		if !errors.Is(err, dpllt.ErrConflictLimit) {
			return sat, err
		}
		if progress != nil {
			stats := s.sat.Stats()
			progress(fmt.Sprintf("%d conflicts, %d decisions, %d restarts", stats.Conflicts, stats.Decisions, stats.Restarts))
		}
		if s.walked = s.walk(ctx, slice); s.walked {
			return true, nil
		}
		if s.provisional && s.sat.Stats().Conflicts-start >= hardAfter {
			return false, errOutgrown
		}
	}
}

// walk gives local search a turn, as long as the problem is still the one that was surveyed.
func (s *search) walk(ctx context.Context, conflicts uint64) bool {
	if !s.techniques.Has(technique.LocalSearch) || s.extended {
		return false
	}
	if s.walker == nil {
		problem := localsearch.Recognize(s.store, s.origin, s.facts)
		if problem == nil {
			s.techniques &^= technique.LocalSearch
			return false
		}
		s.walker = problem.Start(s.search.Seed)
	}
	return s.walker.Run(ctx, conflicts)
}
