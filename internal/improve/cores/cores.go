// Package cores raises the lower bound of a goal that counts, by the OLL algorithm (Andres
// and others; Morgado, Dodaro and Marques-Silva). It assumes that no cost is paid.
// One cost of each core has to be, and a count over the core then stands for the further ones.
package cores

import (
	"context"
	"errors"
	"slices"

	"github.com/idlsmt/idlsmt/internal/base/conflict"
	"github.com/idlsmt/idlsmt/internal/base/num"
	"github.com/idlsmt/idlsmt/internal/engine"
	"github.com/idlsmt/idlsmt/internal/improve"
	"github.com/idlsmt/idlsmt/internal/plan/technique"
	"github.com/idlsmt/idlsmt/internal/term"
)

// Kind describes the job.
var Kind = improve.Kind{Technique: technique.Define("cores"), ForObjective: newJob}

type cores struct {
	*improve.Objective
	// The goal is at least paid, plus the costs that hold, plus the rest.
	paid  num.Int
	costs []*cost
	rest  []term.Monomial

	waiting   []*cost  // counts that join the costs once those have no more cores
	stratum   num.Int  // lighter costs are not assumed yet
	restated  *num.Int // paid, when the goal was last stated in these terms
	bound     term.Int // that statement
	statedFor int      // the model that was the best then
}

// cost is a weight that is paid if a formula holds.
type cost struct {
	formula term.Ref
	weight  num.Int

	// If the formula says that a count is above some number, the next cost is for one more.
	count       term.Int
	above, most int64
	each        num.Int
}

func newJob(o *improve.Objective) *improve.Job {
	store := o.Store()
	if !store.Kind(o.Plus).IsSum() && !store.Kind(o.Minus).IsSum() {
		return nil
	}
	monomials, constant := store.Linear(term.Int{Plus: o.Plus, Minus: o.Minus})
	c := &cores{Objective: o, paid: o.Offset.Add(constant.Mul(o.Step))}
	for _, m := range monomials {
		m.Coefficient = m.Coefficient.Mul(o.Step)
		formula, indicates := store.Indicates(m.ID)
		if !indicates {
			c.rest = append(c.rest, m)
			continue
		}
		if m.Coefficient.Sign() < 0 {
			formula, c.paid = formula.Not(), c.paid.Add(m.Coefficient)
		}
		c.costs = append(c.costs, &cost{formula: formula, weight: m.Coefficient.Abs()})
	}
	if len(c.costs) == 0 {
		return nil
	}
	c.restated, c.stratum = new(c.paid), c.heaviestBelow(nil)
	c.notePaid()
	// On counts it is the better way to a proof, so it has the share of the complete search, and hardly waits.
	return &improve.Job{Turn: c.turn, Floor: 1, Wait: o.Pass() + improve.HeadStart/100}
}

const (
	// Stating the goal anew takes time and memory for each cost, so a turn finds one more core for so many.
	costsPerCore = 64
	// A core that takes more conflicts than this is put off.
	coreConflicts = 1000
	// Shrinking a core is only worth a few short tries.
	shrinkConflicts, shrinkTries = 30, 20
)

// turn finds a few cores or a better model.
func (c *cores) turn(ctx context.Context, _ uint64) (report improve.Report, err error) {
	for tries := 1 + len(c.costs)/costsPerCore; tries > 0 && report.Outcome == improve.Open && err == nil && !c.IsClosed(); tries-- {
		report.Work += uint64(len(c.costs))
		report.Outcome, err = c.findCore(ctx)
	}
	if report.Outcome != improve.Model { // a new model is checked against the assertions once more, and would fail its own bound
		c.restate()
	}
	return report, err
}

// restate gives the search what the cores have shown, as a second bound on better models.
func (c *cores) restate() {
	risen := c.restated.Cmp(c.paid) < 0
	if risen {
		monomials, constant := slices.Clone(c.rest), c.paid
		for _, k := range slices.Concat(c.costs, c.waiting) {
			indicator := c.Store().IntIte(k.formula, term.Int{K: 1}, term.Int{})
			monomials, constant = append(monomials, term.Monomial{ID: indicator.Plus, Coefficient: k.weight}), constant.Add(k.weight.Mul(num.Of(indicator.K)))
		}
		c.restated, c.bound = new(c.paid), c.Store().Combine(monomials, constant)
	}
	if c.bound != (term.Int{}) && (risen || c.statedFor != c.Models) {
		c.statedFor = c.Models
		c.Assert(c.Store().Compare(term.Le, c.bound, c.Store().Const(c.Below(1))), false)
	}
}

func (c *cores) findCore(ctx context.Context) (improve.Outcome, error) {
	core := slices.DeleteFunc(slices.Clone(c.costs), func(k *cost) bool { return k.weight.Cmp(c.stratum) < 0 })
	core, sat, err := c.assume(ctx, core, coreConflicts)
	if sat || err != nil { // with too few costs assumed, the check is as hard as the whole proof
		c.widen()
		return improve.OutcomeOf(sat, err, false), err
	}
	core, sat, err = c.shrink(ctx, core)
	if len(core) > 0 {
		c.relax(core)
	}
	return improve.OutcomeOf(sat, nil, len(core) == 0), err
}

// assume asks for a model without any of the costs, and otherwise returns those to blame.
func (c *cores) assume(ctx context.Context, costs []*cost, conflicts uint64) (core []*cost, sat bool, err error) {
	assumptions := c.Query().Assumptions
	for _, k := range costs {
		assumptions = append(assumptions, k.formula.Not())
	}
	sat, err = c.Check(ctx, engine.Query{Assumptions: assumptions, Purpose: engine.LowerBound, Limit: conflicts})
	if sat || err != nil {
		return nil, sat, err
	}
	blamed := map[term.Ref]bool{}
	for _, r := range c.Core() {
		blamed[r.Not()] = true
	}
	for _, k := range costs {
		if blamed[k.formula] {
			core = append(core, k)
			delete(blamed, k.formula)
		}
	}
	return core, false, nil
}

var errEnough = errors.New("the core is small enough")

// shrink stops at a model, which is a better one.
func (c *cores) shrink(ctx context.Context, core []*cost) (_ []*cost, sat bool, err error) {
	set, tries := conflict.New(core), 0
	err = set.Shrink(func(kept, _ []*cost) (smaller []*cost, conflicts bool, err error) {
		tries++
		if sat || tries > shrinkTries || len(set.Members) <= 2 {
			return nil, false, errEnough
		}
		smaller, sat, err = c.assume(ctx, kept, shrinkConflicts)
		if c.IsOwnLimit(err) {
			return nil, false, nil
		}
		return smaller, !sat, err
	})
	if errors.Is(err, errEnough) {
		err = nil
	}
	return set.Members, sat, err
}

// widen brings in the waiting counts, or else lighter costs.
func (c *cores) widen() {
	if len(c.waiting) > 0 {
		c.costs, c.waiting = append(c.costs, c.waiting...), nil
	} else if lighter := c.heaviestBelow(&c.stratum); lighter.Sign() > 0 {
		c.stratum = lighter
	}
}

// heaviestBelow returns a stratum that takes in the next weights under a limit, or zero if there are none.
func (c *cores) heaviestBelow(limit *num.Int) (stratum num.Int) {
	for _, k := range c.costs {
		if (limit == nil || k.weight.Cmp(*limit) < 0) && k.weight.Cmp(stratum) > 0 {
			stratum = k.weight
		}
	}
	return stratum.Add(num.One).Div(num.Of(2))
}

func (c *cores) relax(core []*cost) {
	store := c.Store()
	least := slices.MinFunc(core, func(a, b *cost) int { return a.weight.Cmp(b.weight) }).weight
	formulas, indicators := make([]term.Ref, len(core)), make([]term.Int, len(core))
	for i, k := range core {
		formulas[i], indicators[i] = k.formula, store.IntIte(k.formula, term.Int{K: 1}, term.Int{})
		k.weight = k.weight.Sub(least)
		c.addNext(k)
	}
	c.Assert(store.Or(formulas), false)
	count, _ := store.Sum(indicators, len(indicators)) // it is no longer than the goal
	c.addNext(&cost{count: count, most: int64(len(core)), each: least})
	c.costs, c.paid = slices.DeleteFunc(c.costs, func(k *cost) bool { return k.weight.Sign() == 0 }), c.paid.Add(least)
	c.notePaid()
}

// addNext adds the cost for one more of a count, once.
func (c *cores) addNext(k *cost) {
	if next := *k; k.above+1 < k.most {
		next.above++
		next.formula, next.weight = c.Store().Compare(term.Le, k.count, term.Int{K: next.above}).Not(), k.each
		c.waiting, k.most = append(c.waiting, &next), 0
	}
}

func (c *cores) notePaid() {
	if len(c.rest) == 0 {
		c.RaiseBound(c.paid)
	}
}
