package engine

import (
	"context"
	"math"
	"slices"

	"github.com/idlsmt/idlsmt/internal/plan"
	"github.com/idlsmt/idlsmt/internal/plan/technique"
	"github.com/idlsmt/idlsmt/internal/prepare"
	"github.com/idlsmt/idlsmt/internal/prepare/passes"
	"github.com/idlsmt/idlsmt/internal/prepare/recognise"
	"github.com/idlsmt/idlsmt/internal/propagators"
	"github.com/idlsmt/idlsmt/internal/propagators/theories"
	"github.com/idlsmt/idlsmt/internal/term"
)

// instance is a problem on its way through the stages. The formulas of its selection are
// simplified and planned for; any other is added to its searches later.
type instance struct {
	selection
	feedback plan.Feedback

	// Set by draft.
	ledger     *term.Ledger
	prepared   *prepare.Problem
	parts      []*Part       // independent of each other; several only while there are no other formulas
	techniques technique.Set // that the passes and the first plan use
	summary    string
	terms      int     // the size of the Store
	needsTerm  term.ID // it must not be freed

	// Set by catchUp.
	encoded  int        // this many assertions are encoded
	lemmas   int        // and this many lemmas
	frames   []frame    // one per scope beyond the selection that is encoded
	assumed  []term.Ref // the other tracked assertions, then the other assumptions
	tracked  int
	extended bool // it has had other formulas

	conflicts uint64
	reviewed  bool  // it has been kept for hard checks
	refuted   *Part // in the last check
}

// forHardChecks returns an instance over the same selection, if it would do better on a hard check.
func (in *instance) forHardChecks(c plan.Config) *instance {
	whole := in.parts[0]
	splits := func() bool {
		return !in.extended && whole.Plan.Survey.Strategy == nil && (c.Techniques &^ in.feedback.Without).Has(technique.Parts) && len(recognise.FindParts(in.prepared.Store, in.prepared.Facts)) > 1
	}
	if !whole.Plan.Provisional && !in.prepared.Skipped && !splits() {
		return nil
	}
	next := in.successor()
	next.feedback.Hard = true
	if !in.extended && !in.prepared.Skipped && len(in.frames) == 0 {
		next.ledger, next.prepared = in.ledger, in.prepared
	}
	return next
}

func (in *instance) successor() *instance {
	return &instance{selection: in.selection, feedback: in.feedback}
}

func (in *instance) outdoes(other *instance) bool {
	// Substitution nearly always finds something in an assumption, and matters only through the plan.
	passes := in.prepared.Used &^ other.prepared.Used &^ technique.Substitution
	return passes != 0 || in.parts[0].Plan.Outdoes(&other.parts[0].Plan)
}

// draft simplifies the selected formulas and makes the plans, unless that is done.
func (in *instance) draft(ctx context.Context, st *stack, q Query, c plan.Config) (err error) {
	if q.isStep() {
		in.feedback.Without |= technique.FirstModelOnly
	}
	if in.parts != nil {
		if unfit := in.techniques & in.feedback.Without; unfit != 0 {
			return technique.UnfitError(unfit)
		}
		return nil
	}
	preparation := in.feedback.Preparation(c, st.store, q.Purpose != Plain)
	preparation.KeepBounds = preparation.Allowed.Has(technique.Branchings) && term.AnyStrict(st.strategy)
	if in.prepared == nil {
		in.ledger = new(term.Ledger)
		in.prepared, err = passes.All.Run(ctx, st.store, in.gather(st), in.ledger, preparation)
		if err != nil {
			return err
		}
	}
	problem := recognise.Problem{Store: in.prepared.Store, Ledger: in.ledger, Facts: in.prepared.Facts, Horizon: in.horizon(st)}
	if preparation.Allowed.Has(technique.Branchings) {
		problem.Strategy, err = in.prepared.RewriteStrategy(ctx, st.strategy)
		if err != nil {
			return err
		}
	}
	// The plan should suit the other formulas too, which catchUp rewrites again in their own scopes.
	in.prepared.Push()
	defer in.prepared.Pop()
	problem.Others, err = in.rewriteOthers(ctx, st, q)
	if err != nil {
		return err
	}
	groups, used := [][]term.Fact{problem.Facts}, in.prepared.Used
	if in.feedback.Hard && len(problem.Others)+len(problem.Strategy) == 0 && preparation.Allowed.Has(technique.Parts) {
		groups = recognise.FindParts(problem.Store, problem.Facts)
	}
	var parts []*Part
	for _, problem.Facts = range groups {
		parts = append(parts, &Part{Plan: theories.All.Plan(ctx, c, problem, in.feedback), instance: in})
	}
	if ctx.Err() != nil {
		return context.Cause(ctx)
	}
	if len(parts) > 1 {
		used |= technique.Parts
	}
	if in.depth > 0 || in.traced {
		used |= technique.SideSearch
	}
	in.parts, in.terms = parts, st.store.Len()
	in.techniques, in.summary = used|parts[0].Plan.Techniques, parts[0].Plan.Describe(used)
	if in.prepared.Store == st.store {
		in.needsTerm = parts[0].Plan.Encoding.Origin
	}
	return nil
}

// gather returns the selected formulas. The assumptions come first, since they are often switches for the rest.
func (in *instance) gather(st *stack) []term.Fact {
	if in.depth == len(st.scopes) && !in.traced {
		in.assertions = len(st.assertions)
	} else if !in.traced {
		in.assertions = st.scopes[in.depth].assertions
	}
	facts := make([]term.Fact, 0, len(in.query.Assumptions)+in.assertions)
	for _, r := range in.query.Assumptions {
		facts = append(facts, in.ledger.Track(r))
	}
	for _, a := range st.assertions[:in.assertions] {
		if !a.tracked {
			facts = append(facts, term.Fact{Formula: a.formula})
		} else if in.traced && !in.query.untracked {
			facts = append(facts, in.ledger.Track(a.formula))
		}
	}
	return facts
}

// isOther reports whether the i'th assertion is not selected.
func (in *instance) isOther(i int, a assertion) bool {
	return i >= in.assertions || a.tracked && !in.traced
}

func (in *instance) rewriteOthers(ctx context.Context, st *stack, q Query) (conjuncts []term.Ref, err error) {
	var others []term.Ref
	for i, a := range st.assertions {
		if in.isOther(i, a) {
			others = append(others, a.formula)
		}
	}
	others = slices.Concat(others, st.lemmas, q.Assumptions[len(in.query.Assumptions):])
	for i := 0; err == nil && i < len(others); i++ {
		others[i], err = in.prepared.Rewrite(ctx, others[i])
	}
	if err != nil {
		return nil, err
	}
	return in.prepared.Store.ConjunctsOf(others...), nil
}

// horizon returns the first term that is not fit to be the origin. That should
// outlive the scopes, unless there is nothing outside them to encode again.
func (in *instance) horizon(st *stack) term.ID {
	switch {
	case in.prepared.Store != st.store:
		return term.ID(in.prepared.Store.Len())
	case in.depth < len(st.scopes) && in.assertions > 0:
		return st.scopes[in.depth].terms
	}
	return math.MaxInt32
}

func (in *instance) count(c propagators.Counts) {
	for s := range in.searches {
		s.Count(c)
	}
}
