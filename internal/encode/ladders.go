package encode

import (
	"cmp"
	"slices"

	"github.com/idlsmt/idlsmt/theory/idl"
)

// addLadders states that x - y ≤ 3 implies x - y ≤ 5, for the neighbouring
// constants among the atoms of one batch. Clauses do that for less than the graph.
func (e *Encoder) addLadders() {
	slices.SortFunc(e.rungs, func(a, b idl.Edge) int {
		return cmp.Or(cmp.Compare(a.From, b.From), cmp.Compare(a.To, b.To), cmp.Compare(a.Weight, b.Weight))
	})
	for i := 1; i < len(e.rungs); i++ {
		if tight, loose := e.rungs[i-1], e.rungs[i]; tight.From == loose.From && tight.To == loose.To {
			e.sat.AddClause(tight.Guard.Not(), loose.Guard)
		}
	}
	e.rungs = e.rungs[:0]
}
