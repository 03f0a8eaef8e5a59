// Package values keeps the literals x = k in step with the bounds of x, as lazy clause generation
// does. A literal that is false is a hole in the domain, which a bound skips. It also propagates the
// disequalities between such variables, without storing a clause for each value.
package values

import (
	"cmp"
	"context"
	"slices"

	"github.com/idlsmt/idlsmt/dpllt"
	"github.com/idlsmt/idlsmt/internal/base/slab"
	"github.com/idlsmt/idlsmt/internal/encode"
	"github.com/idlsmt/idlsmt/internal/propagators"
	"github.com/idlsmt/idlsmt/theory/idl"
)

// Kind describes the propagator.
var Kind = propagators.Kind{New: newPropagator}

type theory struct {
	*propagators.Host
	id      dpllt.TheoryID
	sides   []side  // by view
	owners  []owner // by Boolean variable
	added   []dpllt.Lit
	fixer   propagators.Fixer
	head    int // the trail is read up to here
	changes dpllt.Cursor
	fresh   []dpllt.View // those that have gained literals since the last run
	undo    []cursor
	saved   []checkpoint
	disequalities
	steps, removed uint64
}

type checkpoint struct{ added, variables, undo, disequalities, causes int }

// side is the literals of a variable, as one of its views sees them.
type side struct {
	entries []entry // the greatest value first
	next    int32   // those before this are false
}

type entry struct {
	value int64
	lit   dpllt.Lit
}

type cursor struct {
	view dpllt.View
	next int32
}

// owner is the meaning of a value literal. The zero value is for other Booleans, since node 0 has no such literal.
type owner struct {
	view  dpllt.View
	value int64
}

// The hints for a literal. A greater one is an index into causes, plus firstCause.
const (
	aboveUpper = iota
	belowLower
	isFixed
	firstCause
)

func newPropagator(h *propagators.Host) propagators.Propagator {
	if h.Plan.Encoding.Ranges == nil || !h.Plan.HasBounds() {
		return nil
	}
	t := &theory{Host: h}
	t.id, h.CountValues = h.Sat.AddTheory(t), t.countValues
	h.AuditWith(t.refutes)
	return t
}

func (t *theory) Load(_ context.Context, b *encode.Batch) error {
	t.Sat.Rewind()
	t.sides, t.owners = slab.Extend(t.sides, 2*t.Sat.NumInts(), side{}), slab.Extend(t.owners, t.Sat.NumVars(), owner{})
	first := len(t.fresh)
	for _, v := range b.Values {
		view := v.Node.View()
		if len(t.sides[view].entries) == 0 {
			t.fixer.Views = append(t.fixer.Views, view)
		}
		t.Sat.Freeze(v.Lit.Var())
		t.owners[v.Lit.Var()], t.added = owner{view, v.Value}, append(t.added, v.Lit)
		t.sides[view].entries = append(t.sides[view].entries, entry{v.Value, v.Lit})
		t.sides[view.Neg()].entries = append(t.sides[view.Neg()].entries, entry{-v.Value, v.Lit})
		t.fresh = append(t.fresh, view, view.Neg())
	}
	slices.Sort(t.fresh[first:])
	t.fresh = slices.Compact(t.fresh)
	for _, view := range t.fresh {
		slices.SortFunc(t.sides[view].entries, func(a, b entry) int { return cmp.Compare(b.value, a.value) })
		t.sides[view].next = 0
	}
	for _, d := range b.Disequalities {
		t.addDisequality(d)
	}
	t.fixer.Reset()
	return nil
}

// literal returns the one for a value of a view, or False if there is none.
func (t *theory) literal(view dpllt.View, value int64) dpllt.Lit {
	entries := t.sides[view].entries
	if i := uint64(entries[0].value - value); i < uint64(len(entries)) && entries[i].value == value {
		return entries[i].lit
	}
	if i, found := slices.BinarySearchFunc(entries, value, func(e entry, value int64) int { return cmp.Compare(value, e.value) }); found {
		return entries[i].lit
	}
	return dpllt.False
}

func (t *theory) Propagate() bool {
	for _, view := range t.fresh {
		if !t.follow(view) {
			return false
		}
	}
	t.fresh = t.fresh[:0]
	if !t.admit() {
		return false
	}
	for ; t.head < len(t.Sat.Trail()); t.head++ {
		if !t.take(t.Sat.Trail()[t.head]) {
			return false
		}
	}
	for v, ok := t.Sat.NextChange(&t.changes); ok; v, ok = t.Sat.NextChange(&t.changes) {
		if int(v) < len(t.sides) && len(t.sides[v].entries) > 0 && !t.follow(v) {
			return false
		}
	}
	return true
}

// take draws the consequences of a true literal.
func (t *theory) take(l dpllt.Lit) bool {
	if int(l.Var()) >= len(t.owners) {
		return true
	}
	if int(l) < len(t.guarded) && !t.activate(l) {
		return false
	}
	switch o := t.owners[l.Var()]; {
	case o.view == 0:
		return true
	case l == l.Var().Lit():
		return t.Sat.Tighten(dpllt.Bound{View: o.view, Max: o.value}, t.id, uint32(l)) &&
			t.Sat.Tighten(dpllt.Bound{View: o.view.Neg(), Max: -o.value}, t.id, uint32(l)) && t.exclude(o, l)
	case t.Sat.Upper(o.view) == o.value:
		return t.follow(o.view)
	case t.Sat.Upper(o.view.Neg()) == -o.value:
		return t.follow(o.view.Neg())
	}
	return true
}

// follow makes the literals above the upper bound of a view false, and moves that bound past the holes.
func (t *theory) follow(view dpllt.View) bool {
	s, ok := &t.sides[view], true
	first := s.next
	for ; ok && int(s.next) < len(s.entries) && s.entries[s.next].value >= t.Sat.Upper(view); s.next++ {
		e := s.entries[s.next]
		if e.value > t.Sat.Upper(view) {
			ok = t.Sat.Imply(e.lit.Not(), t.id, uint32(view&1))
			continue
		}
		if !t.Sat.IsTrue(e.lit.Not()) {
			break
		}
		t.removed++
		ok = t.Sat.Tighten(dpllt.Bound{View: view, Max: e.value - 1}, t.id, uint32(e.lit.Not()))
	}
	if s.next != first {
		t.undo = append(t.undo, cursor{view, first})
	}
	if upper := t.Sat.Upper(view); ok && upper == -t.Sat.Upper(view.Neg()) && int(s.next) < len(s.entries) && s.entries[s.next].value == upper {
		return t.Sat.Imply(s.entries[s.next].lit, t.id, isFixed)
	}
	return ok
}

func (t *theory) Explain(l dpllt.Lit, hint uint32, r *dpllt.Reason) {
	if hint >= firstCause {
		r.Add(t.causes[hint-firstCause][0])
		r.Add(t.causes[hint-firstCause][1])
		return
	}
	switch o := t.owners[l.Var()]; hint {
	case aboveUpper:
		r.AddBound(dpllt.Bound{View: o.view, Max: o.value - 1})
	case belowLower:
		r.AddBound(dpllt.Bound{View: o.view.Neg(), Max: -o.value - 1})
	default:
		r.AddBound(dpllt.Bound{View: o.view, Max: o.value})
		r.AddBound(dpllt.Bound{View: o.view.Neg(), Max: -o.value})
	}
}

// ExplainBound gets the true literal as its hint: a value, or a hole at the bound.
func (t *theory) ExplainBound(b dpllt.Bound, hint uint32, r *dpllt.Reason) {
	l := dpllt.Lit(hint)
	r.Add(l)
	if o := t.owners[l.Var()]; l != l.Var().Lit() {
		r.AddBound(dpllt.Bound{View: b.View, Max: o.value * (1 - 2*int64(b.View&1))})
	}
}

// Check accepts once every variable with literals has one value, which is then no hole.
func (t *theory) Check() bool { return !t.fixer.Fix(t.Sat) }

// Branch decides nothing. It has the search keep activities for the integers.
func (*theory) Branch() bool { return false }

func (t *theory) countValues(n idl.Node) int64 {
	view := n.View()
	low, count := -t.Sat.Upper(view.Neg()), t.Sat.Upper(view)+t.Sat.Upper(view.Neg())+1
	if int(view) >= len(t.sides) {
		return count
	}
	s := &t.sides[view]
	for i := int(s.next); i < len(s.entries) && s.entries[i].value >= low; i++ {
		t.steps++
		if t.Sat.IsTrue(s.entries[i].lit.Not()) {
			count--
		}
	}
	return count
}

func (t *theory) Save() {
	t.saved = append(t.saved, checkpoint{len(t.added), len(t.fixer.Views), len(t.undo), len(t.all), len(t.causes)})
}

func (t *theory) Restore(height int) {
	to := t.saved[height]
	for _, c := range slices.Backward(t.undo[to.undo:]) {
		t.sides[c.view].next = c.next
	}
	t.dropDisequalities(to.disequalities)
	if to.added < len(t.added) {
		t.dropLiterals(t.added[to.added:])
	}
	t.saved, t.undo, t.added, t.causes = t.saved[:height], t.undo[:to.undo], t.added[:to.added], t.causes[:to.causes]
	t.fixer.Views, t.fresh, t.head, t.changes = t.fixer.Views[:to.variables], t.fresh[:0], len(t.Sat.Trail()), t.Sat.End()
	t.fixer.Reset()
}

// dropLiterals takes the newest ones, in order.
func (t *theory) dropLiterals(lits []dpllt.Lit) {
	done := map[dpllt.View]bool{}
	for _, l := range lits {
		view := t.owners[l.Var()].view
		t.owners[l.Var()] = owner{}
		for _, v := range [...]dpllt.View{view, view.Neg()} {
			if !done[v] {
				done[v] = true
				t.sides[v] = side{entries: slices.DeleteFunc(t.sides[v].entries, func(e entry) bool { return e.lit >= lits[0] })}
			}
		}
	}
}

func (t *theory) Count(c propagators.Counts) {
	c["value-literals"] += uint64(len(t.added))
	c["skipped-values"] += t.removed
}

// Work counts a look at four literals as one propagation.
func (t *theory) Work() uint64 { return t.steps / 4 }
