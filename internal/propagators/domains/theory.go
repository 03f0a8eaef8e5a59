// Package domains gives integers with few values one Boolean per value. It
// propagates that each has at most one, and the disequalities between them,
// without storing their millions of binary clauses.
package domains

import (
	"slices"

	"github.com/idlsmt/idlsmt/dpllt"
	"github.com/idlsmt/idlsmt/internal/prepare/recognise"
)

type theory struct {
	dpllt.Inert
	*recognise.Domains
	sat     *dpllt.Solver
	domains []domain
	first   dpllt.Var // of the values
	owner   []int32   // by value variable from first on
	head    int       // the trail is read up to here
}

// domain has one Boolean for each value from low on.
type domain struct {
	low   int64
	size  int64
	first dpllt.Lit
}

func (d domain) lit(value int64) dpllt.Lit {
	if uint64(value-d.low) >= uint64(d.size) {
		return dpllt.False
	}
	return d.first + dpllt.Lit(2*(value-d.low))
}

func (d domain) valueOf(l dpllt.Lit) int64 { return d.low + int64(l-d.first)/2 }

// ownerOf returns the variable that l gives a value to, if any.
func (t *theory) ownerOf(l dpllt.Lit) (int32, bool) {
	if l == l.Var().Lit() && uint(l.Var()-t.first) < uint(len(t.owner)) {
		return t.owner[l.Var()-t.first], true
	}
	return 0, false
}

func (t *theory) Propagate() bool {
	for trail := t.sat.Trail(); t.head < len(trail); t.head++ {
		if i, ok := t.ownerOf(trail[t.head]); ok && !t.exclude(i, trail[t.head]) {
			return false
		}
	}
	return true
}

// exclude rules out what the true value literal l of the i'th variable contradicts.
func (t *theory) exclude(i int32, l dpllt.Lit) bool {
	d := t.domains[i]
	value := d.valueOf(l)
	for _, n := range t.Variables[i].Neighbours {
		if other := t.domains[n.Variable].lit(value + int64(n.Offset)).Not(); !t.sat.IsTrue(other) && !t.sat.ImplyFrom(other, l) {
			return false
		}
	}
	for other := d.first; other < d.first+dpllt.Lit(2*d.size); other += 2 {
		if other != l && !t.sat.IsTrue(other.Not()) && !t.sat.ImplyFrom(other.Not(), l) {
			return false
		}
	}
	return true
}

// Phase picks a value, which propagates far more than ruling one out.
func (t *theory) Phase(l dpllt.Lit) dpllt.Lit {
	if _, ok := t.ownerOf(l.Var().Lit()); ok {
		return l.Var().Lit()
	}
	return l
}

func (t *theory) Restore(int) { t.head = len(t.sat.Trail()) }

// refutes confirms a conflict for the checking build.
func (t *theory) refutes(lits []dpllt.Lit, _ []dpllt.Bound) bool {
	if len(lits) != 2 {
		return false
	}
	i, isValue := t.ownerOf(lits[0])
	j, alsoValue := t.ownerOf(lits[1])
	return isValue && alsoValue && lits[0] != lits[1] &&
		(i == j || slices.ContainsFunc(t.Variables[i].Neighbours, func(n recognise.Neighbour) bool {
			return n.Variable == j && t.domains[i].valueOf(lits[0])+int64(n.Offset) == t.domains[j].valueOf(lits[1])
		}))
}
