package values

import (
	"slices"

	"github.com/idlsmt/idlsmt/dpllt"
	"github.com/idlsmt/idlsmt/internal/encode"
	"github.com/idlsmt/idlsmt/internal/propagators"
)

// refutes confirms a lemma for the checking build: it leaves some variable no value, or violates a disequality.
func (t *theory) refutes(lits []dpllt.Lit, bounds []dpllt.Bound) bool {
	var holes []owner
	bounds = slices.Clone(bounds)
	for _, l := range lits {
		switch {
		case int(l.Var()) >= len(t.owners) || t.owners[l.Var()].view == 0:
		case l == l.Var().Lit():
			o := t.owners[l.Var()]
			bounds = append(bounds, dpllt.Bound{View: o.view, Max: o.value}, dpllt.Bound{View: o.view.Neg(), Max: -o.value})
		default:
			holes = append(holes, t.owners[l.Var()])
		}
	}
	domain := func(v dpllt.View) (low, high int64) {
		return -propagators.UpperIn(bounds, v.Neg()), propagators.UpperIn(bounds, v)
	}
	isEmpty := func(b dpllt.Bound) bool {
		low, high := domain(b.View &^ 1)
		return low > high || low == high && slices.Contains(holes, owner{b.View &^ 1, low})
	}
	return slices.ContainsFunc(bounds, isEmpty) || slices.ContainsFunc(t.all, func(d encode.Disequality) bool {
		lowX, highX := domain(d.X.View())
		lowY, highY := domain(d.Y.View())
		return (d.Guard == dpllt.True || slices.Contains(lits, d.Guard)) && lowX == highX && lowY == highY && lowX-lowY == d.K
	})
}
