package idl

import (
	"github.com/idlsmt/idlsmt/dpllt"
	"github.com/idlsmt/idlsmt/internal/base/pqueue"
	"github.com/idlsmt/idlsmt/internal/base/slab"
)

// paths is the state of one run of Dijkstra's algorithm over reduced costs. A
// run stays among views of one sign, so it labels nodes.
type paths struct {
	labels  []label // by node
	run     uint32
	queue   pqueue.Queue[dpllt.View]
	settled []dpllt.View
}

type label struct {
	distance int64
	run      uint32 // the label is valid in this run only
	via      ArcID
}

func (p *paths) start(views int) {
	if len(p.labels) < views/2 {
		p.labels = slab.Extend(p.labels, views/2, label{})
	}
	p.run++
	if p.run == 0 {
		clear(p.labels)
		p.run = 1
	}
	p.queue.Clear()
	p.settled = p.settled[:0]
}

// distance returns the label of v, or Infinity.
func (p *paths) distance(v dpllt.View) int64 {
	if l := &p.labels[v>>1]; l.run == p.run {
		return l.distance
	}
	return dpllt.Infinity
}

// offer labels v if distance is an improvement.
func (p *paths) offer(v dpllt.View, distance int64, via ArcID) {
	if l := &p.labels[v>>1]; l.run != p.run || distance < l.distance {
		*l = label{distance, p.run, via}
		p.queue.Push(distance, v)
	}
}

// next settles the nearest view.
func (p *paths) next() (v dpllt.View, distance int64, ok bool) {
	for p.queue.Len() > 0 {
		distance, v = p.queue.Pop()
		if p.labels[v>>1].distance == distance {
			p.settled = append(p.settled, v)
			return v, distance, true
		}
	}
	return 0, 0, false
}

// explore labels every view at a reduced distance below radius from source.
func (n *network) explore(p *paths, source dpllt.View, radius int64) {
	p.start(len(n.value))
	p.offer(source, 0, 0)
	for v, distance, ok := p.next(); ok; v, distance, ok = p.next() {
		n.stats.Relaxed += uint64(len(n.active[v])) + 1
		base := distance + n.value[v]
		for _, arc := range n.active[v] {
			if d := base + arc.Weight - n.value[arc.To]; d < radius {
				p.offer(arc.To, d, arc.ID)
			}
		}
	}
}

// addPath adds to r the guards on the path that p found from start to end.
func (n *network) addPath(r *dpllt.Reason, p *paths, start, end dpllt.View) {
	for end != start {
		via := p.labels[end>>1].via
		n.justify(via.edge(), r)
		end = n.source(via)
	}
}
