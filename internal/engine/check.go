package engine

import (
	"context"
	"errors"

	"github.com/idlsmt/idlsmt/dpllt"
	"github.com/idlsmt/idlsmt/internal/plan/technique"
	"github.com/idlsmt/idlsmt/internal/term"
)

// Query is what one check asks.
type Query struct {
	Assumptions []term.Ref
	// Patience is a conflict limit of its own, or zero.
	Patience uint64
	// Purpose says where the check stands in an optimisation.
	Purpose Purpose

	untracked   bool // leave out the tracked assertions
	lastingOnly bool // and use no side instance
}

// Purpose is the role of a check.
type Purpose uint8

// In an optimisation, each model guides the next search until Unguide is called.
const (
	Plain       Purpose = iota
	FirstModel          // many checks under further constraints will follow
	BetterModel         // one of those, whose core nobody reads
	LowerBound          // one of those, whose core has only the assumptions that were added since the first
)

// Within returns q with a Patience.
func (q Query) Within(conflicts uint64) Query {
	q.Patience = conflicts
	return q
}

func (q Query) isStep() bool { return q.Purpose >= BetterModel }

// Begin starts the count of conflicts that Controls limits, and that says when a problem is hard.
func (e *Engine) Begin() { e.spent = 0 }

// Spent returns the conflicts since Begin.
func (e *Engine) Spent() uint64 { return e.spent }

// Check reports whether the assertions and assumptions have a model.
func (e *Engine) Check(ctx context.Context, q Query) (bool, error) {
	if len(e.Hints) > 0 && !q.isStep() && !q.untracked && e.followHints(ctx, q) {
		return true, nil
	}
	slot, limit := e.choose(q), e.Conflicts
	if q.Patience > 0 && (limit == 0 || e.spent+q.Patience < limit) {
		limit = e.spent + q.Patience
	}
	schedule := e.newSchedule(q)
	for {
		in, err := e.prepare(ctx, slot, q)
		if err != nil {
			return false, err
		}
		stop := schedule.next(e, in, q)
		if limit > 0 {
			if stop = min(stop, limit); e.spent >= limit {
				return false, dpllt.ErrConflictLimit
			}
		}
		found, due := e.takeTurn(ctx, in, q)
		if found {
			return true, nil
		}
		sat, err := e.solve(ctx, in, min(stop, due))
		switch {
		case errors.Is(err, dpllt.ErrConflictLimit) && limit > 0 && e.spent >= limit:
			return false, err
		case errors.Is(err, dpllt.ErrConflictLimit) && e.spent < stop:
			continue
		case errors.Is(err, dpllt.ErrConflictLimit):
			if slot, err = e.review(ctx, slot, q, &schedule); err != nil {
				return false, err
			}
			continue
		case isOutgrown(err):
			in.learn(err, true)
			e.replace(slot, in.successor())
			continue
		case err != nil:
			return false, err
		case !sat:
			if q.Purpose == LowerBound {
				e.core = in.failedAssumptions(nil)
			}
			if q.isStep() {
				return false, nil
			}
			if e.core = in.core(); in.form.Renamed && !q.untracked {
				e.refineCore(ctx)
			}
			return false, nil
		}
		err = e.Adopt(q, in.readModel)
		if len(e.clashes) > 0 {
			if err := e.ruleOutClashes(); err != nil {
				return false, err
			}
			continue
		}
		if err != nil && in.form.Relaxed {
			in.lessons.Without |= technique.Recentring
			e.replace(slot, in.successor())
			continue
		}
		if q.Purpose != Plain {
			in.guide(true)
			in.parts[0].passOn()
		}
		return err == nil, err
	}
}

// Refutes reports whether propagation alone shows that a step of an optimisation has no model.
func (e *Engine) Refutes(ctx context.Context, q Query) (bool, error) {
	in, err := e.prepare(ctx, e.choose(q), q)
	if err != nil {
		return false, err
	}
	s := in.parts[0].threads[0]
	return s.Sat.Refutes(ctx, s.active...)
}

// Unguide ends an optimisation.
func (e *Engine) Unguide() {
	for _, in := range [...]*instance{e.lasting, e.side} {
		if in != nil {
			in.guide(false)
			for _, p := range in.parts {
				p.dismissTeam() // its deadline is gone
			}
		}
	}
}

// prepare brings an instance up to date, building it anew as often as it is outgrown.
func (e *Engine) prepare(ctx context.Context, slot **instance, q Query) (*instance, error) {
	for {
		in := *slot
		if ctx.Err() != nil {
			return nil, context.Cause(ctx)
		}
		fresh := !in.started()
		err := in.draft(ctx, &e.stack, q, e.config)
		if err == nil {
			if e.summary = in.summary; fresh {
				e.Report("plan: %s", e.summary)
			}
			err = in.catchUp(ctx, &e.stack, q, e.config.Threads)
		}
		if err == nil {
			return in, nil
		}
		outgrown := in.learn(err, fresh || !e.config.Techniques.Has(technique.Recentring))
		if e.replace(slot, in.successor()); !outgrown {
			return nil, err
		}
	}
}
