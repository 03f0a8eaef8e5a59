package prepare

import (
	"maps"
	"slices"

	"github.com/idlsmt/idlsmt/internal/base/num"
	"github.com/idlsmt/idlsmt/internal/base/partition"
	"github.com/idlsmt/idlsmt/internal/plan/technique"
	"github.com/idlsmt/idlsmt/internal/term"
)

// link compares x - y with k. An outright one says x - y ≤ k.
type link struct {
	x, y     term.ID
	k        num.Int
	outright bool
}

// isLoose holds for a fact that bounds a difference by a huge constant.
func (l link) isLoose() bool { return l.outright && l.k.Sign() > 0 && term.IsHuge(l.k) }

// linkOf returns what r says, if it is an inequality.
func linkOf(store *term.Store, r term.Ref) (link, bool) {
	if store.Kind(r.ID()) != term.Le {
		return link{}, false
	}
	x, y, k := store.Atom(r.ID())
	if r.Negated() {
		x, y, k = y, x, num.Of(-1).Sub(k)
	}
	return link{x, y, k, true}, true
}

// linksOf lists the atoms and the branches of ite terms that the facts reach.
func linksOf(store *term.Store, facts []term.Fact) (links []link) {
	marks := make([]bool, store.Len())
	for _, f := range facts {
		id := f.Formula.ID()
		if l, ok := linkOf(store, f.Formula); ok {
			links, marks[l.x], marks[l.y] = append(links, l), true, true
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
// Variables that small constants tie together move as one. The hub, which huge
// constants are measured from, stays apart: timestamps are often said to be positive too.
func FindCentres(store *term.Store, facts []term.Fact) map[term.ID]num.Int {
	links := linksOf(store, facts)
	hub := findHub(links)
	clusters := partition.New[term.ID](store.Len())
	for _, l := range links {
		if !term.IsHuge(l.k) && l.x != hub && l.y != hub {
			clusters.Join(l.x, l.y)
		}
	}
	var between []link
	for _, l := range links {
		if l.x, l.y = clusters.Find(l.x), clusters.Find(l.y); l.x != l.y || term.IsHuge(l.k) {
			between = append(between, l)
		}
	}
	shifts := guessShifts(between, hub)
	satisfyFacts(shifts, between, hub)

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

func findHub(links []link) (hub term.ID) {
	counts := map[term.ID]int{}
	for _, l := range links {
		if term.IsHuge(l.k) {
			counts[l.x]++
			counts[l.y]++
		}
	}
	for _, id := range slices.Sorted(maps.Keys(counts)) {
		if counts[id] > counts[hub] {
			hub = id
		}
	}
	return hub
}

// guessShifts puts each cluster at the median of the constants that conditions compare it with.
func guessShifts(links []link, hub term.ID) map[term.ID]num.Int {
	constants := map[term.ID][]num.Int{}
	for _, l := range links {
		switch {
		case l.outright:
		case l.y == hub:
			constants[l.x] = append(constants[l.x], l.k)
		case l.x == hub:
			constants[l.y] = append(constants[l.y], l.k.Neg())
		}
	}
	shifts := map[term.ID]num.Int{}
	for id, list := range constants {
		if slices.SortFunc(list, num.Int.Cmp); term.IsHuge(list[len(list)/2]) {
			shifts[id] = list[len(list)/2]
		}
	}
	return shifts
}

// satisfyFacts is some rounds of Bellman-Ford, which overlook a small violation.
func satisfyFacts(shifts map[term.ID]num.Int, links []link, hub term.ID) {
	const rounds = 8
	for round, moved := 0, true; moved && round < rounds; round++ {
		moved = false
		for _, l := range links {
			excess := shifts[l.x].Sub(shifts[l.y]).Sub(l.k)
			if !l.outright || excess.Sign() <= 0 || !term.IsHuge(excess) {
				continue
			}
			if moved = true; l.y == hub {
				shifts[l.x] = shifts[l.x].Sub(excess)
			} else {
				shifts[l.y] = shifts[l.y].Add(excess)
			}
		}
	}
}

func countHuge(links []link, shifts map[term.ID]num.Int) (n int) {
	for _, l := range links {
		if l.k = l.k.Sub(shifts[l.x]).Add(shifts[l.y]); term.IsHuge(l.k) && !l.isLoose() {
			n++
		}
	}
	return n
}

// WithoutLooseBounds removes bounds such as x ≤ 2^63 - 1, in place. An edge that is heavier than all
// negative weights together is in no negative cycle.
func WithoutLooseBounds(store *term.Store, facts []term.Fact) []term.Fact {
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
		l, ok := linkOf(store, f.Formula)
		return ok && l.isLoose() && l.k.Cmp(others) > 0
	})
}

func (p *Problem) dropSlack() {
	before := len(p.Facts)
	if p.Facts = WithoutLooseBounds(p.Store, p.Facts); len(p.Facts) < before {
		p.Relaxed, p.Used = true, p.Used|technique.Recentring
	}
}
