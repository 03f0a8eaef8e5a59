package engine

import (
	"context"
	"math"

	"github.com/idlsmt/idlsmt/internal/base/num"
	"github.com/idlsmt/idlsmt/internal/term"
)

// Rerank is Reorder for any goal, by dispatching. Its share is zero too once a schedule is no model.
func (e *Engine) Rerank(ctx context.Context, q Query, goal term.Int, work uint64) (found bool, share float64, err error) {
	in, err := e.prepare(ctx, e.choose(q), q)
	p := shopOf(in)
	if p == nil {
		return false, 0, err
	}
	t := &p.team
	if t.ranking == nil || t.ranked != goal {
		problem := p.plan.Shop(nil)
		if problem == nil {
			return false, 0, nil
		}
		t.ranking, t.ranked, t.idle = problem.Rank(e.config.Seed), goal, 0
	}
	before := t.ranking.Trials
	t.ranking.Run(ctx, work, func(values func(func(term.ID, int64))) num.Int {
		in.readSchedule(e.spare, values)
		return e.spare.Value(goal)
	})
	t.moves += t.ranking.Trials - before
	if t.idle++; t.ranking.Cost != nil && t.ranking.Cost.Cmp(e.model.Value(goal)) < 0 {
		if found, t.idle = e.adoptSchedule(ctx, in, q, t.ranking.Values), 0; !found {
			return false, 0, context.Cause(ctx)
		}
	}
	// A small shop is soon solved without it.
	const evenAt, most = 100, 4
	share = min(math.Pow(float64(t.ranking.Tasks())/evenAt, 2), most)
	return found, share / float64(1+t.idle*t.idle), context.Cause(ctx)
}
