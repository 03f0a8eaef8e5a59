package engine

import (
	"slices"

	"github.com/idlsmt/idlsmt/dpllt"
	"github.com/idlsmt/idlsmt/internal/prepare/recognise"
	"github.com/idlsmt/idlsmt/internal/propagators"
	"github.com/idlsmt/idlsmt/internal/term"
)

// A search may leave a product with a wrong value: its propagator needs bounds, and machine words.
// The model then fails its check, and each product gets a lemma that makes it exact at the model's
// factors. That is incremental linearisation (Cimatti and others). It ends if the factors have bounds.

// maxProductRounds is where a check gives up on factors without bounds. Rounds grow slower, and few later ones succeed.
const maxProductRounds = 100

// linearise follows a model that has failed its check. It reports whether a product may be to blame.
func (e *Engine) linearise(q Query) (bool, error) {
	if !e.store.HasProducts() {
		return false, nil
	}
	before := len(e.lemmas)
	known := map[term.Ref]bool{}
	for _, lemma := range e.lemmas {
		known[lemma] = true
	}
	for _, id := range e.store.ReachFacts(e.factsFor(q)) {
		if e.store.Kind(id) != term.Product {
			continue
		}
		if lemma := e.store.Tangent(id, e.spare); !known[lemma] {
			e.lemmas = append(e.lemmas, lemma)
		}
	}
	e.Count("product-lemmas", len(e.lemmas)-before)
	e.productRounds++
	e.weighProducts(e.spare)
	switch {
	case e.store.Full() != nil:
		return true, dpllt.ErrTrailLimit // as for any search that has outgrown its memory
	case e.givesUpOnProducts(q):
		return true, propagators.ErrIncomplete
	}
	return len(e.lemmas) > before, nil
}

func (e *Engine) factsFor(q Query) (facts []term.Fact) {
	for _, r := range e.store.ConjunctsOf(slices.Concat(q.Assumptions, e.Formulas(0))...) {
		facts = append(facts, term.Fact{Formula: r})
	}
	return facts
}

// weighProducts counts a model with a huge product or factor as a round, and as one more for each word beyond the first. An objective
// that a product makes unbounded would otherwise improve for ever, and each round can square the values of the last.
func (e *Engine) weighProducts(m *term.Model) {
	rounds := 0
	for id := term.ID(0); e.store.HasProducts() && int(id) < e.store.Len(); id++ {
		if e.store.Kind(id) != term.Product {
			continue
		}
		for _, t := range [...]term.Int{{Plus: id}, e.store.Factors(id)[0], e.store.Factors(id)[1]} {
			if value := m.Value(t); term.IsHuge(value) {
				rounds = max(rounds, 1+value.Words())
			}
		}
	}
	e.productRounds += rounds
}

// givesUpOnProducts reports whether the rounds are used up, and some variable in a product lacks a fact for either bound.
func (e *Engine) givesUpOnProducts(q Query) bool {
	if e.productRounds <= maxProductRounds {
		return false
	}
	facts, inProduct := e.factsFor(q), make([]bool, e.store.Len())
	for _, id := range e.store.ReachFacts(facts) {
		inProduct[id] = e.store.Kind(id) == term.Product
	}
	ranges := recognise.FindRanges(e.store, term.Zero, facts)
	gives := slices.ContainsFunc(e.store.Reach(inProduct), func(id term.ID) bool {
		_, bounded := ranges[id]
		return e.store.Kind(id) == term.IntVar && !bounded
	})
	if !gives {
		e.productRounds = 0
	}
	return gives
}
