package idl

import (
	"github.com/idlsmt/idlsmt/dpllt"
	"github.com/idlsmt/idlsmt/internal/base/slab"
)

// openLists holds the arcs of the edges whose guard is undecided: the trailed
// closing lists of the paper's section 5.1. Each list starts with its closed
// arcs, so closing is a swap and reopening moves a boundary.
type openLists struct {
	lists  []openList // by view
	place  []int32    // by arc: its index in its list
	closed []edgeID   // in order of closing
	pool   slab.Pool[Arc]
}

type openList struct {
	arcs   []Arc
	closed int32
}

func (o *openLists) resize(views int) {
	o.lists = slab.Room(o.lists, views-len(o.lists))[:views]
}

func (o *openLists) of(v dpllt.View) []Arc {
	list := &o.lists[v]
	return list.arcs[list.closed:]
}

func (o *openLists) add(id edgeID, e Edge) {
	o.place = slab.Extend(o.place, int(id.backward())+1, 0)
	for side := id.forward(); side <= id.backward(); side++ {
		from, arc := e.Arc(side)
		o.place[side] = int32(len(o.lists[from].arcs))
		o.pool.Append(&o.lists[from].arcs, arc)
	}
}

// remove deletes an edge that is open.
func (o *openLists) remove(id edgeID, e Edge) {
	for side := id.forward(); side <= id.backward(); side++ {
		from, _ := e.Arc(side)
		list := &o.lists[from]
		o.swap(list, side, int32(len(list.arcs)-1))
		list.arcs = list.arcs[:len(list.arcs)-1]
	}
}

func (o *openLists) close(id edgeID, e Edge) {
	out, in := &o.lists[e.From.View().Neg()], &o.lists[e.To.View()]
	o.swap(out, id.forward(), out.closed)
	o.swap(in, id.backward(), in.closed)
	out.closed++
	in.closed++
	o.closed = append(o.closed, id)
}

// reopen undoes the latest close.
func (o *openLists) reopen(e Edge) {
	o.lists[e.From.View().Neg()].closed--
	o.lists[e.To.View()].closed--
	o.closed = o.closed[:len(o.closed)-1]
}

func (o *openLists) swap(list *openList, id ArcID, to int32) {
	arcs, from := list.arcs, o.place[id]
	arcs[from], arcs[to] = arcs[to], arcs[from]
	o.place[arcs[from].ID], o.place[id] = from, to
}
