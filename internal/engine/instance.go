package engine

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/idlsmt/idlsmt/internal/encode"
	"github.com/idlsmt/idlsmt/internal/plan"
	"github.com/idlsmt/idlsmt/internal/plan/technique"
	"github.com/idlsmt/idlsmt/internal/prepare"
	"github.com/idlsmt/idlsmt/internal/prepare/recognise"
	"github.com/idlsmt/idlsmt/internal/propagators"
	"github.com/idlsmt/idlsmt/internal/term"
)

// instance is a problem on its way through the stages. Its premises are
// simplified and planned for; any other formula is added to its searches later.
type instance struct {
	premises
	lessons plan.Lessons

	// Set by draft.
	ledger    *term.Ledger
	form      *prepare.Problem
	parts     []*part // independent of each other; several only while there are no other formulas
	summary   string
	terms     int     // the size of the Store
	needsTerm term.ID // it must not be freed

	// Set by catchUp.
	encoded  int        // this many assertions are encoded
	lemmas   int        // and this many lemmas
	frames   []frame    // one per scope beyond the premises that is encoded
	assumed  []term.Ref // the other tracked assertions, then the other assumptions
	tracked  int
	extended bool // it has had other formulas

	outright []term.ID // the facts that are Boolean variables or equalities, once a schedule has needed them

	conflicts uint64
	reviewed  bool  // it has been kept for hard checks
	refuted   *part // in the last check
}

// forHardChecks returns an instance over the same premises, if it would do better on a hard check.
func (in *instance) forHardChecks(c plan.Config) *instance {
	whole := in.parts[0]
	splits := func() bool {
		return !in.extended && (c.Techniques &^ in.lessons.Without).Has(technique.Parts) && len(recognise.FindParts(in.form.Store, in.form.Facts)) > 1
	}
	if !whole.plan.Provisional && !in.form.Hasty && !splits() {
		return nil
	}
	next := in.successor()
	if next.lessons.Hard = true; !in.extended && !in.form.Hasty && len(in.frames) == 0 {
		next.ledger, next.form = in.ledger, in.form
	}
	return next
}

func (in *instance) successor() *instance {
	return &instance{premises: in.premises, lessons: in.lessons}
}

// isOutgrown holds for the errors of a running search that another plan would not have.
func isOutgrown(err error) bool {
	_, unfit := errors.AsType[technique.UnfitError](err)
	return unfit || errors.Is(err, propagators.ErrEndless)
}

// learn reports whether err says that the instance is outgrown, and notes why. An
// overflow is no lesson unless it is final, since the simplifier may yet avoid it.
func (in *instance) learn(err error, final bool) bool {
	if unfit, ok := errors.AsType[technique.UnfitError](err); ok {
		in.lessons.Without |= technique.Set(unfit)
		return true
	}
	if box, ok := errors.AsType[propagators.BoxError](err); ok {
		in.lessons.Box = int64(box)
		return true
	}
	if sums, ok := errors.AsType[encode.SumsError](err); ok {
		in.lessons.Sums = encode.Sums(sums)
		return true
	}
	if errors.Is(err, encode.ErrResources) {
		in.lessons.Resources = true
		return true
	}
	if errors.Is(err, propagators.ErrEndless) {
		in.lessons.Endless = true
		return true
	}
	overflow := errors.Is(err, propagators.ErrOverflow)
	in.lessons.Exact = in.lessons.Exact || overflow && final
	return overflow
}

func (in *instance) outdoes(other *instance) bool {
	// Substitution nearly always finds something in an assumption, and matters only through the plan.
	passes := in.form.Used &^ other.form.Used &^ technique.Substitution
	return passes != 0 || in.parts[0].plan.Outdoes(&other.parts[0].plan)
}

// draft simplifies the premises and makes the plans, unless that is done.
func (in *instance) draft(ctx context.Context, st *stack, q Query, c plan.Config) (err error) {
	if in.parts != nil {
		if q.isStep() && in.parts[0].plan.Techniques.Has(technique.Dispatch) {
			return technique.UnfitError(technique.Dispatch)
		}
		return nil
	}
	allowed := c.Techniques &^ in.lessons.Without
	in.lessons.Loose = allowed.Has(technique.Dispatch) && !in.lessons.Hard && !q.isStep() && plan.SuitsDispatch(st.store.Resources(), q.Purpose != Plain)
	if in.form == nil {
		in.ledger = new(term.Ledger)
		config := prepare.Config{Allowed: allowed, Thorough: in.lessons.Hard, SpellOut: in.lessons.Exact || in.lessons.Endless || c.Mode == plan.SMT}
		if c.Mode != plan.Auto {
			config.Allowed = technique.Pairs &^ in.lessons.Without // they are part of the paper's models
		}
		if in.lessons.Loose {
			config.Allowed &^= technique.Pairs
		}
		in.form, err = prepare.Run(ctx, st.store, in.gather(st), in.ledger, config)
		if err != nil {
			return err
		}
		in.form.Hasty = in.form.Hasty || in.lessons.Loose
	}
	problem := recognise.Problem{Store: in.form.Store, Ledger: in.ledger, Facts: in.form.Facts, Horizon: in.horizon(st)}
	// The plan should suit the other formulas too, which catchUp rewrites again in their own scopes.
	in.form.Push()
	defer in.form.Pop()
	if problem.Others, err = in.rewriteOthers(ctx, st, q); err != nil {
		return err
	}
	groups, used := [][]term.Fact{problem.Facts}, in.form.Used
	if in.lessons.Hard && len(problem.Others) == 0 && allowed.Has(technique.Parts) {
		if groups = recognise.FindParts(problem.Store, problem.Facts); len(groups) > 1 {
			used |= technique.Parts
		}
	}
	var parts []*part
	for _, problem.Facts = range groups {
		parts = append(parts, &part{plan: plan.Make(ctx, c, problem, in.lessons)})
	}
	if ctx.Err() != nil {
		return context.Cause(ctx)
	}
	if in.depth > 0 || in.traced {
		used |= technique.SideSearch
	}
	in.parts, in.summary, in.terms = parts, parts[0].plan.Describe(used), st.store.Len()
	if in.form.Store == st.store {
		in.needsTerm = parts[0].plan.Encoding.Origin
	}
	return nil
}

// gather returns the premises. The assumptions come first, since they are often switches for the rest.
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

// isOther reports whether the i'th assertion is no premise.
func (in *instance) isOther(i int, a assertion) bool {
	return i >= in.assertions || a.tracked && !in.traced
}

func (in *instance) rewriteOthers(ctx context.Context, st *stack, q Query) (conjuncts []term.Ref, err error) {
	shared := map[term.ID]bool{}
	add := func(r term.Ref) {
		if err == nil {
			if r, err = in.form.Rewrite(ctx, r); err == nil {
				conjuncts = in.form.Store.Conjuncts(conjuncts, r, shared)
			}
		}
	}
	for i, a := range st.assertions {
		if in.isOther(i, a) {
			add(a.formula)
		}
	}
	for _, r := range slices.Concat(st.lemmas, q.Assumptions[len(in.query.Assumptions):]) {
		add(r)
	}
	return conjuncts, err
}

// horizon returns the first term that is not fit to be the origin. That should
// outlive the scopes, unless there is nothing outside them to encode again.
func (in *instance) horizon(st *stack) term.ID {
	switch {
	case in.form.Store != st.store:
		return term.ID(in.form.Store.Len())
	case in.depth < len(st.scopes) && in.assertions > 0:
		return st.scopes[in.depth].terms
	}
	return math.MaxInt32
}

func (in *instance) count(c propagators.Counts) {
	for s := range in.searches {
		s.count(c)
	}
	for _, p := range in.parts {
		p.team.count(c)
	}
}
