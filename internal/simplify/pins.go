package simplify

import (
	"github.com/idlsmt/idlsmt/internal/base/num"
	"github.com/idlsmt/idlsmt/internal/term"
)

// Pins knows the integers that a stack of formulas gives one value, and so turns
// start + length = end into a difference. The zero value knows none.
type Pins struct {
	pins  map[term.ID]pin
	undo  []change
	marks []int // by formula: the length of undo before it
}

type pin struct {
	low, high *num.Int
	followers []link // x = this variable + k
}

type change struct {
	id  term.ID
	old pin
}

// Len returns the number of formulas.
func (p *Pins) Len() int { return len(p.marks) }

// Truncate keeps at most the first n formulas.
func (p *Pins) Truncate(n int) {
	if n >= len(p.marks) {
		return
	}
	for i := len(p.undo) - 1; i >= p.marks[n]; i-- {
		p.pins[p.undo[i].id] = p.undo[i].old
	}
	p.undo, p.marks = p.undo[:p.marks[n]], p.marks[:n]
}

// Add adds a formula, which may be pending.
func (p *Pins) Add(store *term.Store, formula term.Ref) {
	if p.pins == nil {
		p.pins = map[term.ID]pin{term.Zero: {low: new(num.Int), high: new(num.Int)}}
	}
	p.marks = append(p.marks, len(p.undo))
	for _, r := range store.Conjuncts(nil, formula, map[term.ID]bool{}) {
		switch l, isBound := linkOf(store, r); {
		case store.Pending(r.ID()):
		case isBound && l.y == term.Zero:
			p.narrow(l.x, nil, &l.k)
		case isBound && l.x == term.Zero:
			p.narrow(l.y, new(l.k.Neg()), nil)
		case store.Kind(r.ID()) == term.Eq && !r.Negated():
			x, y, k := store.Atom(r.ID())
			p.follow(link{x: x, y: y, k: k})
			p.follow(link{x: y, y: x, k: k.Neg()})
		}
	}
}

func (p *Pins) set(id term.ID, now pin) {
	p.undo, p.pins[id] = append(p.undo, change{id, p.pins[id]}), now
}

func (p *Pins) value(id term.ID) (num.Int, bool) {
	if known := p.pins[id]; known.low != nil && known.high != nil && known.low.Cmp(*known.high) == 0 {
		return *known.low, true
	}
	return num.Int{}, false
}

func (p *Pins) follow(l link) {
	if value, ok := p.value(l.y); ok {
		value = value.Add(l.k)
		p.narrow(l.x, &value, &value)
		return
	}
	leader := p.pins[l.y]
	leader.followers = append(leader.followers, l)
	p.set(l.y, leader)
}

// narrow takes new bounds, of which a nil one is infinite. A variable keeps its
// first value: if it gets another, there is no model anyway.
func (p *Pins) narrow(id term.ID, low, high *num.Int) {
	type bounds struct {
		id        term.ID
		low, high *num.Int
	}
	for todo := []bounds{{id, low, high}}; len(todo) > 0; todo = todo[1:] {
		b, now := todo[0], p.pins[todo[0].id]
		if _, pinned := p.value(b.id); pinned {
			continue
		}
		if b.low != nil && (now.low == nil || b.low.Cmp(*now.low) > 0 || b.low == b.high) {
			now.low = b.low
		}
		if b.high != nil && (now.high == nil || b.high.Cmp(*now.high) < 0 || b.low == b.high) {
			now.high = b.high
		}
		p.set(b.id, now)
		if value, pinned := p.value(b.id); pinned {
			for _, l := range now.followers {
				next := value.Add(l.k)
				todo = append(todo, bounds{l.x, &next, &next})
			}
		}
	}
}

// Resolve returns a formula that is not pending. It follows from the given one,
// and is equivalent to that while the formulas here hold. Each pin that it used
// stands in it as a condition, so a core that needs the pin lists it.
func (p *Pins) Resolve(store *term.Store, formula term.Ref) (term.Ref, error) {
	conjuncts := store.Conjuncts(nil, formula, map[term.ID]bool{})
	for i, r := range conjuncts {
		var cases []term.Ref
		resolved, err := store.Resolve(r, func(id term.ID) (num.Int, bool) {
			value, ok := p.value(id)
			if ok {
				cases = append(cases, store.NewAtom(term.Eq, id, term.Zero, value).Not())
			}
			return value, ok
		})
		if err != nil {
			return formula, err
		}
		conjuncts[i] = store.Or(append(cases, resolved))
	}
	return store.And(conjuncts), store.Full()
}

// ResolveInt returns a term that equals t while the formulas here hold.
func (p *Pins) ResolveInt(store *term.Store, t term.Int) (term.Int, error) {
	return store.ResolveInt(t, p.value)
}
