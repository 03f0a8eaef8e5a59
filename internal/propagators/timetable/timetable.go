// Package timetable propagates cumulative resources by their compulsory parts, with
// lazy explanations (Schutt, Feydy, Stuckey and Wallace), and builds schedules
// forwards in time where the search has nothing better to decide.
package timetable

import (
	"context"
	"slices"

	"github.com/idlsmt/idlsmt/dpllt"
	"github.com/idlsmt/idlsmt/internal/base/slab"
	"github.com/idlsmt/idlsmt/internal/encode"
	"github.com/idlsmt/idlsmt/internal/plan"
	"github.com/idlsmt/idlsmt/internal/plan/technique"
	"github.com/idlsmt/idlsmt/internal/propagators"
)

type theory struct {
	*propagators.Host
	id        dpllt.TheoryID
	attached  bool
	resources []*resource
	onNode    [][]int32 // the resources, in order
	onLit     map[dpllt.Lit][]int32

	head    int // the trail is read up to here
	changes dpllt.Cursor
	dirty   []int32
	saved   []checkpoint

	profile []segment // of the resource at hand
	causes  []cause   // a hint is an index here
	covers  []int32   // lists of tasks

	// Backjumps since the last model, and as many as make it worth spelling the resources out.
	backjumps, maxBackjumps uint64
	acceptedAt              uint64 // in conflicts
	movedBefore             uint64 // the last decision or backjump
	crawled                 bool

	focus *time // the one to fix next, which alone is pushed on a huge resource

	steps, moved, overloads, absent uint64
}

type checkpoint struct{ resources, causes, covers int }

type resource struct {
	guard    dpllt.Lit
	capacity int64
	tasks    []task
	isStock  bool
	isHuge   bool // pushing all its tasks after each decision would take quadratic space
	// The tasks by the two ends of their compulsory parts, as of the last run.
	byLatestStart, byEarliestEnd []timed
	changed                      stretch // holds the parts that have changed since the last complete run
	dirty                        bool
}

// stretch is the times from one to before another.
type stretch struct{ from, to int64 }

func (s stretch) meets(from, to int64) bool { return s.from <= to && from <= s.to }

type timed struct {
	time int64
	task int32
}

// time is a view plus an offset.
type time struct {
	view   dpllt.View
	offset int64
}

func (p time) atMost(t int64) dpllt.Bound  { return dpllt.Bound{View: p.view, Max: t - p.offset} }
func (p time) atLeast(t int64) dpllt.Bound { return p.atMost(t - 1).Not() }

type task struct {
	start, end time
	endless    bool
	duration   int64 // zero unless it is a constant
	demand     int64
	present    dpllt.Lit

	// As of the last run. It has a compulsory part from latestStart to before earliestEnd, if it counts.
	latestStart, earliestEnd int64
	counts                   bool
	// atRest says that it was not pushed then, with that earliest start and latest end.
	atRest bool
	window stretch
}

// unboundedWeight is the weight of a backjump that leaves some time unbounded. The default
// mode counts the others too, since a few long tasks can take a conflict for each start time.
const unboundedWeight = 64

// forever is the end of an endless task, and beyond every bound.
const forever = dpllt.Infinity / 2

func (t *theory) latest(p time) int64   { return min(t.Sat.Upper(p.view)+p.offset, forever) }
func (t *theory) earliest(p time) int64 { return max(p.offset-t.Sat.Upper(p.view.Neg()), -forever) }

// Kind describes the propagator.
var Kind = propagators.Kind{New: newPropagator, Needs: needs}

func needs(p *plan.Plan) plan.Needs {
	return plan.Needs{Graph: p.Resources, Bounds: p.Resources, Fixed: p.Resources}
}

func newPropagator(h *propagators.Host) propagators.Propagator {
	if !h.Plan.Resources || h.Plan.Techniques.Has(technique.Dispatch) {
		return nil
	}
	const fewest = 200
	return &theory{Host: h, maxBackjumps: unboundedWeight * fewest, onLit: map[dpllt.Lit][]int32{}}
}

// Load attaches the theory at the first batch, and so behind the differences.
func (t *theory) Load(_ context.Context, b *encode.Batch) error {
	if !t.Plan.HasBounds() {
		if len(b.Resources) > 0 {
			return plan.ErrOverflow // package pairs then spells them out
		}
		return nil
	}
	if !t.attached {
		t.id, t.attached = t.Sat.AddTheory(t), true
		t.AuditWith(t.refutes)
	}
	t.Sat.Rewind()
	t.onNode = slab.ExtendLists(t.onNode, t.Sat.NumInts())
	for _, r := range b.Resources {
		t.add(r)
	}
	return nil
}

func (t *theory) add(given encode.Resource) {
	r, index := &resource{guard: given.Guard, capacity: given.Capacity}, int32(len(t.resources))
	watch := func(list []int32) []int32 {
		if len(list) == 0 || list[len(list)-1] != index {
			list = append(list, index)
		}
		return list
	}
	resolve := func(p encode.Time) time {
		node, offset := t.Views.Resolve(p.Node)
		t.onNode[node] = watch(t.onNode[node])
		return time{node.View(), p.Offset + offset}
	}
	for i, g := range given.Tasks {
		k := task{start: resolve(g.Start), end: resolve(g.End), endless: g.Endless, demand: g.Demand, present: g.Present}
		if k.start.view == k.end.view {
			k.duration = max(0, k.end.offset-k.start.offset)
		}
		r.isStock = r.isStock || k.endless
		r.tasks, r.byLatestStart = append(r.tasks, k), append(r.byLatestStart, timed{task: int32(i)})
	}
	r.isHuge = len(r.tasks) > plan.HugeResource && t.Plan.Techniques != 0 && !r.isStock
	r.byEarliestEnd = slices.Clone(r.byLatestStart)
	for l := range r.conditions {
		t.Sat.Freeze(l.Var())
		t.onLit[l] = watch(t.onLit[l])
	}
	t.resources, t.maxBackjumps = append(t.resources, r), t.maxBackjumps+unboundedWeight*uint64(len(r.tasks))*uint64(len(r.tasks))/4
	t.wake([]int32{index})
}

func (r *resource) conditions(yield func(dpllt.Lit) bool) {
	for i := -1; i < len(r.tasks); i++ {
		l := r.guard
		if i >= 0 {
			l = r.tasks[i].present
		}
		if l != dpllt.True && !yield(l) {
			return
		}
	}
}

func (t *theory) wake(resources []int32) {
	for _, i := range resources {
		if r := t.resources[i]; !r.dirty {
			r.dirty, t.dirty = true, append(t.dirty, i)
		}
	}
}

// Propagate works on resources until one changes something.
func (t *theory) Propagate() bool {
	trail := t.Sat.Trail()
	for ; t.head < len(trail) && len(t.onLit) > 0; t.head++ {
		t.wake(t.onLit[trail[t.head]])
	}
	for v, ok := t.Sat.NextChange(&t.changes); ok; v, ok = t.Sat.NextChange(&t.changes) {
		if int(v/2) < len(t.onNode) {
			t.wake(t.onNode[v/2])
		}
	}
	// Compulsory parts and edges can push each other along without end.
	const fewMoves, movesPerNode = 10_000, 200
	t.crawled = t.crawled || t.moved-t.movedBefore > uint64(fewMoves+movesPerNode*len(t.onNode))
	for !t.crawled && len(t.dirty) > 0 && t.changes == t.Sat.End() && len(trail) == len(t.Sat.Trail()) {
		index := t.dirty[0]
		t.dirty, t.resources[index].dirty = t.dirty[:copy(t.dirty, t.dirty[1:])], false
		if t.Sat.IsTrue(t.resources[index].guard) && !t.run(index) {
			return false
		}
	}
	return true
}

func (t *theory) Save() {
	t.saved = append(t.saved, checkpoint{len(t.resources), len(t.causes), len(t.covers)})
	t.movedBefore = t.moved
}

func (t *theory) Restore(height int) {
	for _, i := range t.dirty {
		t.resources[i].dirty = false
	}
	t.focus = nil
	to := t.saved[height]
	t.saved, t.causes, t.covers = t.saved[:height], t.causes[:to.causes], t.covers[:to.covers]
	t.dirty, t.head, t.changes, t.movedBefore = t.dirty[:0], len(t.Sat.Trail()), t.Sat.End(), t.moved
	unwatch := func(list []int32) []int32 {
		return slices.DeleteFunc(list, func(i int32) bool { return int(i) >= to.resources })
	}
	for _, r := range t.resources[to.resources:] {
		for _, k := range r.tasks {
			t.onNode[k.start.view/2], t.onNode[k.end.view/2] = unwatch(t.onNode[k.start.view/2]), unwatch(t.onNode[k.end.view/2])
		}
		for l := range r.conditions {
			t.onLit[l] = unwatch(t.onLit[l])
			if len(t.onLit[l]) == 0 {
				delete(t.onLit, l)
			}
		}
	}
	if t.backjumps > 0 && t.acceptedAt == t.Sat.Stats().Conflicts {
		t.backjumps = 0 // no later theory has rejected the model
	}
	t.resources = t.resources[:to.resources]
	if slices.ContainsFunc(t.resources, t.lacksHorizon) {
		t.backjumps += unboundedWeight
	} else if t.Plan.Techniques != 0 { // the paper's modes have none
		t.backjumps++
	}
}

// Branch fixes the most urgent time at its earliest. Under maximal lags, that
// finishes a group of tasks that are tied to each other before it starts the next.
// A stock's level depends on all earlier events, so with one the default mode takes the earliest first.
func (t *theory) Branch() bool {
	if p := t.focus; p != nil {
		t.focus = nil
		if t.earliest(*p) < t.latest(*p) {
			t.decide(*p)
			return true
		}
	}
	best, bestLow, bestHigh := time{}, forever, forever
	forwards := t.Plan.Techniques != 0 && slices.ContainsFunc(t.resources, func(r *resource) bool { return r.isStock && t.Sat.IsTrue(r.guard) })
	consider := func(p time) {
		low, high := t.earliest(p), t.latest(p)
		better := high < bestHigh
		if high == bestHigh || forwards && low != bestLow {
			better = low < bestLow
		}
		if low < high && better {
			best, bestLow, bestHigh = p, low, high
		}
	}
	for _, r := range t.resources {
		t.steps += uint64(len(r.tasks) / 4)
		for i := 0; i < len(r.tasks) && t.Sat.IsTrue(r.guard); i++ {
			if k := &r.tasks[i]; t.Sat.IsTrue(k.present) {
				consider(k.start)
				if k.duration == 0 {
					consider(k.end)
				}
			}
		}
	}
	switch {
	case bestLow == forever:
		return false
	case slices.ContainsFunc(t.onNode[best.view/2], func(i int32) bool { return t.resources[i].isHuge }):
		t.focusOn(best)
	default:
		t.decide(best)
	}
	return true
}

func (t *theory) decide(p time) {
	if low := t.earliest(p); low > -forever {
		t.Sat.Decide(p.atMost(low))
	} else {
		t.Sat.Decide(p.atLeast(min(t.latest(p), 0)))
	}
}

// Check accepts once every time is fixed.
func (t *theory) Check() bool {
	if !t.crawled && t.Branch() {
		return false
	}
	t.acceptedAt = t.Sat.Stats().Conflicts
	return true
}

func (t *theory) lacksHorizon(r *resource) bool {
	return t.Sat.IsTrue(r.guard) && slices.ContainsFunc(r.tasks, func(k task) bool {
		return t.Sat.IsTrue(k.present) && max(t.latest(k.start), t.latest(k.end), -t.earliest(k.start)) == forever
	})
}

// GaveUp is for a task that fits nowhere, which without a horizon is tried ever later.
func (t *theory) GaveUp() error {
	if t.crawled || t.backjumps > t.maxBackjumps {
		return plan.ErrNoHorizon
	}
	return nil
}

func (t *theory) Count(c propagators.Counts) {
	c["timetable-steps"] += t.steps
	c["timetable-bounds"] += t.moved
	c["timetable-absences"] += t.absent
	c["overloads"] += t.overloads
}

// Work counts a look at four tasks as one propagation, which is what it takes.
func (t *theory) Work() uint64 { return t.steps / 4 }
