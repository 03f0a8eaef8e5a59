// Package profile keeps the use of a resource over time, while tasks are placed one by one.
package profile

import (
	"math"
	"slices"
	"sort"
)

// Profile is the use of one resource over time, by the tasks that have been placed.
type Profile struct {
	capacity int64
	steps    []step // in order of time; the first is from the beginning, and the last is empty except in a stock
	// Tasks are only added, so a search that has passed over some times need not look at them again.
	searched map[Shape]stretch
}

// step is the use from a time until that of the next step.
type step struct{ from, use int64 }

// Shape is what a task needs.
type Shape struct{ Duration, Demand int64 }

// Endless is the duration of the tasks of a stock.
const Endless = math.MaxInt64

// stretch says that a shape cannot start from one time to before another.
type stretch struct{ from, to int64 }

// New returns an empty one.
func New(capacity int64) *Profile {
	return &Profile{capacity: capacity, steps: []step{{from: math.MinInt64}}, searched: map[Shape]stretch{}}
}

// at returns the index of the step that a time lies in.
func (p *Profile) at(time int64) int {
	return sort.Search(len(p.steps), func(i int) bool { return p.steps[i].from > time }) - 1
}

// EarliestFit returns the first start, from the given one on, at which there is room.
func (p *Profile) EarliestFit(start int64, s Shape) int64 {
	if s.Duration <= 0 {
		return start
	}
	if s.Duration == Endless {
		return p.earliestRise(start, s.Demand)
	}
	full := stretch{start, start}
	if known := p.searched[s]; known.from <= start && start <= known.to {
		full = known
	}
	full.to = p.Scan(full.to, s)
	if full.to > full.from {
		p.searched[s] = full
	}
	return full.to
}

// Scan is EarliestFit for a task with an end. It remembers nothing, so it stays right when tasks are removed.
func (p *Profile) Scan(start int64, s Shape) int64 {
	for i := p.at(start); i+1 < len(p.steps) && p.steps[i].from < start+s.Duration; i++ {
		if p.steps[i].use+s.Demand > p.capacity {
			start = p.steps[i+1].from
		}
	}
	return start
}

// Clear removes all tasks.
func (p *Profile) Clear() {
	p.steps = append(p.steps[:0], step{from: math.MinInt64})
	clear(p.searched)
}

// Add places a task, or with the negative of its demand removes it.
func (p *Profile) Add(start int64, s Shape) {
	if s.Duration <= 0 {
		return
	}
	if s.Duration == Endless {
		p.Shift(start, s.Demand)
		return
	}
	first, end := p.split(start), p.split(start+s.Duration)
	for i := first; i < end; i++ {
		p.steps[i].use += s.Demand
	}
}

// Pieces yields the start and shape of each stretch with a constant use. No task may be endless.
func (p *Profile) Pieces(yield func(int64, Shape) bool) {
	for i, s := range p.steps {
		if s.use > 0 && !yield(s.from, Shape{p.steps[i+1].from - s.from, s.use}) {
			return
		}
	}
}

// split returns the index of a step that begins at a time.
func (p *Profile) split(time int64) int {
	i := p.at(time)
	if p.steps[i].from == time {
		return i
	}
	p.steps = slices.Insert(p.steps, i+1, step{time, p.steps[i].use})
	return i + 1
}

// HasRoomAtLast reports whether a demand fits after the last change.
func (p *Profile) HasRoomAtLast(demand int64) bool {
	return p.steps[len(p.steps)-1].use+demand <= p.capacity
}

// earliestRise returns the first time, from the given one on, after which there is always room. There must be room at last.
func (p *Profile) earliestRise(start, demand int64) int64 {
	for i := len(p.steps) - 1; i > 0 && p.steps[i].from > start; i-- {
		if p.steps[i-1].use+demand > p.capacity {
			return p.steps[i].from
		}
	}
	return start
}

// Shift changes the use from a time on.
func (p *Profile) Shift(start, change int64) {
	for i := p.split(start); i < len(p.steps); i++ {
		p.steps[i].use += change
	}
}
