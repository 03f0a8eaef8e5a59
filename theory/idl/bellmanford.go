package idl

import (
	"github.com/idlsmt/idlsmt/dpllt"
	"github.com/idlsmt/idlsmt/internal/base/slab"
)

// tree is the shortest-path tree of a Bellman-Ford run, as a list in preorder.
// When a node improves, its subtree is cut off unscanned (Tarjan's subtree
// disassembly), which makes chains linear and finds a cycle as it closes.
type tree struct {
	nodes   []treeNode // by node plus one; the first is the imaginary source
	run     uint32
	touched []Node
	queue   []Node
	cycle   []edgeID
}

type treeNode struct {
	value          int64
	run            uint32
	via            ArcID
	previous, next int32
	depth          int32 // zero when cut off
	queued         bool
}

func (t *tree) start(views int) {
	t.nodes = slab.Extend(t.nodes, views/2+1, treeNode{})
	t.run++
	if t.run == 0 {
		clear(t.nodes)
		t.run = 1
	}
	t.nodes[0] = treeNode{}
	t.touched, t.queue, t.cycle = t.touched[:0], t.queue[:0], t.cycle[:0]
}

// seed schedules a scan of the negative view v, whose potential is value.
func (t *tree) seed(v dpllt.View, value int64) {
	if t.nodes[NodeOf(v)+1].run != t.run {
		t.graft(NodeOf(v), 0, value, 0)
	}
}

// graft makes n, which is not in the tree, the first child of the entry parent.
func (t *tree) graft(n Node, parent int32, value int64, via ArcID) {
	self, p := &t.nodes[n+1], &t.nodes[parent]
	if self.run != t.run {
		self.run, self.queued = t.run, false
		t.touched = append(t.touched, n)
	}
	self.value, self.via, self.depth = value, via, p.depth+1
	self.previous, self.next = parent, p.next
	t.nodes[p.next].previous, p.next = int32(n+1), int32(n+1)
	if !self.queued {
		self.queued = true
		t.queue = append(t.queue, n)
	}
}

// cut removes the subtree of n, and reports whether it held other.
func (t *tree) cut(n, other Node) bool {
	self := &t.nodes[n+1]
	if self.run != t.run || self.depth == 0 {
		return false
	}
	next := self.next
	for ; t.nodes[next].depth > self.depth; next = t.nodes[next].next {
		if next == int32(other+1) {
			return true
		}
		t.nodes[next].depth = 0
	}
	t.nodes[self.previous].next, t.nodes[next].previous = next, self.previous
	return false
}

type outcome uint8

const (
	consistent outcome = iota
	cyclic
	abandoned
)

// bellmanFord makes the potential valid, given a seed at the tail of each edge
// that violates it. Otherwise it changes nothing, and leaves any negative cycle
// in tree.cycle.
func (n *network) bellmanFord(interrupted func() bool) outcome {
	t := &n.tree
	for head := 0; head < len(t.queue); head++ {
		if head >= len(t.nodes) {
			if interrupted() {
				return abandoned
			}
			t.queue, head = t.queue[:copy(t.queue, t.queue[head:])], 0
		}
		node := t.queue[head]
		t.nodes[node+1].queued = false
		if t.nodes[node+1].depth > 0 && !n.scan(node) {
			return cyclic
		}
	}
	for _, node := range t.touched {
		n.setValue(node.View().Neg(), t.nodes[node+1].value)
	}
	return consistent
}

func (n *network) scan(node Node) bool {
	t := &n.tree
	arcs, value := n.active[node.View().Neg()], t.nodes[node+1].value
	n.stats.Relaxed += uint64(len(arcs))
	for _, arc := range arcs {
		target, old := NodeOf(arc.To), n.value[arc.To]
		if t.nodes[target+1].run == t.run {
			old = t.nodes[target+1].value
		}
		if value+arc.Weight >= old {
			continue
		}
		if t.cut(target, node) {
			t.cycle = append(t.cycle, arc.ID.edge())
			for ; node != target; node = NodeOf(n.source(t.nodes[node+1].via)) {
				t.cycle = append(t.cycle, t.nodes[node+1].via.edge())
			}
			return false
		}
		t.graft(target, int32(node+1), value+arc.Weight, arc.ID)
	}
	return true
}

// linkAll activates many edges at once, where IncSat could take quadratic
// time. Unless they are consistent, it leaves the network as it was.
func (n *network) linkAll(batch []edgeID, interrupted func() bool) outcome {
	n.tree.start(len(n.value))
	n.makeRoom(batch)
	for _, id := range batch {
		n.link(id)
		if e := n.edges[id]; n.slack(e) < 0 {
			n.stats.Repairs++
			n.tree.seed(e.From.View().Neg(), n.value[e.From.View().Neg()])
		}
	}
	result := n.bellmanFord(interrupted)
	if result != consistent {
		for i := len(batch) - 1; i >= 0; i-- {
			n.unlink(batch[i])
		}
	} else if n.drifted {
		n.renormalise()
	}
	return result
}
