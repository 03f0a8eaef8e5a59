package shop

import (
	"cmp"
	"slices"

	"github.com/idlsmt/idlsmt/internal/term"
)

// schedule is an order on each machine, with the distances that follow from it.
type schedule struct {
	*Problem
	order     []int32 // all nodes, each after those that it waits for
	place     []int32 // by node: in order
	sequences [][]int32
	position  []int32 // by node: in its sequence
	views     [2]view
	lateness  int64
	marked    []bool
	moved     []int32 // scratch
	work      int     // nodes visited
}

// view is one side of a schedule.
type view struct {
	*network
	previous []int32 // by node: on its machine, or none
	distance []int64
	given    []int64 // what the precedences alone ask, with the distances as they are
}

func newSchedule(p *Problem) *schedule {
	n := len(p.ids)
	s := &schedule{Problem: p, place: make([]int32, n), position: make([]int32, n), sequences: make([][]int32, len(p.machines)), marked: make([]bool, n)}
	for side := range s.views {
		s.views[side] = view{&p.sides[side], slices.Repeat([]int32{none}, n), make([]int64, n), make([]int64, n)}
	}
	return s
}

// load takes the orders from a list of all nodes that keeps the precedences.
func (s *schedule) load(order []int32) {
	s.order = append(s.order[:0], order...)
	for m := range s.sequences {
		s.sequences[m] = s.sequences[m][:0]
	}
	for i, v := range s.order {
		s.place[v] = int32(i)
		if s.machineOf[v] != none {
			s.sequences[s.machineOf[v]] = append(s.sequences[s.machineOf[v]], v)
		}
	}
	for _, sequence := range s.sequences {
		s.link(sequence, 0, len(sequence)-1)
	}
	s.measure(0, len(order)-1)
}

// values passes on each variable as its distance from the reference.
func (s *schedule) values(set func(term.ID, int64)) {
	set(s.reference, 0)
	for v, id := range s.ids {
		set(id, s.views[0].distance[v]-s.offsets[v])
	}
}

// link follows a change to a stretch of a sequence.
func (s *schedule) link(sequence []int32, first, last int) {
	for i := max(first-1, 0); i <= min(last+1, len(sequence)-1); i++ {
		v := sequence[i]
		s.position[v], s.views[0].previous[v], s.views[1].previous[v] = int32(i), none, none
		if i > 0 {
			s.views[0].previous[v] = sequence[i-1]
		}
		if i+1 < len(sequence) {
			s.views[1].previous[v] = sequence[i+1]
		}
	}
}

// measure follows a change to a stretch of the order.
func (s *schedule) measure(first, last int) {
	s.views[0].sweep(s.order, s.durations, first, len(s.order), 1)
	s.views[1].sweep(s.order, s.durations, last, -1, -1)
	s.lateness = 2 * never
	deadlines, starts := s.views[1].base, s.views[0].distance
	for v, duration := range s.durations {
		s.lateness = max(s.lateness, starts[v]+duration+deadlines[v])
	}
	s.work += len(s.order) + last - first
}

func (w *view) sweep(order []int32, durations []int64, from, to, step int) {
	distance, arcs, first := w.distance, w.arcs, w.first
	for i := from; i != to; i += step {
		v := order[i]
		d := w.base[v]
		for _, a := range arcs[first[v]:first[v+1]] {
			d = max(d, distance[a.from]+a.gap)
		}
		w.given[v] = d
		if w.previous[v] != none {
			d = max(d, distance[w.previous[v]]+durations[w.previous[v]])
		}
		distance[v] = d
	}
}

// move takes a task along its machine to just past another: later if side is 0, and earlier if it is 1.
type move struct {
	task, past int32
	side       int
}

// apply reports whether the move keeps the network acyclic, and is otherwise without effect.
func (s *schedule) apply(m move) bool {
	// All that waits for the task, up to the other one, has to go with it.
	w, step, machine := &s.views[m.side], 1-2*m.side, s.machineOf[m.task]
	from, to := int(s.place[m.task]), int(s.place[m.past])
	s.moved, s.marked[m.task] = append(s.moved[:0], m.task), true
	cyclic := false
	for i := from + step; i != to+step && !cyclic; i += step {
		v := s.order[i]
		waits := w.previous[v] != none && w.previous[v] != m.task && s.marked[w.previous[v]]
		for _, a := range w.arcsOf(v) {
			waits = waits || s.marked[a.from]
		}
		if waits {
			s.marked[v], s.moved, cyclic = true, append(s.moved, v), s.machineOf[v] == machine
		}
	}
	if !cyclic {
		s.shift(from, to, step)
	}
	for _, v := range s.moved {
		s.marked[v] = false
	}
	if cyclic {
		return false
	}
	sequence, i, j := s.sequences[machine], int(s.position[m.task]), int(s.position[m.past])
	for k := i; k != j; k += step {
		sequence[k] = sequence[k+step]
	}
	sequence[j] = m.task
	s.link(sequence, min(i, j), max(i, j))
	s.measure(min(from, to), max(from, to))
	return true
}

// shift puts the marked nodes of a stretch of the order behind the others.
func (s *schedule) shift(from, to, step int) {
	next := from
	put := func(v int32) { s.order[next], s.place[v], next = v, int32(next), next+step }
	for i := from; i != to+step; i += step {
		if v := s.order[i]; !s.marked[v] {
			put(v)
		}
	}
	for _, v := range s.moved {
		put(v)
	}
}

// orderBy returns the nodes by their starts, as far as the precedences allow. It overwrites those.
func (p *Problem) orderBy(starts []int64) []int32 {
	order := p.sorted()
	for _, v := range order {
		for _, a := range p.sides[0].arcsOf(v) {
			starts[v] = max(starts[v], starts[a.from])
		}
	}
	slices.SortStableFunc(order, func(a, b int32) int { return cmp.Compare(starts[a], starts[b]) })
	return order
}
