package benchmarks

import (
	"cmp"
	"math"
	"math/bits"
	"slices"
)

// weighted is a term of a sum: a positive weight that counts unless a literal is true.
type weighted struct {
	weight int64
	unless string
}

// sumEncoder turns bounds on weighted sums into clauses, through reduced ordered
// decision diagrams (the interval construction of Abío and others). A node costs
// one Boolean and two clauses, and unit propagation removes every term that no longer fits.
type sumEncoder struct {
	*script
	declared int // Booleans made so far
}

// maxNodesPerTerm is the mean width at which a diagram is given up. Only a
// bound above it allows that, and then the size could be exponential.
const maxNodesPerTerm = 1024

// assertAtMost says that the terms sum to no more than bound.
func (e *sumEncoder) assertAtMost(terms []weighted, bound int64) {
	// With the heavy terms first, the diagram reaches its leaves sooner.
	slices.SortStableFunc(terms, func(a, b weighted) int { return cmp.Compare(b.weight, a.weight) })
	d := newDiagram(terms, maxNodesPerTerm*len(terms))
	root := d.build(0, bound).node
	if d.overBudget() {
		d = newDiagram(binaryDigits(terms), math.MaxInt)
		root = d.build(0, bound).node
	}
	if root == exceeded {
		e.assert("false")
	}
	// Children come before their parents, so the root is last. It holds, and needs no Boolean.
	symbols := make([]string, len(d.nodes))
	for id, n := range d.nodes {
		var guard []string
		if nodeID(id) != root {
			symbols[id] = e.boolean(name("n", e.declared))
			e.declared++
			guard = []string{not(symbols[id])}
		}
		if n.without != fits {
			e.assert(or(append(guard, symbols[n.without])...))
		}
		clause := slices.Concat(guard, []string{n.unless})
		if n.with != exceeded {
			clause = append(clause, symbols[n.with])
		}
		e.assert(or(clause...))
	}
}

// binaryDigits splits the weights into powers of two, lowest first. That makes
// the width of the diagram linear in the number of terms, but propagates less.
func binaryDigits(terms []weighted) (digits []weighted) {
	for bit := range bits.Len(maxConstant) {
		for _, t := range terms {
			if t.weight>>bit&1 == 1 {
				digits = append(digits, weighted{1 << bit, t.unless})
			}
		}
	}
	return digits
}

// nodeID is an index into diagram.nodes, or one of the two leaves.
type nodeID int

const (
	fits     nodeID = -1
	exceeded nodeID = -2
)

// node branches on one term. The constraint is monotone, so without is never exceeded and with never fits.
type node struct {
	unless        string
	without, with nodeID
}

// interval is the range of bounds for which the remaining terms give the same node.
type interval struct {
	low, high int64
	node      nodeID
}

type diagram struct {
	terms  []weighted
	rest   []int64      // rest[i] is the total weight of terms[i:]
	known  [][]interval // for each level, in rising order
	nodes  []node
	budget int // intervals that may still be made
}

func newDiagram(terms []weighted, budget int) *diagram {
	d := &diagram{terms: terms, rest: make([]int64, len(terms)+1), known: make([][]interval, len(terms)), budget: budget}
	for i, t := range slices.Backward(terms) {
		d.rest[i] = d.rest[i+1] + t.weight
	}
	return d
}

func (d *diagram) overBudget() bool { return d.budget < 0 }

// build returns the node which says that terms[level:] sum to at most bound.
// The result means nothing once the diagram is over budget.
func (d *diagram) build(level int, bound int64) interval {
	const infinity = math.MaxInt64 / 2 // leaves room to add weights
	switch {
	case bound < 0 || d.overBudget():
		return interval{-infinity, -1, exceeded}
	case bound >= d.rest[level]:
		return interval{d.rest[level], infinity, fits}
	}
	at, _ := slices.BinarySearchFunc(d.known[level], bound, func(in interval, b int64) int { return cmp.Compare(in.high, b) })
	if at < len(d.known[level]) && d.known[level][at].low <= bound {
		return d.known[level][at]
	}
	term := d.terms[level]
	without, with := d.build(level+1, bound), d.build(level+1, bound-term.weight)
	result := interval{max(without.low, with.low+term.weight), min(without.high, with.high+term.weight), with.node}
	if without.node != with.node {
		result.node = nodeID(len(d.nodes))
		d.nodes = append(d.nodes, node{term.unless, without.node, with.node})
	}
	d.known[level] = slices.Insert(d.known[level], at, result)
	d.budget--
	return result
}
