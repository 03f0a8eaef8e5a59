package recognise

import (
	"cmp"
	"slices"

	"github.com/idlsmt/idlsmt/internal/term"
)

// Hull is a clause each of whose cases bounds one integer from the same side. A maximum is such a
// clause, and so are the cases of an index into an array. The integer is within the loosest bound of those left.
type Hull struct {
	Bounded Signed
	Cases   []Case
	Why     term.Why
}

// Signed is an integer node or its negative.
type Signed struct {
	ID       term.ID
	Negative bool
}

// Case says that the integer of a Hull is at most Limit + Offset, with the same sign for both, if Formula holds.
type Case struct {
	Formula term.Ref
	Limit   term.ID
	Offset  int64
}

// consequence is a difference that a formula implies.
type consequence struct {
	term.Difference
	why term.Why
}

type hullFinder struct {
	*Survey
	implied map[term.Ref][]consequence // by the facts that are binary clauses
	budget  int                        // of consequences to look at
	hulls   []Hull
}

// looksPerFact keeps the search for hulls linear, where a formula has many consequences and is in many clauses.
const looksPerFact = 16

// FindHulls returns those among the facts.
func FindHulls(s *Survey) []Hull {
	f := hullFinder{Survey: s, implied: map[term.Ref][]consequence{}, budget: looksPerFact * (len(s.Facts) + len(s.Atoms))}
	for _, given := range s.Facts {
		if args := f.deniedCases(given); len(args) == 2 {
			for side, arg := range args {
				f.eachDifference(args[1-side].Not(), func(d term.Difference) { f.implied[arg] = append(f.implied[arg], consequence{d, given.Why}) })
			}
		}
	}
	for _, given := range s.Facts {
		if args := f.deniedCases(given); args != nil && f.budget > 0 && !slices.ContainsFunc(args, f.boundsNothing) {
			f.intersect(args, given.Why)
		}
	}
	return f.hulls
}

// deniedCases returns the negations of the disjuncts of a clause, and nil for any other fact.
func (f *hullFinder) deniedCases(given term.Fact) []term.Ref {
	if !given.Formula.Negated() || f.Store.Kind(given.Formula.ID()) != term.And {
		return nil
	}
	return f.Store.Args(given.Formula.ID())
}

// eachDifference visits the inequalities and equalities that a formula, or its first few conjuncts, spell out.
func (f *hullFinder) eachDifference(r term.Ref, visit func(term.Difference)) {
	conjuncts := []term.Ref{r}
	if !r.Negated() && f.Store.Kind(r.ID()) == term.And {
		conjuncts = f.Store.Args(r.ID())
	}
	for _, conjunct := range conjuncts[:min(len(conjuncts), maxConsequences)] {
		d, ok := f.Store.Literal(conjunct)
		if ok && d.Relation != term.Distinct && max(d.K, -d.K) < maxGap && f.Store.Kind(d.X) != term.Count && f.Store.Kind(d.Y) != term.Count {
			visit(d)
		}
	}
}

func (f *hullFinder) boundsNothing(denied term.Ref) bool {
	found := len(f.implied[denied.Not()]) > 0
	f.eachDifference(denied.Not(), func(term.Difference) { found = true })
	return !found
}

// candidate is a Hull that has a case for each disjunct so far.
type candidate struct {
	Hull
	values int // the cases that give it a constant value
}

// intersect adds the hulls of one clause.
func (f *hullFinder) intersect(denied []term.Ref, why term.Why) {
	var candidates []candidate
	places := map[Signed]int{}
	for i, r := range denied {
		take := func(bounded Signed, limit term.ID, k int64, c consequence) {
			place, known := places[bounded]
			if !known && i == 0 && bounded.ID != f.Origin {
				place, known = len(candidates), true
				places[bounded], candidates = place, append(candidates, candidate{Hull: Hull{Bounded: bounded, Why: why}})
			}
			if known && len(candidates[place].Cases) == i {
				h := &candidates[place]
				h.Cases, h.Why = append(h.Cases, Case{r.Not(), limit, k}), f.Ledger.Join(h.Why, c.why)
				if c.Relation == term.Equal && limit == f.Origin {
					h.values++
				}
			}
		}
		visit := func(c consequence) {
			f.budget--
			take(Signed{c.X, false}, c.Y, c.K, c)
			take(Signed{c.Y, true}, c.X, c.K, c)
			if c.Relation == term.Equal {
				take(Signed{c.Y, false}, c.X, -c.K, c)
				take(Signed{c.X, true}, c.Y, -c.K, c)
			}
		}
		f.eachDifference(r.Not(), func(d term.Difference) { visit(consequence{Difference: d}) })
		for _, c := range f.implied[r.Not()] {
			visit(c)
		}
	}
	for _, c := range candidates {
		if len(c.Cases) == len(denied) && !c.isDense() {
			f.hulls = append(f.hulls, c.Hull)
		}
	}
}

// isDense holds for a list of values with few gaps. Their literals move the bounds as well, and at less cost.
func (c *candidate) isDense() bool {
	byOffset := func(a, b Case) int { return cmp.Compare(a.Offset, b.Offset) }
	return c.values == len(c.Cases) && slices.MaxFunc(c.Cases, byOffset).Offset-slices.MinFunc(c.Cases, byOffset).Offset < 2*int64(len(c.Cases))
}
