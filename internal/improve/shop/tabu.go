package shop

import (
	"cmp"
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/idlsmt/idlsmt/internal/term"
)

// Search is one tabu search. It moves a task to either end of its block on a critical
// path, or an end into the block (Balas and Vazacopoulos; Zhang, Li, Guan and Rao).
type Search struct {
	*schedule
	random *rand.Rand
	tabu   []uint64 // by a hash of two tasks: until when the first may not go before the second again
	// Moves counts all so far.
	Moves uint64

	best, recent record   // of all, and since the last restart
	elite        []record // the best of earlier runs
	tenure       uint64   // the fewest moves for which an order stays forbidden
	stale        int      // moves since recent
	path         []int32
	times        []int64 // scratch for estimate

	chosen, anyMove move
	estimated       int64 // of chosen
	ties, tried     int
}

type record struct {
	order    []int32
	lateness int64
}

const (
	tabuSlots, eliteSize = 1 << 16, 6
	// reach is the longest move, and the most places in a block that are tried from each end.
	reach = 24
	// A restart comes after so many moves without a gain, and more in a larger problem.
	fewMoves, movesPerTask = 2000, 20
	// Visiting so many nodes takes about as long as a propagation of the main search.
	nodesPerWork = 10
)

// Start returns a Search from a dispatched schedule.
func (p *Problem) Start(seed uint64) *Search {
	s := &Search{schedule: newSchedule(p), random: rand.New(rand.NewPCG(seed, 1)), tabu: make([]uint64, tabuSlots)}
	s.restartFrom(p.dispatch(p.sides[1].base))
	s.best, s.tenure = s.snapshot(nil), s.drawTenure()
	return s
}

func (s *Search) snapshot(memory []int32) record {
	return record{append(memory[:0], s.order...), s.lateness}
}

func (s *Search) restartFrom(order []int32) {
	s.load(order)
	s.recent, s.stale = s.snapshot(s.recent.order), 0
}

// Refresh follows a call of Limit.
func (s *Search) Refresh() {
	current := slices.Clone(s.order)
	refresh := func(r *record) {
		s.load(r.order)
		r.lateness = s.lateness
	}
	refresh(&s.best)
	refresh(&s.recent)
	for i := range s.elite {
		refresh(&s.elite[i])
	}
	s.load(current)
}

// Follow goes on from a model, if that is better than the best so far.
func (s *Search) Follow(value func(term.ID) int64) {
	starts := slices.Clone(s.offsets)
	for v, id := range s.ids {
		starts[v] += value(id)
	}
	s.consider(s.orderBy(starts))
}

// Adopt is Follow for the best schedule of another Search.
func (s *Search) Adopt(other *Search) {
	if other.best.lateness < s.best.lateness {
		s.consider(other.best.order)
	}
}

func (s *Search) consider(order []int32) {
	current := slices.Clone(s.order)
	s.load(order)
	if s.lateness >= s.best.lateness {
		s.load(current)
		return
	}
	s.restartFrom(order)
	s.best = s.snapshot(s.best.order)
}

// Lateness returns that of the best schedule, which meets all deadlines unless it is positive.
func (s *Search) Lateness() int64 { return s.best.lateness }

// Values passes on the best schedule, with each variable as its distance from the reference.
func (s *Search) Values(set func(term.ID, int64)) {
	current := slices.Clone(s.order)
	s.load(s.best.order)
	s.values(set)
	s.load(current)
}

// Run goes on for about as long as so many propagations take or, with untilFeasible, until the deadlines are met.
func (s *Search) Run(ctx context.Context, work uint64, untilFeasible bool) {
	for s.work = 0; uint64(s.work/nodesPerWork) < work && (!untilFeasible || s.best.lateness > 0) && ctx.Err() == nil; {
		s.step(false)
		s.stale++
		if s.lateness < s.recent.lateness {
			s.recent, s.stale = s.snapshot(s.recent.order), 0
		}
		if s.lateness < s.best.lateness {
			s.best = s.snapshot(s.best.order)
		}
		if s.stale > fewMoves+movesPerTask*s.tasks {
			s.restart(ctx)
		}
	}
}

// restart goes on from a blend of two elite schedules, which keeps the orders that they agree
// on. That is a short form of path relinking (Peng, Lü and Cheng). The first few are far from the best.
func (s *Search) restart(ctx context.Context) {
	s.admit(s.recent)
	kicks := 2
	if len(s.elite) < eliteSize {
		s.load(s.best.order)
		kicks = s.tasks / 2
	} else {
		pair := s.random.Perm(len(s.elite))
		s.blend(s.elite[pair[0]].order, s.elite[pair[1]].order)
	}
	for ; kicks > 0 && ctx.Err() == nil; kicks-- {
		s.step(true)
	}
	s.recent, s.stale, s.tenure = s.snapshot(nil), 0, s.drawTenure()
}

// drawTenure grows with the length of a critical block, which is about the tasks per machine divided by the machines.
func (s *Search) drawTenure() uint64 {
	typical := min(5+s.tasks/len(s.machines)/len(s.machines), 16)
	return uint64(typical*3/4 + s.random.IntN(typical/2+1))
}

// admit lets a schedule replace the worst of the elite, unless one is as good as itself and so probably the same.
func (s *Search) admit(r record) {
	switch worst := len(s.elite) - 1; {
	case len(s.elite) < eliteSize:
		s.elite = append(s.elite, r)
	case slices.ContainsFunc(s.elite, func(e record) bool { return e.lateness == r.lateness }):
		if s.random.IntN(4) == 0 { // the elite has converged, so this makes room for a distant schedule
			s.elite = s.elite[:worst]
		}
	case r.lateness < s.elite[worst].lateness:
		s.elite[worst] = r
	}
	slices.SortStableFunc(s.elite, func(a, b record) int { return cmp.Compare(a.lateness, b.lateness) })
}

func (s *Search) blend(a, b []int32) {
	starts, weight := make([]int64, len(a)), 3+s.random.Int64N(3)
	for _, parent := range [...][]int32{a, b} {
		s.load(parent)
		for v, start := range s.views[0].distance {
			starts[v] += weight * start
		}
		weight = 8 - weight
	}
	s.load(s.orderBy(starts))
}

func (s *Search) step(atRandom bool) {
	s.Moves++
	s.estimated, s.tried, s.ties = math.MaxInt64, 0, 0
	s.findPath()
	for path := s.path; len(path) > 0; {
		n := 1
		for n < len(path) && s.views[1].previous[path[n-1]] == path[n] {
			n++
		}
		s.tryBlock(path[:n])
		path = path[n:]
	}
	m := s.chosen
	switch {
	case s.tried == 0:
		s.work += len(s.order)
		return
	case atRandom || s.ties == 0:
		m = s.anyMove
	}
	until := s.Moves + s.tenure + s.random.Uint64N(s.tenure+s.tenure/2)
	var passed [reach + 1]int32
	others := append(passed[:0], s.passed(m)...)
	side := m.side
	if !s.apply(m) {
		side = 1 - side // so that it is not tried again at once
	}
	for _, v := range others {
		*s.slot(m.task, v, side) = until
	}
}

// passed returns the tasks that a move passes, in the order of their machine.
func (s *Search) passed(m move) []int32 {
	sequence, i, j := s.sequences[s.machineOf[m.task]], s.position[m.task], s.position[m.past]
	if m.side == 0 {
		return sequence[i+1 : j+1]
	}
	return sequence[j:i]
}

// slot returns the entry of the tabu list that forbids a before b, in the given direction of time.
func (s *Search) slot(a, b int32, side int) *uint64 {
	if side == 1 {
		a, b = b, a
	}
	return &s.tabu[(uint32(a)*0x9e3779b1+uint32(b)*0x85ebca6b)>>16]
}

// findPath picks a critical path at random.
func (s *Search) findPath() {
	w, v, ties := &s.views[0], int32(none), 0
	pick := func(u int32) {
		ties++
		if ties == 1 || s.random.IntN(ties) == 0 {
			v = u
		}
	}
	for u, deadline := range s.views[1].base {
		if w.distance[u]+s.durations[u]+deadline == s.lateness {
			pick(int32(u))
		}
	}
	for s.path = s.path[:0]; ties > 0; {
		u := v
		s.path, ties = append(s.path, u), 0
		if before := w.previous[u]; before != none && w.distance[before]+s.durations[before] == w.distance[u] {
			pick(before)
		}
		for _, a := range w.arcsOf(u) {
			if w.distance[a.from]+a.gap == w.distance[u] {
				pick(a.from)
			}
		}
	}
	slices.Reverse(s.path)
}

func (s *Search) tryBlock(block []int32) {
	last := len(block) - 1
	// A new first task can help only if some other could start earlier, and likewise at the end.
	var open [2]bool
	for side, end := range [...]int32{block[0], block[last]} {
		w := &s.views[side]
		open[side] = slices.ContainsFunc(block, func(v int32) bool {
			return w.given[v] < w.distance[end] || w.base[v] < w.distance[end] && w.given[end] > w.base[end]
		})
	}
	for i := 1; i <= min(last, reach); i++ {
		if open[0] || i == last && open[1] {
			s.try(move{block[i], block[0], 1})
			if i > 1 {
				s.try(move{block[0], block[i], 0})
			}
		}
		if open[1] && i < last {
			s.try(move{block[last-i], block[last], 0})
			if i > 1 {
				s.try(move{block[last], block[last-i], 1})
			}
		}
	}
}

func (s *Search) try(m move) {
	// A successor of the task that is further from the end than the other may lead to it, and close a cycle.
	back, passed := &s.views[1-m.side], s.passed(m)
	for _, a := range back.arcsOf(m.task) {
		if a.from == m.past || len(passed) > 1 && back.distance[a.from]+s.durations[a.from] > back.distance[m.past]+s.durations[m.past] {
			return
		}
	}
	s.tried++
	if s.random.IntN(s.tried) == 0 {
		s.anyMove = m
	}
	estimate := s.estimate(m, passed)
	if estimate > s.estimated {
		return
	}
	for _, v := range passed {
		if estimate >= s.recent.lateness && *s.slot(v, m.task, m.side) > s.Moves {
			return
		}
	}
	if estimate < s.estimated {
		s.estimated, s.ties = estimate, 0
	}
	s.ties++
	if s.ties == 1 || s.random.IntN(s.ties) == 0 {
		s.chosen = m
	}
}

// estimate returns the longest path through the moved tasks, if no other distance changed.
func (s *Search) estimate(m move, passed []int32) int64 {
	front, back, n := &s.views[m.side], &s.views[1-m.side], len(passed)
	at := func(i int) int32 {
		switch {
		case i == n:
			return m.task
		case m.side == 0:
			return passed[i]
		}
		return passed[n-1-i]
	}
	free := func(w *view, v int32) int64 {
		if before := w.previous[v]; before != none {
			return w.distance[before] + s.durations[before]
		}
		return 2 * never
	}
	s.times, s.work = s.times[:0], s.work+2*n+8
	time, longest := free(front, m.task), int64(math.MinInt64)
	for i := range n + 1 {
		time = max(time, front.given[at(i)])
		s.times, time = append(s.times, time), time+s.durations[at(i)]
	}
	time = free(back, m.past)
	for i := n; i >= 0; i-- {
		time = max(time, back.given[at(i)]) + s.durations[at(i)]
		longest = max(longest, s.times[i]+time)
	}
	return longest
}
