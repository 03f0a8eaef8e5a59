package cluster

import (
	"cmp"
	"slices"

	"github.com/idlsmt/idlsmt/internal/cluster/handover"
)

// node is a part. It is closed by a result, or has two children that differ in one formula, or is open.
// So the leaves cover the problem, whichever results have been lost or made twice.
type node struct {
	cube     handover.Cube
	name     string
	result   *result
	children []*node // that where the formula holds, and the other

	stage
	order    int    // open parts are started by this
	batch    *batch // while it runs
	failures int    // workers that have left no result
}

type tree struct {
	root  *node
	named int // the cubes so far
}

func newTree(parts int) *tree {
	return &tree{root: &node{name: nameOf(nil), stage: stage{Quota: parts}}}
}

func (n *node) formula() string { return n.children[0].cube[len(n.cube)].Formula }

// reach returns the node of a cube, which it makes if need be. It returns nil
// if the cube is within a closed part, or if that part has been split otherwise.
func (t *tree) reach(cube handover.Cube, s stage) *node {
	n := t.root
	for _, c := range cube {
		if n.result != nil || n.children != nil && n.formula() != c.Formula {
			return nil
		}
		if n.children == nil {
			for _, holds := range [...]bool{true, false} {
				child := append(slices.Clip(n.cube), handover.Case{Formula: c.Formula, Holds: holds})
				n.children = append(n.children, &node{cube: child, name: nameOf(child), stage: s, order: t.named})
			}
		}
		n = n.children[side(c)]
	}
	t.named++
	n.stage, n.order = s, t.named
	return n
}

func side(c handover.Case) int {
	if c.Holds {
		return 0
	}
	return 1
}

// add takes a result into account.
func (t *tree) add(r *result) {
	n := t.reach(r.Cube, r.stage)
	if n == nil || n.result != nil {
		return
	}
	n.batch = nil
	if r.End != divided {
		n.result, n.children = r, nil
	}
	for _, rest := range r.Cubes {
		t.reach(slices.Concat(r.Cube, rest), r.next(len(r.Cubes)))
	}
}

// leaves returns them in the order in which they should start.
func (t *tree) leaves() (leaves []*node) {
	for todo := []*node{t.root}; len(todo) > 0; {
		n := todo[len(todo)-1]
		todo = append(todo[:len(todo)-1], n.children...)
		if n.children == nil {
			leaves = append(leaves, n)
		}
	}
	slices.SortFunc(leaves, func(a, b *node) int { return cmp.Compare(a.order, b.order) })
	return leaves
}
