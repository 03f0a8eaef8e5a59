package timetable

import (
	"cmp"
	"slices"

	"github.com/idlsmt/idlsmt/dpllt"
	"github.com/idlsmt/idlsmt/internal/propagators"
)

// window is what a lemma says about a task.
type window struct {
	*task
	earliestStart, latestStart, earliestEnd, latestEnd int64
}

// refutes confirms a lemma for the checking build: the tasks that it names overload a
// resource wherever one of them is put, or have more energy than their window.
func (t *theory) refutes(lits []dpllt.Lit, bounds []dpllt.Bound) bool {
	holds := func(l dpllt.Lit) bool { return l == dpllt.True || slices.Contains(lits, l) }
	upper := func(v dpllt.View) int64 { return min(propagators.UpperIn(bounds, v), forever) }
	someResource := func(fails func(windows []window, capacity int64) bool) bool {
		return slices.ContainsFunc(t.resources, func(r *resource) bool {
			var windows []window
			for i := range r.tasks {
				if k := &r.tasks[i]; holds(k.present) {
					w := window{k, k.start.offset - upper(k.start.view.Neg()), k.start.offset + upper(k.start.view), k.end.offset - upper(k.end.view.Neg()), k.end.offset + upper(k.end.view)}
					if k.endless {
						w.earliestEnd = dpllt.Infinity
					}
					windows = append(windows, w)
				}
			}
			slices.SortFunc(windows, func(a, b window) int { return cmp.Compare(a.latestEnd, b.latestEnd) })
			return holds(r.guard) && fails(windows, r.capacity)
		})
	}
	return someResource(overflows) || someResource(func(windows []window, capacity int64) bool {
		return slices.ContainsFunc(windows, func(w window) bool { return fitsNowhere(windows, w, capacity) })
	})
}

// overflows takes the windows in order of their latest ends.
func overflows(windows []window, capacity int64) bool {
	for _, first := range windows {
		var load int64
		for _, w := range windows {
			if w.latestStart <= first.latestStart && first.latestStart < w.earliestEnd {
				load += w.demand
			}
		}
		if load > capacity {
			return true
		}
		energy := 0.0
		for _, w := range windows {
			if first.earliestStart <= w.earliestStart {
				energy += float64(w.duration) * float64(w.demand)
			}
			if energy > 0 && energy > float64(capacity)*float64(w.latestEnd-first.earliestStart) {
				return true
			}
		}
	}
	return false
}

// fitsNowhere tries a task at its earliest start, and after each compulsory part.
func fitsNowhere(windows []window, moved window, capacity int64) bool {
	i := slices.Index(windows, moved)
	return moved.duration > 0 && !slices.ContainsFunc(windows, func(other window) bool {
		start, placed := min(max(other.earliestEnd, moved.earliestStart), moved.latestStart), slices.Clone(windows)
		if other == moved {
			start = moved.earliestStart
		}
		placed[i].latestStart, placed[i].earliestEnd = start, start+moved.duration
		return !overflows(placed, capacity)
	})
}
