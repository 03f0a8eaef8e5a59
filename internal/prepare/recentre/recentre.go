// Package recentre gets rid of huge constants, such as timestamps, so that the search can use machine words.
package recentre

import (
	"context"
	"maps"
	"slices"

	"github.com/idlsmt/idlsmt/internal/base/num"
	"github.com/idlsmt/idlsmt/internal/base/partition"
	"github.com/idlsmt/idlsmt/internal/plan/technique"
	"github.com/idlsmt/idlsmt/internal/term"

	"github.com/idlsmt/idlsmt/internal/prepare"
)

// Kind describes the pass that shifts the variables.
var Kind = prepare.Kind{Technique: technique.Recentring, Rounds: 1, New: func(_ context.Context, p *prepare.Problem) prepare.Pass {
	if !p.Store.HasHugeAtoms() {
		return nil
	}
	c := p.NewCopier()
	c.Shifts = FindCentres(p.Store, p.Facts)
	if c.Shifts == nil {
		return nil
	}
	return c
}}

// Two million bounds below this still leave the search its machine words.
const leastUnaffordable = 1<<32 + 1

// LooseBounds describes the pass that drops loose bounds, which needs no copy.
var LooseBounds = prepare.Kind{Technique: technique.Recentring, Rounds: 1, New: func(_ context.Context, p *prepare.Problem) prepare.Pass {
	before := len(p.Facts)
	least := int64(term.Huge)
	if p.KeepBounds {
		least = leastUnaffordable
	}
	p.Facts = WithoutLooseBounds(p.Store, p.Facts, least)
	if len(p.Facts) < before {
		p.Relaxed = true
		p.Used |= technique.Recentring
	}
	return nil
}}

// link compares x - y with k. An outright one says x - y ≤ k.
type link struct {
	x, y     term.ID
	k        num.Int
	outright bool
}

// isLoose holds for a fact that bounds a difference by a huge constant.
func (l link) isLoose() bool { return l.outright && l.k.Sign() > 0 && term.IsHuge(l.k) }

// linksOf lists the atoms and the branches of ite terms that the facts reach.
func linksOf(store *term.Store, facts []term.Fact) (links []link) {
	marks := make([]bool, store.Len())
	for _, f := range facts {
		id := f.Formula.ID()
		if x, y, k, ok := store.Inequality(f.Formula); ok {
			links, marks[x], marks[y] = append(links, link{x, y, k, true}), true, true
		} else if store.Kind(id) == term.Eq && !f.Formula.Negated() {
			x, y, k := store.Atom(id)
			links, marks[x], marks[y] = append(links, link{x, y, k, true}, link{y, x, k.Neg(), true}), true, true
		} else {
			marks[id] = true
		}
	}
	for _, id := range store.Reach(marks) {
		switch store.Kind(id) {
		case term.Le, term.Eq:
			x, y, k := store.Atom(id)
			links = append(links, link{x: x, y: y, k: k})
		case term.Resource:
			tasks := store.Tasks(id).Tasks
			for i, t := range tasks {
				if next := tasks[(i+1)%len(tasks)]; !t.Endless {
					links = append(links, link{x: t.End.Plus, y: next.Start.Plus, k: num.Of(next.Start.K - t.End.K)})
				}
			}
		case term.Choice:
			ite := store.Branches(id)
			links = append(links, link{x: id, y: ite.Then.Plus, k: num.Of(ite.Then.K)}, link{x: id, y: ite.Else.Plus, k: num.Of(ite.Else.K)})
		}
	}
	return links
}

// FindCentres returns a constant to subtract from each variable, so that few
// huge constants are left, or nil if it finds none. Any shift keeps the meaning.
//
// Variables that small constants tie together move as one. The reference, which huge
// constants are measured from, stays apart: timestamps are often said to be positive too.
func FindCentres(store *term.Store, facts []term.Fact) map[term.ID]num.Int {
	links := linksOf(store, facts)
	reference := findReference(links)
	clusters := partition.New[term.ID](store.Len())
	for _, l := range links {
		if !term.IsHuge(l.k) && l.x != reference && l.y != reference {
			clusters.Join(l.x, l.y)
		}
	}
	var between []link
	for _, l := range links {
		l.x, l.y = clusters.Find(l.x), clusters.Find(l.y)
		if l.x != l.y || term.IsHuge(l.k) {
			between = append(between, l)
		}
	}
	shifts := guessShifts(between, reference)
	satisfyFacts(shifts, between, reference)

	// A tenth allows for a few constants that are really large.
	if before := countHuge(between, nil); before == 0 || 10*countHuge(between, shifts) > before {
		return nil
	}
	centres, zero := map[term.ID]num.Int{}, shifts[clusters.Find(term.Zero)]
	for _, l := range links {
		for _, id := range [...]term.ID{l.x, l.y} {
			if centre := shifts[clusters.Find(id)].Sub(zero); centre.Sign() != 0 {
				centres[id] = centre
			}
		}
	}
	return centres
}

func findReference(links []link) (reference term.ID) {
	counts := map[term.ID]int{}
	for _, l := range links {
		if term.IsHuge(l.k) {
			counts[l.x]++
			counts[l.y]++
		}
	}
	for _, id := range slices.Sorted(maps.Keys(counts)) {
		if counts[id] > counts[reference] {
			reference = id
		}
	}
	return reference
}

// guessShifts puts each cluster at the median of the constants that conditions compare it with.
func guessShifts(links []link, reference term.ID) map[term.ID]num.Int {
	constants := map[term.ID][]num.Int{}
	for _, l := range links {
		switch {
		case l.outright:
		case l.y == reference:
			constants[l.x] = append(constants[l.x], l.k)
		case l.x == reference:
			constants[l.y] = append(constants[l.y], l.k.Neg())
		}
	}
	shifts := map[term.ID]num.Int{}
	for id, list := range constants {
		slices.SortFunc(list, num.Int.Cmp)
		if term.IsHuge(list[len(list)/2]) {
			shifts[id] = list[len(list)/2]
		}
	}
	return shifts
}

// satisfyFacts moves the clusters that violate a fact by a huge amount. Merging variables into clusters
// leaves small contradictions, so no exact path search would do, and a few rounds have to.
func satisfyFacts(shifts map[term.ID]num.Int, links []link, reference term.ID) {
	const rounds = 8
	for round, moved := 0, true; moved && round < rounds; round++ {
		moved = false
		for _, l := range links {
			excess := shifts[l.x].Sub(shifts[l.y]).Sub(l.k)
			if !l.outright || excess.Sign() <= 0 || !term.IsHuge(excess) {
				continue
			}
			moved = true
			if l.y == reference {
				shifts[l.x] = shifts[l.x].Sub(excess)
			} else {
				shifts[l.y] = shifts[l.y].Add(excess)
			}
		}
	}
}

func countHuge(links []link, shifts map[term.ID]num.Int) (n int) {
	for _, l := range links {
		l.k = l.k.Sub(shifts[l.x]).Add(shifts[l.y])
		if term.IsHuge(l.k) && !l.isLoose() {
			n++
		}
	}
	return n
}

// WithoutLooseBounds removes bounds such as x ≤ 2^63 - 1, in place, from the weight least on.
// An edge that is heavier than all negative weights together is in no negative cycle.
func WithoutLooseBounds(store *term.Store, facts []term.Fact, least int64) []term.Fact {
	if !store.HasHugeAtoms() {
		return facts
	}
	var others num.Int
	for _, l := range linksOf(store, facts) {
		switch {
		case l.k.Sign() < 0:
			others = others.Sub(l.k)
		case !l.outright:
			others = others.Add(l.k).Add(num.Of(1))
		}
	}
	return slices.DeleteFunc(facts, func(f term.Fact) bool {
		_, _, k, ok := store.Inequality(f.Formula)
		return ok && k.Cmp(num.Of(least)) >= 0 && k.Cmp(others) > 0
	})
}
