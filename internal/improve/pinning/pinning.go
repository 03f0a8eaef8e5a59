// Package pinning brings the jobs for plain shops to models with variable durations, optional tasks or a choice of
// machine. It fixes those choices, as the model has them or with some drawn anew, and optimises the shop that is left.
package pinning

import (
	"context"
	"errors"
	"math/rand/v2"
	"slices"

	"github.com/idlsmt/idlsmt/internal/engine"
	"github.com/idlsmt/idlsmt/internal/improve"
	"github.com/idlsmt/idlsmt/internal/improve/ranking"
	"github.com/idlsmt/idlsmt/internal/improve/tabu"
	"github.com/idlsmt/idlsmt/internal/plan/technique"
	"github.com/idlsmt/idlsmt/internal/term"
)

// Kind describes the job.
var Kind = improve.Kind{Technique: technique.Define("pinning"), ForObjective: func(o *improve.Objective) *improve.Job {
	return &improve.Job{Turn: (&pinning{Objective: o}).turn, Floor: share, Heuristic: true, Wait: improve.HeadStart}
}}

var forShops = improve.Table{tabu.Kind, ranking.Kind}

const (
	// Where it applies, the other jobs seldom find a good model at all.
	share = 1
	// In work for each term: what it takes to simplify the pinned problem, and what its search gets.
	toSimplify, toSearch = 20, 10
	// After a failure it draws fewer selectors by this factor, and so stays closer to the best model.
	narrowing = 3
	// briefly is the conflicts for a check that is only worth making if it is easy.
	briefly = 200
	// It gives up once neither the model's own choices nor others have left a shop.
	maxFailures = 2
)

type pinning struct {
	*improve.Objective
	choices  *choices
	random   *rand.Rand
	varied   int // how many selectors the next turn draws
	seen     int // the model that it last pinned
	failures int // turns that have left no shop
}

func (p *pinning) turn(ctx context.Context, budget uint64) (report improve.Report, err error) {
	if p.choices == nil {
		p.choices = findChoices(ctx, p.Store(), p.Model(), p.Constraints())
		p.random = rand.New(rand.NewPCG(p.Seed(), 4))
	}
	if p.choices == nil || p.failures >= maxFailures {
		return improve.Report{Outcome: improve.Exhausted}, nil
	}
	if p.varied == 0 && p.seen == p.Models && len(p.choices.selectors) == 0 {
		return improve.Report{Work: budget}, nil // the same pins would give the same result
	}
	p.seen = p.Models
	defer p.Store().Rollback(p.Store().Mark()) // no sibling outlives the turn
	better, err := p.solve(ctx, p.vary(ctx, p.varied, &report.Work), &report.Work)
	if !better && p.varied == 0 && len(p.choices.selectors) > 0 { // a first model often puts all tasks on one machine
		p.varied = len(p.choices.selectors)
		better, err = p.solve(ctx, p.vary(ctx, p.varied, &report.Work), &report.Work)
	}
	switch {
	case errors.Is(err, engine.ErrBadModel):
		return report, err
	case p.varied == 0:
		p.varied = len(p.choices.selectors)
	case !better:
		p.varied /= narrowing
	}
	report.Outcome = improve.OutcomeOf(better, nil, false)
	return report, nil
}

// solve adopts the best model that it finds under the pins, if that is better. It adds to work.
func (p *pinning) solve(ctx context.Context, pins []term.Ref, work *uint64) (better bool, err error) {
	sibling, end := p.Sibling(p.Store())
	defer end()
	for _, r := range slices.Concat(pins, p.Constraints()) {
		sibling.Assert(r, false)
	}
	terms, first := uint64(p.Store().Len()), engine.Query{Purpose: engine.FirstModel, Limit: briefly}
	*work += toSimplify * terms
	if sat, err := forShops.Check(ctx, sibling, first); !sat {
		return false, err
	}
	if part, err := sibling.PartFor(ctx, engine.Query{Purpose: engine.BetterModel}); err != nil || part.Plan.Shop == nil {
		p.failures++
		return false, err // its model would be a poor one, which the other jobs find hard to leave
	}
	_, spent, err := forShops.Improve(ctx, sibling, p.Goal, toSearch*terms)
	*work += spent
	return sibling.Model().Value(p.Term).Cmp(p.Value()) < 0 && p.GoOnFrom(ctx, p.Query(), sibling.Model()), err
}
