package term

import "github.com/idlsmt/idlsmt/internal/base/slab"

// Fact is a formula that follows from the premises in Why and the untracked ones.
type Fact struct {
	Formula Ref
	Why     Why
}

// Why is a set of tracked premises in a Ledger. The zero value is empty.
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

// Each visits the tracked premises of a small set, perhaps some twice.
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
		if w, todo = todo[len(todo)-1], todo[:len(todo)-1]; w == 0 || seen[w] {
			continue
		}
		e := l.entries[w-1]
		if seen[w], todo = true, append(todo, e.b, e.a); e.a == 0 {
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
