package serial

import (
	"cmp"
	"math"
	"slices"

	"github.com/idlsmt/idlsmt/internal/base/graph"
	"github.com/idlsmt/idlsmt/internal/base/profile"
)

// scheme is the serial generation scheme in one direction of time. Backwards, all times are negated.
type scheme struct {
	lags     graph.Lists[int32, lag]
	uses     graph.Lists[int32, use]
	profiles []*profile.Profile
	// The longest paths to each time from the start of the project, and from its end.
	fromStart, fromEnd []int64

	order, places []int32 // the nodes by their keys, and the converse
	booked        []int64 // by node: the time at which its tasks are in the profiles
	queue         []int32 // scratch
	work          uint64
}

type lag struct {
	to  int32
	gap int64
}

type use struct {
	resource int32
	offset   int64
	profile.Shape
}

// unbound is the length of a path that does not exist.
const unbound = math.MinInt64 / 4

// longestPaths needs lags without a positive cycle.
func (s *scheme) longestPaths(source int32, nodes int) []int64 {
	lengths, queued := slices.Repeat([]int64{unbound}, nodes), make([]bool, nodes)
	lengths[source] = 0
	for queue := []int32{source}; len(queue) > 0; queue = queue[1:] {
		from := queue[0]
		queued[from] = false
		for _, l := range s.lags.Of(from) {
			if length := lengths[from] + l.gap; length > lengths[l.to] {
				lengths[l.to] = length
				if !queued[l.to] {
					queued[l.to], queue = true, append(queue, l.to)
				}
			}
		}
		s.work += uint64(len(s.lags.Of(from)))
	}
	return lengths
}

// A look at a profile takes about as long as so many at lags.
const lagsPerLook = 16

// generate raises the times, in order of their keys, to the first at which their tasks fit. If that breaks a maximal
// lag, it goes back to the time that has to follow (Franck, Neumann and Schwindt's unscheduling). It fails if one passes its latest,
// or after so many steps. With enough steps, keys that are a schedule give one that is nowhere later.
func (s *scheme) generate(keys, times, latest []int64, steps int) bool {
	slices.SortStableFunc(s.order, func(a, b int32) int { return cmp.Compare(keys[a], keys[b]) })
	for place, n := range s.order {
		s.places[n] = int32(place)
	}
	for _, p := range s.profiles {
		p.Clear()
	}
	s.work += lagsPerLook * uint64(len(s.order))
	for next := int32(0); int(next) < len(s.order); steps-- {
		n := s.order[next]
		times[n] = s.firstFit(n, times[n])
		if times[n] > latest[n] || steps == 0 {
			return false
		}
		s.book(n, 1, times[n])
		next++
		back := s.push(n, next, times)
		for _, undone := range s.order[back:next] {
			s.book(undone, -1, s.booked[undone])
		}
		next = back
	}
	return true
}

// push raises the times that follow one, and goes on through those that are placed. It returns the first place among those.
func (s *scheme) push(n, placed int32, times []int64) int32 {
	first := placed
	s.queue = append(s.queue[:0], n)
	for i := 0; i < len(s.queue); i++ {
		from := s.queue[i]
		for _, l := range s.lags.Of(from) {
			if time := times[from] + l.gap; time > times[l.to] {
				times[l.to] = time
				if s.places[l.to] < placed {
					first, s.queue = min(first, s.places[l.to]), append(s.queue, l.to)
				}
			}
		}
		s.work += uint64(len(s.lags.Of(from)))
	}
	return first
}

func (s *scheme) firstFit(n int32, time int64) int64 {
	uses := s.uses.Of(n)
	for i, fitting := 0, 0; fitting < len(uses); i = (i + 1) % len(uses) {
		u := &uses[i]
		if fit := s.profiles[u.resource].Scan(time+u.offset, u.Shape) - u.offset; fit > time {
			time, fitting = fit, 0
		}
		fitting++
		s.work += lagsPerLook
	}
	return time
}

func (s *scheme) book(n int32, sign, time int64) {
	s.booked[n] = time
	for _, u := range s.uses.Of(n) {
		s.profiles[u.resource].Add(time+u.offset, profile.Shape{Duration: u.Duration, Demand: sign * u.Demand})
		s.work += 2 * lagsPerLook
	}
}
