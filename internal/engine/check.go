package engine

import (
	"cmp"
	"context"
	"errors"
	"math"

	"github.com/idlsmt/idlsmt/dpllt"
	"github.com/idlsmt/idlsmt/internal/plan"
	"github.com/idlsmt/idlsmt/internal/plan/technique"
	"github.com/idlsmt/idlsmt/internal/propagators"
	"github.com/idlsmt/idlsmt/internal/term"
)

// Attempt is a check that goes on in steps, so that others can take turns with it.
type Attempt struct {
	// Once it is Done, Sat and Err are what Check would return.
	Done, Sat bool
	Err       error

	engine  *Engine
	query   Query
	slot    **instance // where the Engine keeps the instance at hand
	limit   uint64     // in conflicts since Begin
	reviews reviews
}

// Check reports whether the assertions and assumptions have a model.
func (e *Engine) Check(ctx context.Context, q Query) (bool, error) {
	a := e.Start(ctx, q)
	for !a.Done {
		a.Advance(ctx, 0)
		if q.Relaxes > 0 && !a.Done {
			return false, dpllt.ErrConflictLimit
		}
	}
	return a.Sat, a.Err
}

// Start makes the searches ready for a check. Nothing else may change the Engine until that is Done.
func (e *Engine) Start(ctx context.Context, q Query) *Attempt {
	if len(e.Hints) > 0 && !q.isStep() && !q.untracked && e.followHints(ctx, q) {
		return &Attempt{Done: true, Sat: true}
	}
	a := &Attempt{engine: e, query: q, slot: e.choose(q), limit: cmp.Or(e.Conflicts, math.MaxUint64), reviews: e.newReviews(q)}
	if q.Limit > 0 {
		a.limit = min(a.limit, e.spent+q.Limit)
	}
	if e.givesUpOnProducts(q) {
		return &Attempt{Done: true, Err: propagators.ErrIncomplete}
	}
	a.prepare(ctx)
	return a
}

func (a *Attempt) end(sat bool, err error) { a.Done, a.Sat, a.Err = true, sat, err }

func (a *Attempt) prepare(ctx context.Context) {
	if err := a.engine.prepare(ctx, a.slot, a.query); err != nil {
		a.end(false, err)
	}
}

// Parts returns those of the problem. They are others after a step that has changed the plan.
func (a *Attempt) Parts() []*Part { return (*a.slot).parts }

// Advance searches for at most so many conflicts, or with zero until there is an answer or a new plan.
func (a *Attempt) Advance(ctx context.Context, conflicts uint64) {
	e, in := a.engine, *a.slot
	review := a.reviews.next(e, in, a.query)
	stop := min(review, a.limit)
	if conflicts > 0 {
		stop = min(stop, e.spent+conflicts)
	}
	for s := range in.searches {
		s.Lead(a.query.Leads)
		s.Relax(a.query.Relaxes, a.query.isStep())
	}
	sat, err := e.solve(ctx, in, stop)
	e.endRelaxation(in)
	paused := errors.Is(err, dpllt.ErrConflictLimit)
	switch {
	case sat:
		a.takeModel(in)
	case err == nil:
		a.takeCore(ctx, in)
	case paused && e.spent >= a.limit:
		a.end(false, err)
	case paused && e.spent < review:
		return
	case paused:
		a.review(ctx)
	case in.feedback.Note(err):
		e.replace(a.slot, in.successor())
	default:
		a.end(false, err)
	}
	if !a.Done {
		a.prepare(ctx)
	}
}

// Leads reports whether the user's strategy makes the decisions throughout.
func (a *Attempt) Leads() bool { return a.query.Leads }

// Lead is Advance with the user's strategy making the decisions.
func (a *Attempt) Lead(ctx context.Context, conflicts uint64) {
	leads := a.query.Leads
	a.query.Leads = true
	a.Advance(ctx, conflicts)
	a.query.Leads = leads
}

// Relax is Advance with so much work for the linear relaxation.
func (a *Attempt) Relax(ctx context.Context, conflicts, work uint64) {
	a.query.Relaxes = work
	a.Advance(ctx, conflicts)
	a.query.Relaxes = 0
}

func (e *Engine) endRelaxation(in *instance) {
	e.relaxed = in.parts[0].threads[0].Relaxation
	for s := range in.searches {
		s.Relax(0, false)
	}
}

// takeModel ends the check, unless the model shows that the search lacks something.
func (a *Attempt) takeModel(in *instance) {
	e := a.engine
	err := e.Adopt(a.query, in.readModel)
	if err != nil && len(e.clashes) == 0 {
		if blamed, err := e.linearise(a.query); blamed {
			a.Done, a.Err = err != nil, err
			return
		}
	}
	switch {
	case len(e.clashes) > 0:
		if err := e.ruleOutClashes(); err != nil {
			a.end(false, err)
		}
	case err != nil && in.prepared.Relaxed:
		in.feedback.Without |= technique.Recentring
		e.replace(a.slot, in.successor())
	default:
		if a.query.Purpose != Plain {
			in.guide(true)
		}
		if err == nil && a.query.isStep() {
			e.weighProducts(e.model)
		}
		a.end(err == nil, err)
	}
}

func (a *Attempt) takeCore(ctx context.Context, in *instance) {
	e, q := a.engine, a.query
	a.end(false, nil)
	if q.Purpose == LowerBound {
		e.core = in.failedAssumptions(nil)
	} else if !q.isStep() {
		a.keepCore(ctx, in, in.core())
	}
}

func (a *Attempt) keepCore(ctx context.Context, in *instance, core []term.Ref) {
	a.engine.core = core
	if in.prepared.Renamed && !a.query.untracked {
		a.engine.refineCore(ctx)
	}
}

// PartFor returns the one part that a step of an optimisation would search, or the first of several.
func (e *Engine) PartFor(ctx context.Context, q Query) (*Part, error) {
	slot := e.choose(q)
	if err := e.prepare(ctx, slot, q); err != nil {
		return nil, err
	}
	return (*slot).parts[0], nil
}

// Refutes reports whether propagation alone shows that a step of an optimisation has no model.
func (e *Engine) Refutes(ctx context.Context, q Query) (bool, error) {
	p, err := e.PartFor(ctx, q)
	if err != nil {
		return false, err
	}
	defer e.countWork(p)
	s := p.threads[0]
	s.Relax(q.Relaxes, true)
	defer e.endRelaxation(p.instance)
	return s.Sat.Refutes(ctx, s.Assumed[s.FirstAssumed:]...)
}

// Unguide ends an optimisation.
func (e *Engine) Unguide() {
	for _, in := range [...]*instance{e.lasting, e.side} {
		if in != nil {
			in.guide(false)
		}
	}
}

// prepare brings an instance up to date, and builds it anew as long as its plan does not fit.
func (e *Engine) prepare(ctx context.Context, slot **instance, q Query) error {
	for ctx.Err() == nil {
		in := *slot
		fresh := !in.started()
		err := in.draft(ctx, &e.stack, q, e.config)
		if err == nil {
			e.announce(in, fresh)
			err = in.catchUp(ctx, &e.stack, q, e.config.Threads)
		}
		if err == nil {
			if fresh && q.isStep() { // the last search has taken its guidance with it
				in.parts[0].follow(ctx, e.ValuesIn(in.parts[0]), true)
			}
			return nil
		}
		// A later formula may overflow only because it has missed the passes, which a new instance gives it.
		retries := !fresh && e.Allows(technique.Recentring) && errors.Is(err, plan.ErrOverflow) || in.feedback.Note(err)
		e.replace(slot, in.successor())
		if !retries {
			return err
		}
	}
	return context.Cause(ctx)
}

func (e *Engine) announce(in *instance, fresh bool) {
	e.summary = in.summary
	if fresh {
		e.Report("plan: %s", e.summary)
		for _, name := range in.techniques.Names() {
			e.Count(name+"-uses", 1)
		}
	}
}
