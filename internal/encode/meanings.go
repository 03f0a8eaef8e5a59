package encode

import (
	"github.com/idlsmt/idlsmt/dpllt"
	"github.com/idlsmt/idlsmt/internal/base/num"
	"github.com/idlsmt/idlsmt/internal/term"
)

// Comparison is X - Y ≤ K, or X - Y = K.
type Comparison struct {
	X, Y    term.ID
	K       num.Int
	IsEqual bool
}

type meaning struct {
	literal dpllt.Lit
	constraint
}

func (e *Encoder) noteMeaning(l dpllt.Lit, c constraint) {
	if e.config.KeepMeanings {
		e.meant = append(e.meant, meaning{l, c})
	}
}

// LiteralOf returns that of a formula, if it has one already.
func (e *Encoder) LiteralOf(r term.Ref) (l dpllt.Lit, ok bool) {
	if int(r.ID()) >= len(e.entries) || e.entries[r.ID()].slot == 0 {
		return 0, false
	}
	return dpllt.Lit(e.entries[r.ID()].slot) ^ dpllt.Lit(r&1), true
}

// Comparisons yields the literals that stand for one. A literal may come more than once.
func (e *Encoder) Comparisons(yield func(dpllt.Lit, Comparison) bool) {
	open := true
	give := func(l dpllt.Lit, c Comparison) { open = open && yield(l, c) }
	for id := range term.ID(len(e.entries)) {
		if l, ok := e.LiteralOf(id.Ref()); ok && (e.store.Kind(id) == term.Le || e.store.Kind(id) == term.Eq) {
			x, y, k := e.store.Atom(id)
			give(l, Comparison{x, y, k, e.store.Kind(id) == term.Eq})
		}
	}
	byNode := make(map[uint32]term.ID, len(e.Ints))
	for _, v := range e.Ints {
		byNode[v.Slot] = v.ID
	}
	for _, m := range e.meant {
		x, hasX := byNode[uint32(m.x)]
		if y, hasY := byNode[uint32(m.y)]; hasX && hasY {
			give(m.literal, Comparison{X: x, Y: y, K: m.k})
		}
	}
	for _, v := range e.values {
		if x, ok := byNode[uint32(v.Node)]; ok {
			give(v.Lit, Comparison{x, e.config.Origin, num.Of(v.Value), true})
		}
	}
	for id := term.ID(1); e.delegate != nil && int(id) < e.store.Len(); id++ {
		e.delegate.Cases(id, func(value int64, l dpllt.Lit) { give(l, Comparison{id, e.config.Origin, num.Of(value), true}) })
	}
}
