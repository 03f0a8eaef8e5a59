package lp

import (
	"math"

	"github.com/idlsmt/idlsmt/dpllt"
	"github.com/idlsmt/idlsmt/internal/base/num"
	"github.com/idlsmt/idlsmt/internal/base/simplex"
	"github.com/idlsmt/idlsmt/internal/plan/technique"
	"github.com/idlsmt/idlsmt/theory/idl"
)

// In a plan without a graph, the simplex method checks the active edges at each decision, as in Dutertre and
// de Moura's solver. It may miss a conflict, since the theory of sums checks the final assignment in integers.

func (t *theory) standIn() {
	t.Potential = t.rounded
	t.Sat.AddTheory(pointPhases{theory: t})
}

// rounded returns the value of a node at the nearest integer point.
func (t *theory) rounded(n idl.Node) (value num.Int) {
	if t.program == nil || int(n) >= len(t.ofNode) {
		return value
	}
	at := func(column simplex.Var) num.Int {
		return num.Of(int64(math.Round(max(-maxLimit, min(t.lp.Value(column), maxLimit)))))
	}
	for _, v := range [...]dpllt.View{n.View(), n.View().Neg()} {
		if d := &t.definitions[v]; d.expanded && !d.wide {
			value = num.Of(d.constant)
			for _, m := range d.form {
				value = value.Add(at(m.column).Mul(num.Of(m.coefficient)))
			}
			return value.Mul(num.Of(1 - 2*int64(v&1)))
		}
	}
	if t.ofNode[n] != none {
		value = at(t.ofNode[n])
	}
	return value
}

// denyGuards rules out the edges that contradict the bound on a side.
func (t *theory) denyGuards(s side) {
	for _, index := range t.guarded[s.neg()] {
		r := &t.rules[index]
		if limit := r.limit(r.max); limit+t.upper[s].max < 0 && t.Sat.IsFree(r.guard) {
			pair := t.pair(s, bound{max: limit, given: r.max, rule: index})
			t.imply(r.guard.Not(), pair, pair.end-1)
		}
	}
	t.steps += uint64(len(t.guarded[s.neg()]))
}

// pointPhases prefers the decisions that the point already satisfies.
type pointPhases struct {
	dpllt.Inert
	theory *theory
}

func (p pointPhases) Phase(l dpllt.Lit) dpllt.Lit {
	if !p.theory.allows(l) && p.theory.allows(l.Not()) {
		return l.Not()
	}
	return l
}

func (t *theory) allows(l dpllt.Lit) bool {
	if t.program == nil || int(l) >= len(t.onLit) {
		return true
	}
	for _, index := range t.onLit[l] {
		if r := &t.rules[index]; t.value(r.side) > float64(r.limit(r.max))+integral {
			return false
		}
	}
	return true
}

// hasStalled stays true while the program lasts, since each further attempt could take as long.
func (t *theory) hasStalled() bool { return t.alone && t.status == simplex.Stalled }

// GaveUp asks for a plan with a graph, if the problem is too large or too badly scaled for the simplex method.
func (t *theory) GaveUp() error {
	if t.alone && t.program != nil && (t.status == simplex.TooLarge || t.hasStalled()) {
		return technique.UnfitError(technique.Simplex)
	}
	return nil
}
