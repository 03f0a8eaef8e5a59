package dispatch

// Each limit of a stock is a resource. An event that moves the level towards the limit is a task
// without an end. One that moves it away is a task from a fixed time until the event.
// That task is taken to last for ever until its event is placed, so what has been placed always fits.

// reserve adds a task whose end is not known yet.
func (t *theory) reserve(u use) {
	low, high := t.domain(u.Start.Node.View())
	t.failed = t.failed || low < high || !u.profile.hasRoomAtLast(u.Demand)
	if !t.failed {
		u.profile.shift(low+u.Start.Offset, u.Demand)
	}
}

// release ends a reserved task, given the value of the variable of its end.
func (t *theory) release(u use, time int64) {
	start, _ := t.domain(u.Start.Node.View())
	u.profile.shift(max(start+u.Start.Offset, time+u.End.Offset), -u.Demand)
}

// lacksStock reports whether a task fits at no time until another event has been placed.
func (u use) lacksStock() bool { return u.Endless && !u.profile.hasRoomAtLast(u.Demand) }

// putOff sends an activity to the back of the queue, and fails once all of them wait for each other.
func (t *theory) putOff(a *activity) {
	t.deferred++
	t.failed = t.deferred >= len(t.waiting)
	t.waiting = append(t.waiting, a)
}

func (p *profile) hasRoomAtLast(demand int64) bool {
	return p.steps[len(p.steps)-1].use+demand <= p.capacity
}

// earliestRise returns the first time, from the given one on, after which there is always room. There must be room at last.
func (p *profile) earliestRise(start, demand int64) int64 {
	for i := len(p.steps) - 1; i > 0 && p.steps[i].from > start; i-- {
		if p.steps[i-1].use+demand > p.capacity {
			return p.steps[i].from
		}
	}
	return start
}

// shift changes the use from a time on.
func (p *profile) shift(start, change int64) {
	for i := p.split(start); i < len(p.steps); i++ {
		p.steps[i].use += change
	}
}
