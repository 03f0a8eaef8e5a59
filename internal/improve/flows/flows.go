// Package flows bounds a sum by the constraints that hold outright, as a minimum-cost flow. Where the
// problem has no choice, or none that matters, the values of that are an optimal model too.
package flows

import (
	"context"

	"github.com/idlsmt/idlsmt/internal/base/num"
	"github.com/idlsmt/idlsmt/internal/improve"
	"github.com/idlsmt/idlsmt/internal/improve/relaxation"
	"github.com/idlsmt/idlsmt/internal/improve/tension"
	"github.com/idlsmt/idlsmt/internal/plan/technique"
	"github.com/idlsmt/idlsmt/internal/term"
)

// Kind describes the job. It has one turn, and that comes first.
var Kind = improve.Kind{Technique: technique.Flows, ForObjective: func(o *improve.Objective) *improve.Job {
	if !o.Store().HasSums() && !o.Store().HasChoices() {
		return nil // a shortest path does as much
	}
	return &improve.Job{Turn: func(ctx context.Context, _ uint64) (improve.Report, error) { return turn(ctx, o), nil }}
}}

func turn(ctx context.Context, o *improve.Objective) improve.Report {
	p := relax(ctx, o)
	solution, err := p.Solve(ctx, true)
	report := improve.Report{Outcome: improve.Exhausted, Work: p.Work}
	if err != nil || ctx.Err() != nil {
		return report
	}
	o.RaiseBound(o.Value().Sub(o.Step.Mul(solution.Gain)))
	if o.IsClosed() {
		return report
	}
	// The assertion that asks for a better model is among those that this has to satisfy.
	if o.Adopt(o.Query(), func(m *term.Model) { solution.Apply(o.Store(), o.Model(), m) }) == nil {
		report.Outcome = improve.LastModel
	}
	return report
}

// relax keeps the atoms that are asserted, and of an ite what holds in both cases.
func relax(ctx context.Context, o *improve.Objective) *tension.Program {
	store := o.Store()
	p, r := tension.New(store, o.Model(), o.Plus, o.Minus), relaxation.New(ctx, store, o.Model(), o.Constraints())
	for _, c := range store.ConjunctsOf(o.Constraints()...) {
		if x, y, k, ok := store.Inequality(c); ok {
			p.Add(x, y, k)
		} else if store.Kind(c.ID()) == term.Eq && !c.Negated() {
			x, y, k := store.Atom(c.ID())
			p.Add(x, y, k)
			p.Add(y, x, k.Neg())
		}
	}
	for i := 1; i < len(p.IDs()) && ctx.Err() == nil; i++ {
		id := p.IDs()[i]
		if store.Kind(id) == term.Choice {
			isPiecewise := addEnvelope(p, store, id)
			if !isPiecewise && store.Extremum(id) != 0 {
				addBranches(p, store, id, term.Int{Plus: id}, 0)
			}
		}
		if store.Kind(id).IsDefined() {
			low, high := r.Range(id)
			if low != nil {
				p.Add(term.Zero, id, low.Neg())
			}
			if high != nil {
				p.Add(id, term.Zero, *high)
			}
		}
	}
	return p
}

// maxDepth is that of the nested maxima that are opened. A cost with more pieces is rare.
const maxDepth = 3

// addBranches puts a maximum above a part of it, or a minimum below. It opens a part that is of the same kind.
func addBranches(p *tension.Program, store *term.Store, whole term.ID, part term.Int, depth int) {
	switch extremum := store.Extremum(whole); {
	case depth <= maxDepth && store.Kind(part.Plus) == term.Choice && store.Extremum(part.Plus) == extremum:
		for _, branch := range [...]term.Int{store.Branches(part.Plus).Then, store.Branches(part.Plus).Else} {
			addBranches(p, store, whole, term.Int{Plus: branch.Plus, K: branch.K + part.K}, depth+1)
		}
	case extremum > 0:
		p.Add(part.Plus, whole, num.Of(-part.K))
	default:
		p.Add(whole, part.Plus, num.Of(part.K))
	}
}
