package dispatch

import (
	"math"
	"slices"
)

// profile is the use of one resource over time, by the tasks that have been placed.
type profile struct {
	capacity int64
	steps    []step // in order of time; the first is from the beginning, and the last is empty except in a stock
	// Tasks are only added, so a search that has passed over some times need not look at them again.
	searched map[shape]stretch
}

// step is the use from a time until that of the next step.
type step struct{ from, use int64 }

type shape struct{ duration, demand int64 }

// endless is the duration of the tasks of a stock.
const endless = math.MaxInt64

// stretch says that a shape cannot start from one time to before another.
type stretch struct{ from, to int64 }

func newProfile(capacity int64) *profile {
	return &profile{capacity: capacity, steps: []step{{from: math.MinInt64}}, searched: map[shape]stretch{}}
}

// at returns the index of the step that a time lies in.
func (p *profile) at(time int64) int {
	i, _ := slices.BinarySearchFunc(p.steps, time, func(s step, time int64) int {
		if s.from <= time {
			return -1
		}
		return 1
	})
	return i - 1
}

// earliestFit returns the first start, from the given one on, at which there is room.
func (p *profile) earliestFit(start int64, s shape) int64 {
	if s.duration <= 0 {
		return start
	}
	if s.duration == endless {
		return p.earliestRise(start, s.demand)
	}
	full := stretch{start, start}
	if known := p.searched[s]; known.from <= start && start <= known.to {
		full = known
	}
	for i := p.at(full.to); i+1 < len(p.steps) && p.steps[i].from < full.to+s.duration; i++ {
		if p.steps[i].use+s.demand > p.capacity {
			full.to = p.steps[i+1].from
		}
	}
	if full.to > full.from {
		p.searched[s] = full
	}
	return full.to
}

func (p *profile) add(start int64, s shape) {
	if s.duration <= 0 {
		return
	}
	if s.duration == endless {
		p.shift(start, s.demand)
		return
	}
	first, end := p.split(start), p.split(start+s.duration)
	for i := first; i < end; i++ {
		p.steps[i].use += s.demand
	}
}

// split returns the index of a step that begins at a time.
func (p *profile) split(time int64) int {
	i := p.at(time)
	if p.steps[i].from == time {
		return i
	}
	p.steps = slices.Insert(p.steps, i+1, step{time, p.steps[i].use})
	return i + 1
}
