package explain

import (
	"context"
	"errors"
	"slices"

	"github.com/idlsmt/idlsmt/internal/base/conflict"
	"github.com/idlsmt/idlsmt/internal/base/memlimit"
	"github.com/idlsmt/idlsmt/internal/engine"
	"github.com/idlsmt/idlsmt/internal/explain/progress"
	"github.com/idlsmt/idlsmt/internal/improve/jobs"
	"github.com/idlsmt/idlsmt/internal/propagators"
	"github.com/idlsmt/idlsmt/internal/term"
)

// Conflict returns parts that have no model together, given that all of them have
// none. Each is needed, unless a limit strikes first. It prefers a conflict whose arithmetic it can show.
func (s *Subject) Conflict(ctx context.Context) Reason {
	if s.problem.Memory > 0 {
		var stop func()
		ctx, stop = memlimit.Watch(ctx, s.problem.Memory, context.Canceled)
		defer stop()
	}
	if place, found := s.place[term.False]; found {
		return Reason{Parts: []int{place}, Minimal: true}
	}
	progress.From(ctx).Doing("looking for the conflict")
	parts, sum := s.parts, s.addUp(ctx, s.parts)
	if sum != nil {
		parts = only(parts, s.ledger.Premises(func(need func(term.Why)) {
			for _, why := range sum.why {
				need(why)
			}
		}))
	}
	reason := Reason{Minimal: sum != nil && s.isBareCycle(parts, sum.cycle)}
	size := len(parts)
	if !reason.Minimal {
		parts, reason.Minimal = s.shrink(ctx, parts, sum != nil)
	}
	who := "They "
	if len(parts) < size {
		switch own := s.addUp(ctx, parts); {
		case own != nil || sum == nil || sum.cycle != nil:
			sum = own
		default: // some of an overload's premises are often more than its infeasibility needs
			who = "With some assertions that are not listed, they "
		}
	}
	for _, f := range parts {
		reason.Parts = append(reason.Parts, s.place[f.Formula])
	}
	s.addDefinitions(&reason)
	if sum != nil {
		reason.Lines, reason.steps = append([]string{who + sum.fault + ":"}, sum.lines...), sum.cycle
	}
	return reason
}

// addDefinitions completes a conflict among sums of reals, which without their definitions may have a model off the grid.
func (s *Subject) addDefinitions(r *Reason) {
	var formulas []term.Ref
	for _, place := range r.Parts {
		formulas = append(formulas, s.problem.Parts[place])
	}
	for _, definition := range s.scaled.Lacking(formulas, nil) {
		r.Parts = append(r.Parts, slices.Index(s.problem.Parts, definition))
		r.Minimal = false
	}
}

func (s *Subject) addUp(ctx context.Context, parts []term.Fact) *arithmetic {
	if ctx.Err() != nil {
		return nil
	}
	u := s.propagate(parts)
	edges := u.edges()
	if cycle := u.findCycle(ctx, edges); cycle != nil {
		return cycle
	}
	return u.findOverload(ctx, edges)
}

// isBareCycle reports whether the parts are just the edges of a cycle. Without any one, they are a path.
func (s *Subject) isBareCycle(parts []term.Fact, cycle []edge) bool {
	return len(parts) == len(cycle) && !slices.ContainsFunc(parts, func(f term.Fact) bool {
		kind := s.store.Kind(f.Formula.ID())
		if kind != term.Le && (kind != term.Eq || f.Formula.Negated()) {
			return true
		}
		x, y, _ := s.store.Atom(f.Formula.ID())
		return !s.isTime(x) || !s.isTime(y)
	})
}

// firstLimit is the conflicts for the first test of whether a part is needed. A harder test is put off until the
// easy ones are done. It then runs on a smaller set, and a time limit finds more parts removed.
const firstLimit = 1000

// shrink finds a minimal conflict. Unless the parts are few already, it starts from their core.
func (s *Subject) shrink(ctx context.Context, parts []term.Fact, areFew bool) (_ []term.Fact, minimal bool) {
	e, set := s.scaled.Engine, conflict.New([]term.Ref(nil))
	for _, f := range parts {
		set.Members = append(set.Members, f.Formula)
	}
	e.Conflicts = s.problem.Conflicts
	e.Begin()
	defer e.Release()
	if !areFew {
		if sat, err := jobs.All.Check(ctx, e, engine.Query{Assumptions: set.Members}); sat || err != nil {
			return parts, false
		}
		set.Members = conflict.Among(set.Members, e.Core())
	}
	originals := trimResources(s.store, set.Members)
	var err error
	for limit, postponed := max(firstLimit, 2*e.Spent()), true; postponed && err == nil; limit *= 4 {
		postponed = false
		err = set.Shrink(func(kept, left []term.Ref) ([]term.Ref, bool, error) {
			progress.From(ctx).Doing("shrinking the conflict: %d of %d needed", len(set.Needed), len(set.Members))
			sat, err := jobs.All.Check(ctx, e, engine.Query{Assumptions: kept, Limit: limit})
			if sat {
				set.Satisfied(left, e.Model().Holds)
			}
			if e.IsOwnLimit(err) || errors.Is(err, propagators.ErrIncomplete) {
				postponed = postponed || e.IsOwnLimit(err) && len(left) == 1
				return nil, false, nil
			}
			return e.Core(), !sat, err
		})
	}
	var kept []term.Ref
	for _, r := range set.Members {
		kept = append(kept, originals[r])
	}
	return only(parts, kept), err == nil && len(set.Needed) == len(set.Members)
}

// only returns the parts that are among some formulas.
func only(parts []term.Fact, formulas []term.Ref) []term.Fact {
	wanted := make(map[term.Ref]bool, len(formulas))
	for _, r := range formulas {
		wanted[r] = true
	}
	return slices.DeleteFunc(slices.Clone(parts), func(f term.Fact) bool { return !wanted[f.Formula] })
}
