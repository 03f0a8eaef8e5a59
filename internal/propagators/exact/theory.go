package exact

import (
	"github.com/idlsmt/idlsmt/dpllt"
	"github.com/idlsmt/idlsmt/internal/base/num"
	"github.com/idlsmt/idlsmt/internal/certificate/proof"
	"github.com/idlsmt/idlsmt/theory/idl"
)

// theory is IncSat over exact integers.
type theory struct {
	Network
	sat     *dpllt.Solver
	proof   *proof.Search // or nil
	guarded map[dpllt.Lit][]Edge
	added   []dpllt.Lit // the guards in guarded, in order
	pending []Edge      // their guards are true
	active  []int32     // the tails of the active edges, in order
	head    int         // the trail is read up to here
	saved   []checkpoint
}

type checkpoint struct{ active, added, nodes int }

// newTheory adds an empty theory to the search.
func newTheory(sat *dpllt.Solver) *theory {
	t := &theory{sat: sat, guarded: map[dpllt.Lit][]Edge{}}
	sat.AddTheory(t)
	return t
}

// add adds an edge, which lasts until the current scope is popped.
func (t *theory) add(e Edge) {
	t.sat.Rewind()
	for len(t.Values) <= int(max(e.From, e.To)) {
		t.AddNode(num.Int{})
	}
	if t.sat.IsTrue(e.Guard) {
		t.pending = append(t.pending, e)
	} else {
		t.guarded[e.Guard], t.added = append(t.guarded[e.Guard], e), append(t.added, e.Guard)
	}
}

// value returns the value of a node in the model.
func (t *theory) value(node int32) num.Int {
	if int(node) >= len(t.Values) {
		return num.Int{}
	}
	return t.Values[node]
}

// Propagate implements dpllt.Theory.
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

func (t *theory) activate(e Edge) bool {
	switch lack := t.slack(e).Neg(); {
	case lack.Sign() <= 0:
	case t.in[e.From] == 0:
		t.Values[e.From] = t.Values[e.From].Sub(lack)
	default:
		reached := t.explore(e.To, e.From, &lack)
		if _, cycle := reached[e.From]; cycle {
			r := t.sat.Conflict()
			t.blame(e, r)
			for node := e.From; node != e.To; node = reached[node].via.From {
				t.blame(reached[node].via, r)
			}
			return false
		}
		t.raise(reached, lack)
	}
	t.Link(e)
	t.active = append(t.active, e.From)
	return true
}

func (t *theory) blame(e Edge, r *dpllt.Reason) {
	if r.Add(e.Guard); t.proof != nil {
		t.proof.CiteExact(e.Guard, idl.Node(e.From).View(), idl.Node(e.To).View(), e.Weight)
	}
}

// Explain is never called, because the theory implies nothing.
func (*theory) Explain(dpllt.Lit, uint32, *dpllt.Reason) {}

// Save implements dpllt.Theory.
func (t *theory) Save() {
	t.saved = append(t.saved, checkpoint{len(t.active), len(t.added), len(t.Values)})
}

// Restore implements dpllt.Theory.
func (t *theory) Restore(height int) {
	to := t.saved[height]
	for _, tail := range t.active[to.active:] {
		t.in[t.out[tail][len(t.out[tail])-1].To]--
		t.out[tail] = t.out[tail][:len(t.out[tail])-1]
	}
	for _, guard := range t.added[to.added:] {
		if edges := t.guarded[guard]; len(edges) > 1 {
			t.guarded[guard] = edges[:len(edges)-1]
		} else {
			delete(t.guarded, guard)
		}
	}
	t.active, t.added, t.saved = t.active[:to.active], t.added[:to.added], t.saved[:height]
	t.Values, t.out, t.in = t.Values[:to.nodes], t.out[:to.nodes], t.in[:to.nodes]
	t.pending, t.head = nil, len(t.sat.Trail())
}
