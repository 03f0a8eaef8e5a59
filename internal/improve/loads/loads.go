// Package loads states the work on each resource with optional tasks as sums: the tasks that are
// present in a window have to fit into it. The search and its linear relaxation then treat those like any other.
package loads

import (
	"context"
	"slices"

	"github.com/idlsmt/idlsmt/internal/base/num"
	"github.com/idlsmt/idlsmt/internal/improve"
	"github.com/idlsmt/idlsmt/internal/improve/relaxation"
	"github.com/idlsmt/idlsmt/internal/plan/technique"
	"github.com/idlsmt/idlsmt/internal/prepare/recognise"
	"github.com/idlsmt/idlsmt/internal/term"
)

// Kind describes the job. It has one turn.
var Kind = improve.Kind{Technique: technique.Define("loads"), ForObjective: func(o *improve.Objective) *improve.Job {
	return &improve.Job{Floor: 1, Wait: o.BeforeSums(), Turn: func(ctx context.Context, _ uint64) (improve.Report, error) {
		return improve.Report{Outcome: improve.Exhausted, Work: stateAll(ctx, o)}, nil
	}}
}}

type stater struct {
	durations
	objective *improve.Objective
	room      int // for the terms of sums, which keeps them in proportion to the problem
}

func stateAll(ctx context.Context, o *improve.Objective) (work uint64) {
	store, conjuncts := o.Store(), o.Store().ConjunctsOf(o.Constraints()...)
	var resources []term.Limited
	facts := make([]term.Fact, len(conjuncts))
	for i, r := range conjuncts {
		facts[i].Formula = r
		if store.Kind(r.ID()) == term.Resource && !r.Negated() && slices.ContainsFunc(store.Tasks(r.ID()).Tasks, isOptional) {
			resources = append(resources, *store.Tasks(r.ID()))
		}
	}
	resources = append(resources, recognise.FindOptionalMachines(store, facts)...)
	if len(resources) == 0 {
		return uint64(len(facts))
	}
	s := stater{durations{Relaxation: relaxation.New(ctx, store, o.Model(), conjuncts), about: map[[2]term.ID][]term.Ref{}}, o, 4 * store.Len()}
	for i := 0; i < len(conjuncts) && ctx.Err() == nil; i++ {
		s.index(conjuncts[i])
	}
	s.linkChoices(resources, recognise.FindRanges(store, term.Zero, facts))
	for _, r := range resources {
		s.state(r, term.Zero, term.Zero)
		if !store.Kind(o.Plus).IsSum() && !store.Kind(o.Minus).IsSum() {
			s.state(r, o.Minus, o.Plus)
		}
	}
	return uint64(store.Len()) + s.steps
}

func isOptional(t term.Task) bool { return t.Present != term.True }

// linkChoices adds the least duration of each task that has one on every machine that its variable can choose.
func (s *stater) linkChoices(resources []term.Limited, ranges map[term.ID]recognise.Range) {
	const mostValues = 64
	var links []relaxation.Link
	seen := map[[2]term.ID]bool{}
	for _, r := range resources {
		for _, t := range r.Tasks {
			ends := [2]term.ID{t.Start.Plus, t.End.Plus}
			choice, ok := s.Store.Literal(t.Present)
			values, bounded := ranges[choice.X]
			if seen[ends] || ends[0] == ends[1] || t.Endless || s.Interrupted() {
				continue
			}
			seen[ends] = true
			bare := term.Task{Start: term.Int{Plus: ends[0]}, End: term.Int{Plus: ends[1]}, Present: term.True}
			least := s.of(&bare)
			if ok && bounded && values.High-values.Low < mostValues {
				least = relaxation.Greater(least, s.shortest(bare, choice.X, values))
			}
			if least != nil {
				links = append(links, relaxation.Link{From: ends[0], To: ends[1], Gap: *least})
			}
		}
	}
	s.AddLinks(links)
}

func (s *stater) shortest(t term.Task, choice term.ID, values recognise.Range) (least *num.Int) {
	for value := values.Low; value <= values.High; value++ {
		t.Present = s.Store.NewAtom(term.Eq, choice, term.Zero, num.Of(value))
		own := s.of(&t)
		if own == nil {
			return nil
		}
		if least == nil || own.Cmp(*least) < 0 {
			least = own
		}
	}
	return least
}

// load is a task that takes its work between a head after one time and a tail before another.
type load struct {
	margins [2]num.Int
	work    num.Int
	present term.Ref
}

// state adds the sums for some windows between two times.
func (s *stater) state(r term.Limited, from, to term.ID) {
	var loads []load
	for _, t := range r.Tasks {
		if t.Endless || s.Interrupted() {
			continue
		}
		duration, head, tail := s.of(&t), s.Gap(from, t.Start.Plus, false), s.Gap(t.End.Plus, to, true)
		if duration != nil && duration.Sign() > 0 && head != nil && tail != nil {
			loads = append(loads, load{[2]num.Int{head.Add(num.Of(t.Start.K)), tail.Sub(num.Of(t.End.K))}, duration.Mul(num.Of(t.Demand)), t.Present})
		}
	}
	// A sum over a fixed window is a count, which costs the search much less than one that follows a makespan.
	steps := 3
	if from == to {
		steps = 8
	}
	for _, head := range quantiles(loads, 0, steps) {
		for _, tail := range quantiles(loads, 1, steps) {
			s.stateWindow(r.Capacity, loads, [2]num.Int{head, tail}, term.Int{Plus: to, Minus: from})
		}
	}
}

// quantiles returns up to so many of the heads or tails, the least first.
func quantiles(loads []load, side, steps int) (chosen []num.Int) {
	sorted := slices.SortedFunc(slices.Values(loads), func(a, b load) int { return a.margins[side].Cmp(b.margins[side]) })
	for i := 0; i < steps && len(loads) > 0; i++ {
		chosen = append(chosen, sorted[i*len(loads)/steps].margins[side])
	}
	return slices.CompactFunc(chosen, func(a, b num.Int) bool { return a.Cmp(b) == 0 })
}

// stateWindow passes over a window that a narrower one has all the tasks of.
func (s *stater) stateWindow(capacity int64, loads []load, margins [2]num.Int, span term.Int) {
	store := s.Store
	var monomials []term.Monomial
	var constant, total num.Int
	var touches [2]bool
	for _, l := range loads {
		if l.margins[0].Cmp(margins[0]) < 0 || l.margins[1].Cmp(margins[1]) < 0 {
			continue
		}
		indicator := store.IntIte(l.present, term.Int{K: 1}, term.Int{})
		own, offset := store.Linear(indicator)
		for _, m := range own {
			monomials = append(monomials, term.Monomial{ID: m.ID, Coefficient: m.Coefficient.Mul(l.work)})
		}
		constant, total = constant.Add(offset.Mul(l.work)), total.Add(l.work)
		touches = [2]bool{touches[0] || l.margins[0].Cmp(margins[0]) == 0, touches[1] || l.margins[1].Cmp(margins[1]) == 0}
	}
	s.steps += uint64(len(loads))
	outside, size := margins[0].Add(margins[1]), num.Of(capacity)
	fits := span.Plus == span.Minus && total.Add(outside.Mul(size)).Sign() <= 0
	if fits || !touches[0] || !touches[1] || len(monomials) < 2 || len(monomials) > s.room {
		return
	}
	s.room -= len(monomials)
	monomials = append(monomials, term.Monomial{ID: span.Plus, Coefficient: size.Neg()}, term.Monomial{ID: span.Minus, Coefficient: size})
	sum := store.Compare(term.Le, store.Combine(monomials, constant.Add(outside.Mul(size))), term.Int{})
	// Without any task, the window could have a negative length.
	if shortest := s.Gap(span.Minus, span.Plus, false); shortest == nil || shortest.Cmp(outside) < 0 {
		sum = store.Or([]term.Ref{sum, store.NewAtom(term.Le, span.Plus, span.Minus, outside.Sub(num.One))})
	}
	s.objective.Assert(sum, false)
	s.objective.Count("load-sums", 1)
}
