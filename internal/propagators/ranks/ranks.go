// Package ranks stands in for the integers that only forbid circular reasons. In place of an edge
// and a Boolean for each comparison, it finds unfounded sets as answer-set solvers do: rules whose
// supports have all failed, except for those that need each other. The ranks are made up for the model.
package ranks

import (
	"context"
	"slices"

	"github.com/idlsmt/idlsmt/dpllt"
	"github.com/idlsmt/idlsmt/internal/base/num"
	"github.com/idlsmt/idlsmt/internal/encode"
	"github.com/idlsmt/idlsmt/internal/plan/technique"
	"github.com/idlsmt/idlsmt/internal/propagators"
	"github.com/idlsmt/idlsmt/internal/term"
	"github.com/idlsmt/idlsmt/theory/idl"
)

// Kind describes the propagator.
var Kind = propagators.Kind{Technique: technique.Ranks, New: newPropagator}

type propagator struct {
	*propagators.Host
	*theory
	selectors []dpllt.Lit // by rule: true from the start, to trace the use of its clause
}

func newPropagator(h *propagators.Host) propagators.Propagator {
	if h.Plan.Ranks == nil {
		return nil
	}
	p := &propagator{Host: h, theory: &theory{sat: h.Sat}}
	for i, given := range h.Plan.Ranks.Rules {
		r := rule{condition: p.conjunction(given.Condition), first: int32(len(p.supports)), loop: given.Loop}
		clause := []dpllt.Lit{p.newSelector(given.Why).Not(), r.condition.Not()}
		for _, s := range given.Supports {
			body := p.conjunction(s.Body)
			p.supports = append(p.supports, support{body: body, rule: int32(i), needs: s.Needs})
			clause = append(clause, body)
		}
		r.end = int32(len(p.supports))
		p.rules = append(p.rules, r)
		h.Sat.AddClause(clause...)
	}
	p.attach()
	h.AuditWith(p.refutes)
	return p
}

func (p *propagator) newSelector(why term.Why) dpllt.Lit {
	selector := dpllt.True
	if why != 0 {
		selector = p.Sat.NewVar().Lit()
		p.Sat.AddClause(selector)
	}
	p.selectors = append(p.selectors, selector)
	return selector
}

// conjunction returns a literal that is equivalent to one. If it only implied that, the search would have to choose among supports.
func (p *propagator) conjunction(formulas []term.Ref) dpllt.Lit {
	literal := func(r term.Ref) dpllt.Lit {
		p.Encoder.Schedule(r.Not())
		return p.Encoder.Schedule(r)
	}
	all := dpllt.True
	switch len(formulas) {
	case 0:
	case 1:
		all = literal(formulas[0])
	default:
		all = p.Sat.NewVar().Lit()
		converse := []dpllt.Lit{all}
		for _, r := range formulas {
			p.Sat.AddClause(all.Not(), literal(r))
			converse = append(converse, literal(r).Not())
		}
		p.Sat.AddClause(converse...)
	}
	p.Sat.Freeze(all.Var())
	return all
}

// Load refuses a later formula about a rank. All integer variables of the facts are ranks.
func (p *propagator) Load(_ context.Context, b *encode.Batch) error {
	for _, v := range slices.Backward(p.Encoder.Ints) {
		if idl.Node(v.Slot) < b.FirstNode {
			break
		}
		if slices.Contains(p.Plan.Survey.Variables, v.ID) {
			return technique.UnfitError(technique.Ranks)
		}
	}
	return nil
}

// Values gives each rank the length of the shortest argument for its rules.
func (p *propagator) Values(set func(term.ID, num.Int)) {
	ranks := map[term.ID]int64{}
	for i, depth := range p.depths() {
		rank := p.Plan.Ranks.Rules[i].Rank
		ranks[rank] = max(ranks[rank], depth*p.Plan.Ranks.Step)
	}
	for _, id := range p.Plan.Survey.Variables {
		set(id, num.Of(ranks[id]))
	}
}

func (p *propagator) Premises(need func(term.Why)) {
	for i, selector := range p.selectors {
		if p.rules[i].blamed || p.Sat.Involved(selector.Var()) {
			need(p.Plan.Ranks.Rules[i].Why)
		}
	}
}

func (p *propagator) Count(c propagators.Counts) { c["unfounded-sets"] += p.sets }

// A look at a support takes about this share of the time of a propagation.
const visitsPerWork = 4

func (p *propagator) Work() uint64 { return p.visits / visitsPerWork }
