package certify

import (
	"context"
	"slices"

	"github.com/idlsmt/idlsmt/internal/base/num"
	"github.com/idlsmt/idlsmt/internal/certificate/source"
	"github.com/idlsmt/idlsmt/internal/prepare/orders"
	"github.com/idlsmt/idlsmt/internal/prepare/recognise"
	"github.com/idlsmt/idlsmt/internal/term"
)

// A resource of n tasks takes n² terms to spell out. If package orders refutes a claim, its certificate needs only
// the few pairs and lags that this has used, and a search over those alone has little to decide.

// keepToOrders reports whether it has cut the facts down to some that package orders refutes.
// The translator must have stated the claim without its resources.
func (t *translator) keepToOrders(ctx context.Context) bool {
	var ledger term.Ledger
	derive := func(facts []term.Fact) orders.Result {
		return orders.Derive(ctx, recognise.FindProject(t.Store, facts), &ledger, orders.FullBudget)
	}
	facts := slices.Clone(t.resources)
	for _, f := range t.Facts {
		facts = append(facts, term.Fact{Formula: f.Formula})
	}
	result := derive(facts)
	if !result.Refuted {
		return false
	}
	for _, pair := range result.Pairs {
		t.assert(t.Store.Apart(pair[0], pair[1]))
	}
	tracked := make([]term.Fact, len(t.Facts))
	for i, f := range t.Facts {
		tracked[i] = ledger.Track(f.Formula)
	}
	result = derive(tracked)
	needed := map[term.Ref]bool{}
	ledger.EachNew(result.Why, map[term.Why]bool{}, func(premise term.Ref) { needed[premise] = true })
	t.Facts = slices.DeleteFunc(t.Facts, func(f term.Fact) bool { return result.Refuted && !needed[f.Formula] })
	return result.Refuted
}

// besideResources returns a formula without the resources among its conjuncts, and notes those.
func (t *translator) besideResources(formula source.Ref, depth int) term.Ref {
	const deepest = 3 // shared conjunctions would otherwise be opened again and again
	switch n, args := t.Graph.Node(formula); {
	case formula&1 == 1:
	case n.Op == source.Cumulative || n.Op == source.NoOverlap:
		t.noteResource(args)
		return term.True
	case n.Op == source.And && depth < deepest:
		conjuncts := make([]term.Ref, len(args))
		for i, arg := range args {
			conjuncts[i] = t.besideResources(arg, depth+1)
		}
		return t.Store.And(conjuncts)
	}
	return t.formula(formula)
}

func (t *translator) noteResource(args []source.Ref) {
	t.hasSkipped = true
	capacity, fits := t.amount(args[0]).Small()
	limited, total := term.Limited{Capacity: capacity}, int64(0)
	for _, o := range t.tasks(args[1:]) {
		demand, isSmall := o.amount.Small()
		total += demand
		fits = fits && isSmall && total <= term.MaxDemand
		if o.start.Denominator == num.One && o.end.Denominator == num.One {
			limited.Tasks = append(limited.Tasks, term.Task{Start: o.start.Numerator, End: o.end.Numerator, Demand: demand, Present: o.present})
		}
	}
	if fits && t.err == nil {
		t.resources = append(t.resources, term.Fact{Formula: t.Store.NewResource(limited)})
	}
}
