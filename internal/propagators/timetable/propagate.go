package timetable

import (
	"cmp"
	"slices"

	"github.com/idlsmt/idlsmt/dpllt"
)

// segment is a stretch of time in which the compulsory parts have one positive height.
type segment struct {
	from, to, height int64
	cover            span // the tasks that make it up, once somebody has asked
}

// span is a list in covers.
type span struct{ first, end int32 }

// cause says that some tasks leave no room for one more at each time from first to last.
type cause struct {
	resource, task int32
	cover          span
	first, last    int64
	forwards       bool // the task's start was moved past them, and not its end before them
}

// A short task would take many steps through a long segment. Past so many, it takes one, with a weaker explanation.
const maxSteps = 8

// run propagates one resource.
func (t *theory) run(index int32) bool {
	r := t.resources[index]
	t.steps += uint64(len(r.tasks))
	peak := t.buildProfile(r)
	if peak > r.capacity {
		t.overloads++
		i := slices.IndexFunc(t.profile, func(s segment) bool { return s.height > r.capacity })
		middle := t.profile[i].from + (min(t.profile[i].to, t.profile[i].from+1<<30)-1-t.profile[i].from)/2
		if t.profile[i].to == forever {
			middle = t.profile[i].from
		}
		t.explainCover(cause{resource: index, task: -1, cover: t.cover(r, i), first: middle, last: middle}, t.Sat.Conflict())
		return false
	}
	for i := range r.tasks {
		k := &r.tasks[i]
		why := cause{resource: index, task: int32(i)}
		switch {
		case k.demand+peak <= r.capacity, r.isHuge && (t.focus == nil || t.focus.view != k.start.view):
			k.atRest = false
		case k.counts:
			if !t.staysPut(r, k) && !t.push(r, k, why) {
				return false
			}
		case t.Sat.IsFree(k.present):
			t.ruleOut(r, k, why)
		}
	}
	r.changed = stretch{forever, -forever}
	// Whole windows are worth a look only near the root, where they bound an objective.
	const shallow = 8
	return len(t.saved) > shallow || t.hasEnergy(r)
}

// staysPut reports whether the last run left a task where it is now, and no part has since grown where it could start or end.
func (t *theory) staysPut(r *resource, k *task) bool {
	return k.atRest && k.window == stretch{t.earliest(k.start), t.latest(k.end)} &&
		!r.changed.meets(k.window.from, k.earliestEnd) && !r.changed.meets(k.latestStart, k.window.to)
}

func (t *theory) push(r *resource, k *task, why cause) bool {
	moved := t.moved
	k.window = stretch{t.earliest(k.start), t.latest(k.end)}
	consistent := t.pushStart(r, k, why) && (k.endless || t.pushEnd(r, k, why))
	k.atRest = t.moved == moved && !k.endless
	return consistent
}

// buildProfile returns the greatest height.
func (t *theory) buildProfile(r *resource) (peak int64) {
	for i := range r.tasks {
		k := &r.tasks[i]
		latestStart, earliestEnd, counts := t.latest(k.start), forever, t.Sat.IsTrue(k.present)
		if !k.endless {
			earliestEnd = t.earliest(k.end)
		}
		if latestStart == k.latestStart && earliestEnd == k.earliestEnd && counts == k.counts {
			continue
		}
		k.latestStart, k.earliestEnd, k.counts, k.atRest = latestStart, earliestEnd, counts, false
		if k.hasPart() {
			r.changed = stretch{min(r.changed.from, latestStart), max(r.changed.to, earliestEnd)}
		}
	}
	resort(r.byLatestStart, r.tasks, true)
	resort(r.byEarliestEnd, r.tasks, false)
	t.profile = t.profile[:0]
	var height, since int64
	for starts, ends := r.byLatestStart, r.byEarliestEnd; len(ends) > 0; {
		next, sign := ends[0], int64(-1)
		if len(starts) > 0 && starts[0].time < next.time {
			next, sign, starts = starts[0], 1, starts[1:]
		} else {
			ends = ends[1:]
		}
		if k := &r.tasks[next.task]; k.hasPart() {
			if height > 0 && since < next.time {
				t.profile, peak = append(t.profile, segment{from: since, to: next.time, height: height}), max(peak, height)
			}
			height, since = height+sign*k.demand, next.time
		}
	}
	return peak
}

func (k *task) hasPart() bool { return k.counts && k.latestStart < k.earliestEnd }

// resort is by insertion, unless much has moved.
func resort(list []timed, tasks []task, byStart bool) {
	budget := 8 * len(list)
	for i, entry := range list {
		entry.time = tasks[entry.task].earliestEnd
		if byStart {
			entry.time = tasks[entry.task].latestStart
		}
		for ; i > 0 && budget > 0 && list[i-1].time > entry.time; i, budget = i-1, budget-1 {
			list[i] = list[i-1]
		}
		list[i] = entry
	}
	if budget == 0 {
		slices.SortFunc(list, func(a, b timed) int { return cmp.Compare(a.time, b.time) })
	}
}

func (t *theory) cover(r *resource, i int) span {
	s := &t.profile[i]
	if s.cover.end == 0 {
		s.cover.first = int32(len(t.covers))
		for j := range r.tasks {
			if k := &r.tasks[j]; k.counts && k.latestStart <= s.from && s.to <= k.earliestEnd {
				t.covers = append(t.covers, int32(j))
			}
		}
		s.cover.end, t.steps = int32(len(t.covers)), t.steps+uint64(len(r.tasks)/8)
	}
	return s.cover
}

// firstAfter returns the first segment that ends after a time.
func (t *theory) firstAfter(when int64) int {
	low, high := 0, len(t.profile)
	for low < high {
		if middle := (low + high) / 2; t.profile[middle].to <= when {
			low = middle + 1
		} else {
			high = middle
		}
	}
	return low
}

// blocks reports whether a segment has no room for a task that is not part of it.
func (s *segment) blocks(r *resource, k *task) bool {
	return s.height+k.demand > r.capacity && (!k.counts || s.from < k.latestStart || s.to > k.earliestEnd)
}

func (t *theory) tighten(b dpllt.Bound, why cause) bool {
	t.moved++
	t.causes = append(t.causes, why)
	return t.Sat.Tighten(b, t.id, uint32(len(t.causes)-1))
}

// pushStart moves a task past each full time that it cannot end before.
func (t *theory) pushStart(r *resource, k *task, why cause) bool {
	start, end := t.earliest(k.start), k.earliestEnd
	why.forwards = true
	for i := t.firstAfter(start); i < len(t.profile) && t.profile[i].from < end && start < k.latestStart; i++ {
		for s := &t.profile[i]; s.blocks(r, k) && start < min(s.to, end); {
			why.cover, why.first = t.cover(r, i), min(s.to, end)-1
			why.last = why.first
			if k.duration > 0 && (s.to-end)/maxSteps > k.duration {
				why.last = s.to - 1
			}
			if s.to == forever { // the final level is within the capacity, so something else will fail
				return true
			}
			start = why.last + 1
			if !t.tighten(k.start.atLeast(start), why) {
				return false
			}
			if k.duration > 0 {
				end = start + k.duration
			}
		}
	}
	return true
}

// pushEnd is pushStart with time running backwards.
func (t *theory) pushEnd(r *resource, k *task, why cause) bool {
	start, end := k.latestStart, t.latest(k.end)
	for i := min(t.firstAfter(end-1), len(t.profile)-1); i >= 0 && t.profile[i].to > start && end > k.earliestEnd; i-- {
		for s := &t.profile[i]; s.blocks(r, k) && end > max(s.from, start); {
			why.cover, why.last = t.cover(r, i), max(s.from, start)
			why.first = why.last
			if k.duration > 0 && (start-s.from)/maxSteps > k.duration {
				why.first = s.from
			}
			end = why.first
			if !t.tighten(k.end.atMost(end), why) {
				return false
			}
			if k.duration > 0 {
				start = end - k.duration
			}
		}
	}
	return true
}

// ruleOut makes an optional task absent if its own compulsory part does not fit.
func (t *theory) ruleOut(r *resource, k *task, why cause) {
	for i := t.firstAfter(k.latestStart); i < len(t.profile) && max(t.profile[i].from, k.latestStart) < k.earliestEnd; i++ {
		if t.profile[i].blocks(r, k) {
			why.cover, why.first = t.cover(r, i), max(t.profile[i].from, k.latestStart)
			why.last, t.absent = why.first, t.absent+1
			t.causes = append(t.causes, why)
			t.Sat.Imply(k.present.Not(), t.id, uint32(len(t.causes)-1))
			return
		}
	}
}

// hasEnergy checks that the tasks from each earliest start on fit before the last of their deadlines.
func (t *theory) hasEnergy(r *resource) bool {
	var tasks []timed
	for i := range r.tasks {
		if k := &r.tasks[i]; k.counts && k.duration > 0 && t.earliest(k.start) > -forever && k.latestStart < forever {
			tasks = append(tasks, timed{t.earliest(k.start), int32(i)})
		}
	}
	slices.SortFunc(tasks, func(a, b timed) int { return cmp.Compare(b.time, a.time) })
	t.steps += uint64(2 * len(tasks))
	energy, deadline := int64(0), -forever
	for i, first := range tasks {
		k := &r.tasks[first.task]
		if k.duration > (forever-energy)/k.demand {
			break
		}
		energy, deadline = energy+k.duration*k.demand, max(deadline, t.latest(k.end))
		if end := first.time + (energy+r.capacity-1)/r.capacity; end > deadline {
			t.overloads++
			reason := t.Sat.Conflict()
			reason.Add(r.guard)
			for _, entry := range tasks[:i+1] {
				r.tasks[entry.task].explain(r.tasks[entry.task].start.atLeast(first.time), r.tasks[entry.task].end.atMost(end-1), reason)
			}
			return false
		}
	}
	return true
}
