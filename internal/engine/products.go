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
	var facts []term.Fact
	for _, r := range e.store.ConjunctsOf(slices.Concat(q.Assumptions, e.Formulas(0))...) {
		facts = append(facts, term.Fact{Formula: r})
	}
	before, reached := len(e.lemmas), e.store.ReachFacts(facts)
	known := map[term.Ref]bool{}
	for _, lemma := range e.lemmas {
		known[lemma] = true
	}
	for _, id := range reached {
		if e.store.Kind(id) != term.Product {
			continue
		}
		if lemma := e.store.Tangent(id, e.spare); !known[lemma] {
			e.lemmas = append(e.lemmas, lemma)
		}
	}
	e.Count("product-lemmas", len(e.lemmas)-before)
	e.productRounds++
	switch {
	case e.store.Full() != nil:
		return true, dpllt.ErrTrailLimit // as for any search that has outgrown its memory
	case e.productRounds > maxProductRounds && !e.boundsFactors(facts, reached):
		return true, propagators.ErrIncomplete
	}
	return len(e.lemmas) > before, nil
}

// boundsFactors reports whether single facts bound each variable in a product. It takes the nodes that they reach.
func (e *Engine) boundsFactors(facts []term.Fact, reached []term.ID) bool {
	inProduct := make([]bool, e.store.Len())
	for _, id := range reached {
		inProduct[id] = e.store.Kind(id) == term.Product
	}
	ranges := recognise.FindRanges(e.store, term.Zero, facts)
	return !slices.ContainsFunc(e.store.Reach(inProduct), func(id term.ID) bool {
		_, bounded := ranges[id]
		return e.store.Kind(id) == term.IntVar && !bounded
	})
}
