package prepare

import (
	"github.com/idlsmt/idlsmt/internal/base/num"
	"github.com/idlsmt/idlsmt/internal/base/slab"
	"github.com/idlsmt/idlsmt/internal/term"
)

// Definition says that a Boolean variable equals Formula, or that an integer
// variable equals Base + Offset. The base is Zero, an older variable, an ite or a count.
type Definition struct {
	Formula term.Ref
	Base    term.ID
	Offset  num.Int
	Why     term.Why
}

// Definitions has at most one for each variable. Among plain variables, it is union-find with offsets.
type Definitions struct {
	Variables []term.ID // those that have one, in order
	store     *term.Store
	ledger    *term.Ledger
	list      []Definition // parallel to Variables
	places    []int32      // by ID: an index into those, plus one
}

// NewDefinitions returns none, for the variables of Store.
func (p *Problem) NewDefinitions() *Definitions {
	return &Definitions{store: p.Store, ledger: p.Ledger}
}

// Of returns the definition of a variable, or nil.
func (all *Definitions) Of(id term.ID) *Definition {
	if int(id) >= len(all.places) || all.places[id] == 0 {
		return nil
	}
	return &all.list[all.places[id]-1]
}

// Add defines a variable that has no definition yet.
func (all *Definitions) Add(id term.ID, d Definition) {
	all.places = slab.Extend(all.places, all.store.Len(), 0)
	all.list = append(all.list, d)
	all.Variables = append(all.Variables, id)
	all.places[id] = int32(len(all.list))
}

// Join takes x - y = k. If the two are in one class already, it returns by how much k exceeds their difference.
func (all *Definitions) Join(x, y term.ID, k num.Int, why term.Why) (excess num.Int) {
	a, b := all.Resolve(x), all.Resolve(y)
	k = k.Sub(a.Offset).Add(b.Offset)
	why = all.ledger.Join(why, all.ledger.Join(a.Why, b.Why))
	switch {
	case a.Base > b.Base:
		all.Add(a.Base, Definition{Base: b.Base, Offset: k, Why: why})
	case a.Base < b.Base:
		all.Add(b.Base, Definition{Base: a.Base, Offset: k.Neg(), Why: why})
	default:
		return k
	}
	return excess
}

// Resolve returns a variable in terms of the oldest one of its class, halving the path there.
func (all *Definitions) Resolve(id term.ID) Definition {
	link := func(id term.ID) *Definition {
		if d := all.Of(id); d != nil && !all.store.Kind(d.Base).IsDefined() {
			return d
		}
		return nil
	}
	total := Definition{Base: id}
	for d := link(id); d != nil; d = link(total.Base) {
		if above := link(d.Base); above != nil {
			*d = all.chain(*d, above)
		}
		total = all.chain(total, d)
	}
	return total
}

func (all *Definitions) chain(d Definition, next *Definition) Definition {
	return Definition{Base: next.Base, Offset: d.Offset.Add(next.Offset), Why: all.ledger.Join(d.Why, next.Why)}
}
