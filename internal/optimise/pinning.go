package optimise

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/idlsmt/idlsmt/internal/engine"
)

// pinning brings tabu search to models with variable durations, optional tasks or a choice of machine.
// It pins those choices, as the model has them or with some drawn anew, and optimises the plain shop that is left.
type pinning struct {
	*descent
	random *rand.Rand
	varied int     // how many selectors the next turn draws
	idle   float64 // turns since the last model
}

func (p *pinning) turn(ctx context.Context, j *job) (sat, over bool, err error) {
	// In work for each term.
	const toSimplify, toSearch = 20, 10
	terms := uint64(p.Store().Len())
	if p.findChoices(ctx); p.random == nil {
		p.random, j.extra = rand.New(rand.NewPCG(p.Seed(), 4)), terms/4
	}
	if len(p.choices.variables) == 0 {
		j.share = 0
		return false, false, nil
	}
	defer p.Store().Rollback(p.Store().Mark()) // no sibling outlives the turn
	sibling := optimiser{Engine: p.Sibling()}
	for _, r := range slices.Concat(p.choices.vary(ctx, p.random, p.varied, &j.extra), p.premises()) {
		sibling.Assert(r, false)
	}
	sat, _ = sibling.Check(ctx, engine.Query{Purpose: engine.FirstModel, Patience: briefly})
	if sat {
		d := sibling.newDescent(p.Goal)
		d.budget = toSearch * terms
		_, _ = d.run(ctx) // whatever ends it, it has a model
		j.extra += d.worked
		sat = d.value().Cmp(p.value()) < 0 && p.Adopt(p.query(), sibling.Model().CopyTo) == nil
	}
	j.extra += toSimplify*terms + sibling.Work()
	switch {
	case p.varied == 0:
		p.varied = len(p.choices.selectors)
	case !sat:
		p.varied /= 3
	}
	// A small problem is soon solved without it.
	const evenAt = 1 + headStart/25 // terms
	if p.idle++; sat {
		p.idle = 0
	}
	j.share = min(math.Pow(float64(terms)/evenAt, 2), mostShare) / (1 + p.idle*p.idle/4)
	return sat, false, context.Cause(ctx)
}
