package lp

import (
	"math"
	"math/bits"
	"math/rand/v2"

	"github.com/idlsmt/idlsmt/dpllt"
	"github.com/idlsmt/idlsmt/internal/base/simplex"
)

// objective is the side that the simplex method minimises. Its bound is the one that the others are most likely to contradict.
type objective struct {
	goal      side // or none
	perturbed bool
	failures  uint      // of the duals to confirm a conflict
	weights   []float64 // by column: its cost
	lastGap   float64   // when the duals were last added up, on this branch
}

// margin is a distance between the goal and its bound that rounding does not explain.
const margin = 0.01

// gap returns how far the goal is below its bound.
func (p *program) gap() float64 {
	if p.goal == none || p.upper[p.goal].rule == none {
		return math.Inf(1)
	}
	return float64(p.upper[p.goal].max) - p.value(p.goal)
}

// aim takes what the query's last assumption bounds as the goal, or else the longest sum that has a bound on one side.
func (t *theory) aim() {
	goal := t.goal
	if l := t.Relaxation.Goal; int(l) < len(t.onLit) {
		for _, index := range t.onLit[l] {
			if t.rules[index].kind == difference {
				goal = t.rules[index].side
			}
		}
	}
	if goal == none {
		goal = t.longest()
	}
	if goal == t.goal {
		return
	}
	old := t.goal
	t.goal, t.changed, t.lastGap = goal, true, math.Inf(1)
	if old != none {
		t.pass(old)
	}
	t.pass(goal)
	t.lp.Minimise(t.costs())
}

func (t *theory) longest() side {
	goal, length := side(none), 1
	for _, r := range t.rules {
		if n := len(t.variables[r.side.variable()].form); r.kind == difference && n > length && t.upper[r.side.neg()].rule == none {
			goal, length = r.side, n
		}
	}
	t.steps += uint64(len(t.rules))
	return goal
}

// costs perturbs those of the goal, since ties make the method stall. The duals then leave a little of
// each column uncancelled, so it does that only if all have bounds.
func (t *theory) costs() (costs []simplex.Entry) {
	const perturbation = 1e-5
	own, random := make([]float64, len(t.variables)), rand.New(rand.NewPCG(t.Plan.Search.Seed, 5))
	for _, m := range t.variables[t.goal.variable()].form {
		own[m.column] = float64(t.goal.sign() * m.coefficient)
	}
	t.weights = own
	width := func(v simplex.Var) int64 { return t.upper[sideOf(v, false)].max + t.upper[sideOf(v, true)].max }
	t.perturbed = true
	for v := range simplex.Var(len(t.variables)) {
		t.perturbed = t.perturbed && (!t.variables[v].isColumn() || width(v) < dpllt.Infinity/2)
	}
	for v := range simplex.Var(len(t.variables)) {
		if t.perturbed && t.variables[v].isColumn() {
			own[v] += math.Copysign(perturbation*(1+random.Float64()), own[v]) / float64(1+width(v))
		}
		if own[v] != 0 {
			costs = append(costs, simplex.Entry{Var: v, Coefficient: own[v]})
		}
	}
	return costs
}

// boundGoal propagates the duals, unless they have been at this gap before.
func (t *theory) boundGoal() bool {
	gap := t.gap()
	if gap > t.lastGap-margin || math.IsInf(gap, 1) {
		return true
	}
	t.lastGap = gap
	ok := t.concludeFrom(append(t.lp.Duals(t.multipliers[:0]), simplex.Entry{Var: t.goal.variable(), Coefficient: float64(t.goal.sign())}))
	if ok && gap < -1 {
		// The duals are wrong, or do not round well. In the second case a refresh is in vain, so the waits double.
		t.failures++
		if bits.OnesCount(t.failures) == 1 {
			t.lp.Distrust()
		}
	}
	return ok
}
