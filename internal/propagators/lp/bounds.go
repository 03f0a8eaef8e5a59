package lp

import (
	"math"

	"github.com/idlsmt/idlsmt/dpllt"
	"github.com/idlsmt/idlsmt/internal/base/slab"
	"github.com/idlsmt/idlsmt/internal/certificate/proof"
	"github.com/idlsmt/idlsmt/theory/idl"
)

// rule is a source of bounds. It says that its image is at most max while its guard is true.
type rule struct {
	kind kind
	image
	guard dpllt.Lit
	max   int64

	view    dpllt.View  // of a native rule
	ends    [2]idl.Node // of a difference
	derived *derived    // of a clause or a cut
}

type kind uint8

const (
	natural    kind = iota // a literal is between 0 and 1
	literal                // and has its value
	native                 // the search's own bound on a view takes the place of guard and max
	difference             // an edge
	clause
	cut
)

// derived is what a clause or a cut rests on.
type derived struct {
	lits   []dpllt.Lit // of the clause, or those of the cut, which exclude each other
	bounds []bound     // that hold at the root

	// A cut only.
	exclusions []*derived  // the clauses that say so
	given      []dpllt.Lit // the negations of their other literals, which hold at the root
	cases      []int32     // parallel to lits: the rule that each brings in, or nil for a clique

	// In a certificate, once it is written.
	name proof.Name
	hint proof.Hint
}

// bound is an upper bound on a side, with its source.
type bound struct {
	max    int64
	given  int64 // the bound on the rule's image
	rule   int32
	height int32 // of the search at the time
}

// bounds is the state that follows the trails.
type bounds struct {
	upper   []bound   // by side
	onLit   [][]int32 // by guard: rules
	onView  []int32   // by view: its native rule, or none
	guarded [][]int32 // by side: the differences whose guards were free when they were read

	place   place
	undo    []change
	fresh   []side // those whose new bounds have yet to be compared with the opposite ones
	changed bool   // since the last solution
}

// place is how far the trails have been read.
type place struct {
	lits    int
	changes dpllt.Cursor
}

type change struct {
	side side
	old  bound
}

func (t *theory) addRule(r rule) {
	index := int32(len(t.rules))
	t.rules = slab.Push(t.rules, r)
	t.steps += stepsPerWork
	switch {
	case r.kind == native:
		t.onView[r.view] = index
		t.apply(index, t.Sat.Upper(r.view))
		return
	case r.guard != dpllt.True:
		t.onLit[r.guard] = append(t.onLit[r.guard], index)
	}
	if t.Sat.IsTrue(r.guard) {
		t.apply(index, r.max)
	} else if r.kind == difference && t.Sat.IsFree(r.guard) {
		t.guarded[r.side] = append(t.guarded[r.side], index)
		t.fresh = append(t.fresh, r.side.neg())
	}
}

// apply takes a bound on the image of a rule, if that is news.
func (t *theory) apply(index int32, given int64) {
	r := &t.rules[index]
	if b := (bound{r.limit(given), given, index, int32(len(t.saved))}); b.max < t.upper[r.side].max && max(given, -given) <= maxLimit {
		t.undo, t.fresh = append(t.undo, change{r.side, t.upper[r.side]}), append(t.fresh, r.side)
		t.setBound(r.side, b)
	}
}

func (p *program) setBound(s side, b bound) {
	p.upper[s], p.changed = b, true
	p.pass(s)
}

// pass gives the bounds of a side's variable to the simplex method. That is to minimise the goal, not to keep it within a bound.
func (p *program) pass(s side) {
	limit := func(s side) float64 {
		if p.upper[s].rule == none || s == p.goal || s.neg() == p.goal && !p.variables[s.variable()].isColumn() {
			return math.Inf(1)
		}
		return float64(p.upper[s].max)
	}
	p.lp.SetBounds(s.variable(), -limit(s|1), limit(s&^1))
}

// follow reads what is new on the trails. It fails if the bounds of a variable cross.
func (t *theory) follow() bool {
	for v, ok := t.Sat.NextChange(&t.place.changes); ok; v, ok = t.Sat.NextChange(&t.place.changes) {
		if int(v) < len(t.onView) && t.onView[v] != none {
			t.apply(t.onView[v], t.Sat.Upper(v))
		}
		t.steps += 2
	}
	for trail := t.Sat.Trail(); t.place.lits < len(trail); t.place.lits++ {
		if l := trail[t.place.lits]; int(l) < len(t.onLit) {
			for _, index := range t.onLit[l] {
				t.apply(index, t.rules[index].max)
			}
		}
		t.steps += 2
	}
	for _, s := range t.fresh {
		if t.upper[s].max+t.upper[s.neg()].max < 0 {
			return t.conclude(t.pair(s, t.upper[s.neg()]))
		}
		if t.alone {
			t.denyGuards(s)
		}
	}
	t.fresh = t.fresh[:0]
	return true
}

func (p *program) takeBack(to checkpoint) {
	for i := len(p.undo) - 1; i >= to.undo; i-- {
		p.setBound(p.undo[i].side, p.undo[i].old)
	}
	p.undo, p.fresh, p.place = p.undo[:to.undo], p.fresh[:0], to.place
	p.lastGap, p.pending.column, p.next = math.Inf(1), none, 0
}
