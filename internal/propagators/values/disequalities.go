package values

import (
	"slices"

	"github.com/idlsmt/idlsmt/dpllt"
	"github.com/idlsmt/idlsmt/internal/base/slab"
	"github.com/idlsmt/idlsmt/internal/encode"
	"github.com/idlsmt/idlsmt/theory/idl"
)

// disequalities stands for the clauses ¬guard ∨ x ≠ v ∨ y ≠ v - k, for all values v.
type disequalities struct {
	all        []encode.Disequality
	admitted   int           // this many have been tested against the assignment
	neighbours [][]neighbour // by node
	guarded    [][]int32     // by literal: indices into all
	causes     [][2]dpllt.Lit
}

// neighbour says that a view differs from a node's value plus an offset, if the guard holds.
type neighbour struct {
	guard  dpllt.Lit
	view   dpllt.View
	offset int64
}

func (t *theory) addDisequality(d encode.Disequality) {
	t.neighbours = slab.ExtendLists(t.neighbours, t.Sat.NumInts())
	t.neighbours[d.X] = append(t.neighbours[d.X], neighbour{d.Guard, d.Y.View(), -d.K})
	t.neighbours[d.Y] = append(t.neighbours[d.Y], neighbour{d.Guard, d.X.View(), d.K})
	t.Sat.Freeze(d.Guard.Var())
	t.guarded = slab.ExtendLists(t.guarded, int(d.Guard)+1)
	t.guarded[d.Guard], t.all = append(t.guarded[d.Guard], int32(len(t.all))), append(t.all, d)
}

func (t *theory) dropDisequalities(keep int) {
	for _, d := range t.all[keep:] {
		t.neighbours[d.X] = t.neighbours[d.X][:len(t.neighbours[d.X])-1]
		t.neighbours[d.Y] = t.neighbours[d.Y][:len(t.neighbours[d.Y])-1]
		t.guarded[d.Guard] = t.guarded[d.Guard][:len(t.guarded[d.Guard])-1]
	}
	t.all, t.admitted = t.all[:keep], min(t.admitted, keep)
}

// admit tests the new disequalities, whose variables may have been fixed before.
func (t *theory) admit() bool {
	for ; t.admitted < len(t.all); t.admitted++ {
		if !t.test(t.all[t.admitted]) {
			return false
		}
	}
	return true
}

// activate follows the assignment of a guard.
func (t *theory) activate(guard dpllt.Lit) bool {
	return !slices.ContainsFunc(t.guarded[guard], func(i int32) bool { return !t.test(t.all[i]) })
}

func (t *theory) test(d encode.Disequality) bool {
	ends := [...]neighbour{{d.Guard, d.X.View(), d.K}, {d.Guard, d.Y.View(), -d.K}}
	for i, own := range ends {
		if value := t.Sat.Upper(own.view); value == -t.Sat.Upper(own.view.Neg()) {
			if l := t.literal(own.view, value); t.Sat.IsTrue(l) && !t.separate(l, value, ends[1-i]) {
				return false
			}
		}
	}
	return true
}

// exclude follows a value literal that has become true.
func (t *theory) exclude(o owner, l dpllt.Lit) bool {
	node := idl.NodeOf(o.view)
	if int(node) >= len(t.neighbours) {
		return true
	}
	t.steps += uint64(len(t.neighbours[node]))
	for _, n := range t.neighbours[node] {
		if !t.separate(l, o.value, n) {
			return false
		}
	}
	return true
}

// separate propagates the one clause that a true value literal has with a neighbour.
func (t *theory) separate(l dpllt.Lit, value int64, n neighbour) bool {
	known, denied := n.guard, t.literal(n.view, value+n.offset)
	if !t.Sat.IsTrue(known) {
		known, denied = denied, known
	}
	switch {
	case !t.Sat.IsTrue(known) || t.Sat.IsTrue(denied.Not()):
		return true
	case known == dpllt.True:
		return t.Sat.ImplyFrom(denied.Not(), l)
	}
	t.causes = append(t.causes, [2]dpllt.Lit{l, known})
	return t.Sat.Imply(denied.Not(), t.id, uint32(firstCause+len(t.causes)-1))
}
