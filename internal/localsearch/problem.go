// Package localsearch looks for a model by moving one integer at a time, with
// weights on the clauses to climb out of local minima. It suits tightly packed
// problems over short ranges, and can never show that there is no model.
package localsearch

import (
	"math"

	"github.com/idlsmt/idlsmt/internal/base/slab"
	"github.com/idlsmt/idlsmt/internal/fact"
	"github.com/idlsmt/idlsmt/internal/term"
)

// maxSpan bounds the range of a variable, since a step weighs every value in it.
const maxSpan = 256

// A variable with a longer range gets the part of it near the origin, which is a guess.
const variablesPerGuess = 16

// maxMagnitude lets the search work in 32 bits.
const maxMagnitude = 1 << 28

// Problem is a set of clauses over differences of bounded integers. Variable 0 is the origin.
type Problem struct {
	store     *term.Store
	ids       []term.ID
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

// Recognise returns nil unless the facts are clauses of atoms and Booleans, which give nearly every variable a short range.
func Recognise(store *term.Store, origin term.ID, facts []fact.Fact) *Problem {
	p := &Problem{store: store, ids: []term.ID{origin}, starts: make([]int32, 1, len(facts)+1)}
	index := make([]int32, store.Len())
	number := func(id term.ID) int32 {
		if index[id] == 0 && id != origin {
			index[id], p.ids = int32(len(p.ids)), append(p.ids, id)
		}
		return index[id]
	}
	var stack []term.Ref
	for _, f := range facts {
		for stack = append(stack, f.Formula); len(stack) > 0; {
			r := stack[len(stack)-1]
			stack = stack[:len(stack)-1]
			if r.Negated() && store.Kind(r.ID()) == term.And && (r == f.Formula || !store.Shared(r.ID())) {
				for _, arg := range store.Args(r.ID()) {
					stack = append(stack, arg.Not())
				}
				continue
			}
			d, ok := store.Literal(r)
			if store.Kind(r.ID()) == term.BoolVar {
				d, ok = term.Difference{X: r.ID(), Y: origin, K: int64(1 - r&1), Relation: term.Equal}, true
			}
			if !ok || max(d.K, -d.K) > maxMagnitude {
				return nil
			}
			p.literals = slab.Push(p.literals, literal{number(d.X), number(d.Y), int32(d.K), d.Relation})
		}
		p.starts = append(p.starts, int32(len(p.literals)))
	}
	if !p.findRanges() {
		return nil
	}
	return p
}

const unbounded = math.MaxInt32 / 2

// findRanges propagates bounds for a few rounds. It need not reach a fixpoint.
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
	guessed := 0
	for v, id := range p.ids {
		switch {
		case p.store.Kind(id) == term.BoolVar:
			p.low[v], p.high[v] = 0, 1
		case p.high[v] < p.low[v]:
			return false
		case p.high[v]-p.low[v] >= maxSpan:
			guessed++
			p.low[v] = max(p.low[v], min(-maxSpan/4, p.high[v]-maxSpan+1))
			p.high[v] = p.low[v] + maxSpan - 1
		}
	}
	return guessed*variablesPerGuess <= len(p.ids)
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
