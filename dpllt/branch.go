package dpllt

import (
	"slices"

	"github.com/idlsmt/idlsmt/internal/base/slab"
)

// Brancher is a Theory whose constraints need decisions on bounds. With one, the
// integers have activities too, and are split where a conflict last needed them.
// They are asked in turn until one decides, the last one that was added first.
type Brancher interface {
	// Branch may call Decide, and reports whether it did. It is asked when nothing
	// that has been in a conflict is left to decide.
	Branch() bool
}

type branching struct {
	leaders   []Leader
	branchers []Brancher
	integers  order   // a Var here is the number of an integer
	pivots    []int64 // by integer: the next decision is whether it is at most this
	wished    []int64 // by integer: the value to stay close to, or -Infinity
}

// integerWeight favours Booleans. What is learnt about an order holds at all
// times, and what is learnt about a bound has to be learnt again for the next.
const integerWeight = 0.02

// idle is above the activity that a seed gives.
const idle = 1e-5

func (s *Solver) coverIntegers() {
	for n := len(s.pivots); n < s.NumInts(); n++ {
		s.integers.place, s.integers.activity = append(s.integers.place, absent), append(s.integers.activity, 0)
	}
	s.pivots, s.wished = slab.Extend(s.pivots, s.NumInts(), Infinity), slab.Extend(s.wished, s.NumInts(), -Infinity)
}

func (s *Solver) dropIntegers(n int) {
	if n < len(s.pivots) {
		s.integers.truncate(n)
		s.pivots, s.wished = s.pivots[:n], s.wished[:n]
	}
}

func (s *Solver) bumpIntegers() {
	s.coverIntegers()
	for _, index := range s.markedEvents {
		if e := &s.events[index]; e.mark == seen {
			b := Bound{e.view, e.needed}
			if b.View&1 == 1 {
				b = b.Not()
			}
			s.pivots[b.View/2] = b.Max
			s.integers.bump(Var(b.View / 2))
			s.integers.insert(Var(b.View / 2))
		}
	}
	s.integers.decay(s.decayFactor())
}

// reviveIntegers follows the undoing of some events.
func (s *Solver) reviveIntegers(events []event) {
	for i := range events {
		if n := Var(events[i].view / 2); int(n) < len(s.pivots) && s.pivots[n] != Infinity {
			s.integers.insert(n)
		}
	}
}

// branch decides a bound, unless a Boolean of the given activity should come first.
func (s *Solver) branch(rival float64) bool {
	for len(s.integers.heap) > 0 && s.integers.heap[0].activity/s.integers.increment*integerWeight > rival/s.order.increment {
		n := s.integers.heap[0].v
		b := Bound{View(2 * n), s.pivots[n]}
		if b.Max >= s.upper[b.View] || b.Max+s.upper[b.View.Neg()] < 0 {
			s.integers.remove(n)
			continue
		}
		if s.guided && s.wished[n] > b.Max {
			b = b.Not()
		}
		s.Decide(b)
		return true
	}
	return rival < idle && !s.guided && slices.ContainsFunc(s.branchers, Brancher.Branch)
}

// Prefer has the search try l before its negation, as if the last model had it.
func (s *Solver) Prefer(l Lit) { s.saved[l.Var()], s.target[l.Var()] = sign(l), sign(l) }

// Leader is a Theory that is asked before each decision, ahead of the activities. They are
// asked in turn until one decides, the last one that was added first.
type Leader interface {
	// Lead returns a free literal to decide, True after a call of Decide, or False to leave the decision to the search.
	Lead() Lit
}

// follow reports whether a Leader has made a decision.
func (s *Solver) follow() bool {
	for _, leader := range s.leaders {
		l := leader.Lead()
		if l != True && l != False {
			s.decideLit(l)
		}
		if l != False {
			return true
		}
	}
	return false
}
