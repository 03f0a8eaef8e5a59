package recognise

import (
	"context"
	"math"
	"slices"

	"github.com/idlsmt/idlsmt/internal/base/graph"
	"github.com/idlsmt/idlsmt/internal/base/num"
	"github.com/idlsmt/idlsmt/internal/base/slab"
	"github.com/idlsmt/idlsmt/internal/term"
)

// MaxSpan bounds the range of a variable, since a step of local search weighs every value in it.
const MaxSpan = 256

// At most one fact in so many may be left to another search.
const factsPerRest = 4

// maxMagnitude lets the search work in 32 bits.
const maxMagnitude = 1 << 28

// Clauses is a set of those over differences of bounded integers. Variable 0 is the origin.
type Clauses struct {
	Store *term.Store
	// Rest is the facts that are no such clauses. A model of the others may not fit them.
	Rest []term.Fact

	IDs       []term.ID // by variable
	Low, High []int32   // likewise
	Literals  []Literal
	Starts    []int32 // by clause, and one more: where its literals start
	index     []int32 // by ID: the number of the variable
}

// Literal is X - Y ≤ K, = K or ≠ K.
type Literal struct {
	X, Y, K  int32
	Relation term.Relation
}

// Clause returns the literals of one.
func (p *Clauses) Clause(c int32) []Literal { return p.Literals[p.Starts[c]:p.Starts[c+1]] }

// FindClauses returns nil unless most facts are clauses of Booleans and of atoms whose variables have a short range.
func FindClauses(ctx context.Context, store *term.Store, origin term.ID, facts []term.Fact) *Clauses {
	all := newClauses(store, origin)
	taken := all.takeClauses(facts)
	if len(all.Rest)*factsPerRest > len(facts) || !all.findRanges(ctx) {
		return nil
	}
	isWide := func(l Literal) bool { return max(all.High[l.X]-all.Low[l.X], all.High[l.Y]-all.Low[l.Y]) >= MaxSpan }
	if !slices.ContainsFunc(all.Literals, isWide) {
		return all
	}
	p := newClauses(store, origin)
	var short []term.Fact
	for c, f := range taken {
		if slices.ContainsFunc(all.Clause(int32(c)), isWide) {
			all.Rest = append(all.Rest, f)
		} else {
			short = append(short, f)
		}
	}
	if len(all.Rest)*factsPerRest > len(facts) {
		return nil
	}
	p.takeClauses(short)
	for _, id := range p.IDs {
		p.Low, p.High = append(p.Low, all.Low[all.index[id]]), append(p.High, all.High[all.index[id]])
	}
	p.Rest = all.Rest
	return p
}

func newClauses(store *term.Store, origin term.ID) *Clauses {
	return &Clauses{Store: store, IDs: []term.ID{origin}, index: make([]int32, store.Len()), Starts: []int32{0}}
}

func (p *Clauses) number(id term.ID) int32 {
	if p.index[id] == 0 && id != p.IDs[0] {
		p.index[id], p.IDs = int32(len(p.IDs)), append(p.IDs, id)
	}
	return p.index[id]
}

// takeClauses returns the facts that it has taken, and adds the others to Rest.
func (p *Clauses) takeClauses(facts []term.Fact) (taken []term.Fact) {
	var atoms []term.Difference
	for _, f := range facts {
		var ok bool
		atoms, ok = p.disjuncts(atoms[:0], f.Formula, 0)
		if !ok {
			p.Rest = append(p.Rest, f)
			continue
		}
		for _, d := range atoms {
			p.Literals = slab.Push(p.Literals, Literal{p.number(d.X), p.number(d.Y), int32(d.K), d.Relation})
		}
		p.Starts, taken = slab.Push(p.Starts, int32(len(p.Literals))), slab.Push(taken, f)
	}
	return taken
}

// disjuncts appends the atoms of a clause, in which a Boolean is an integer that is 0 or 1.
func (p *Clauses) disjuncts(atoms []term.Difference, r term.Ref, depth int) (_ []term.Difference, ok bool) {
	const maxDepth = 1000
	switch kind := p.Store.Kind(r.ID()); {
	case kind == term.BoolVar:
		return append(atoms, term.Difference{X: r.ID(), Y: p.IDs[0], K: int64(1 - r&1), Relation: term.Equal}), true
	case kind == term.And && r.Negated() && depth < maxDepth && (depth == 0 || !p.Store.Shared(r.ID())):
		for _, arg := range p.Store.Args(r.ID()) {
			atoms, ok = p.disjuncts(atoms, arg.Not(), depth+1)
			if !ok {
				break
			}
		}
		return atoms, ok
	}
	d, ok := p.Store.Literal(r)
	return append(atoms, d), ok && max(d.K, -d.K) <= maxMagnitude && !p.Store.Kind(d.X).IsDefined() && !p.Store.Kind(d.Y).IsDefined()
}

const noRange = math.MaxInt32 / 2

// findRanges follows the unit clauses from the origin, in both directions. It fails if a range is empty.
func (p *Clauses) findRanges(ctx context.Context) bool {
	var bounds []Literal
	for c := range int32(len(p.Starts) - 1) {
		bounds = append(bounds, boundsOf(p.Clause(c))...)
	}
	below := graph.Longest(ctx, bounds, func(l Literal) (int32, int32, num.Int) { return l.X, l.Y, num.Of(-int64(l.K)) }, 0)
	above := graph.Longest(ctx, bounds, func(l Literal) (int32, int32, num.Int) { return l.Y, l.X, num.Of(-int64(l.K)) }, 0)
	p.Low, p.High = slab.Extend(p.Low, len(p.IDs), -noRange), slab.Extend(p.High, len(p.IDs), noRange)
	for v, id := range p.IDs {
		low, hasLow := below.Length(int32(v))
		high, hasHigh := above.Length(int32(v))
		if p.Store.Kind(id) == term.BoolVar {
			p.Low[v], p.High[v] = 0, 1
		} else if hasLow && hasHigh && max(low.Abs().Float(), high.Abs().Float()) <= maxMagnitude {
			p.Low[v], p.High[v] = int32(low.Float()), -int32(high.Float())
		}
	}
	return below.Cycle == nil && above.Cycle == nil && ctx.Err() == nil
}

// boundsOf returns the inequalities that follow from a unit clause, or from one such as x = 1 ∨ x = 3 ∨ x = 4.
func boundsOf(clause []Literal) []Literal {
	first := clause[0]
	if len(clause) == 1 && first.Relation == term.AtMost {
		return clause
	}
	low, high := first.K, first.K
	for _, l := range clause {
		if l.Relation != term.Equal || l.X != first.X || l.Y != first.Y {
			return nil
		}
		low, high = min(low, l.K), max(high, l.K)
	}
	return []Literal{{X: first.X, Y: first.Y, K: high}, {X: first.Y, Y: first.X, K: -low}}
}
