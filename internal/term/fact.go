package term

import (
	"github.com/idlsmt/idlsmt/internal/base/num"
	"github.com/idlsmt/idlsmt/internal/base/slab"
)

// Fact is a formula that a search takes as given. It follows from the untracked assertions and
// the premises in Why. A premise is a tracked assertion or an assumption: what a core may list.
type Fact struct {
	Formula Ref
	Why     Why
}

// Why is a set of premises in a Ledger. The zero value is empty.
type Why int32

// Ledger holds sets as a graph of unions, so that each takes constant time and
// space. The zero value has no premise.
type Ledger struct {
	entries []union // by Why minus one
}

// union is that of two earlier sets or, if they are empty, one premise.
type union struct {
	a, b    Why
	premise Ref
}

// Len returns the greatest Why.
func (l *Ledger) Len() int { return len(l.entries) }

// Track returns the fact for a premise that a core may list.
func (l *Ledger) Track(premise Ref) Fact {
	l.entries = slab.Push(l.entries, union{premise: premise})
	return Fact{premise, Why(len(l.entries))}
}

// Join returns the union.
func (l *Ledger) Join(a, b Why) Why {
	if a == 0 || b == 0 || a == b {
		return a | b
	}
	l.entries = slab.Push(l.entries, union{a: a, b: b})
	return Why(len(l.entries))
}

// Premises returns the union of the sets that gather names, each formula once and in order of tracking.
func (l *Ledger) Premises(gather func(need func(Why))) (premises []Ref) {
	needed := make([]bool, len(l.entries)+1)
	gather(func(w Why) { needed[w] = true })
	for w := len(l.entries); w > 0; w-- {
		if e := l.entries[w-1]; needed[w] {
			needed[e.a], needed[e.b] = true, true
		}
	}
	listed := map[Ref]bool{}
	for i, e := range l.entries {
		if needed[i+1] && e.a == 0 && !listed[e.premise] {
			premises, listed[e.premise] = append(premises, e.premise), true
		}
	}
	return premises
}

// Each visits the premises of a small set, perhaps some twice.
func (l *Ledger) Each(w Why, visit func(Fact)) {
	if w == 0 {
		return
	}
	if e := l.entries[w-1]; e.a == 0 {
		visit(Fact{e.premise, w})
	} else {
		l.Each(e.a, visit)
		l.Each(e.b, visit)
	}
}

// EachNew is Each for a set of any size. It passes over what is in seen, and adds the rest to that.
func (l *Ledger) EachNew(w Why, seen map[Why]bool, visit func(premise Ref)) {
	for todo := []Why{w}; len(todo) > 0; {
		w, todo = todo[len(todo)-1], todo[:len(todo)-1]
		if w == 0 || seen[w] {
			continue
		}
		e := l.entries[w-1]
		seen[w], todo = true, append(todo, e.b, e.a)
		if e.a == 0 {
			visit(e.premise)
		}
	}
}

// First returns the premise that a set, which must have one, was joined from first.
func (l *Ledger) First(w Why) Ref {
	for l.entries[w-1].a != 0 {
		w = l.entries[w-1].a
	}
	return l.entries[w-1].premise
}

// ReachFacts is Reach from the formulas of some facts.
func (s *Store) ReachFacts(facts []Fact) []ID {
	marks := make([]bool, s.Len())
	for _, f := range facts {
		marks[f.Formula.ID()] = true
	}
	return s.Reach(marks)
}

// Inequality reports whether r says that x - y ≤ k. Unlike Literal, it takes constants of any size.
func (s *Store) Inequality(r Ref) (x, y ID, k num.Int, ok bool) {
	if s.Kind(r.ID()) != Le {
		return 0, 0, k, false
	}
	x, y, k = s.Atom(r.ID())
	if r.Negated() {
		return y, x, num.Of(-1).Sub(k), true
	}
	return x, y, k, true
}

// ConjunctsOf returns those of some formulas. A conjunction that several share is opened once.
func (s *Store) ConjunctsOf(formulas ...Ref) (conjuncts []Ref) {
	opened := map[ID]bool{}
	for _, r := range formulas {
		conjuncts = s.Conjuncts(conjuncts, r, opened)
	}
	return conjuncts
}
