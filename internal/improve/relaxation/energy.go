package relaxation

import (
	"slices"

	"github.com/idlsmt/idlsmt/internal/base/num"
	"github.com/idlsmt/idlsmt/internal/term"
)

// load is a task that takes its work between a head after one time and a tail before another.
type load struct {
	margins [2]num.Int
	work    num.Int
}

// energy bounds to - from by the time that a resource needs for the tasks between them.
func (r *Relaxation) energy(resource *term.Limited, from, to term.ID) (bound *num.Int) {
	var loads []load
	for _, t := range resource.Tasks {
		if t.Present != term.True || t.Endless || r.Interrupted() {
			continue
		}
		// A task that may be longer counts with its first part alone.
		duration, head, rest := r.duration(&t), r.Gap(from, t.Start.Plus, false), r.Gap(t.Start.Plus, to, true)
		if duration == nil || duration.Sign() <= 0 || head == nil {
			continue
		}
		tail := Greater(plus(rest, new(duration.Add(num.Of(t.Start.K)).Neg())), plus(r.Gap(t.End.Plus, to, true), new(num.Of(-t.End.K))))
		if tail != nil {
			loads = append(loads, load{[2]num.Int{head.Add(num.Of(t.Start.K)), *tail}, duration.Mul(num.Of(t.Demand))})
		}
	}
	for sorted := range 2 { // the sets with the largest heads, and then those with the largest tails
		slices.SortFunc(loads, func(a, b load) int { return b.margins[sorted].Cmp(a.margins[sorted]) })
		var work, other num.Int
		for i, l := range loads {
			work = work.Add(l.work)
			if i == 0 || l.margins[1-sorted].Cmp(other) < 0 {
				other = l.margins[1-sorted]
			}
			span := work.Add(num.Of(resource.Capacity - 1)).Div(num.Of(resource.Capacity))
			bound = Greater(bound, new(l.margins[sorted].Add(span).Add(other)))
		}
	}
	return bound
}

// duration also follows one edge back from the end, which finds d in end = start + d.
func (r *Relaxation) duration(t *term.Task) *num.Int {
	since := func(id term.ID, slack num.Int) *num.Int {
		if r.isLongSum(id) || r.isLongSum(t.Start.Plus) {
			return nil
		}
		monomials, constant := r.Store.Linear(term.Int{Plus: id, Minus: t.Start.Plus})
		return r.leastOfSum(monomials, constant.Add(num.Of(t.End.K-t.Start.K)).Sub(slack), false)
	}
	if duration, fixed := t.Duration(); fixed {
		return new(num.Of(duration))
	}
	const fewEdges = 16 // an end with more is a makespan, whose edges are no durations
	least := since(t.End.Plus, num.Int{})
	if end, known := r.Nodes[t.End.Plus]; known {
		edges := r.reversed.From(end)
		for _, e := range edges[:min(len(edges), fewEdges)] {
			least = Greater(least, since(r.IDs[e.To], e.Weight))
		}
	}
	return least
}
