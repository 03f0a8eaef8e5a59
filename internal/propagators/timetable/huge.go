package timetable

// On a huge resource, a bound for each task after each decision takes quadratic space. So does one
// for each full stretch that a task has to pass. Only the task that is to be fixed next is moved, by a decision if it can be.

// focusOn moves a time to where its tasks first fit. If they fit nowhere, propagation has to explain that.
func (t *theory) focusOn(p time) {
	t.focus = &p
	resources := t.onNode[p.view/2]
	first := time{view: p.view}
	low, high := t.earliest(first), t.latest(first)
	fit := low
	for _, index := range resources {
		if r := t.resources[index]; r.isHuge && low > -forever && t.Sat.IsTrue(r.guard) {
			fit = t.firstFit(r, first, fit)
		}
	}
	if low < fit && fit <= high {
		t.Sat.Decide(first.atLeast(fit))
	} else {
		t.wake(resources)
	}
}

// firstFit returns the least value of a variable, from the given one on, at which the tasks that it starts find room in turn.
func (t *theory) firstFit(r *resource, variable time, value int64) int64 {
	t.steps += uint64(len(r.tasks))
	t.buildProfile(r)
	for i := range r.tasks {
		k := &r.tasks[i]
		if k.start.view != variable.view || !k.counts {
			continue
		}
		start, duration := value+k.start.offset, max(1, k.earliestEnd-t.earliest(k.start))
		for j := t.firstAfter(start); j < len(t.profile) && t.profile[j].from < start+duration; j++ {
			if t.profile[j].blocks(r, k) {
				start = t.profile[j].to
			}
		}
		value = start - k.start.offset
	}
	return value
}
