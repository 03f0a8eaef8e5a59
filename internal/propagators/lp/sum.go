package lp

import (
	"cmp"
	"math"

	"github.com/idlsmt/idlsmt/dpllt"
	"github.com/idlsmt/idlsmt/internal/base/num"
	"github.com/idlsmt/idlsmt/internal/base/simplex"
	"github.com/idlsmt/idlsmt/internal/base/slab"
)

// sums has those that explanations may need. Nothing in this file trusts floating point.
type sums struct {
	addends []addend
	notes   []note // a hint is an index here

	multipliers  []simplex.Entry
	coefficients []int64 // by column; zero between uses
	touched      []simplex.Var
	droppable    []droppable
}

// addend is a side with a positive factor, and its bound at the time.
type addend struct {
	side   side
	factor int64
	bound
}

// sum is some addends whose sides add up to zero, whatever the columns are. So their bounds have to add up to at least that.
type sum struct {
	first, end int32
	slack      int64 // what they add up to, or if that is far below zero, less far
}

// note says that a sum has bounded the opposite side of one of its addends.
type note struct {
	sum
	index int32
}

// pair returns the sum of the bound on a side and one on its opposite.
func (t *theory) pair(s side, opposite bound) sum {
	t.addends = append(t.addends, addend{s, 1, t.upper[s]}, addend{s.neg(), 1, opposite})
	return sum{int32(len(t.addends) - 2), int32(len(t.addends)), t.upper[s].max + opposite.max}
}

// concludeFrom propagates the sum that some multipliers suggest.
func (t *theory) concludeFrom(multipliers []simplex.Entry) bool {
	// No coefficient of the sum can exceed this, however the multipliers are rounded.
	const largest = 1 << 50
	t.multipliers = multipliers
	total := 1.0
	for _, m := range multipliers {
		total += (1 + math.Abs(m.Coefficient)) * t.variables[m.Var].norm
	}
	scale := math.Floor(largest / total)
	if !t.perturbed {
		// A column without bounds has to cancel exactly.
		scale = cmp.Or(commonDenominator(multipliers, scale), scale)
	}
	first, notes := len(t.addends), len(t.notes)
	ok := true
	if scale >= 1 { // which NaN is not
		s, finite := t.addUp(multipliers, scale)
		ok = !finite || t.conclude(s)
	}
	if len(t.notes) == notes && ok {
		t.addends = t.addends[:first]
	}
	return ok
}

// commonDenominator returns a number up to most whose multiples of the multipliers are all close to integers, or zero.
func commonDenominator(multipliers []simplex.Entry, most float64) float64 {
	const tolerance, longest = 1e-6, 1e7
	denominator := 1.0
	for _, m := range multipliers {
		// These are the denominators of the convergents of a continued fraction.
		x, before, last := math.Abs(m.Coefficient)*denominator, 0.0, 1.0
		for rest := x; math.Abs(x*last-math.Round(x*last)) > tolerance && last < longest; {
			rest = 1 / (rest - math.Floor(rest))
			before, last = last, before+math.Floor(rest)*last
		}
		denominator *= last
		if denominator > min(most, longest) {
			return 0
		}
	}
	return denominator
}

// addUp rounds the scaled multipliers, and cancels what the rows leave of each column by that column's bound. It fails if one is missing.
func (t *theory) addUp(multipliers []simplex.Entry, scale float64) (s sum, finite bool) {
	t.coefficients = slab.Extend(t.coefficients, len(t.variables), 0)
	s.first, t.touched = int32(len(t.addends)), t.touched[:0]
	for _, m := range multipliers {
		factor := int64(math.Round(m.Coefficient * scale))
		own := sideOf(m.Var, factor < 0)
		if factor == 0 || t.upper[own].rule == none {
			continue
		}
		t.addends = append(t.addends, addend{own, factor * own.sign(), t.upper[own]})
		for _, term := range t.variables[m.Var].form {
			if t.coefficients[term.column] == 0 {
				t.touched = append(t.touched, term.column)
			}
			t.coefficients[term.column] += factor * term.coefficient
		}
		t.steps += uint64(len(t.variables[m.Var].form))
	}
	finite = true
	for _, column := range t.touched {
		if c := t.coefficients[column]; c != 0 {
			own := sideOf(column, c > 0)
			t.addends, t.coefficients[column] = append(t.addends, addend{own, max(c, -c), t.upper[own]}), 0
			finite = finite && t.upper[own].rule != none
		}
	}
	s.end = int32(len(t.addends))
	var slack num.Int
	for i := s.first; i < s.end && finite; i++ {
		slack = slack.Add(num.Of(t.addends[i].factor).Mul(num.Of(t.addends[i].max)))
	}
	t.steps += 4 * uint64(len(t.touched))
	if slack.Abs().Cmp(num.Of(dpllt.Infinity)) > 0 {
		s.slack = -dpllt.Infinity
		return s, finite && slack.Sign() < 0
	}
	s.slack, _ = slack.Small()
	return s, finite
}

// conclude reports a conflict, or else keeps each column within the slack of its bound.
func (t *theory) conclude(s sum) bool {
	if s.slack < 0 {
		t.explain(note{s, none}, -1-s.slack, t.Sat.Conflict())
		return false
	}
	for i := s.first; i < s.end; i++ {
		a := &t.addends[i]
		v := &t.variables[a.side.variable()]
		if !v.isColumn() || a.side.variable() == t.goal.variable() && t.goal != none {
			continue
		}
		if v.node == 0 {
			if a.factor > s.slack && v.decisive && t.Sat.IsFree(v.lit) && t.rules[a.rule].kind == natural {
				t.imply(v.lit^dpllt.Lit(a.side&1), s, i)
			}
			continue
		}
		// Small steps would go on for ever, with the simplex method run for each.
		const leastShare = 8
		b := dpllt.Bound{View: v.node.View() ^ dpllt.View(a.side.neg()&1), Max: s.slack/a.factor - a.max}
		gain, width := t.Sat.Upper(b.View)-b.Max, t.Sat.Upper(b.View)+a.max
		if gain > 0 && gain >= width/leastShare && b.Max <= maxLimit && !t.alone && !t.Sat.Tighten(b, t.id, t.noteOf(s, i)) {
			return false
		}
	}
	return true
}

func (t *theory) imply(l dpllt.Lit, s sum, index int32) {
	hint := t.noteOf(s, index)
	t.auditAtRoot(l, hint)
	t.Sat.Imply(l, t.id, hint)
}

func (t *theory) noteOf(s sum, index int32) (hint uint32) {
	t.implied++
	t.notes = append(t.notes, note{s, index})
	return uint32(len(t.notes) - 1)
}
