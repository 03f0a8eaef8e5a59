// Package orders is the paper's root simplification, for pairs of tasks that have no Boolean. Where the
// distances rule out one order of two tasks that exclude each other, the other becomes a fact, and
// lengthens further distances. That refutes most projects whose maximal time lags leave no schedule.
package orders

import (
	"context"

	"github.com/idlsmt/idlsmt/internal/base/num"
	"github.com/idlsmt/idlsmt/internal/plan/technique"
	"github.com/idlsmt/idlsmt/internal/prepare"
	"github.com/idlsmt/idlsmt/internal/prepare/recognise"
	"github.com/idlsmt/idlsmt/internal/term"
)

// Kind describes the pass.
var Kind = prepare.Kind{Technique: technique.Orders, New: newPass}

const (
	// An easy problem can spare this much work for each of its terms. With a resource, the pairs would take as long as the distances.
	workPerTerm = 200
	// The pass copies the problem, which is not worth it for fewer than one order in so many facts.
	factsPerOrder = 1000
)

type pass struct {
	*prepare.Copier
	result Result
}

func newPass(ctx context.Context, problem *prepare.Problem) prepare.Pass {
	project := recognise.FindProject(problem.Store, problem.Facts)
	budget := uint64(FullBudget)
	if !problem.Thorough && len(project.Resources) == 0 {
		budget = workPerTerm * uint64(problem.Store.Len()+len(project.Lags))
	}
	result := Derive(ctx, project, problem.Ledger, budget)
	problem.Skipped = problem.Skipped || result.Unfinished && budget < FullBudget
	if !result.Refuted && len(result.Orders)*factsPerOrder < len(problem.Facts)+1 {
		return nil
	}
	return &pass{problem.NewCopier(), result}
}

// Finish adds what has been derived.
func (p *pass) Finish() (facts []term.Fact) {
	if p.result.Refuted {
		return []term.Fact{{Formula: term.False, Why: p.result.Why}}
	}
	for _, l := range p.result.Orders {
		from, _ := p.Integer(l.From)
		to, _ := p.Integer(l.To)
		facts = append(facts, term.Fact{Formula: p.To.NewAtom(term.Le, from.ID, to.ID, num.Of(-l.Gap)), Why: l.Why})
	}
	return facts
}
