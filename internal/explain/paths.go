package explain

import (
	"context"
	"slices"

	"github.com/idlsmt/idlsmt/internal/base/num"
	"github.com/idlsmt/idlsmt/internal/term"
)

// forest is the longest paths from some sources.
type forest struct {
	edges   []edge
	reverse bool // the paths lead to the sources instead
	nodes   map[term.ID]*branch
	cycle   []edge // one of positive length, in which case the paths mean nothing
}

// branch is a node of a forest. Those in its trees are linked in preorder.
type branch struct {
	id             term.ID
	out            []int32 // places in edges
	length         num.Int
	via            int32 // the last edge of its path, or -1
	depth          int32 // zero while it is in no tree
	previous, next *branch
	reached        bool
	queued         bool
}

func (f *forest) node(id term.ID) *branch {
	if f.nodes[id] == nil {
		f.nodes[id] = &branch{id: id, via: -1}
	}
	return f.nodes[id]
}

func (f *forest) ends(i int32) (tail, head term.ID) {
	if f.reverse {
		return f.edges[i].to, f.edges[i].from
	}
	return f.edges[i].from, f.edges[i].to
}

// longestPaths is Bellman-Ford with Tarjan's subtree disassembly, which meets a cycle as
// soon as it closes. Without sources, every node is one. If ctx ends, it reaches nothing.
func longestPaths(ctx context.Context, edges []edge, reverse bool, sources ...term.ID) *forest {
	f, everywhere := &forest{edges: edges, reverse: reverse, nodes: map[term.ID]*branch{}}, len(sources) == 0
	heads := make([]*branch, len(edges))
	for i := range int32(len(edges)) {
		from, to := f.ends(i)
		tail := f.node(from)
		heads[i], tail.out = f.node(to), append(tail.out, i)
		if everywhere && len(tail.out) == 1 {
			sources = append(sources, from)
		}
	}
	root := &branch{}
	root.previous, root.next = root, root
	var queue []*branch
	attach := func(n, parent *branch) {
		n.depth, n.reached, n.previous, n.next = parent.depth+1, true, parent, parent.next
		parent.next.previous = n
		parent.next = n
		if !n.queued {
			n.queued, queue = true, append(queue, n)
		}
	}
	for _, id := range sources {
		attach(f.node(id), root)
	}
	for scans := 0; len(queue) > 0; scans++ {
		if scans%1024 == 0 && ctx.Err() != nil {
			return &forest{}
		}
		tail := queue[0]
		queue, tail.queued = queue[1:], false
		if tail.depth == 0 {
			continue
		}
		for _, i := range tail.out {
			head, length := heads[i], tail.length.Add(edges[i].gap)
			if head.reached && length.Cmp(head.length) <= 0 {
				continue
			}
			if detach(head, tail) {
				f.cycle = append(f.path(head.id, tail.id), edges[i])
				return f
			}
			head.length, head.via = length, i
			attach(head, tail)
		}
	}
	return f
}

// detach takes a node and all below it out of the trees, and reports whether another was among them.
func detach(n, other *branch) (found bool) {
	if n.depth == 0 {
		return false
	}
	after := n.next
	for ; after.depth > n.depth; after = after.next {
		found, after.depth = found || after == other, 0
	}
	n.previous.next, after.previous, n.depth = after, n.previous, 0
	return found || n == other
}

// lengthOf returns that of the path to a node, if there is one.
func (f *forest) lengthOf(id term.ID) (num.Int, bool) {
	if n := f.nodes[id]; n != nil && n.reached && f.cycle == nil {
		return n.length, true
	}
	return num.Int{}, false
}

// path returns the edges down a tree, from one node to another.
func (f *forest) path(from, to term.ID) (path []edge) {
	for to != from {
		via := f.nodes[to].via
		to, _ = f.ends(via)
		path = append(path, f.edges[via])
	}
	slices.Reverse(path)
	return path
}
