package classes

import (
	"github.com/idlsmt/idlsmt/dpllt"
	"github.com/idlsmt/idlsmt/theory/idl"
)

// forest is union-find that can be undone, with Nieuwenhuis and Oliveras's proof forest for its explanations.
type forest struct {
	nodes  []node
	links  []link // by node
	merges []merge
	stamp  uint64
}

type node struct {
	root, next idl.Node // the members of a class form a ring
	offset     int64    // from the root
	degree     int      // of a root: about how many edges its class has
}

// link is an equality with the parent in the proof forest, which a top lacks.
type link struct {
	parent   idl.Node
	up, down dpllt.Lit // the guards of the edges to the parent and from it
	stamp    uint64
}

const noParent = -1

// merge has the ends of a link, and the old root of the first.
type merge struct{ from, to, root idl.Node }

func (f *forest) cover(nodes int) {
	for n := idl.Node(len(f.nodes)); int(n) < nodes; n++ {
		f.nodes, f.links = append(f.nodes, node{root: n, next: n}), append(f.links, link{parent: noParent})
	}
}

func (f *forest) classOf(n idl.Node) *node { return &f.nodes[f.nodes[n].root] }

func (f *forest) members(root idl.Node) func(yield func(idl.Node) bool) {
	return func(yield func(idl.Node) bool) {
		for n := root; yield(n) && f.nodes[n].next != root; {
			n = f.nodes[n].next
		}
	}
}

// merge takes an edge that holds with equality, and moves the class of its From.
func (f *forest) merge(e *idl.Edge, opposite dpllt.Lit) {
	small, large := f.nodes[e.From].root, f.nodes[e.To].root
	f.merges = append(f.merges, merge{e.From, e.To, small})
	f.relabel(small, large, e.Weight+f.nodes[e.To].offset-f.nodes[e.From].offset)
	f.nodes[small].next, f.nodes[large].next = f.nodes[large].next, f.nodes[small].next
	f.nodes[large].degree += f.nodes[small].degree
	// The links above e.From turn round, so that it is the top of its tree.
	for n, next := e.From, (link{parent: e.To, up: e.Guard, down: opposite}); n != noParent; {
		old := f.links[n]
		f.links[n] = next
		n, next = old.parent, link{parent: n, up: old.down, down: old.up}
	}
}

// split undoes the last merge.
func (f *forest) split() {
	m := f.merges[len(f.merges)-1]
	f.merges = f.merges[:len(f.merges)-1]
	small, large := m.root, f.nodes[m.root].root
	f.nodes[large].degree -= f.nodes[small].degree
	f.nodes[small].next, f.nodes[large].next = f.nodes[large].next, f.nodes[small].next
	f.relabel(small, small, -f.nodes[small].offset)
	if f.links[m.from].parent == m.to {
		f.links[m.from].parent = noParent
	} else {
		f.links[m.to].parent = noParent
	}
}

func (f *forest) relabel(ring, root idl.Node, shift int64) {
	for n := range f.members(ring) {
		f.nodes[n].root = root
		f.nodes[n].offset += shift
	}
}

// explainPath adds the guards of the edges that lead from one member of a class to another.
func (f *forest) explainPath(from, to idl.Node, r *dpllt.Reason) {
	f.stamp++
	for n := from; n != noParent; n = f.links[n].parent {
		f.links[n].stamp = f.stamp
	}
	for ; f.links[to].stamp != f.stamp; to = f.links[to].parent {
		r.Add(f.links[to].down)
	}
	for ; from != to; from = f.links[from].parent {
		r.Add(f.links[from].up)
	}
}
