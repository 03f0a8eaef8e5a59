// Package lia decides conjunctions of linear constraints over the integers, in
// exact arithmetic. It solves the equalities, runs the simplex method on the
// rest, and branches where that gives a fraction. It is the last resort of a search whose bounds do nearly all the work.
package lia

import (
	"maps"
	"slices"

	"github.com/idlsmt/idlsmt/internal/base/num"
)

// Constraint says that a form is at most Max.
type Constraint struct {
	Form Form
	Max  num.Int
}

// Budget limits one call.
type Budget struct {
	Steps, Depth int // terms touched, and nested branches
	Interrupted  func() bool
}

// Result has a model, a refutation or, if the budget was too small, neither.
type Result struct {
	Model      []num.Int // by variable
	Refutation *Proof
	Steps      int
}

type solver struct {
	Budget
	spent int
}

// spend reports whether the work may go on.
func (s *solver) spend(steps int) bool {
	s.spent += steps
	return s.spent <= s.Steps && !s.Interrupted()
}

// Solve looks for a model near start, which has a value for each variable.
func Solve(constraints []Constraint, start []num.Int, budget Budget) Result {
	s := &solver{Budget: budget}
	r := s.solve(&system{rows: rowsOf(constraints), values: slices.Clone(start), meanings: map[int32]Form{}}, 0)
	r.Steps = s.spent
	return r
}

func (s *solver) solve(sys *system, depth int) (r Result) {
	r.Refutation = s.reduce(sys)
	if r.Refutation != nil || !s.spend(len(sys.values)) {
		return r
	}
	t := s.newTableau(sys.rows, sys.values)
	feasible, refutation := t.check()
	if !feasible {
		return Result{Refutation: refutation}
	}
	sys.values = t.rounded()
	r.Model = s.roundNear(sys, depth)
	if r.Model == nil && depth < s.Depth {
		r = s.branch(sys, t.chooseSplit(depth), depth)
	}
	if r.Model != nil {
		sys.restore(r.Model)
	}
	return r
}

// roundNear returns the rounded values if they are a model. Otherwise, now and
// then, it tries the centre of a unit cube that fits inside all rows (Bromberger and Weidenbach).
func (s *solver) roundNear(sys *system, depth int) []num.Int {
	const cubeEvery = 4
	if !slices.ContainsFunc(sys.rows, func(r row) bool { return !r.holds(sys.values) }) {
		return sys.values
	}
	if depth%cubeEvery != 0 {
		return nil
	}
	inner := slices.Clone(sys.rows)
	for i := range inner {
		r, margin := &inner[i], inner[i].form.roundingError()
		r.sides[0].max, r.sides[1].max = r.sides[0].max.Sub(margin), r.sides[1].max.Sub(margin)
		if width, ok := r.width(); ok && width.Sign() < 0 {
			return nil
		}
	}
	t := s.newTableau(inner, sys.values)
	if feasible, _ := t.check(); feasible {
		return t.rounded()
	}
	return nil
}

// branch tries the given constraint, and then its negation.
func (s *solver) branch(sys *system, first Constraint, depth int) Result {
	split := &Proof{Rule: Split}
	for side, c := range [...]Constraint{first, first.not()} {
		assumed := &Proof{Rule: Assumption, Assumed: Constraint{sys.meaningOf(c.Form), c.Max}}
		rows := append(slices.Clip(sys.rows), newRow(c, assumed))
		r := s.solve(&system{rows: slices.Clone(rows), values: slices.Clone(sys.values), meanings: maps.Clone(sys.meanings)}, depth+1)
		if r.Model != nil || r.Refutation != nil && !r.Refutation.uses(assumed) {
			return r
		}
		split.Cases[side] = Case{assumed, r.Refutation}
	}
	if split.Cases[0].Refutation == nil || split.Cases[1].Refutation == nil {
		return Result{}
	}
	return Result{Refutation: split}
}

func (c Constraint) not() Constraint {
	return Constraint{c.Form.times(num.Of(-1)), num.Of(-1).Sub(c.Max)}
}

// Minimize takes a model, and minimises a form over the rationals. If that is
// unbounded, so is it over the integers. Otherwise it returns a model near the
// best point, or nil if it finds no better one within the budget.
func Minimize(constraints []Constraint, objective Form, model []num.Int, budget Budget) (better []num.Int, unbounded bool) {
	s := &solver{Budget: budget}
	rows, _ := s.merge(rowsOf(constraints))
	objective = objective.normal()
	t := s.newTableau(rows, model)
	if finished, unbounded := t.minimize(objective); !finished || unbounded {
		return nil, unbounded
	}
	if t.fractional() == nil {
		return t.rounded(), false
	}
	least := t.lines[len(t.lines)-1].value.Div(t.lines[len(t.lines)-1].over)
	for gap := num.One; better == nil && least.Add(gap).Cmp(objective.Value(model)) < 0 && s.spend(0); gap = gap.Mul(num.Of(4)) {
		near := append(slices.Clone(rows), newRow(Constraint{objective, least.Add(gap)}, new(Proof)))
		better = s.solve(&system{rows: near, values: t.rounded(), meanings: map[int32]Form{}}, 0).Model
	}
	return better, false
}
