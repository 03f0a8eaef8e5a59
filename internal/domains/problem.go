// Package domains solves problems whose integers have few values and are tied
// to each other only by disequalities, with one Boolean per value.
package domains

import (
	"math"
	"slices"

	"github.com/idlsmt/idlsmt/internal/slab"
	"github.com/idlsmt/idlsmt/internal/term"
)

// Limits on the span of one domain, and on all values or disequalities together.
const (
	maxSpan   = 1 << 10
	maxValues = 1 << 20
)

// Problem is the part of a formula that this package takes over. Values are
// relative to the origin.
type Problem struct {
	// Rest is the facts that still need encoding.
	Rest []term.Ref

	origin    term.ID
	index     map[term.ID]int32
	variables []variable
	edges     int
	shifted   bool // some disequality has an offset
}

type variable struct {
	id        term.ID
	low, high int64
	listed    []int64 // if not nil, the only values allowed, in order
	others    []neighbour
}

// neighbour says that another variable differs from this one plus offset.
type neighbour struct {
	variable int32
	offset   int32
}

func (v *variable) allows(value int64) bool {
	if v.listed != nil {
		_, listed := slices.BinarySearch(v.listed, value)
		return listed && v.low <= value && value <= v.high
	}
	return v.low <= value && value <= v.high
}

// Recognize returns nil unless all the atoms are on one variable or are
// disequalities among the facts, and those tie a good part of the variables together.
func Recognize(store *term.Store, origin term.ID, facts []term.Ref, atoms []term.ID) *Problem {
	binary := 0
	for _, id := range atoms {
		if x, y, _ := store.Atom(id); x != origin && y != origin {
			if binary++; store.Kind(id) != term.Eq {
				return nil
			}
		}
	}
	if binary == 0 || binary > maxValues {
		return nil
	}
	p := &Problem{origin: origin, index: map[term.ID]int32{}}
	var pool slab.Pool[neighbour]
	for _, r := range facts {
		switch d, isAtom := store.Literal(r); {
		case !isAtom:
			if !p.takeList(store, r) {
				p.Rest = append(p.Rest, r)
			}
		case d.X == origin || d.Y == origin:
			if !p.takeBound(d) {
				p.Rest = append(p.Rest, r)
			}
		case d.Relation != term.Distinct || max(d.K, -d.K) > math.MaxInt32:
			return nil
		default:
			x, y := p.lookUp(d.X), p.lookUp(d.Y)
			pool.Append(&p.variables[x].others, neighbour{y, int32(-d.K)})
			pool.Append(&p.variables[y].others, neighbour{x, int32(d.K)})
			p.edges, p.shifted = p.edges+1, p.shifted || d.K != 0
		}
	}
	if p.edges < binary || 2*p.edges < len(p.variables) || !p.isSmall() {
		return nil
	}
	return p
}

func (p *Problem) lookUp(id term.ID) int32 {
	i, ok := p.index[id]
	if !ok {
		i = int32(len(p.variables))
		p.index[id], p.variables = i, append(p.variables, variable{id: id, low: math.MinInt64 / 4, high: math.MaxInt64 / 4})
	}
	return i
}

// unary returns the variable of an atom on the origin, and the constant that it is compared with.
func (p *Problem) unary(d term.Difference) (id term.ID, value int64) {
	if d.Y == p.origin {
		return d.X, d.K
	}
	return d.Y, -d.K
}

func (p *Problem) takeBound(d term.Difference) bool {
	id, value := p.unary(d)
	i := p.lookUp(id)
	v := &p.variables[i]
	if d.Relation == term.Equal || d.Relation == term.AtMost && id == d.X {
		v.high = min(v.high, value)
	}
	if d.Relation == term.Equal || d.Relation == term.AtMost && id == d.Y {
		v.low = max(v.low, value)
	}
	return d.Relation != term.Distinct
}

// takeList takes a fact such as x = 1 ∨ x = 3 ∨ x = 4.
func (p *Problem) takeList(store *term.Store, r term.Ref) bool {
	if !r.Negated() || store.Kind(r.ID()) != term.And {
		return false
	}
	args := store.Args(r.ID())
	var owner term.ID
	values := make([]int64, 0, len(args))
	for i, arg := range args {
		d, isAtom := store.Literal(arg.Not())
		id, value := p.unary(d)
		if !isAtom || d.Relation != term.Equal || d.X != p.origin && d.Y != p.origin || i > 0 && id != owner {
			return false
		}
		owner, values = id, append(values, value)
	}
	i := p.lookUp(owner)
	v := &p.variables[i]
	if v.listed != nil {
		return false
	}
	slices.Sort(values)
	v.listed, v.low, v.high = values, max(v.low, values[0]), min(v.high, values[len(values)-1])
	return true
}

func (p *Problem) isSmall() bool {
	var total int64
	for _, v := range p.variables {
		if v.high < v.low || v.high-v.low >= maxSpan {
			return false
		}
		total += v.high - v.low + 1
	}
	return total <= maxValues
}
