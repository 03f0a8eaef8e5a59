// Package localsearch looks for a model by moving one integer at a time, with
// weights on the clauses to climb out of local minima. It suits tightly packed
// problems over short ranges, and can never show that there is no model.
package localsearch

import (
	"math"
	"slices"

	"github.com/idlsmt/idlsmt/internal/base/slab"
	"github.com/idlsmt/idlsmt/internal/term"
)

// maxSpan bounds the range of a variable, since a step weighs every value in it.
const maxSpan = 256

// At most one fact in so many may be left to another search.
const factsPerRest = 4

// maxMagnitude lets the search work in 32 bits.
const maxMagnitude = 1 << 28

// Problem is a set of clauses over differences of bounded integers. Variable 0 is the origin.
type Problem struct {
	Store *term.Store
	// Rest is the facts that are no such clauses. A model of the others may not fit them.
	Rest []term.Fact

	ids       []term.ID
	index     []int32 // by ID: the number of the variable
	low, high []int32
	literals  []literal
	starts    []int32 // by clause, and one more: where its literals start
}

// literal is x - y ≤ k, = k or ≠ k.
type literal struct {
	x, y, k  int32
	relation term.Relation
}

func (p *Problem) clause(c int32) []literal { return p.literals[p.starts[c]:p.starts[c+1]] }

// Recognise returns nil unless most facts are clauses of Booleans and of atoms whose variables have a short range.
func Recognise(store *term.Store, origin term.ID, facts []term.Fact) *Problem {
	all := newProblem(store, origin)
	taken := all.takeClauses(facts)
	if len(all.Rest)*factsPerRest > len(facts) || !all.findRanges() {
		return nil
	}
	isWide := func(l literal) bool { return max(all.high[l.x]-all.low[l.x], all.high[l.y]-all.low[l.y]) >= maxSpan }
	if !slices.ContainsFunc(all.literals, isWide) {
		return all
	}
	p := newProblem(store, origin)
	var short []term.Fact
	for c, f := range taken {
		if slices.ContainsFunc(all.clause(int32(c)), isWide) {
			all.Rest = append(all.Rest, f)
		} else {
			short = append(short, f)
		}
	}
	if len(all.Rest)*factsPerRest > len(facts) {
		return nil
	}
	p.takeClauses(short)
	for _, id := range p.ids {
		p.low, p.high = append(p.low, all.low[all.index[id]]), append(p.high, all.high[all.index[id]])
	}
	p.Rest = all.Rest
	return p
}

func newProblem(store *term.Store, origin term.ID) *Problem {
	return &Problem{Store: store, ids: []term.ID{origin}, index: make([]int32, store.Len()), starts: []int32{0}}
}

func (p *Problem) number(id term.ID) int32 {
	if p.index[id] == 0 && id != p.ids[0] {
		p.index[id], p.ids = int32(len(p.ids)), append(p.ids, id)
	}
	return p.index[id]
}

// takeClauses returns the facts that it has taken, and adds the others to Rest.
func (p *Problem) takeClauses(facts []term.Fact) (taken []term.Fact) {
	var atoms []term.Difference
	for _, f := range facts {
		var ok bool
		if atoms, ok = p.disjuncts(atoms[:0], f.Formula, 0); !ok {
			p.Rest = append(p.Rest, f)
			continue
		}
		for _, d := range atoms {
			p.literals = slab.Push(p.literals, literal{p.number(d.X), p.number(d.Y), int32(d.K), d.Relation})
		}
		p.starts, taken = slab.Push(p.starts, int32(len(p.literals))), slab.Push(taken, f)
	}
	return taken
}

// disjuncts appends the atoms of a clause, in which a Boolean is an integer that is 0 or 1.
func (p *Problem) disjuncts(atoms []term.Difference, r term.Ref, depth int) (_ []term.Difference, ok bool) {
	const maxDepth = 1000
	switch kind := p.Store.Kind(r.ID()); {
	case kind == term.BoolVar:
		return append(atoms, term.Difference{X: r.ID(), Y: p.ids[0], K: int64(1 - r&1), Relation: term.Equal}), true
	case kind == term.And && r.Negated() && depth < maxDepth && (depth == 0 || !p.Store.Shared(r.ID())):
		for _, arg := range p.Store.Args(r.ID()) {
			if atoms, ok = p.disjuncts(atoms, arg.Not(), depth+1); !ok {
				break
			}
		}
		return atoms, ok
	}
	d, ok := p.Store.Literal(r)
	return append(atoms, d), ok && max(d.K, -d.K) <= maxMagnitude && !p.Store.Kind(d.X).IsDefined() && !p.Store.Kind(d.Y).IsDefined()
}

const unbounded = math.MaxInt32 / 2

// findRanges propagates bounds for a few rounds. It need not reach a fixpoint, and fails if a range is empty.
func (p *Problem) findRanges() bool {
	const rounds = 32
	p.low, p.high = slab.Extend(p.low, len(p.ids), -unbounded), slab.Extend(p.high, len(p.ids), unbounded)
	p.low[0], p.high[0] = 0, 0
	var units []literal
	for c := range int32(len(p.starts) - 1) {
		switch lits := p.clause(c); {
		case len(lits) > 1:
			p.takeList(lits)
		case lits[0].relation == term.AtMost:
			units = append(units, lits[0])
		case lits[0].relation == term.Equal:
			units = append(units, lits[0], literal{x: lits[0].y, y: lits[0].x, k: -lits[0].k})
		}
	}
	for round, changed := 0, true; changed && round < rounds; round++ {
		changed = false
		for _, l := range units {
			if high := p.high[l.y] + l.k; max(p.high[l.y], -p.high[l.y]) <= maxMagnitude && high < p.high[l.x] {
				p.high[l.x], changed = high, true
			}
			if low := p.low[l.x] - l.k; max(p.low[l.x], -p.low[l.x]) <= maxMagnitude && low > p.low[l.y] {
				p.low[l.y], changed = low, true
			}
		}
	}
	for v, id := range p.ids {
		if p.Store.Kind(id) == term.BoolVar {
			p.low[v], p.high[v] = 0, 1
		} else if p.high[v] < p.low[v] {
			return false
		}
	}
	return true
}

// takeList bounds the variable of a clause such as x = 1 ∨ x = 3 ∨ x = 4.
func (p *Problem) takeList(lits []literal) {
	v, low, high := max(lits[0].x, lits[0].y), int32(unbounded), int32(-unbounded)
	for _, l := range lits {
		if l.relation != term.Equal || min(l.x, l.y) != 0 || max(l.x, l.y) != v {
			return
		}
		if l.x == 0 {
			l.k = -l.k
		}
		low, high = min(low, l.k), max(high, l.k)
	}
	p.low[v], p.high[v] = max(p.low[v], low), min(p.high[v], high)
}
