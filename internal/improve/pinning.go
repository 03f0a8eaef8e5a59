package improve

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/idlsmt/idlsmt/internal/engine"
	"github.com/idlsmt/idlsmt/internal/term"
)

// pinning brings tabu search to models with variable durations, optional tasks or a choice of machine.
// It pins those choices, as the model has them or with some drawn anew, and optimises the plain shop that is left.
type pinning struct {
	*descent
	random  *rand.Rand
	varied  int     // how many selectors the next turn draws
	idle    float64 // turns since the last model
	noShops int     // turns that have left none
}

// In work for each term: what it takes to simplify the pinned problem, and what its search gets.
const toSimplify, toSearch = 20, 10

func (p *pinning) turn(ctx context.Context, j *job) (sat, over bool, err error) {
	terms := uint64(p.Store().Len())
	if p.findChoices(ctx); p.random == nil {
		p.random, j.extra = rand.New(rand.NewPCG(p.Seed(), 4)), terms/4
	}
	const patience = 2 // the model's own choices may leave no shop, though others do
	if len(p.choices.owners) == 0 || p.noShops == patience {
		j.share = 0
		return false, false, nil
	}
	defer p.Store().Rollback(p.Store().Mark()) // no sibling outlives the turn
	sat, err = p.solve(ctx, p.choices.vary(ctx, p.random, p.varied, &j.extra), j)
	switch {
	case errors.Is(err, engine.ErrBadModel):
		return false, false, err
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

// solve adopts the best model that it finds under the pins, if that is better. The error says why it stopped.
func (p *pinning) solve(ctx context.Context, pins []term.Ref, j *job) (better bool, err error) {
	sibling, end := p.Sibling()
	defer end()
	for _, r := range slices.Concat(pins, p.premises()) {
		sibling.Assert(r, false)
	}
	terms := uint64(p.Store().Len())
	j.extra += toSimplify * terms
	if sat, err := sibling.Check(ctx, engine.Query{Purpose: engine.FirstModel, Patience: briefly}); !sat {
		return false, err
	}
	if !sibling.HasShop() {
		p.noShops++
		return false, nil // its model would be a poor one, which the other jobs find hard to leave
	}
	d := optimiser{Engine: sibling}.newDescent(p.Goal)
	d.budget = toSearch * terms
	_, err = d.run(ctx)
	j.extra += d.worked
	return d.value().Cmp(p.value()) < 0 && p.GoOnFrom(ctx, p.query(), sibling.Model()), err
}
