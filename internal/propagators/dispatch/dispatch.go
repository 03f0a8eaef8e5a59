// Package dispatch solves large, loose resource problems by serial schedule generation: once the
// Booleans have values, it fixes the tasks in order of urgency, each at the first time with room.
//
// It makes decisions and no inferences, so it needs neither pairs of tasks nor a bound
// for each task at each step, which both take quadratic space. Where it fails, it gives way to the timetable.
package dispatch

import (
	"cmp"
	"context"
	"slices"

	"github.com/idlsmt/idlsmt/dpllt"
	"github.com/idlsmt/idlsmt/internal/base/profile"
	"github.com/idlsmt/idlsmt/internal/encode"
	"github.com/idlsmt/idlsmt/internal/plan"
	"github.com/idlsmt/idlsmt/internal/plan/technique"
	"github.com/idlsmt/idlsmt/internal/propagators"
)

type theory struct {
	dpllt.Inert
	*propagators.Host
	attached  bool
	resources []encode.Resource // over the nodes that have bounds
	saved     []int             // their number, at each level

	waiting  []*activity // in order of urgency; nil before a pass
	attempts int         // passes since the last one that placed everything
	deferred int         // activities in a row that have to wait for a stock
	failed   bool
	placed   uint64
}

// activity is the tasks that start at one variable, plus their offsets.
type activity struct {
	start dpllt.View
	uses  []use
	// releases are the tasks of stocks that end at the variable.
	releases []use
}

type use struct {
	*encode.Task
	profile *profile.Profile
}

// maxAttempts allows for a few conflicts of other theories, each of which starts the pass again.
const maxAttempts = 4

var errUnfit = technique.UnfitError(technique.Dispatch)

// Kind describes the propagator.
var Kind = propagators.Kind{New: newPropagator, Needs: needs}

func needs(p *plan.Plan) plan.Needs { return plan.Needs{Graph: p.Resources, Bounds: p.Resources} }

func newPropagator(h *propagators.Host) propagators.Propagator {
	if !h.Plan.Techniques.Has(technique.Dispatch) {
		return nil
	}
	return &theory{Host: h}
}

// Load attaches the theory at the first batch, and so behind the differences.
func (t *theory) Load(_ context.Context, b *encode.Batch) error {
	if !t.attached {
		t.Sat.AddTheory(t)
		t.attached = true
	}
	resolve := func(p encode.Time) encode.Time {
		node, offset := t.Views.Resolve(p.Node)
		return encode.Time{Node: node, Offset: p.Offset + offset}
	}
	for _, r := range b.Resources {
		t.Sat.Freeze(r.Guard.Var())
		r.Tasks = slices.Clone(r.Tasks)
		for i := range r.Tasks {
			k := &r.Tasks[i]
			t.Sat.Freeze(k.Present.Var())
			k.Start, k.End = resolve(k.Start), resolve(k.End)
		}
		t.resources = append(t.resources, r)
	}
	t.waiting = nil
	return nil
}

func (t *theory) Save() { t.saved = append(t.saved, len(t.resources)) }

func (t *theory) Restore(height int) {
	t.resources = t.resources[:t.saved[height]]
	t.saved = t.saved[:height]
	t.waiting = nil
}

func (t *theory) domain(v dpllt.View) (low, high int64) { return -t.Sat.Upper(v.Neg()), t.Sat.Upper(v) }

func (t *theory) startPass() {
	t.attempts++
	t.failed = t.attempts > maxAttempts
	t.waiting = []*activity{}
	t.deferred = 0
	byStart := map[dpllt.View]*activity{}
	activityAt := func(p encode.Time) *activity {
		start := p.Node.View()
		if byStart[start] == nil {
			byStart[start] = &activity{start: start}
			t.waiting = append(t.waiting, byStart[start])
		}
		return byStart[start]
	}
	for _, r := range t.resources {
		p := profile.New(r.Capacity)
		isStock := slices.ContainsFunc(r.Tasks, func(k encode.Task) bool { return k.Endless })
		for i := range r.Tasks {
			u := use{&r.Tasks[i], p}
			switch {
			case !t.Sat.IsTrue(r.Guard) || !t.Sat.IsTrue(u.Present):
			case isStock && !u.Endless:
				t.reserve(u)
				a := activityAt(u.End)
				a.releases = append(a.releases, u)
			default:
				a := activityAt(u.Start)
				a.uses = append(a.uses, u)
			}
		}
	}
	slices.SortStableFunc(t.waiting, func(a, b *activity) int {
		lowA, highA := t.domain(a.start)
		lowB, highB := t.domain(b.start)
		isFree := func(low, high int64) int64 { return min(high-low, 1) } // those that are fixed come first
		return cmp.Or(cmp.Compare(isFree(lowA, highA), isFree(lowB, highB)), cmp.Compare(highA, highB), cmp.Compare(lowA, lowB))
	})
}

// Check makes the next decision, or accepts if all tasks are placed or one cannot be.
func (t *theory) Check() bool {
	if t.waiting == nil && !t.failed {
		t.startPass()
	}
	for ; len(t.waiting) > 0 && !t.failed; t.waiting = t.waiting[1:] {
		a := t.waiting[0]
		if slices.ContainsFunc(a.uses, use.lacksStock) {
			t.putOff(a)
			continue
		}
		if t.decideStart(a) || t.decideEnds(a) {
			return false
		}
		t.place(a)
	}
	if !t.failed {
		t.attempts = 0
	}
	return true
}

// shapeOf takes a variable duration to be the least that the bounds show.
func (t *theory) shapeOf(u use) profile.Shape {
	if u.Endless {
		return profile.Shape{Duration: profile.Endless, Demand: u.Demand}
	}
	duration := u.End.Offset - u.Start.Offset
	if u.Start.Node != u.End.Node {
		start, _ := t.domain(u.Start.Node.View())
		end, _ := t.domain(u.End.Node.View())
		duration += end - start
		if min(start, end) == -dpllt.Infinity {
			duration = 1
		}
	}
	return profile.Shape{Duration: duration, Demand: u.Demand}
}

// decideStart reports whether it has made a decision.
func (t *theory) decideStart(a *activity) bool {
	low, high := t.domain(a.start)
	if low == high {
		return false
	}
	time := low
	if low == -dpllt.Infinity {
		time = min(high, 0)
	}
	for moved := true; moved; {
		moved = false
		for _, u := range a.uses {
			fit := u.profile.EarliestFit(time+u.Start.Offset, t.shapeOf(u)) - u.Start.Offset
			moved = moved || fit > time
			time = fit
		}
	}
	t.failed = time > high
	return !t.failed && t.narrow(a.start, time)
}

// decideEnds makes the tasks of an activity as short as they can be, and reports whether it has made a decision.
func (t *theory) decideEnds(a *activity) bool {
	start, _ := t.domain(a.start)
	return !t.failed && slices.ContainsFunc(a.uses, func(u use) bool {
		low, high := t.domain(u.End.Node.View())
		if low == -dpllt.Infinity {
			low = min(high, start)
		}
		return t.narrow(u.End.Node.View(), low)
	})
}

// narrow decides one of the two bounds that give a variable a value in its domain, unless it has that.
func (t *theory) narrow(v dpllt.View, value int64) bool {
	low, high := t.domain(v)
	switch {
	case low < value:
		t.Sat.Decide(dpllt.Bound{View: v.Neg(), Max: -value})
	case value < high:
		t.Sat.Decide(dpllt.Bound{View: v, Max: value})
	}
	return low < high
}

// place takes an activity whose times are fixed.
func (t *theory) place(a *activity) {
	time, _ := t.domain(a.start)
	t.deferred = 0
	for _, u := range a.releases {
		t.release(u, time)
	}
	for _, u := range a.uses {
		start, s := time+u.Start.Offset, t.shapeOf(u)
		t.failed = t.failed || u.lacksStock() || u.profile.EarliestFit(start, s) > start
		if t.failed {
			return
		}
		u.profile.Add(start, s)
		t.placed++
	}
}

func (t *theory) GaveUp() error {
	if t.failed {
		return errUnfit
	}
	return nil
}

func (t *theory) Count(c propagators.Counts) { c["dispatched-tasks"] += t.placed }

func (t *theory) Work() uint64 { return t.placed }
