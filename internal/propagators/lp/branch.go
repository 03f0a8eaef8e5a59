package lp

import (
	"math"
	"slices"

	"github.com/idlsmt/idlsmt/dpllt"
	"github.com/idlsmt/idlsmt/internal/base/simplex"
	"github.com/idlsmt/idlsmt/internal/base/slab"
)

// brancher decides a column that is fractional, by pseudo-costs: what a unit of change has added to the goal so far.
type brancher struct {
	pseudo  []average // by the side that was bounded
	overall average
	pending branch // the last decision, until its effect is known
	next    int    // how far followPoint has come
	base    int    // the height of the search at its first decision
}

type average struct{ total, count float64 }

type branch struct {
	column           simplex.Var // or none
	side             side
	distance, before float64 // that the column had to move, and the value of the goal
}

// integral is how close to an integer a value has to be to count as one.
const integral = 1e-5

func (t *theory) Lead() dpllt.Lit {
	if t.alone || !t.isOn() || t.program == nil || t.status != simplex.Optimal || t.goal == none {
		return dpllt.False
	}
	if len(t.saved) < t.base || t.base < t.root {
		t.base = len(t.saved)
	}
	if r := &t.Relaxation; !r.HasGap && !math.IsInf(t.gap(), 0) && len(t.saved) == t.base {
		r.Gap, r.HasGap = t.gap(), true
	}
	b := branch{column: none}
	if t.next == 0 {
		b = t.chooseBranch()
	}
	if b.column == none {
		return t.followPoint()
	}
	t.pending = b
	t.decisions++
	v := &t.variables[b.column]
	if v.node == 0 {
		return v.lit ^ dpllt.Lit(b.side.neg()&1)
	}
	t.Sat.Decide(dpllt.Bound{View: v.node.View() ^ dpllt.View(b.side&1), Max: int64(math.Floor(t.value(b.side)))})
	return dpllt.True
}

// chooseBranch always rounds up, which fixes more than rounding down and so reaches a model or a conflict sooner.
func (t *theory) chooseBranch() branch {
	const least = 1e-3 // keeps a product from hiding its other factor
	t.pseudo = slab.Extend(t.pseudo, len(t.upper), average{})
	t.steps += uint64(len(t.variables))
	best, highest := branch{column: none}, -1.0
	for column := range simplex.Var(len(t.variables)) {
		value := t.lp.Value(column)
		down := value - math.Floor(value)
		if down < integral || down > 1-integral || !t.canSplit(column, value) {
			continue
		}
		fall, rise := t.estimate(sideOf(column, false))*down, t.estimate(sideOf(column, true))*(1-down)
		if score := max(fall, least) * max(rise, least); score > highest {
			best, highest = branch{column, sideOf(column, true), 1 - down, t.value(t.goal)}, score
		}
	}
	return best
}

// canSplit reports whether the search can take a decision on either side of a value.
func (t *theory) canSplit(column simplex.Var, value float64) bool {
	v := &t.variables[column]
	if v.node == 0 {
		return v.decisive && t.Sat.IsFree(v.lit)
	}
	low, high := -t.Sat.Upper(v.node.View().Neg()), t.Sat.Upper(v.node.View())
	return high-low <= maxLimit && max(low, -low) <= maxLimit && float64(low) < value && value < float64(high) && column != t.goal.variable()
}

func (p *program) estimate(s side) float64 {
	prior := (p.overall.total + 1) / (p.overall.count + 1)
	if v := int(s.variable()); v < len(p.weights) {
		prior += math.Abs(p.weights[v])
	}
	return (p.pseudo[s].total + prior) / (p.pseudo[s].count + 1)
}

// notePseudoCost follows the first solution after a decision.
func (t *theory) notePseudoCost() {
	b := t.pending
	if b.column == none || b.distance == 0 {
		return
	}
	gain := t.value(t.goal) - b.before
	if room := gain + t.gap(); t.status == simplex.Infeasible && !math.IsInf(room, 0) {
		gain = room
	}
	for _, a := range [...]*average{&t.pseudo[b.side], &t.overall} {
		a.total, a.count = a.total+max(gain, 0)/max(b.distance, 0.05), a.count+1
	}
	t.pending.column = none
}

// followPoint makes the next decision towards a point that is integral. It takes the literals that are true there,
// then those that are false, and then the integers. Each pass goes on from where it was.
func (t *theory) followPoint() dpllt.Lit {
	const passes = 3
	for n := len(t.variables); t.next < passes*n; t.next++ {
		pass, column := t.next/n, simplex.Var(t.next%n)
		v, value := &t.variables[column], math.Round(t.lp.Value(column))
		switch {
		case t.next == 2*n && t.hasOpenEdges():
			t.next = passes * n
		case v.decisive && t.Sat.IsFree(v.lit) && pass == 0 && value > 0:
			return v.lit
		case v.decisive && t.Sat.IsFree(v.lit) && pass > 0:
			return v.lit.Not()
		case v.node != 0 && pass == 2 && math.Abs(value) <= maxLimit && t.fix(v.node.View(), int64(value)):
			return dpllt.True
		}
	}
	return dpllt.False
}

// hasOpenEdges reports whether orders are left to choose, which the search does better before it has fixed any time.
func (t *theory) hasOpenEdges() bool {
	t.steps += uint64(len(t.rules))
	return slices.ContainsFunc(t.rules, func(r rule) bool {
		return r.kind == difference && r.ends[0] != 0 && r.ends[1] != 0 && r.side.variable() != t.goal.variable() && t.Sat.IsFree(r.guard)
	})
}

// fix decides one of the two bounds that a value needs, unless both hold or one cannot.
func (t *theory) fix(v dpllt.View, value int64) bool {
	low, high := -t.Sat.Upper(v.Neg()), t.Sat.Upper(v)
	switch {
	case value < low || value > high || low == high:
		return false
	case value < high:
		t.Sat.Decide(dpllt.Bound{View: v, Max: value})
	default:
		t.Sat.Decide(dpllt.Bound{View: v.Neg(), Max: -value})
	}
	return true
}
