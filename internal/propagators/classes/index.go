package classes

import (
	"github.com/idlsmt/idlsmt/internal/base/slab"
	"github.com/idlsmt/idlsmt/theory/idl"
)

// index has the edges, over the nodes of a forest.
type index struct {
	forest
	edges    []idl.Edge
	guarded  [][]int32 // by literal
	incident [][]end   // by node

	// Edges that say the same are of one kind. That differs only in its last bit from the kind that makes an equality with it.
	kinds  []int32   // by edge
	twins  [][]int32 // by kind
	kindOf map[idl.Edge]int32
}

// end is an edge seen from one of its nodes.
type end struct {
	other idl.Node
	edge  int32
}

// equality returns the same for an edge and its opposite, and which of the two it is.
func equality(e idl.Edge) (key idl.Edge, side int32) {
	if e.From > e.To {
		return idl.Edge{From: e.To, To: e.From, Weight: -e.Weight}, 1
	}
	return idl.Edge{From: e.From, To: e.To, Weight: e.Weight}, 0
}

func (x *index) add(e idl.Edge) {
	key, side := equality(e)
	kind, known := x.kindOf[key]
	if !known {
		kind = int32(len(x.twins))
		x.kindOf[key], x.twins = kind, append(x.twins, nil, nil)
	}
	i := int32(len(x.edges))
	x.edges, x.kinds = slab.Push(x.edges, e), slab.Push(x.kinds, kind+side)
	x.twins[kind+side] = append(x.twins[kind+side], i)
	x.guarded[e.Guard] = append(x.guarded[e.Guard], i)
	x.incident[e.From] = append(x.incident[e.From], end{e.To, i})
	x.incident[e.To] = append(x.incident[e.To], end{e.From, i})
	x.classOf(e.From).degree++
	x.classOf(e.To).degree++
}

// truncate keeps the first so many edges.
func (x *index) truncate(edges int) {
	for last := len(x.edges) - 1; last >= edges; last-- {
		e, kind := x.edges[last], x.kinds[last]
		x.edges, x.kinds = x.edges[:last], x.kinds[:last]
		dropLast(&x.guarded[e.Guard])
		dropLast(&x.twins[kind])
		for _, n := range [...]idl.Node{e.From, e.To} {
			dropLast(&x.incident[n])
			x.classOf(n).degree--
		}
		if len(x.twins[kind])+len(x.twins[kind^1]) == 0 {
			key, _ := equality(e)
			delete(x.kindOf, key)
			x.twins = x.twins[:kind&^1]
		}
	}
}

func dropLast[T any](list *[]T) { *list = (*list)[:len(*list)-1] }
