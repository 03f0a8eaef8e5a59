// Package tabu runs the tabu search of package shop, on each thread. A schedule of
// that is a model if it satisfies every assertion, and guides the main search in any case.
package tabu

import (
	"context"

	"github.com/idlsmt/idlsmt/internal/engine"
	"github.com/idlsmt/idlsmt/internal/improve"
	"github.com/idlsmt/idlsmt/internal/improve/shop"
	"github.com/idlsmt/idlsmt/internal/plan/technique"
	"github.com/idlsmt/idlsmt/internal/term"
)

// Kind describes the job.
var Kind = improve.Kind{Technique: technique.Define("tabu"), ForModel: forModel, ForObjective: forObjective}

// From so many integers on, the complete search takes longer over its first schedule than tabu search.
const largeShop = 200

type job struct {
	problem  *shop.Problem
	searches []*shop.Search

	// With an objective:
	part    *engine.Part // that the problem is of
	models  int          // when the searches last looked
	offered bool         // the best schedule, since the deadline last passed it
}

func (j *job) start(e *engine.Engine, problem *shop.Problem) {
	*j = job{problem: problem}
	for i := 0; problem != nil && i < e.Threads(); i++ {
		j.searches = append(j.searches, problem.Start(e.Seed()+uint64(i)))
	}
}

// run has all searches go on side by side, and returns the one that then has the best schedule.
func (j *job) run(ctx context.Context, e *engine.Engine, budget uint64, untilFeasible bool) *shop.Search {
	best := j.searches[0]
	moves := best.Moves
	improve.InParallel(j.searches, func(s *shop.Search) { s.Run(ctx, budget, untilFeasible) })
	for _, s := range j.searches[1:] {
		best.Adopt(s)
	}
	e.Count("tabu-moves", int(best.Moves-moves))
	return best
}

// forModel tries to meet the deadlines that the facts have.
func forModel(t improve.Task) *improve.Job {
	found := t.Part.Plan.Shop
	if found == nil {
		return nil
	}
	var j job
	turn := func(ctx context.Context, budget uint64) (improve.Report, error) {
		if j.problem == nil {
			j.start(t.Engine, shop.Recognise(found, nil))
			budget = 1 // dispatching meets loose deadlines, and the complete search refutes hopeless ones at once
		}
		if j.problem == nil {
			return improve.Report{Outcome: improve.Exhausted}, nil
		}
		before := j.searches[0].Lateness()
		best := j.run(ctx, t.Engine, budget, true)
		report := improve.Report{Work: budget, Progress: float64(before - best.Lateness())}
		switch {
		case best.Lateness() > 0:
		case t.Offer(ctx, best.Values):
			report.Outcome = improve.Model
		default:
			report.Outcome = improve.Exhausted
		}
		return report, nil
	}
	if found.Ints >= largeShop {
		return &improve.Job{Turn: turn, Heuristic: true, OnThreads: true}
	}
	return &improve.Job{Turn: turn, Heuristic: true, OnThreads: true, Wait: improve.HeadStart}
}

// forObjective takes the bound on a makespan as the deadline.
func forObjective(o *improve.Objective) *improve.Job {
	var j job
	return &improve.Job{Heuristic: true, OnThreads: true, Turn: func(ctx context.Context, budget uint64) (improve.Report, error) {
		part, bound, err := o.Shop(ctx)
		if part == nil || err != nil || !j.catchUp(o, part, bound) {
			return improve.Report{Outcome: improve.Exhausted}, err
		}
		best, report := j.run(ctx, o.Engine, budget, false), improve.Report{Work: budget}
		if best.Lateness() <= 0 && !j.offered {
			j.offered = true
			report.Outcome = improve.OutcomeOf(o.Offer(ctx, part, o.Query(), best.Values), nil, false)
		}
		return report, nil
	}}
}

// catchUp takes the latest plan, bound and model of the main search. It reports whether tabu search can serve them.
func (j *job) catchUp(o *improve.Objective, part *engine.Part, bound term.Ref) bool {
	if part != j.part {
		j.start(o.Engine, shop.Under(part.Plan.Shop, bound))
		j.part = part
	}
	d, isAtom := part.Plan.Survey.Store.Literal(bound)
	if j.problem == nil || !isAtom || !j.problem.Limit(d.X, d.K) {
		return false
	}
	for _, s := range j.searches {
		s.Refresh()
	}
	if o.Models != j.models {
		values := o.ValuesIn(part)
		j.searches[0].Follow(func(id term.ID) int64 { return values[id] })
		j.models = o.Models
	}
	j.offered = j.offered && j.searches[0].Lateness() <= 0
	return true
}
