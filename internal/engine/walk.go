package engine

import (
	"context"

	"github.com/idlsmt/idlsmt/internal/base/num"
	"github.com/idlsmt/idlsmt/internal/improve/localsearch"
	"github.com/idlsmt/idlsmt/internal/term"
)

// maxDeadEnds is how many solutions of local search may fail to fit the other facts.
const maxDeadEnds = 3

// walking is the share of a search that local search has.
type walking struct {
	walker   *localsearch.Search
	steps    uint64 // of earlier walkers
	deadEnds uint64
	walked   bool    // the current model is the walker's
	rest     *search // and, unless it is nil, this one's for the facts that the walker left out
}

// walk gives local search a turn, and reports whether that has found a model.
func (s *search) walk(ctx context.Context) bool {
	if s.Plan.Walk == nil || s.Plan.Walk() == nil || s.deadEnds == maxDeadEnds {
		return false
	}
	problem := s.Plan.Walk()
	if s.walker == nil {
		s.walker = problem.Start(s.Plan.Search.Seed + s.deadEnds<<32)
	}
	if !s.walker.Run(ctx, s.slice) {
		return false
	}
	if len(problem.Rest) > 0 && !s.complete(ctx, problem) {
		s.steps, s.deadEnds, s.walker = s.steps+s.walker.Steps, s.deadEnds+1, nil
		return false
	}
	return true
}

// complete solves the other facts with the walker's variables fixed, in no more conflicts than a slice.
func (s *search) complete(ctx context.Context, problem *localsearch.Problem) bool {
	s.rest = newSearch(problem.Store, s.Plan.Plain(problem.Rest))
	s.walker.Values(s.rest.Encoder.FixInt, s.rest.Encoder.FixBool)
	if s.rest.state(ctx) != nil || s.rest.load(ctx) != nil {
		return false
	}
	sat, _ := s.rest.Sat.Solve(ctx, s.slice)
	return sat
}

// readValues passes on the model, with each integer as its distance from the origin.
func (s *search) readValues(setInt func(term.ID, num.Int), setBool func(term.ID, bool)) {
	switch {
	case !s.walked:
		s.readTrail(setInt, setBool)
	case s.rest != nil:
		s.rest.readTrail(setInt, setBool)
	default:
		s.walker.Values(setInt, setBool)
	}
}
