package explain

import (
	"context"
	"errors"
	"slices"

	"github.com/idlsmt/idlsmt/dpllt"
	"github.com/idlsmt/idlsmt/internal/base/memlimit"
	"github.com/idlsmt/idlsmt/internal/engine"
	"github.com/idlsmt/idlsmt/internal/explain/progress"
	"github.com/idlsmt/idlsmt/internal/propagators"
	"github.com/idlsmt/idlsmt/internal/term"
)

// Conflict returns parts that have no model together, given that all of them have
// none. Each is needed, unless a limit strikes first. It prefers one that comes to a sum.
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
		parts = s.only(parts, s.ledger.Premises(func(need func(term.Why)) {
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
	for _, definition := range s.twin.Lacking(formulas, nil) {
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

// only returns the parts that are among some formulas.
func (s *Subject) only(parts []term.Fact, formulas []term.Ref) []term.Fact {
	wanted := make(map[term.Ref]bool, len(formulas))
	for _, r := range formulas {
		wanted[r] = true
	}
	return slices.DeleteFunc(slices.Clone(parts), func(f term.Fact) bool { return !wanted[f.Formula] })
}

// shrinker finds a minimal conflict by deletion.
type shrinker struct {
	*Subject
	engine *engine.Engine
	parts  []term.Fact // they conflict
	needed map[term.Ref]bool
}

// firstPatience is in conflicts. A part whose test takes longer waits until the
// easy ones are done, which leaves a smaller set to it, and to a time limit.
const firstPatience = 1000

func (s *Subject) shrink(ctx context.Context, parts []term.Fact, isNarrow bool) (_ []term.Fact, minimal bool) {
	k := shrinker{Subject: s, engine: s.twin.Engine, parts: parts, needed: map[term.Ref]bool{}}
	k.engine.Conflicts = s.problem.Conflicts
	k.engine.Begin()
	defer k.engine.Release()
	if !isNarrow {
		if sat, err := k.without(ctx, nil, 0); sat || err != nil {
			return k.parts, false
		}
	}
	for patience := max(firstPatience, 2*k.engine.Spent()); ; patience *= 4 {
		switch postponed, err := k.round(ctx, patience); {
		case err != nil:
			return k.parts, false
		case !postponed:
			return k.parts, len(k.needed) == len(k.parts)
		}
	}
}

// round tries to delete each part that may not be needed. While that succeeds, it takes ever more at a time.
func (k *shrinker) round(ctx context.Context, patience uint64) (postponed bool, err error) {
	tried := map[term.Ref]bool{}
	for stride := 1; ; {
		var chunk []term.Ref
		for _, f := range slices.Backward(k.parts) {
			if len(chunk) < stride && !k.needed[f.Formula] && !tried[f.Formula] {
				chunk = append(chunk, f.Formula)
			}
		}
		if len(chunk) == 0 {
			return postponed, nil
		}
		progress.From(ctx).Doing("shrinking the conflict: %d of %d needed", len(k.needed), len(k.parts))
		sat, err := k.without(ctx, chunk, patience)
		impatient := errors.Is(err, dpllt.ErrConflictLimit) && (k.engine.Conflicts == 0 || k.engine.Spent() < k.engine.Conflicts)
		switch {
		case err == nil && !sat:
			stride *= 2
			continue
		case sat:
			k.learnFrom(chunk)
		case !impatient && !errors.Is(err, propagators.ErrIncomplete):
			return false, err
		case len(chunk) == 1:
			tried[chunk[0]], postponed = true, postponed || impatient
		}
		stride = max(1, len(chunk)/4)
	}
}

// without checks all parts but some. If those conflict, their core takes the place of the parts.
func (k *shrinker) without(ctx context.Context, left []term.Ref, patience uint64) (sat bool, err error) {
	out := make(map[term.Ref]bool, len(left))
	for _, r := range left {
		out[r] = true
	}
	var rest []term.Ref
	for _, f := range k.parts {
		if !out[f.Formula] {
			rest = append(rest, f.Formula)
		}
	}
	if sat, err = k.engine.Check(ctx, engine.Query{Assumptions: rest, Patience: patience}); !sat && err == nil {
		k.parts = k.only(k.parts, k.engine.Core())
	}
	return sat, err
}

// learnFrom takes a model of all parts but some. If it violates just one, that is needed.
func (k *shrinker) learnFrom(left []term.Ref) {
	if violated := slices.DeleteFunc(slices.Clone(left), k.engine.Model().Holds); len(violated) == 1 {
		k.needed[violated[0]] = true
	}
}
