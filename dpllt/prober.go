package dpllt

import (
	"context"
	"math/rand/v2"

	"github.com/idlsmt/idlsmt/internal/sat/probing"
)

// prober is the look-ahead as a probing.Client gets it.
type prober struct {
	s     *Solver
	coins *rand.Rand
}

func (s *Solver) serve(client probing.Client[Lit, Bound]) {
	s.keepInvolvement()
	client.Attach(prober{s, rand.New(rand.NewPCG(s.config.Seed, 1))})
}

func choiceOf(c cell) probing.Choice[Lit, Bound] {
	if c.isLit() {
		return probing.Choice[Lit, Bound]{Lit: c.lit()}
	}
	return probing.Choice[Lit, Bound]{Bound: c.bound(), IsBound: true}
}

func (p prober) enter(ctx context.Context, assumptions []Lit) bool {
	refuted, err := p.s.Refutes(ctx, assumptions...)
	return !refuted && err == nil
}

func (p prober) Choose(ctx context.Context, assumptions []Lit, takes func(probing.Choice[Lit, Bound]) bool) (probing.Choice[Lit, Bound], bool) {
	c, ok := p.s.lookahead(func(c cell) bool { return takes(choiceOf(c)) }, func() bool { return p.enter(ctx, assumptions) })
	return choiceOf(c), ok
}

const (
	dives = 8
	// A deeper dive would tell no more, and on a large easy problem it would take long.
	maxDive = 200
)

func (p prober) Depth(ctx context.Context, assumptions []Lit) (mean float64, ok bool) {
	decisions := 0
	for range dives {
		if !p.enter(ctx, assumptions) {
			return 0, false
		}
		for range maxDive {
			v, isLeft := p.s.nextVar()
			decisions++
			if !isLeft || !p.s.try(litCell(v.Lit()^Lit(p.coins.IntN(2)))) {
				break
			}
		}
	}
	return float64(decisions) / dives, p.enter(ctx, assumptions)
}
