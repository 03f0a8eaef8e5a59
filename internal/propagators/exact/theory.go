// Package exact is the theory of differences for constants that could overflow a machine word.
package exact

import (
	"github.com/idlsmt/idlsmt/dpllt"
	"github.com/idlsmt/idlsmt/internal/base/graph"
	"github.com/idlsmt/idlsmt/internal/base/num"
	"github.com/idlsmt/idlsmt/internal/certificate/proof"
	"github.com/idlsmt/idlsmt/theory/idl"
)

// theory is IncSat over exact integers.
type theory struct {
	dpllt.Inert
	graph.Network
	sat     *dpllt.Solver
	proof   *proof.Search // or nil
	guarded map[dpllt.Lit][]graph.Edge
	added   []dpllt.Lit  // the guards in guarded, in order
	pending []graph.Edge // their guards are true
	active  []int32      // the tails of the active edges, in order
	head    int          // the trail is read up to here
	saved   []checkpoint
	steps   uint64 // edges activated
}

type checkpoint struct{ active, added, nodes int }

// newTheory adds an empty theory to the search.
func newTheory(sat *dpllt.Solver) *theory {
	t := &theory{sat: sat, guarded: map[dpllt.Lit][]graph.Edge{}}
	sat.AddTheory(t)
	return t
}

// add adds an edge, which lasts until the current scope is popped.
func (t *theory) add(e graph.Edge) {
	t.sat.Rewind()
	for len(t.Values) <= int(max(e.From, e.To)) {
		t.AddNode(num.Int{})
	}
	if guard := dpllt.Lit(e.Label); t.sat.IsTrue(guard) {
		t.pending = append(t.pending, e)
	} else {
		t.guarded[guard], t.added = append(t.guarded[guard], e), append(t.added, guard)
	}
}

// value returns the value of a node in the model.
func (t *theory) value(node int32) num.Int {
	if int(node) >= len(t.Values) {
		return num.Int{}
	}
	return t.Values[node]
}

func (t *theory) Propagate() bool {
	for trail := t.sat.Trail(); t.head < len(trail); t.head++ {
		t.pending = append(t.pending, t.guarded[trail[t.head]]...)
	}
	for ; len(t.pending) > 0 && !t.sat.Interrupted(); t.pending = t.pending[1:] {
		if !t.activate(t.pending[0]) {
			return false
		}
	}
	return true
}

func (t *theory) activate(e graph.Edge) bool {
	t.steps++
	cycle := t.Insert(e)
	if cycle == nil {
		t.active = append(t.active, e.From)
		return true
	}
	r := t.sat.Conflict()
	for _, e := range cycle {
		r.Add(dpllt.Lit(e.Label))
		if t.proof != nil {
			t.proof.CiteExact(dpllt.Lit(e.Label), idl.Node(e.From).View(), idl.Node(e.To).View(), e.Weight)
		}
	}
	return false
}

func (t *theory) Save() {
	t.saved = append(t.saved, checkpoint{len(t.active), len(t.added), len(t.Values)})
}

func (t *theory) Restore(height int) {
	to := t.saved[height]
	for _, tail := range t.active[to.active:] {
		t.Unlink(tail)
	}
	for _, guard := range t.added[to.added:] {
		if edges := t.guarded[guard]; len(edges) > 1 {
			t.guarded[guard] = edges[:len(edges)-1]
		} else {
			delete(t.guarded, guard)
		}
	}
	t.active, t.added, t.saved = t.active[:to.active], t.added[:to.added], t.saved[:height]
	t.Truncate(to.nodes)
	t.pending, t.head = nil, len(t.sat.Trail())
}
