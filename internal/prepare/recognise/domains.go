package recognise

import (
	"context"
	"math"
	"slices"

	"github.com/idlsmt/idlsmt/internal/base/slab"
	"github.com/idlsmt/idlsmt/internal/term"
)

// Limits on the span of one domain, and on all values or disequalities together.
const (
	maxSpan   = 1 << 10
	maxValues = 1 << 20
)

// Other atoms between such variables need an edge for each value, so there must be few.
const disequalitiesPerAtom = 4

// Domains is a set of integers that have few values and are tied to each other
// by disequalities. Values are relative to the origin.
type Domains struct {
	Origin    term.ID
	Variables []Variable
	// Shifted says that some disequality has an offset.
	Shifted bool
	// Rest is the problem without the facts that are stated here.
	Rest *Survey
	// Alone says that Rest mentions none of the variables, and Tied that it has atoms that are not on one of them.
	Alone, Tied bool

	index []int32 // by ID: an index into Variables, plus one
}

// Variable is an integer with few values.
type Variable struct {
	ID         term.ID
	Low, High  int64
	Why        term.Why // of its values
	Neighbours []Neighbour

	listed []int64 // if not nil, the only values allowed, in order
}

// Neighbour says that another variable differs from this one plus Offset.
type Neighbour struct {
	Variable, Offset int32
	Why              term.Why
}

// Allows reports whether value is in the domain.
func (v *Variable) Allows(value int64) bool {
	_, listed := slices.BinarySearch(v.listed, value)
	return (listed || v.listed == nil) && v.Low <= value && value <= v.High
}

// Index returns the place of an integer in Variables, if it has one.
func (d *Domains) Index(id term.ID) (int32, bool) {
	if int(id) >= len(d.index) {
		return 0, false
	}
	return d.index[id] - 1, d.index[id] > 0
}

// Unary returns the place of the variable that an atom compares with a constant, and that constant.
func (d *Domains) Unary(atom term.Difference) (index int32, value int64, ok bool) {
	switch d.Origin {
	case atom.Y:
		index, ok = d.Index(atom.X)
		return index, atom.K, ok
	case atom.X:
		index, ok = d.Index(atom.Y)
	}
	return index, -atom.K, ok
}

// FindDomains returns nil unless disequalities are most of what ties such variables to others.
func FindDomains(ctx context.Context, s *Survey) *Domains {
	if s.Equalities == 0 || s.Sums+s.Resources > 0 {
		return nil
	}
	d := &Domains{Origin: s.Origin, index: make([]int32, s.Store.Len())}
	for _, f := range s.Facts {
		if atom, ok := d.disequality(s.Store, f); ok {
			d.add(atom.X)
			d.add(atom.Y)
		}
	}
	if len(d.Variables) == 0 {
		return nil
	}
	owners := make([]term.ID, len(s.Facts)) // the variable whose domain a fact has narrowed, plus one
	for i, f := range s.Facts {
		if v := d.narrow(s.Store, f.Formula); v != nil {
			owners[i], v.Why = v.ID+1, s.Ledger.Join(v.Why, f.Why)
		}
	}
	if !d.keepSmall() {
		return nil
	}

	var rest []term.Fact
	var pool slab.Pool[Neighbour]
	edges := 0
	for i, f := range s.Facts {
		atom, ok := d.disequality(s.Store, f)
		if x, y := d.index[atom.X]-1, d.index[atom.Y]-1; ok && x >= 0 && y >= 0 {
			pool.Append(&d.Variables[x].Neighbours, Neighbour{y, int32(-atom.K), f.Why})
			pool.Append(&d.Variables[y].Neighbours, Neighbour{x, int32(atom.K), f.Why})
			edges, d.Shifted = edges+1, d.Shifted || atom.K != 0
		} else if owners[i] == 0 || d.index[owners[i]-1] == 0 {
			rest = append(rest, f)
		}
	}
	if 2*edges < len(d.Variables) || edges > maxValues {
		return nil
	}
	d.Rest = s.narrowed(ctx, rest)
	if d.countTies()*disequalitiesPerAtom > edges {
		return nil
	}
	return d
}

// disequality returns zeros for any other fact.
func (d *Domains) disequality(store *term.Store, f term.Fact) (term.Difference, bool) {
	atom, ok := store.Literal(f.Formula)
	if !ok || atom.Relation != term.Distinct || atom.X == d.Origin || atom.Y == d.Origin || max(atom.K, -atom.K) > math.MaxInt32 ||
		store.Kind(atom.X).IsDefined() || store.Kind(atom.Y).IsDefined() {
		return term.Difference{}, false
	}
	return atom, true
}

func (d *Domains) add(id term.ID) {
	if d.index[id] == 0 {
		d.Variables = append(d.Variables, Variable{ID: id, Low: math.MinInt64 / 4, High: math.MaxInt64 / 4})
		d.index[id] = int32(len(d.Variables))
	}
}

// narrow takes a bound, or a fact such as x = 1 ∨ x = 3 ∨ x = 4, and returns its variable.
func (d *Domains) narrow(store *term.Store, r term.Ref) *Variable {
	atom, isAtom := store.Literal(r)
	if !isAtom {
		return d.narrowToList(store, r)
	}
	i, value, ok := d.Unary(atom)
	if !ok || atom.Relation == term.Distinct {
		return nil
	}
	v := &d.Variables[i]
	if atom.Relation == term.Equal || v.ID == atom.X {
		v.High = min(v.High, value)
	}
	if atom.Relation == term.Equal || v.ID == atom.Y {
		v.Low = max(v.Low, value)
	}
	return v
}

func (d *Domains) narrowToList(store *term.Store, r term.Ref) *Variable {
	if !r.Negated() || store.Kind(r.ID()) != term.And {
		return nil
	}
	var v *Variable
	var values []int64
	for _, arg := range store.Args(r.ID()) {
		atom, isAtom := store.Literal(arg.Not())
		if !isAtom || atom.Relation != term.Equal {
			return nil
		}
		i, value, ok := d.Unary(atom)
		if !ok || v != nil && v != &d.Variables[i] || d.Variables[i].listed != nil {
			return nil
		}
		v, values = &d.Variables[i], append(values, value)
	}
	slices.Sort(values)
	v.listed, v.Low, v.High = values, max(v.Low, values[0]), min(v.High, values[len(values)-1])
	return v
}

// keepSmall drops the other variables, and reports whether the rest is within the limits.
func (d *Domains) keepSmall() bool {
	all, total := d.Variables, int64(0)
	d.Variables = all[:0]
	for _, v := range all {
		d.index[v.ID] = 0
		if v.Low <= v.High && v.High-v.Low < maxSpan {
			d.Variables, total = append(d.Variables, v), total+v.High-v.Low+1
			d.index[v.ID] = int32(len(d.Variables))
		}
	}
	return 0 < total && total <= maxValues
}

// countTies returns the number of atoms in Rest between a variable here and any other.
func (d *Domains) countTies() (ties int) {
	d.Alone = d.Rest.Choices == 0
	for _, id := range d.Rest.Atoms {
		x, y, _ := d.Rest.Store.Atom(id)
		if d.Rest.Store.Kind(x) == term.Count {
			continue
		}
		touches, unary := d.index[x] > 0 || d.index[y] > 0, x == d.Origin || y == d.Origin
		if touches && !unary {
			ties++
		}
		d.Alone, d.Tied = d.Alone && !touches, d.Tied || !touches || !unary
	}
	return ties
}

// BySize lists the places of the variables, from the smallest domain to the largest.
func (d *Domains) BySize() []int {
	order := make([]int, len(d.Variables))
	for i := range order {
		order[i] = i
	}
	slices.SortStableFunc(order, func(a, b int) int {
		return int(d.Variables[a].High - d.Variables[a].Low - d.Variables[b].High + d.Variables[b].Low)
	})
	return order
}

// Interchangeable holds for a plain colouring problem, in which any colouring can
// be renamed to fit the domains. That is so if all start at one value, and the i'th
// smallest has at least i values or all of them.
func (d *Domains) Interchangeable() bool {
	order := d.BySize()
	largest := d.Variables[order[len(order)-1]]
	for rank, i := range order {
		v := &d.Variables[i]
		if d.Shifted || v.Low != largest.Low || v.High < min(v.Low+int64(rank), largest.High) {
			return false
		}
		for value := v.Low; value <= v.High; value++ {
			if !v.Allows(value) {
				return false
			}
		}
	}
	return true
}
