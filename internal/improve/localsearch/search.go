package localsearch

import (
	"context"
	"math"
	"math/rand/v2"

	"github.com/idlsmt/idlsmt/internal/prepare/recognise"
	"github.com/idlsmt/idlsmt/internal/term"
)

// A variable that has moved rests for a random number of steps in this range.
const shortestRest, longestRest = 3, 12

// A clause's weight starts over after this, which keeps sums of weights in range.
const maxWeight = 1 << 16

// search is one trajectory.
type search struct {
	*recognise.Clauses
	random  *rand.Rand
	value   []int32
	uses    [][]use // by variable, those of one clause together
	clauses []clauseState

	violated []int32  // clauses
	tabu     []uint64 // by variable: it may not move before this step
	seenAt   []uint64 // by variable: the step that last weighed it
	costs    [recognise.MaxSpan + 1]int32

	// steps counts the moves considered, and work the literals visited.
	steps uint64
	work  uint64
}

type clauseState struct {
	satisfied int32 // true literals
	weight    int32
	place     int32 // in violated
}

// use is a literal as seen from one of its variables v: with t = other + k, it
// says v ≤ t, v ≥ t, v = t or v ≠ t.
type use struct {
	clause, other, k int32
	test             test
	last             bool // of this variable in this clause
}

// test has one bit for each order of v and t that satisfies it.
type test uint8

const (
	below test = 1 << iota
	equal
	above
)

func (t test) holds(v, target int32) int32 {
	order := 1
	if v < target {
		order = 0
	}
	if v > target {
		order = 2
	}
	return int32(t >> order & 1)
}

// start begins a search from random values.
func start(p *recognise.Clauses, seed uint64) *search {
	n := len(p.IDs)
	s := &search{
		Clauses: p, random: rand.New(rand.NewPCG(seed, 1)), value: make([]int32, n), uses: make([][]use, n),
		clauses: make([]clauseState, len(p.Starts)-1), tabu: make([]uint64, n), seenAt: make([]uint64, n),
	}
	counts, all := make([]int, n), make([]use, 2*len(p.Literals))
	for _, l := range p.Literals {
		counts[l.X]++
		counts[l.Y]++
	}
	for v := range s.value {
		s.value[v] = p.Low[v] + s.random.Int32N(p.High[v]-p.Low[v]+1)
		s.uses[v], all = all[:0], all[counts[v]:]
	}
	for c := range int32(len(s.clauses)) {
		s.clauses[c].weight = 1
		for _, l := range p.Clause(c) {
			tests := [...][2]test{term.AtMost: {below | equal, above | equal}, term.Equal: {equal, equal}, term.Distinct: {below | above, below | above}}[l.Relation]
			s.addUse(l.X, use{c, l.Y, l.K, tests[0], true})
			s.addUse(l.Y, use{c, l.X, -l.K, tests[1], true})
			s.clauses[c].satisfied += tests[0].holds(s.value[l.X], s.value[l.Y]+l.K)
		}
		if s.clauses[c].satisfied == 0 {
			s.violate(c)
		}
	}
	return s
}

func (s *search) addUse(v int32, u use) {
	if n := len(s.uses[v]); n > 0 && s.uses[v][n-1].clause == u.clause {
		s.uses[v][n-1].last = false
	}
	s.uses[v] = append(s.uses[v], u)
}

func (s *search) violate(c int32) {
	s.clauses[c].place, s.violated = int32(len(s.violated)), append(s.violated, c)
}

func (s *search) satisfy(c int32) {
	place, last := s.clauses[c].place, s.violated[len(s.violated)-1]
	s.violated[place], s.clauses[last].place = last, place
	s.violated = s.violated[:len(s.violated)-1]
}

// run goes on until it has a model, has visited so many more literals, or ctx ends.
func (s *search) run(ctx context.Context, visits uint64) {
	for limit := s.work + visits; len(s.violated) > 0 && s.work < limit && ctx.Err() == nil; {
		s.step()
	}
}

// values gives each integer its distance from the origin, and each Boolean 1 or 0.
func (s *search) values(set func(term.ID, int64)) {
	for v, id := range s.IDs {
		set(id, int64(s.value[v]))
	}
}

type move struct {
	variable, value int32
	gain            int32
	ties            int
}

// step makes the best move among the variables of one violated clause.
func (s *search) step() {
	s.steps++
	s.work++
	best := move{gain: math.MinInt32}
	for _, l := range s.Clause(s.violated[s.random.IntN(len(s.violated))]) {
		for _, v := range [...]int32{l.X, l.Y} {
			if s.seenAt[v] != s.steps && s.tabu[v] <= s.steps && s.Low[v] < s.High[v] {
				s.seenAt[v] = s.steps
				s.weigh(v, &best)
			}
		}
	}
	if best.gain <= 0 {
		s.work += uint64(len(s.violated))
		for _, c := range s.violated {
			s.clauses[c].weight = s.clauses[c].weight%maxWeight + 1
		}
	}
	if best.gain >= 0 {
		s.assign(best.variable, best.value)
		s.tabu[best.variable] = s.steps + shortestRest + s.random.Uint64N(longestRest-shortestRest+1)
	}
}

// weigh finds the weight of the clauses that each value of v would violate, and offers the best to best.
func (s *search) weigh(v int32, best *move) {
	low, high, current := s.Low[v], s.High[v], s.value[v]
	costs := s.costs[:high-low+2] // as differences between neighbouring values
	clear(costs)
	uses := s.uses[v]
	s.work += uint64(len(uses) + len(costs))
	for i, start, own := 0, 0, int32(0); i < len(uses); i++ {
		u := &uses[i]
		own += u.test.holds(current, s.value[u.other]+u.k)
		if !u.last {
			continue
		}
		if c := &s.clauses[u.clause]; c.satisfied == own {
			s.charge(costs, uses[start:i+1], low, high, c.weight)
		}
		start, own = i+1, 0
	}
	for i := 1; i < len(costs); i++ {
		costs[i] += costs[i-1]
	}
	for value := low; value <= high; value++ {
		gain := costs[current-low] - costs[value-low]
		if value == current || gain < best.gain {
			continue
		}
		if gain > best.gain {
			best.ties = 0
		}
		best.ties++
		if s.random.IntN(best.ties) == 0 {
			best.variable, best.value, best.gain = v, value, gain
		}
	}
}

// charge adds weight to the values that satisfy none of the uses, all of one clause.
func (s *search) charge(costs []int32, uses []use, low, high, weight int32) {
	from, to, holes := low, high, false
	for _, u := range uses {
		switch target := s.value[u.other] + u.k; u.test {
		case below | equal:
			from = max(from, target+1)
		case above | equal:
			to = min(to, target-1)
		case below | above:
			from, to = max(from, target), min(to, target)
		default:
			holes = true
		}
	}
	if from > to {
		return
	}
	costs[from-low] += weight
	costs[to-low+1] -= weight
	for i := 0; holes && i < len(uses); i++ {
		if target := s.value[uses[i].other] + uses[i].k; uses[i].test == equal && from <= target && target <= to {
			costs[target-low] -= weight
			costs[target-low+1] += weight
		}
	}
}

func (s *search) assign(v, value int32) {
	old := s.value[v]
	s.value[v] = value
	s.work += uint64(len(s.uses[v]))
	for _, u := range s.uses[v] {
		target := s.value[u.other] + u.k
		if change := u.test.holds(value, target) - u.test.holds(old, target); change != 0 {
			c := &s.clauses[u.clause]
			c.satisfied += change
			switch c.satisfied {
			case 0:
				s.violate(u.clause)
			case change:
				s.satisfy(u.clause)
			}
		}
	}
}
