package serial

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/idlsmt/idlsmt/internal/base/graph"
	"github.com/idlsmt/idlsmt/internal/base/profile"
	"github.com/idlsmt/idlsmt/internal/prepare/recognise"
	"github.com/idlsmt/idlsmt/internal/term"
)

// These are fitted to projects of 500 and 1,000 tasks.
const (
	// A cycle of lags can push itself along for ever in a bad order, and a good one seldom takes more steps.
	stepsPerTime = 20
	// A disturbed schedule may be longer by this fraction, which justifying it often wins back.
	allowance = 0.03
	// Between fewestDisturbed times and all of them move in the order, each by up to farthestMove places.
	fewestDisturbed, farthestMove = 4, 32
	// So many of the steps also draw the order towards that of the latest starts, which puts the critical path first.
	urgentShare = 0.3
)

// search is a local search over the orders in which a scheme takes the times.
type search struct {
	ids        []term.ID // by node
	start, end int32     // of the project
	schemes    [2]scheme // forwards and backwards
	random     *rand.Rand

	current, trial, keys, latest []int64 // by node, from the start
}

// newSearch takes the times in order.
func newSearch(p *recognise.Project, ids []term.ID, start, end term.ID, seed uint64) *search {
	s := &search{ids: ids, random: rand.New(rand.NewPCG(seed, 7))}
	s.start, s.end = s.node(start), s.node(end)
	for _, list := range [...]*[]int64{&s.current, &s.trial, &s.keys, &s.latest} {
		*list = make([]int64, len(ids))
	}
	for direction := range s.schemes {
		sc := &s.schemes[direction]
		sc.lags = graph.NewLists(len(ids), func(yield func(int32, lag) bool) {
			for _, l := range p.Lags {
				ends := [2]int32{s.node(l.From), s.node(l.To)}
				if !yield(ends[direction], lag{ends[1-direction], l.Gap}) {
					return
				}
			}
		})
		sc.uses = graph.NewLists(len(ids), func(yield func(int32, use) bool) {
			for i, r := range p.Resources {
				for _, t := range r.Tasks {
					offsets := [2]int64{t.Start.K, -t.End.K}
					if !yield(s.node(t.Start.Plus), use{int32(i), offsets[direction], profile.Shape{Duration: t.End.K - t.Start.K, Demand: t.Demand}}) {
						return
					}
				}
			}
		})
		for _, r := range p.Resources {
			sc.profiles = append(sc.profiles, profile.New(r.Capacity))
		}
		sc.places, sc.booked = make([]int32, len(ids)), make([]int64, len(ids))
		for n := range ids {
			sc.order = append(sc.order, int32(n))
		}
		sc.fromStart, sc.fromEnd = sc.longestPaths(s.start, len(ids)), sc.longestPaths(s.end, len(ids))
	}
	return s
}

func (s *search) node(id term.ID) int32 {
	n, _ := slices.BinarySearch(s.ids, id)
	return int32(n)
}

func (s *search) timeOf(id term.ID) int64 { return s.current[s.node(id)] }

func (s *search) makespan() int64 { return s.current[s.end] }

func (s *search) work() uint64 { return s.schemes[0].work + s.schemes[1].work }

// generate replaces the trial by one that follows the keys, and is no longer than the limit.
func (s *search) generate(direction int, limit int64) bool {
	sign := int64(1 - 2*direction)
	forwards, backwards := &s.schemes[0], &s.schemes[1]
	for n := range s.trial {
		window := [2]int64{forwards.fromStart[n], max(backwards.fromStart[n], backwards.fromEnd[n]-limit)}
		first, last := window[direction], -window[1-direction]
		if first < unbound/2 { // nothing holds it back, so it stays
			first = sign * s.current[n]
		}
		s.trial[n], s.latest[n], s.keys[n] = first, last, sign*s.keys[n]
	}
	ok := s.schemes[direction].generate(s.keys, s.trial, s.latest, stepsPerTime*len(s.ids))
	for n := range s.trial {
		s.trial[n] *= sign
	}
	return ok
}

// step disturbs the order of the current schedule, and then justifies the result to the right and to the left.
func (s *search) step() {
	s.disturb()
	limit := s.makespan() + int64(allowance*float64(s.makespan())) + 1
	direction := s.random.IntN(2)
	ok := s.generate(direction, limit)
	for pass := 1; ok && (pass < 2 || direction == 1); pass++ {
		direction = 1 - direction
		copy(s.keys, s.trial)
		ok = s.generate(direction, s.trial[s.end])
	}
	if ok && s.trial[s.end] <= s.makespan() {
		s.current, s.trial = s.trial, s.current
	}
}

// disturb sets the keys to the current times, with some noise in a window.
func (s *search) disturb() {
	count, makespan := float64(len(s.ids)), s.makespan()
	spacing := float64(max(makespan, 0)) / count
	width := int64(spacing * fewestDisturbed * math.Pow(count/fewestDisturbed, s.random.Float64()))
	from := s.current[s.random.IntN(len(s.ids))] - width/2
	noise := 1 + int64(spacing*math.Pow(farthestMove, s.random.Float64()))
	var urgency float64
	if s.random.Float64() < urgentShare {
		urgency = s.random.Float64()
	}
	for n, time := range s.current {
		s.keys[n] = time
		if from <= time && time <= from+width {
			s.keys[n] += s.random.Int64N(2*noise+1) - noise
		}
		if tail := s.schemes[1].fromEnd[n]; tail > unbound {
			s.keys[n] += int64(urgency * float64(makespan-tail-time))
		}
	}
}
