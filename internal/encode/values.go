package encode

import (
	"github.com/idlsmt/idlsmt/dpllt"
	"github.com/idlsmt/idlsmt/internal/base/slab"
	"github.com/idlsmt/idlsmt/internal/prepare/recognise"
	"github.com/idlsmt/idlsmt/internal/term"
	"github.com/idlsmt/idlsmt/theory/idl"
)

// Value says that Lit holds exactly if a node has that value.
type Value struct {
	Node  idl.Node
	Value int64
	Lit   dpllt.Lit
}

// Disequality says that X - Y ≠ K if Guard holds. Both nodes have a Value for all of their ranges.
type Disequality struct {
	Guard dpllt.Lit
	X, Y  idl.Node
	K     int64
}

// maxValues is the longest range whose variables differ by way of value literals. Longer
// ones are mostly times, for which it is better to learn which of the two comes first.
const maxValues = 512

// HaveFewValues reports whether two variables can differ by way of value literals.
func HaveFewValues(ranges map[term.ID]recognise.Range, x, y term.ID) bool {
	a, hasA := ranges[x]
	b, hasB := ranges[y]
	return hasA && hasB && max(a.High-a.Low, b.High-b.Low) < maxValues
}

// hasAllValues in the entry of a variable says that each value of its range has a literal.
const hasAllValues = 1 << 2

// asValue returns the variable that an equality compares with a constant, if that has a range.
func (e *Encoder) asValue(id term.ID) (variable term.ID, value int64, ok bool) {
	if e.config.Ranges == nil || e.store.Kind(id) != term.Eq {
		return 0, 0, false
	}
	d, ok := e.store.Literal(id.Ref())
	if d.X == e.config.Origin {
		d.X, d.Y, d.K = d.Y, d.X, -d.K
	}
	_, hasRange := e.config.Ranges[d.X]
	return d.X, d.K, ok && hasRange && d.Y == e.config.Origin
}

// value returns the literal that a variable is so far from the origin.
func (e *Encoder) value(variable term.ID, value int64) dpllt.Lit {
	key := idl.Edge{Guard: dpllt.False, From: e.Node(variable), Weight: value} // no key of reify has that guard
	l, known := e.reified[key]
	if !known {
		l = e.sat.NewVar().Lit()
		e.remember(key, l)
		e.weights.note(max(value, -value))
		e.Values = slab.Push(e.Values, Value{key.From, value, l})
		if e.config.KeepMeanings {
			e.values = append(e.values, Value{key.From, value, l})
		}
	}
	return l
}

// differByValues encodes guard ⇒ ¬equality, and reports whether both variables have few enough values for that.
func (e *Encoder) differByValues(guard dpllt.Lit, equality term.ID) bool {
	d, ok := e.store.Literal(equality.Ref())
	ends := [...]term.ID{d.X, d.Y}
	if !ok || !HaveFewValues(e.config.Ranges, d.X, d.Y) {
		return false
	}
	for _, id := range ends {
		if r := e.config.Ranges[id]; e.entries[id].defined&hasAllValues == 0 {
			e.edit(id).defined |= hasAllValues
			for value := r.Low; value <= r.High; value++ {
				e.value(id, value)
			}
		}
	}
	e.Disequalities = slab.Push(e.Disequalities, Disequality{guard, e.Node(d.X), e.Node(d.Y), d.K})
	return true
}
