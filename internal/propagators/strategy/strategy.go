// Package strategy makes the decisions that the user's branchings ask for, while the search is Leading.
package strategy

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/idlsmt/idlsmt/dpllt"
	"github.com/idlsmt/idlsmt/internal/encode"
	"github.com/idlsmt/idlsmt/internal/plan"
	"github.com/idlsmt/idlsmt/internal/plan/technique"
	"github.com/idlsmt/idlsmt/internal/propagators"
	"github.com/idlsmt/idlsmt/internal/term"
	"github.com/idlsmt/idlsmt/theory/idl"
)

// Kind describes the propagator.
var Kind = propagators.Kind{Technique: technique.Branchings, New: newPropagator, Needs: func(p *plan.Plan) plan.Needs {
	onIntegers := slices.ContainsFunc(p.Survey.Strategy, func(b term.Branching) bool {
		return slices.ContainsFunc(b.Variables, func(v term.Int) bool { return p.Survey.Store.Kind(v.Plus) == term.IntVar })
	})
	return plan.Needs{Graph: onIntegers, Bounds: onIntegers, NoViews: onIntegers}
}}

// Bounds refute one value at a time, which need never end in a wide domain. After so
// many trials in one, a variable is left to the free search until its domain is narrower.
const wideDomain, mostWideTrials = 1 << 16, 1 << 12

type theory struct {
	dpllt.Inert
	*propagators.Host
	variables        []variable
	groups           []group
	random           *rand.Rand
	first            int          // the variables before this are fixed
	saved            []int        // its earlier values
	pending          *dpllt.Bound // the second half of the decision for a value
	steps, decisions uint64
}

// variable is an integer plus an offset or, with a literal, the offset plus 1 if that holds.
type variable struct {
	lit        dpllt.Lit // True for an integer
	view       dpllt.View
	offset     int64
	group      int32
	wideTrials int32
}

type group struct {
	term.Branching
	end int // of its variables
}

func newPropagator(h *propagators.Host) propagators.Propagator {
	if len(h.Plan.Survey.Strategy) == 0 {
		return nil
	}
	t := &theory{Host: h, random: rand.New(rand.NewPCG(h.Plan.Search.Seed, 4))}
	for _, b := range h.Plan.Survey.Strategy {
		for _, given := range b.Variables {
			if v, ok := t.encode(given); ok {
				v.group = int32(len(t.groups))
				t.variables = append(t.variables, v)
			}
		}
		t.groups = append(t.groups, group{b, len(t.variables)})
	}
	h.Sat.AddTheory(t)
	return t
}

// encode passes over a variable that a pass has replaced by a constant or a sum, whose own variables decide it.
func (t *theory) encode(v term.Int) (variable, bool) {
	store := t.Plan.Survey.Store
	if store.Kind(v.Plus) == term.IntVar && t.Plan.HasBounds() {
		return variable{view: t.Encoder.Node(v.Plus).View(), offset: v.K}, true
	}
	if store.Kind(v.Plus) != term.Choice {
		return variable{}, false
	}
	ite := store.Branches(v.Plus)
	if ite.Then.Plus != term.Zero || ite.Else.Plus != term.Zero {
		return variable{}, false
	}
	if ite.Then.K < ite.Else.K {
		ite.Condition = ite.Condition.Not()
	}
	t.Encoder.Schedule(ite.Condition.Not())
	l := t.Encoder.Schedule(ite.Condition)
	t.Sat.Freeze(l.Var())
	return variable{lit: l, offset: v.K + min(ite.Then.K, ite.Else.K)}, l.Var() != dpllt.True.Var()
}

// domain is without the offset. It is one value if the variable is fixed, lacks a bound to start from, or crawls.
func (t *theory) domain(v *variable) (low, high int64) {
	if v.lit != dpllt.True {
		if t.Sat.IsFree(v.lit) {
			return 0, 1
		}
		return 0, 0
	}
	low, high = -t.Sat.Upper(v.view.Neg()), t.Sat.Upper(v.view)
	try := t.groups[v.group].Try
	if try != term.Greatest && max(low, -low) >= propagators.MaxBound || try != term.Least && max(high, -high) >= propagators.MaxBound {
		return 0, 0
	}
	if v.wideTrials >= mostWideTrials && high-low >= wideDomain {
		return 0, 0
	}
	return low, high
}

func (t *theory) Lead() dpllt.Lit {
	if !t.Leading {
		return dpllt.False
	}
	if b := t.pending; b != nil {
		t.pending = nil
		if b.Max < t.Sat.Upper(b.View) && b.Max >= -t.Sat.Upper(b.View.Neg()) {
			t.Sat.Decide(*b)
			return dpllt.True
		}
	}
	for ; t.first < len(t.variables); t.first++ {
		if low, high := t.domain(&t.variables[t.first]); low < high {
			t.decisions++
			return t.try(t.choose())
		}
	}
	return dpllt.False
}

// choose returns the open variable that the selection of the first open group puts first.
func (t *theory) choose() *variable {
	best, least := &t.variables[t.first], int64(math.MaxInt64)
	g := &t.groups[best.group]
	for i := t.first; g.Select != term.InOrder && i < g.end; i++ {
		v := &t.variables[i]
		t.steps++
		low, high := t.domain(v)
		if low == high {
			continue
		}
		size := high - low + 1
		if g.Select <= term.MostValues && v.lit == dpllt.True && t.CountValues != nil {
			size = t.CountValues(idl.NodeOf(v.view))
		}
		ranks := [...]int64{term.FewestValues: size, term.MostValues: -size, term.LeastValue: low + v.offset, term.GreatestValue: -high - v.offset}
		if ranks[g.Select] < least {
			best, least = v, ranks[g.Select]
		}
	}
	return best
}

func (t *theory) try(v *variable) dpllt.Lit {
	low, high := t.domain(v)
	if high-low >= wideDomain {
		v.wideTrials++
	}
	trial, value := t.groups[v.group].Try, low+(high-low)/2
	switch trial {
	case term.Least:
		value = low
	case term.Greatest:
		value = high
	case term.Random:
		value = low + t.random.Int64N(high-low+1)
	}
	b := dpllt.Bound{View: v.view, Max: min(value, high-1)}
	upwards := value == high || trial == term.UpperHalf
	switch {
	case v.lit != dpllt.True && upwards:
		return v.lit
	case v.lit != dpllt.True:
		return v.lit.Not()
	case upwards:
		b = b.Not()
	case trial >= term.Middle:
		t.pending = &dpllt.Bound{View: v.view.Neg(), Max: -value}
	}
	t.Sat.Decide(b)
	return dpllt.True
}

func (t *theory) Save() { t.saved = append(t.saved, t.first) }

func (t *theory) Restore(height int) {
	t.first, t.saved, t.pending = t.saved[height], t.saved[:height], nil
}

func (*theory) Load(context.Context, *encode.Batch) error { return nil }

func (t *theory) Count(c propagators.Counts) { c["branching-decisions"] += t.decisions }

// Work counts a look at eight variables as one propagation.
func (t *theory) Work() uint64 { return t.steps / 8 }
