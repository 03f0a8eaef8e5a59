// Package components optimises apart the terms of a sum that share no variable, not even through
// the constraints. One search over all of them would try each choice in one under each choice in the others.
package components

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/idlsmt/idlsmt/internal/base/num"
	"github.com/idlsmt/idlsmt/internal/engine"
	"github.com/idlsmt/idlsmt/internal/improve"
	"github.com/idlsmt/idlsmt/internal/plan/technique"
	"github.com/idlsmt/idlsmt/internal/prepare"
	"github.com/idlsmt/idlsmt/internal/prepare/recognise"
	"github.com/idlsmt/idlsmt/internal/term"
)

// Kind describes the job.
var Kind = improve.Kind{Technique: technique.Define("components"), ForObjective: func(o *improve.Objective) *improve.Job {
	// Applications of one function depend on each other without sharing a variable.
	if monomials, _ := o.Store().Linear(o.Term); len(monomials) < 2 || !o.Store().HasSums() || o.Store().MayClash() || o.Store().HasReals() {
		return nil
	}
	return &improve.Job{Turn: (&job{Objective: o}).turn, Floor: share}
}}

const (
	// Where there are components, the search of the whole is the worse way to a proof.
	share = 4
	// firstBudget is about a millisecond. It doubles with each attempt, so all but the last cost no more than that one.
	firstBudget = 25_000
	// toStart is the work of setting up an engine.
	toStart = 2000
)

type job struct {
	*improve.Objective
	extractor prepare.Extractor
	all       []*component
	open      []*component // in the order of their next attempts
	best      *term.Model  // for each component, the values of its last attempt
}

type component struct {
	constraints []term.Ref
	cost        []term.Monomial
	budget      uint64
	// These are from its last attempt.
	variables []term.ID
	value     num.Int
	bound     *num.Int // or nil
}

func (c *component) isClosed() bool { return c.bound != nil && c.bound.Cmp(c.value) >= 0 }

func (c *component) valueIn(m *term.Model) (value num.Int) {
	for _, monomial := range c.cost {
		value = value.Add(monomial.Coefficient.Mul(m.Value(term.Int{Plus: monomial.ID})))
	}
	return value
}

// find returns the components that have a cost.
func find(store *term.Store, constraints []term.Ref, cost []term.Monomial) (all []*component) {
	marks := make([]bool, store.Len())
	for _, r := range constraints {
		marks[r.ID()] = true
	}
	for _, m := range cost {
		marks[m.ID] = true
	}
	sets, byLeader := recognise.FindComponents(store, marks), map[term.ID]*component{}
	for _, m := range cost {
		leader := sets.Find(m.ID)
		if byLeader[leader] == nil {
			byLeader[leader] = &component{budget: firstBudget}
			all = append(all, byLeader[leader])
		}
		byLeader[leader].cost = append(byLeader[leader].cost, m)
	}
	for _, r := range constraints {
		if c := byLeader[sets.Find(r.ID())]; c != nil {
			c.constraints = append(c.constraints, r)
		}
	}
	return all
}

func (j *job) turn(ctx context.Context, budget uint64) (report improve.Report, err error) {
	if j.all == nil {
		cost, _ := j.Store().Linear(j.Term)
		j.all = find(j.Store(), j.Store().ConjunctsOf(j.Constraints()...), cost)
		if len(j.all) < 2 {
			return improve.Report{Outcome: improve.Exhausted}, nil
		}
		j.open, j.extractor, j.best = slices.Clone(j.all), prepare.NewExtractor(j.Store()), term.NewModel(j.Store())
		j.best.Clear()
	}
	for before := j.Work(); err == nil && !j.isDone() && j.Work()-before+report.Work < budget; {
		c := j.open[0]
		j.open = j.open[1:]
		err = j.attempt(ctx, c, &report.Work)
		if !c.isClosed() {
			j.open = append(j.open, c)
		}
	}
	if errors.Is(err, engine.ErrBadModel) {
		return report, err
	}
	isLast := err != nil || j.isDone() // the other jobs will meet the same limit
	improved, err := j.combine()
	switch {
	case improved && isLast:
		report.Outcome = improve.LastModel
	case improved:
		report.Outcome = improve.Model
	case isLast:
		report.Outcome = improve.Exhausted
	}
	if isLast && err == nil && !j.IsClosed() {
		j.assertClosed()
	}
	return report, err
}

// isDone leaves one hard component to the other jobs, which keep what they learn from turn to turn.
func (j *job) isDone() bool {
	return len(j.open) == 0 || len(j.open) == 1 && j.open[0].budget > firstBudget
}

// attempt has all jobs improve on one component of the best model, in an engine of its own. It adds to work what that does not count.
func (j *job) attempt(ctx context.Context, c *component, work *uint64) error {
	piece, err := j.extractor.Extract(ctx, c.constraints, c.cost)
	if err != nil {
		return err
	}
	e, end := j.Sibling(piece.Store)
	defer end()
	for _, r := range piece.Formulas {
		e.Assert(r, false)
	}
	start := j.Model()
	if c.variables != nil && c.value.Cmp(c.valueIn(start)) < 0 {
		start = j.best
	}
	err = e.Adopt(engine.Query{}, func(m *term.Model) {
		m.Clear()
		for id, image := range piece.Variables {
			m.CopyVariable(image, start, id)
		}
	})
	if err != nil {
		return err
	}
	bound, spent, err := j.Jobs.Improve(ctx, e, improve.Goal{Term: piece.Sum}, c.budget)
	*work += toStart + spent - min(spent, e.Work())
	c.variables, c.value, c.budget = c.variables[:0], e.Model().Value(piece.Sum), 2*min(c.budget, math.MaxInt64)
	for id, image := range piece.Variables {
		c.variables = append(c.variables, id)
		j.best.CopyVariable(id, e.Model(), image)
	}
	if c.bound == nil || bound != nil && bound.Cmp(*c.bound) > 0 {
		c.bound = bound
	}
	return err
}

// combine adds up the bounds, and puts into the model each component that has better values.
func (j *job) combine() (improved bool, err error) {
	var better []*component
	bound, isBounded := j.Value(), true
	for _, c := range j.all {
		value := c.valueIn(j.Model())
		if c.variables != nil && c.value.Cmp(value) < 0 {
			better = append(better, c)
		}
		isBounded = isBounded && c.bound != nil
		if isBounded {
			bound = bound.Sub(value).Add(*c.bound)
		}
	}
	if isBounded {
		j.RaiseBound(bound)
	}
	if len(better) == 0 {
		return false, nil
	}
	err = j.Adopt(j.Query(), func(m *term.Model) {
		j.Model().CopyTo(m)
		for _, c := range better {
			for _, id := range c.variables {
				m.CopyVariable(id, j.best, id)
			}
		}
	})
	return err == nil, err
}

// assertClosed tells the other jobs that the components with an optimum have no more to give.
func (j *job) assertClosed() {
	var cost []term.Monomial
	var least num.Int
	for _, c := range j.all {
		if c.isClosed() {
			cost, least = append(cost, c.cost...), least.Add(c.value)
		}
	}
	if len(j.open) > 0 {
		j.Assert(j.Store().Compare(term.Le, j.Store().Const(least), j.Store().Combine(cost, num.Int{})), false)
	}
}
