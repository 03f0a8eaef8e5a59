// Package source keeps terms as their user built them. Package term rewrites them
// further than a small checker could follow, so a certificate starts from these.
package source

import (
	"slices"

	"github.com/idlsmt/idlsmt/internal/base/num"
	"github.com/idlsmt/idlsmt/internal/base/slab"
)

// Ref is a node n as 2n, or the negation of a formula as 2n+1.
type Ref uint32

// True is a formula of every Graph.
const True Ref = 0

// Op is the operator of a node.
type Op uint8

// The operators. A resource has its constants and presences as arguments, in the order of SMT-LIB.
const (
	Truth    Op = iota
	Number      // Index is into Numbers
	Variable    // Index is into Variables; a function has arguments
	And
	Xor
	Ite
	Le
	Eq
	Distinct
	Sum // of the first Index arguments, minus the others
	Mul
	Div
	NoOverlap
	Cumulative
	Stock
)

// Sort is that of a node. A member of an enumeration is an integer.
type Sort uint8

// The sorts.
const (
	Bool Sort = iota
	Int
	Real
)

// Node is one application.
type Node struct {
	Op           Op
	Sort         Sort
	Index        int32
	first, count int32
}

// Fraction is a constant, with a positive denominator.
type Fraction struct{ Numerator, Denominator num.Int }

// Symbol is a variable or a function.
type Symbol struct {
	Name  string
	Epoch int // tells apart the declarations of one name
	Size  int // of its enumeration, or zero
}

// Graph only grows. The zero value is not ready.
type Graph struct {
	Numbers   []Fraction
	Variables []Symbol

	nodes  []Node
	args   []Ref
	recent [1 << 12]Ref // by hash. Sharing all equal nodes would cost more than it saves.
}

// NewGraph returns a Graph that has only True.
func NewGraph() *Graph { return &Graph{nodes: make([]Node, 1)} }

// Len returns the number of nodes.
func (g *Graph) Len() int { return len(g.nodes) }

// Node returns the node of r and its arguments, which the caller must not change.
func (g *Graph) Node(r Ref) (Node, []Ref) {
	n := g.nodes[r>>1]
	return n, g.args[n.first:][:n.count]
}

func (g *Graph) slot(hash uint64) *Ref {
	return &g.recent[hash*0x9e3779b97f4a7c15>>32%uint64(len(g.recent))]
}

// Add returns a node with the Op, Sort and Index of n.
func (g *Graph) Add(n Node, args ...Ref) Ref {
	hash := uint64(n.Op)<<32 | uint64(n.Index)
	for _, arg := range args {
		hash = hash*0x100000001b3 + uint64(arg)
	}
	slot := g.slot(hash)
	if old, oldArgs := g.Node(*slot); old.Op != n.Op || old.Sort != n.Sort || old.Index != n.Index || !slices.Equal(oldArgs, args) {
		n.first, n.count = int32(len(g.args)), int32(len(args))
		g.nodes, g.args = slab.Push(g.nodes, n), append(slab.Room(g.args, len(args)), args...)
		*slot = Ref(len(g.nodes)-1) << 1
	}
	return *slot
}

// Constant returns a node for a number.
func (g *Graph) Constant(of Sort, value Fraction) Ref {
	small, _ := value.Numerator.Small()
	slot := g.slot(^uint64(small))
	if old, _ := g.Node(*slot); old.Op != Number || old.Sort != of || g.Numbers[old.Index] != value {
		g.nodes, g.Numbers = slab.Push(g.nodes, Node{Op: Number, Sort: of, Index: int32(len(g.Numbers))}), append(g.Numbers, value)
		*slot = Ref(len(g.nodes)-1) << 1
	}
	return *slot
}
