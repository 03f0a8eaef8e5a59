package bounds

import (
	"github.com/idlsmt/idlsmt/dpllt"
	"github.com/idlsmt/idlsmt/theory/idl"
)

// Explanation is a way to explain why bounds disable an edge (the paper's section 4.3.3).
type Explanation uint8

// The explanations.
const (
	Lifted Explanation = iota // the bound that moved, weakened as far as possible
	Simple                    // both bounds as they were
	Lazy                      // weakened on either side, to match what the learnt clause has already
)

// explainMove asks for just enough of the predecessor's bound to give b.
func explainMove(e idl.Edge, id idl.ArcID, b dpllt.Bound, r *dpllt.Reason) {
	from, _ := e.Arc(id)
	r.AddBound(dpllt.Bound{View: from, Max: b.Max - e.Weight})
}

func (p *propagator) explainDisabled(e idl.Edge, id idl.ArcID, r *dpllt.Reason) {
	from, arc := e.Arc(id)
	moved := dpllt.Bound{View: from, Max: p.sat.UpperBefore(from, e.Guard.Not())}
	other := dpllt.Bound{View: arc.To.Neg(), Max: p.sat.UpperBefore(arc.To.Neg(), e.Guard.Not())}
	spare := -1 - e.Weight - moved.Max - other.Max
	switch p.explanation {
	case Lifted:
		moved.Max += spare
	case Lazy:
		share := spare / 2 // of the moved bound
		if gap := p.sat.Known(moved.View) - moved.Max; gap <= spare {
			share = max(gap, 0)
		} else if gap := p.sat.Known(other.View) - other.Max; gap <= spare {
			share = spare - max(gap, 0)
		}
		moved.Max += share
		other.Max += spare - share
	}
	r.Cite(e.Guard, e.From.View(), e.To.View(), e.Weight)
	r.AddBound(moved)
	r.AddBound(other)
}
