package difference

import (
	"github.com/idlsmt/idlsmt/dpllt"
	"github.com/idlsmt/idlsmt/theory/idl"
)

// modelPhases decides a guard the way that the current potential satisfies, so
// that most decisions need no repair and cannot close a cycle.
type modelPhases struct {
	dpllt.Inert
	graph *idl.Graph
}

func (p modelPhases) Phase(l dpllt.Lit) dpllt.Lit {
	if !p.graph.Satisfied(l) && p.graph.Satisfied(l.Not()) {
		return l.Not()
	}
	return l
}
