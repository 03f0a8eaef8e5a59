package recognise

import (
	"slices"

	"github.com/idlsmt/idlsmt/internal/base/graph"
	"github.com/idlsmt/idlsmt/internal/term"
)

// Ranks is a problem whose integers only forbid circular reasons, as in Niemelä's translation of
// an answer-set program. Each fact about them says that one rank has to be above certain others, by one of several supports.
type Ranks struct {
	Rules []Rule
	// Step is the greatest distance that any rule asks for between two ranks.
	Step int64
	// Rest is the other facts, which have no integer variable.
	Rest []term.Fact
}

// Rule says that, if all of its Condition holds, so does one of its supports.
type Rule struct {
	Rank term.ID
	// Condition is implied by the Body of each support that needs the rule.
	Condition []term.Ref
	Supports  []Support
	Why       term.Why
	// Loop numbers its strongly connected component from 1, and is zero if it is on no cycle.
	Loop int32
}

// Support is some formulas that hold, and some ranks that are lower than the rule's own.
type Support struct {
	Body  []term.Ref
	Needs []int32 // all the rules of those ranks

	below []term.ID
}

// The work is linear in the terms, unless rules share large parts or a rank has many rules. Those get so many steps for each term.
const stepsPerTerm = 8

// maxStep keeps the ranks of a model far from overflow.
const maxStep = 1 << 30

type rankFinder struct {
	Ranks
	store  *term.Store
	ranked []bool // by ID: it has an integer variable in it
	steps  int    // that are left
}

// FindRanks returns nil unless all integers are ranks, and some rules need each other.
func FindRanks(s *Survey) *Ranks {
	if s.Ints == 0 || s.Bools == 0 || s.Equalities+s.Choices+s.Sums+s.Resources > 0 {
		return nil
	}
	f := rankFinder{store: s.Store, ranked: make([]bool, s.Store.Len()), steps: stepsPerTerm * s.Store.Len()}
	for id := range term.ID(len(f.ranked)) {
		f.ranked[id] = s.Store.Kind(id) == term.IntVar
		s.Store.Parts(id, func(part term.ID) { f.ranked[id] = f.ranked[id] || f.ranked[part] })
	}
	for _, fact := range s.Facts {
		if f.isRanked(fact.Formula) && !f.addRule(fact) {
			return nil
		}
	}
	if slices.ContainsFunc(s.Others, f.isRanked) || !f.link() || !f.findLoops() {
		return nil
	}
	f.findConditions()
	f.Rest = slices.DeleteFunc(slices.Clone(s.Facts), func(fact term.Fact) bool { return f.isRanked(fact.Formula) })
	return &f.Ranks
}

func (f *rankFinder) isRanked(r term.Ref) bool { return f.ranked[r.ID()] }

// conjuncts opens the conjunctions that are picked, at any depth.
func (f *rankFinder) conjuncts(r term.Ref, opens func(term.Ref) bool) (all []term.Ref) {
	for todo := []term.Ref{r}; len(todo) > 0 && f.steps > 0; f.steps-- {
		r, todo = todo[len(todo)-1], todo[:len(todo)-1]
		if !r.Negated() && f.store.Kind(r.ID()) == term.And && opens(r) {
			todo = append(todo, f.store.Args(r.ID())...)
		} else {
			all = append(all, r)
		}
	}
	return all
}

// addRule reports whether a fact is one.
func (f *rankFinder) addRule(fact term.Fact) bool {
	rule := Rule{Why: fact.Why}
	for _, denied := range f.conjuncts(fact.Formula.Not(), f.isRanked) {
		var s Support
		for _, r := range f.conjuncts(denied.Not(), f.isRanked) {
			if !f.isRanked(r) {
				s.Body = append(s.Body, r)
				continue
			}
			d, ok := f.store.Literal(r)
			isStep := ok && -maxStep <= d.K && d.K < 0 && f.store.Kind(d.X) == term.IntVar && f.store.Kind(d.Y) == term.IntVar
			if !isStep || rule.Rank != term.Zero && rule.Rank != d.Y {
				return false
			}
			rule.Rank, f.Step, s.below = d.Y, max(f.Step, -d.K), append(s.below, d.X)
		}
		rule.Supports = append(rule.Supports, s)
	}
	f.Rules = append(f.Rules, rule)
	return f.steps > 0
}

func (f *rankFinder) link() bool {
	byRank := map[term.ID][]int32{}
	for i, rule := range f.Rules {
		byRank[rule.Rank] = append(byRank[rule.Rank], int32(i))
	}
	for _, rule := range f.Rules {
		for i := range rule.Supports {
			s := &rule.Supports[i]
			for j := 0; j < len(s.below) && f.steps > 0; j++ {
				s.Needs = append(s.Needs, byRank[s.below[j]]...)
				f.steps -= len(byRank[s.below[j]])
			}
			s.below = nil
		}
	}
	return f.steps > 0
}

// findLoops reports whether there is one.
func (f *rankFinder) findLoops() bool {
	needs := graph.NewLists(len(f.Rules), func(yield func(from, to int32) bool) {
		for i, rule := range f.Rules {
			for _, s := range rule.Supports {
				for _, needed := range s.Needs {
					if !yield(int32(i), needed) {
						return
					}
				}
			}
		}
	})
	var loops int32
	graph.Components(needs, func(members []int32) {
		if len(members) > 1 {
			loops++
			for _, i := range members {
				f.Rules[i].Loop = loops
			}
		}
	})
	return loops > 0
}

// findConditions takes from each rule on a loop the supports that only say that its atom is false.
// They are those that fail whenever the rule is needed.
func (f *rankFinder) findConditions() {
	for i := range f.Rules {
		rule := &f.Rules[i]
		for _, s := range rule.Supports {
			if rule.Loop > 0 && len(s.Needs) == 0 && len(s.Body) == 1 {
				rule.Condition = append(rule.Condition, s.Body[0].Not())
			}
		}
	}
	for _, rule := range f.Rules {
		for _, s := range rule.Supports {
			implied := f.impliedBy(s)
			for _, i := range s.Needs {
				f.Rules[i].Condition = slices.DeleteFunc(f.Rules[i].Condition, func(r term.Ref) bool { return !slices.Contains(implied, r) })
			}
		}
	}
	for i := range f.Rules {
		rule := &f.Rules[i]
		rule.Supports = slices.DeleteFunc(rule.Supports, func(s Support) bool {
			return len(s.Needs) == 0 && len(s.Body) == 1 && slices.Contains(rule.Condition, s.Body[0].Not())
		})
	}
}

// impliedBy returns the first few formulas that the body of a support is a conjunction of.
func (f *rankFinder) impliedBy(s Support) []term.Ref {
	const enough = 64
	if len(s.Needs) == 0 {
		return nil
	}
	implied := slices.Clone(s.Body)
	for i := 0; i < len(implied) && len(implied) < enough; i++ {
		if r := implied[i]; !r.Negated() && f.store.Kind(r.ID()) == term.And {
			implied = append(implied, f.store.Args(r.ID())...)
		}
	}
	return implied
}
