package ranks

import (
	"slices"

	"github.com/idlsmt/idlsmt/dpllt"
	"github.com/idlsmt/idlsmt/internal/base/graph"
)

// theory keeps a source for each rule on a loop whose condition may hold: a support that has not
// failed, and needs only rules that had sources before. Backtracking cannot spoil a source, so they are not trailed.
type theory struct {
	sat      *dpllt.Solver
	id       dpllt.TheoryID
	rules    []rule
	supports []support
	// These have only the supports of rules on loops, and only what those need on the same loop.
	failsBy  graph.Lists[dpllt.Lit, int32]
	neededBy graph.Lists[int32, int32] // by rule

	head    int     // the trail is read up to here
	todo    []int32 // the rules without a source, unless they are parked
	parked  []int32 // those that need none while their condition is false
	reasons []dpllt.Lit
	saved   []checkpoint

	stack, set   []int32 // scratch
	sets, visits uint64
}

type rule struct {
	condition  dpllt.Lit
	first, end int32 // its supports
	loop       int32
	source     int32
	listed     bool // in todo or parked
	inSet      bool
	blamed     bool // it has been in an explanation
}

const noSource = -1

type support struct {
	body    dpllt.Lit
	rule    int32
	missing int32 // of the rules that it needs on its loop, those without a source
	needs   []int32
}

type checkpoint struct{ parked, reasons int }

func (t *theory) attach() {
	t.failsBy = graph.NewLists(2*t.sat.NumVars(), func(yield func(dpllt.Lit, int32) bool) {
		for i, s := range t.supports {
			if t.rules[s.rule].loop > 0 && !yield(s.body.Not(), int32(i)) {
				return
			}
		}
	})
	t.neededBy = t.users(t.sharesLoop)
	for i := range t.rules {
		t.rules[i].source = noSource
		if t.rules[i].loop > 0 {
			t.list(int32(i))
		}
		for _, s := range t.neededBy.Of(int32(i)) {
			t.supports[s].missing++
		}
	}
	t.id = t.sat.AddTheory(t)
}

func (t *theory) sharesLoop(s *support, needed int32) bool {
	return t.rules[needed].loop > 0 && t.rules[needed].loop == t.rules[s.rule].loop
}

// users lists for each rule the supports that need it, as far as those count.
func (t *theory) users(counts func(s *support, needed int32) bool) graph.Lists[int32, int32] {
	return graph.NewLists(len(t.rules), func(yield func(rule, support int32) bool) {
		for i := range t.supports {
			for _, needed := range t.supports[i].needs {
				if counts(&t.supports[i], needed) && !yield(needed, int32(i)) {
					return
				}
			}
		}
	})
}

func (t *theory) isFalse(l dpllt.Lit) bool { return t.sat.IsTrue(l.Not()) }

func (t *theory) list(r int32) {
	if !t.rules[r].listed {
		t.rules[r].listed = true
		t.todo = append(t.todo, r)
	}
}

// Propagate stops after one unfounded set, since the clauses may settle the others more cheaply.
func (t *theory) Propagate() bool {
	for trail := t.sat.Trail(); t.head < len(trail); t.head++ {
		for _, s := range t.failsBy.Of(trail[t.head]) {
			if r := t.supports[s].rule; t.rules[r].source == s {
				t.dropSource(r)
			}
		}
	}
	for _, r := range t.todo {
		if t.rules[r].source == noSource && !t.isFalse(t.rules[r].condition) {
			t.seekSource(r)
		}
	}
	t.todo = slices.DeleteFunc(t.todo, t.settle)
	if len(t.todo) == 0 {
		return true
	}
	// A rule whose condition holds gives a conflict at once.
	i := slices.IndexFunc(t.todo, func(r int32) bool { return t.sat.IsTrue(t.rules[r].condition) })
	return t.refute(t.todo[max(i, 0)])
}

// dropSource also drops those that rest on it.
func (t *theory) dropSource(r int32) {
	t.rules[r].source = noSource
	for t.stack = append(t.stack, r); len(t.stack) > 0; {
		r, t.stack = t.stack[len(t.stack)-1], t.stack[:len(t.stack)-1]
		t.list(r)
		users := t.neededBy.Of(r)
		t.visits += uint64(len(users))
		for _, i := range users {
			s := &t.supports[i]
			s.missing++
			if user := &t.rules[s.rule]; user.source == i {
				user.source = noSource
				t.stack = append(t.stack, s.rule)
			}
		}
	}
}

func (t *theory) seekSource(r int32) {
	for i := t.rules[r].first; i < t.rules[r].end; i++ {
		t.visits++
		if s := &t.supports[i]; s.missing == 0 && !t.isFalse(s.body) {
			t.spread(i)
			return
		}
	}
}

// spread makes a support the source of its rule, and then those that have only waited for that.
// It goes breadth first, since fewer sources then rest on each.
func (t *theory) spread(first int32) {
	t.rules[t.supports[first].rule].source = first
	t.stack = append(t.stack, t.supports[first].rule)
	for next := 0; next < len(t.stack); next++ {
		users := t.neededBy.Of(t.stack[next])
		t.visits += uint64(len(users))
		for _, i := range users {
			s := &t.supports[i]
			s.missing--
			if user := &t.rules[s.rule]; s.missing == 0 && user.source == noSource && !t.isFalse(s.body) {
				user.source = i
				t.stack = append(t.stack, s.rule)
			}
		}
	}
	t.stack = t.stack[:0]
}

// settle reports whether a rule can leave todo.
func (t *theory) settle(i int32) bool {
	switch r := &t.rules[i]; {
	case r.source != noSource:
		r.listed = false
	case t.isFalse(r.condition):
		t.parked = append(t.parked, i)
	default:
		return false
	}
	return true
}

func (t *theory) Save() { t.saved = append(t.saved, checkpoint{len(t.parked), len(t.reasons)}) }

func (t *theory) Restore(height int) {
	to := t.saved[height]
	t.todo = append(t.todo, t.parked[to.parked:]...)
	t.saved, t.parked, t.reasons = t.saved[:height], t.parked[:to.parked], t.reasons[:to.reasons]
	t.head = len(t.sat.Trail())
}

// depths returns, for a full assignment, how many supports in a row each rule takes at the least. It is 1 if its condition fails.
func (t *theory) depths() []int64 {
	depths, missing := make([]int64, len(t.rules)), make([]int, len(t.supports))
	var queue []int32
	reach := func(r int32, depth int64) {
		if depths[r] == 0 {
			depths[r], queue = depth, append(queue, r)
		}
	}
	for i, s := range t.supports {
		missing[i] = len(s.needs)
		if len(s.needs) == 0 && t.sat.IsTrue(s.body) {
			reach(s.rule, 1)
		}
	}
	for i, r := range t.rules {
		if t.isFalse(r.condition) {
			reach(int32(i), 1)
		}
	}
	users := t.users(func(s *support, _ int32) bool { return t.sat.IsTrue(s.body) })
	for next := 0; next < len(queue); next++ {
		for _, i := range users.Of(queue[next]) {
			missing[i]--
			if missing[i] == 0 {
				reach(t.supports[i].rule, depths[queue[next]]+1)
			}
		}
	}
	return depths
}
