// Package localsearch looks for a model by moving one integer at a time, with
// weights on the clauses to climb out of local minima. It suits tightly packed
// problems over short ranges, and can never show that there is no model.
package localsearch

import (
	"context"
	"slices"

	"github.com/idlsmt/idlsmt/internal/base/num"
	"github.com/idlsmt/idlsmt/internal/engine"
	"github.com/idlsmt/idlsmt/internal/improve"
	"github.com/idlsmt/idlsmt/internal/plan"
	"github.com/idlsmt/idlsmt/internal/plan/technique"
	"github.com/idlsmt/idlsmt/internal/term"
)

// Kind describes the job.
var Kind = improve.Kind{Technique: technique.LocalSearch, ForModel: newJob}

const (
	// It finds a model suddenly or not at all, so its share cannot rest on gains.
	share = 0.35
	// Visiting a literal is far cheaper than a propagation. The factor is fitted to flexible job shops.
	visitsPerWork = 32
	// maxDeadEnds is how many of its solutions may fail to fit the other facts.
	maxDeadEnds = 3
)

type job struct {
	improve.Task
	searches []*search // one for each thread
	deadEnds uint64
}

func newJob(t improve.Task) *improve.Job {
	if t.Part.Plan.Clauses == nil {
		return nil
	}
	return &improve.Job{Turn: (&job{Task: t}).turn, Floor: share, Heuristic: true, OnThreads: true, Wait: 1}
}

func (j *job) turn(ctx context.Context, budget uint64) (improve.Report, error) {
	clauses := j.Part.Plan.Clauses()
	if clauses == nil || j.deadEnds == maxDeadEnds {
		return improve.Report{Outcome: improve.Exhausted}, nil
	}
	for i := len(j.searches); i < j.Threads(); i++ {
		j.searches = append(j.searches, start(clauses, j.Seed()+uint64(i)+j.deadEnds<<32))
	}
	before := j.searches[0].steps
	improve.InParallel(j.searches, func(s *search) { s.run(ctx, budget*visitsPerWork) })
	j.Count("local-search-steps", int(j.searches[0].steps-before))
	if i := slices.IndexFunc(j.searches, func(s *search) bool { return len(s.violated) == 0 }); i >= 0 {
		if values := j.complete(ctx, j.searches[i], budget); values != nil && j.Offer(ctx, values) {
			return improve.Report{Outcome: improve.Model}, nil
		}
		j.searches = nil
		j.deadEnds++
	}
	return improve.Report{Work: budget}, nil
}

// complete briefly solves the facts that are no clauses, with the variables of a solution fixed. It returns nil if that fails.
func (j *job) complete(ctx context.Context, s *search, budget uint64) engine.Values {
	if len(s.Rest) == 0 {
		return s.values
	}
	store, origin := s.Store, s.IDs[0]
	defer store.Rollback(store.Mark())
	rest := engine.New(store, plan.Config{Threads: 1})
	s.values(func(id term.ID, value int64) {
		if store.Kind(id) == term.BoolVar {
			rest.Assert(id.Ref()^term.Ref(1-value), false)
		} else {
			rest.Assert(store.NewAtom(term.Eq, id, origin, num.Of(value)), false)
		}
	})
	for _, f := range s.Rest {
		rest.Assert(f.Formula, false)
	}
	if sat, _ := rest.Check(ctx, engine.Query{Limit: j.ConflictsFor(budget)}); !sat {
		return nil
	}
	values := map[term.ID]int64{}
	for _, id := range store.ReachFacts(j.Part.Plan.Survey.Facts) {
		if kind := store.Kind(id); kind == term.IntVar || kind == term.BoolVar {
			values[id], _ = rest.Model().Value(term.Int{Plus: id}).Small() // the offer fails if one is too large
		}
	}
	return func(set func(term.ID, int64)) {
		for id, value := range values {
			set(id, value)
		}
	}
}
