package shop

import (
	"slices"

	"github.com/idlsmt/idlsmt/internal/base/pqueue"
)

// dispatcher builds an order forwards in time. A machine that is free takes,
// of the tasks that wait for it, the one with the longest path to a deadline (the longest tail).
type dispatcher struct {
	*Problem
	order   []int32
	starts  []int64 // by node
	missing []int   // by node: its predecessors that are not in order yet
	free    []int64 // by machine: from when
	queues  []pqueue.Queue[int32]
	events  pqueue.Queue[event]
}

// event is the arrival of a node, or else the turn of a machine. A machine has one pending while tasks wait for it.
type event struct{ node, machine int32 }

// dispatch returns an order of all nodes. Tails are measured to the given deadlines, which are negated as in network.base.
func (p *Problem) dispatch(deadlines []int64) []int32 {
	n, backwards := len(p.ids), p.sides[1]
	backwards.base = deadlines
	urgency := view{&backwards, slices.Repeat([]int32{none}, n), make([]int64, n), make([]int64, n)}
	urgency.sweep(p.sorted(), p.durations, n-1, -1, -1)
	d := dispatcher{
		Problem: p, starts: slices.Clone(p.sides[0].base), missing: make([]int, n),
		free: slices.Repeat([]int64{never}, len(p.machines)), queues: make([]pqueue.Queue[int32], len(p.machines)),
	}
	for v := range int32(n) {
		d.missing[v] = len(p.sides[0].arcsOf(v))
		if d.missing[v] == 0 {
			d.announce(v)
		}
	}
	for d.events.Len() > 0 {
		switch _, e := d.events.Pop(); {
		case e.node == none:
			d.serve(e.machine)
		case e.machine == none:
			d.place(e.node)
		default:
			d.queues[e.machine].Push(-urgency.distance[e.node], e.node)
			if d.queues[e.machine].Len() == 1 {
				d.giveTurn(e.machine, max(d.free[e.machine], d.starts[e.node]))
			}
		}
	}
	return d.order
}

func (d *dispatcher) announce(v int32) { d.events.Push(2*d.starts[v], event{v, d.machineOf[v]}) }

// giveTurn lets the arrivals of the same time go first.
func (d *dispatcher) giveTurn(machine int32, time int64) {
	d.events.Push(2*time+1, event{none, machine})
}

func (d *dispatcher) serve(machine int32) {
	_, v := d.queues[machine].Pop()
	d.starts[v] = max(d.starts[v], d.free[machine])
	d.free[machine] = d.starts[v] + d.durations[v]
	if d.queues[machine].Len() > 0 {
		d.giveTurn(machine, d.free[machine])
	}
	d.place(v)
}

func (d *dispatcher) place(v int32) {
	d.order = append(d.order, v)
	for _, a := range d.sides[1].arcsOf(v) {
		d.starts[a.from] = max(d.starts[a.from], d.starts[v]+a.gap+d.durations[v]-d.durations[a.from])
		d.missing[a.from]--
		if d.missing[a.from] == 0 {
			d.announce(a.from)
		}
	}
}
