package lp

import (
	"cmp"
	"math"
	"slices"

	"github.com/idlsmt/idlsmt/dpllt"
	"github.com/idlsmt/idlsmt/internal/encode"
	"github.com/idlsmt/idlsmt/theory/idl"
)

// separator adds rows that the point violates. Each is about literals of which at most one can hold. A clique
// cut says just that. An implied bound lowers a column's bound at the root by what the one that holds implies. A lifted
// count does that to a row, for one literal that excludes many of the row's own.
type separator struct {
	excluded  map[dpllt.Lit][]dpllt.Lit
	exclusion map[[2]dpllt.Lit]*derived // the clause, by both orders of the literals
	nodeOf    map[dpllt.Lit]idl.Node    // of a value literal
	siblings  map[idl.Node][]dpllt.Lit
	rounds    int
}

const (
	// Later rounds gain little, and each leaves the kernel denser.
	maxRounds = 30
	// A cut has to remove so much of a unit literal, or of a column's range.
	minViolation = 0.02
)

// noteExclusion takes a clause of which the root leaves two literals.
func (t *theory) noteExclusion(d *derived) {
	var open []dpllt.Lit
	for i := 0; i < len(d.lits) && len(open) <= 2 && d.bounds == nil; i++ {
		if !t.Sat.IsTrue(d.lits[i].Not()) {
			open = append(open, d.lits[i].Not())
		}
	}
	if len(open) != 2 || open[0].Var() == open[1].Var() || t.exclusion[[2]dpllt.Lit(open)] != nil {
		return
	}
	if t.exclusion == nil {
		t.excluded, t.exclusion = map[dpllt.Lit][]dpllt.Lit{}, map[[2]dpllt.Lit]*derived{}
	}
	for i, l := range open {
		t.excluded[l], t.exclusion[[2]dpllt.Lit{l, open[1-i]}] = append(t.excluded[l], open[1-i]), d
	}
	t.steps += 8 * stepsPerWork
}

func (s *separator) noteValue(v encode.Value) {
	if s.nodeOf == nil {
		s.nodeOf, s.siblings = map[dpllt.Lit]idl.Node{}, map[idl.Node][]dpllt.Lit{}
	}
	s.nodeOf[v.Lit], s.siblings[v.Node] = v.Node, append(s.siblings[v.Node], v.Lit)
}

func (t *theory) excludes(a, b dpllt.Lit) bool {
	t.steps += stepsPerWork
	return a == b.Not() || t.exclusion[[2]dpllt.Lit{a, b}] != nil || a != b && t.nodeOf[a] != 0 && t.nodeOf[a] == t.nodeOf[b]
}

func (t *theory) valueOfLit(l dpllt.Lit) float64 {
	if t.ofBool[l.Var()] == none {
		return 0
	}
	return float64(l&1) + t.value(sideOf(t.ofBool[l.Var()], l&1 == 1))
}

// separate reports whether it has added a cut. The search is at its root.
func (t *theory) separate() bool {
	if t.rounds >= maxRounds {
		return false
	}
	t.rounds++
	before, covered := t.cuts, map[dpllt.Lit]bool{}
	for s, end := side(0), side(len(t.upper)); s < end && !t.shouldStop(); s++ {
		switch v := t.variables[s.variable()]; {
		case v.node != 0:
			t.separateBound(s)
		case !v.isColumn():
			t.separateLifting(s)
		case !covered[v.lit^dpllt.Lit(s&1)]:
			for _, l := range t.separateClique(v.lit ^ dpllt.Lit(s&1)) {
				covered[l] = true
			}
		}
	}
	t.steps += uint64(len(t.upper))
	if t.cuts == before && !t.shouldStop() {
		t.rounds = maxRounds
	}
	return t.cuts > before
}

// candidate is a literal that would lower a bound by some weight.
type candidate struct {
	lit    dpllt.Lit
	weight int64
	rule   int32
	gain   float64 // at the point
}

// choose keeps candidates that exclude each other, those with most gain first, and returns their total.
func (t *theory) choose(candidates []candidate) (chosen []candidate, gain float64) {
	const most = 500 // since each is compared with all before it
	slices.SortStableFunc(candidates, func(a, b candidate) int { return cmp.Or(cmp.Compare(b.gain, a.gain), cmp.Compare(b.weight, a.weight)) })
	for _, c := range candidates {
		if len(chosen) < most && !slices.ContainsFunc(chosen, func(other candidate) bool { return !t.excludes(c.lit, other.lit) }) {
			chosen, gain = append(chosen, c), gain+c.gain
		}
	}
	return chosen, gain
}

// separateClique returns the literals of the cut that it has grown from one, if any.
func (t *theory) separateClique(seed dpllt.Lit) []dpllt.Lit {
	value := t.valueOfLit(seed)
	if value < integral || value > 1-integral && t.nodeOf[seed] == 0 {
		return nil
	}
	var candidates []candidate
	for _, l := range slices.Concat(t.excluded[seed], t.siblings[t.nodeOf[seed]]) {
		if l != seed && t.Sat.IsFree(l) {
			candidates = append(candidates, candidate{l, 1, none, t.valueOfLit(l)})
		}
	}
	chosen, gain := t.choose(candidates)
	if value+gain < 1+minViolation {
		return nil
	}
	d := new(derived)
	t.addCut(d, none, append(chosen, candidate{lit: seed, weight: 1}), 1)
	return d.lits
}

func (t *theory) separateBound(s side) {
	root := t.upper[s]
	if root.rule == none || t.rules[root.rule].kind != native || s == t.goal {
		return
	}
	var candidates []candidate
	for _, index := range t.guarded[s] {
		r := &t.rules[index]
		if weight := root.max - r.limit(r.max); weight > 0 && t.isDecisive(r.guard) && t.Sat.IsFree(r.guard) {
			candidates = append(candidates, candidate{r.guard, weight, index, float64(weight) * t.valueOfLit(r.guard)})
		}
	}
	t.steps += uint64(len(t.guarded[s]))
	chosen, gain := t.choose(candidates)
	if len(chosen) == 0 || t.value(s)+gain-float64(root.max) < minViolation*math.Sqrt(float64(chosen[0].weight)) {
		return
	}
	d := &derived{bounds: []bound{root}}
	for _, c := range chosen {
		d.cases = append(d.cases, c.rule)
	}
	t.addCut(d, s, chosen, root.max)
}

// separateLifting looks for a literal that excludes so many of a count's that the rest cannot reach its bound.
func (t *theory) separateLifting(s side) {
	root, f := t.upper[s], t.variables[s.variable()].form
	if root.rule == none || s == t.goal || t.rules[root.rule].kind != native || t.rules[root.rule].scale != 1 {
		return
	}
	var reach int64 // of the count, if every literal that adds to it holds
	var rivals []dpllt.Lit
	losses, adding := map[dpllt.Lit]int64{}, make([]dpllt.Lit, len(f))
	for i, m := range f {
		v, coefficient := &t.variables[m.column], s.sign()*m.coefficient
		if v.node != 0 {
			return
		}
		adding[i], reach = v.lit, reach+max(coefficient, 0)
		if coefficient < 0 {
			adding[i] = v.lit.Not()
		}
		for _, l := range t.excluded[adding[i]] {
			if losses[l] == 0 {
				rivals = append(rivals, l)
			}
			losses[l] += max(coefficient, -coefficient)
		}
		t.steps += stepsPerWork * uint64(1+len(t.excluded[adding[i]]))
	}
	var best candidate
	for _, l := range rivals {
		weight := root.max - reach + losses[l]
		if gain := float64(weight) * t.valueOfLit(l); gain > best.gain {
			best = candidate{l, weight, none, gain}
		}
	}
	if best.weight <= 0 || t.value(s)+best.gain-float64(root.max) < minViolation*float64(best.weight) {
		return
	}
	d := &derived{bounds: []bound{root}}
	for _, l := range adding {
		t.noteClause(d, l, best.lit)
	}
	t.addCut(d, s, []candidate{best}, root.max)
}

// addCut says that a side, unless that is none, and the weights of some literals add up to at most a limit.
func (t *theory) addCut(d *derived, s side, chosen []candidate, limit int64) {
	var e expression
	if s != none {
		e.add(expression{form: t.variables[s.variable()].form}, s.sign())
	}
	for i, c := range chosen {
		d.lits = append(d.lits, c.lit)
		e.add(t.indicator(c.lit), c.weight)
		for _, other := range chosen[:i] {
			t.noteClause(d, c.lit, other.lit)
		}
	}
	slices.Sort(d.given)
	d.given = slices.Compact(d.given)
	if im, ok := t.imageOf(e); ok && im.limit(limit) < t.upper[im.side].max {
		t.cuts++
		t.addRule(rule{kind: cut, image: im, guard: dpllt.True, max: limit, derived: d})
		t.auditCut(&t.rules[len(t.rules)-1])
	}
}

// noteClause adds to a cut the clause by which two literals exclude each other, if they need one.
func (t *theory) noteClause(d *derived, a, b dpllt.Lit) {
	own := t.exclusion[[2]dpllt.Lit{a, b}]
	if own == nil {
		return
	}
	d.exclusions = append(d.exclusions, own)
	for _, l := range own.lits {
		if l != a.Not() && l != b.Not() && l != dpllt.False {
			d.given = append(d.given, l.Not())
		}
	}
}
