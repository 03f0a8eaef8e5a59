package dispatch

// Each limit of a stock is a resource. An event that moves the level towards the limit is a task
// without an end. One that moves it away is a task from a fixed time until the event.
// That task is taken to last for ever until its event is placed, so what has been placed always fits.

// reserve adds a task whose end is not known yet.
func (t *theory) reserve(u use) {
	low, high := t.domain(u.Start.Node.View())
	t.failed = t.failed || low < high || !u.profile.HasRoomAtLast(u.Demand)
	if !t.failed {
		u.profile.Shift(low+u.Start.Offset, u.Demand)
	}
}

// release ends a reserved task, given the value of the variable of its end.
func (t *theory) release(u use, time int64) {
	start, _ := t.domain(u.Start.Node.View())
	u.profile.Shift(max(start+u.Start.Offset, time+u.End.Offset), -u.Demand)
}

// lacksStock reports whether a task fits at no time until another event has been placed.
func (u use) lacksStock() bool { return u.Endless && !u.profile.HasRoomAtLast(u.Demand) }

// putOff sends an activity to the back of the queue, and fails once all of them wait for each other.
func (t *theory) putOff(a *activity) {
	t.deferred++
	t.failed = t.deferred >= len(t.waiting)
	t.waiting = append(t.waiting, a)
}
