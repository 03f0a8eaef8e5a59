package linear

import (
	"cmp"
	"iter"
	"slices"

	"github.com/idlsmt/idlsmt/dpllt"
	"github.com/idlsmt/idlsmt/internal/base/num"
	"github.com/idlsmt/idlsmt/internal/base/slab"
	"github.com/idlsmt/idlsmt/internal/propagators/lia"
	"github.com/idlsmt/idlsmt/theory/idl"
)

// consulting is the account of the calls of package lia. It keeps them to about as much work as the search has done.
type consulting struct {
	allowances                  [2]int // doublings of the budget: over the Booleans alone, and with the narrow variables
	consultations, simplexSteps uint64
	places                      []int32 // by variable: on the trail
	charged                     uint64  // those steps, less a rebate for each answer

	relaxation lia.Relaxation
	relaxes    bool // it gave the last conflict, and so is asked first
}

const (
	firstBudget = 1 << 14 // steps, besides those for reading the problem
	// After so many doublings, unbounded variables are given up on.
	maxDoublings = 10
	// One step of the search takes as long as several of the simplex method.
	stepsPerPropagation = 4
	// A run that gives an answer saves the search many times its cost.
	rebate = 16
)

type verdict uint8

const (
	undecided verdict = iota
	refuted
	solved
	hopeless
)

func (t *theory) budget(doublings int) lia.Budget {
	const stepsPerConstraint, firstDepth, deeper = 32, 16, 12
	steps := firstBudget + stepsPerConstraint*(len(t.edges)+len(t.rows))
	return lia.Budget{Steps: steps << doublings, Depth: firstDepth + deeper*doublings, Interrupted: t.Sat.Interrupted}
}

func (t *theory) canAfford(doublings int) bool {
	stats := t.Sat.Stats()
	earned := firstBudget + stepsPerPropagation*(stats.Propagations+stats.BoundChanges+t.steps)
	return t.charged+uint64(t.budget(doublings).Steps-t.budget(0).Steps) <= earned
}

// consultOnAssignment first asks about the Booleans alone, since that gives the
// strongest conflict. With only wide variables left, it adds the values of the others.
func (t *theory) consultOnAssignment() verdict {
	stuck := len(t.plan) == 0
	for stage := range t.allowances {
		allowed := &t.allowances[stage]
		if stage == 1 && !stuck && t.isNarrow(t.plan[0]) {
			break
		}
		for again := true; again; again = stuck && stage == 1 {
			if (!stuck || stage == 0) && !t.canAfford(*allowed) {
				break
			}
			if v := t.consult(t.budget(*allowed), stage == 1); v != undecided || t.Sat.Interrupted() {
				return v
			}
			*allowed = min(*allowed+1, 2*maxDoublings)
			if stage == 1 && *allowed > maxDoublings && (stuck || slices.ContainsFunc(t.plan, t.isUnbounded)) {
				t.allowances = [2]int{}
				return hopeless
			}
		}
	}
	return undecided
}

func (t *theory) isUnbounded(n idl.Node) bool {
	low, high := t.domain(n)
	return high-low > maxBound
}

// consult asks package lia about the active edges and rows. It starts from the candidate, and replaces that by a solution if it finds one.
func (t *theory) consult(budget lia.Budget, withValues bool) verdict {
	var bounds []dpllt.Bound
	for n := idl.Node(1); withValues && int(n) < len(t.model); n++ {
		if low, high := t.domain(n); low == high && !slices.Contains(t.guessed, n) {
			bounds = append(bounds, dpllt.Bound{View: n.View(), Max: high}, dpllt.Bound{View: n.View().Neg(), Max: -low})
		}
	}
	var blamed *blame
	relaxed := t.relaxes && !withValues
	if relaxed {
		blamed = t.earliest(budget)
	}
	t.relaxes = blamed != nil
	if blamed == nil {
		var model []num.Int
		model, blamed = t.solve(bounds, budget)
		switch {
		case model != nil && t.Plan.Needs.Fixed && !withValues:
			return undecided // it may have moved a variable that another propagator has fixed
		case model != nil:
			t.model, model[0] = model, num.Int{}
			return solved
		case blamed == nil:
			return undecided
		case len(blamed.bounds) == 0 && !relaxed:
			earlier := t.earliest(budget)
			blamed, t.relaxes = cmp.Or(earlier, blamed), earlier != nil
		}
	}
	reason := t.Sat.Conflict()
	if t.Proof != nil {
		t.noteRefutation(blamed)
	}
	for _, l := range blamed.lits {
		reason.Add(l)
	}
	for _, b := range blamed.bounds {
		reason.AddBound(b)
	}
	return refuted
}

// blame is what cannot hold together.
type blame struct {
	lits   []dpllt.Lit
	bounds []dpllt.Bound

	// The question and its answer, for a certificate.
	constraints []lia.Constraint
	sources     []int
	given       []dpllt.Bound
	refutation  *lia.Proof
}

// earliest looks for the shortest part of the trail that has no rational model. The
// conflict is then one that a simplex method at every decision would have found.
func (t *theory) earliest(budget lia.Budget) *blame {
	t.places = slab.Extend(t.places, t.Sat.NumVars(), 0)
	for i, l := range t.Sat.Trail() {
		t.places[l.Var()] = int32(i)
	}
	constraints, sources := t.conjunction(t.Sat.IsTrue, nil)
	order := make([]uint64, len(sources)) // the place on the trail, and then the index
	for i, source := range sources {
		var place int32
		for l := range t.conditions(source) {
			place = max(place, t.places[l.Var()])
		}
		order[i] = uint64(place)<<32 | uint64(i)
	}
	slices.Sort(order)
	sorted, sortedSources := make([]lia.Constraint, len(order)), make([]int, len(order))
	for i, entry := range order {
		sorted[i], sortedSources[i] = constraints[uint32(entry)], sources[uint32(entry)]
	}
	const longer = 4 // it passes through many models
	budget.Steps *= longer
	return t.blameFor(t.relaxation.Refute(sorted, t.model, budget), sorted, sortedSources, nil)
}

func (t *theory) solve(bounds []dpllt.Bound, budget lia.Budget) ([]num.Int, *blame) {
	constraints, sources := t.conjunction(t.Sat.IsTrue, bounds)
	result := lia.Solve(constraints, t.model, budget)
	return result.Model, t.blameFor(result, constraints, sources, bounds)
}

// blameFor charges the steps of a result to the account, and returns what its refutation rests on, or nil.
func (t *theory) blameFor(result lia.Result, constraints []lia.Constraint, sources []int, bounds []dpllt.Bound) *blame {
	t.consultations, t.simplexSteps = t.consultations+1, t.simplexSteps+uint64(result.Steps)
	if result.Model != nil || result.Refutation != nil {
		result.Steps /= rebate
	}
	t.charged += uint64(result.Steps)
	if result.Refutation == nil {
		return nil
	}
	blamed := &blame{constraints: constraints, sources: sources, given: bounds, refutation: result.Refutation}
	for _, i := range result.Refutation.Givens() {
		if i >= len(sources) {
			blamed.bounds = append(blamed.bounds, bounds[i-len(sources)])
		} else {
			blamed.lits = slices.AppendSeq(blamed.lits, t.conditions(sources[i]))
		}
	}
	return blamed
}

// conditions yields the true literals that the constraint from a source rests on.
func (t *theory) conditions(source int) iter.Seq[dpllt.Lit] {
	return func(yield func(dpllt.Lit) bool) {
		if source >= 0 {
			yield(t.edges[source].guard)
			return
		}
		for _, w := range t.rows[^source].exact.Weights {
			if t.Sat.IsTrue(w.Lit) && !yield(w.Lit) {
				return
			}
		}
	}
}

// conjunction returns the edges and rows under some true literals, and then the
// bounds. Each source is an edge, or the complement of a row.
func (t *theory) conjunction(isTrue func(dpllt.Lit) bool, bounds []dpllt.Bound) (constraints []lia.Constraint, sources []int) {
	var terms lia.Form
	add := func(v dpllt.View, coefficient num.Int) {
		if n := idl.NodeOf(v); n != 0 {
			terms = append(terms, lia.Term{Variable: int32(n), Coefficient: signed(v, coefficient)})
		}
	}
	finish := func(limit num.Int) {
		constraints, terms = append(constraints, lia.Constraint{Form: slices.Clip(terms), Max: limit}), terms[len(terms):]
	}
	for i, e := range t.edges {
		if isTrue(e.guard) {
			add(e.from.View(), num.One)
			add(e.to.View().Neg(), num.One)
			finish(e.weight)
			sources = append(sources, i)
		}
	}
	for i := range t.rows {
		for _, a := range t.rows[i].exact.Terms {
			add(a.View, a.Coefficient)
		}
		finish(t.room(&t.rows[i], isTrue))
		sources = append(sources, ^i)
	}
	for _, b := range bounds {
		add(b.View, num.One)
		finish(num.Of(b.Max))
	}
	return constraints, sources
}
