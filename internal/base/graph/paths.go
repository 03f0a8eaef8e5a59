package graph

import (
	"context"
	"slices"

	"github.com/idlsmt/idlsmt/internal/base/num"
)

// Paths is the longest paths from some sources, over edges of the caller's own type.
type Paths[N comparable, E any] struct {
	// Cycle is one of positive length, in which case there are no paths.
	Cycle []E

	edges []E
	ends  func(E) (tail, head N, length num.Int)
	nodes map[N]*branch
}

// branch is a node in the tree of the paths. Those are linked in preorder.
type branch struct {
	out            []int32 // places in edges
	length         num.Int
	via            int32 // the last edge of its path
	depth          int32 // zero while it is not in the tree
	previous, next *branch
	reached        bool
	queued         bool
}

func (p *Paths[N, E]) node(id N) *branch {
	if p.nodes[id] == nil {
		p.nodes[id] = new(branch)
	}
	return p.nodes[id]
}

// Longest is Bellman-Ford with Tarjan's subtree disassembly, which meets a cycle as
// soon as it closes. Without sources, every node is one. If ctx ends, it reaches nothing.
func Longest[N comparable, E any](ctx context.Context, edges []E, ends func(E) (tail, head N, length num.Int), sources ...N) *Paths[N, E] {
	p, everywhere := &Paths[N, E]{edges: edges, ends: ends, nodes: map[N]*branch{}}, len(sources) == 0
	heads := make([]*branch, len(edges))
	for i, e := range edges {
		from, to, _ := ends(e)
		tail := p.node(from)
		heads[i], tail.out = p.node(to), append(tail.out, int32(i))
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
		attach(p.node(id), root)
	}
	for scans := 0; len(queue) > 0; scans++ {
		if scans%1024 == 0 && ctx.Err() != nil {
			return &Paths[N, E]{}
		}
		tail := queue[0]
		queue, tail.queued = queue[1:], false
		if tail.depth == 0 {
			continue
		}
		for _, i := range tail.out {
			from, to, gap := ends(edges[i])
			head, length := heads[i], tail.length.Add(gap)
			if head.reached && length.Cmp(head.length) <= 0 {
				continue
			}
			if detach(head, tail) {
				p.Cycle = append(p.Path(to, from), edges[i])
				return p
			}
			head.length, head.via = length, i
			attach(head, tail)
		}
	}
	return p
}

// detach takes a node and all below it out of the tree, and reports whether another was among them.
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

// Length returns that of the path to a node, if there is one.
func (p *Paths[N, E]) Length(id N) (num.Int, bool) {
	if n := p.nodes[id]; n != nil && n.reached && p.Cycle == nil {
		return n.length, true
	}
	return num.Int{}, false
}

// Path returns the edges down the tree, from one node to another.
func (p *Paths[N, E]) Path(from, to N) (path []E) {
	for to != from {
		via := p.edges[p.nodes[to].via]
		to, _, _ = p.ends(via)
		path = append(path, via)
	}
	slices.Reverse(path)
	return path
}
