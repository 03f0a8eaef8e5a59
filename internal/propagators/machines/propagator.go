// Package machines does overload checks and edge finding on sets of tasks that
// cannot overlap. All that it derives follows from the either-or pairs, so it
// only shortens the search.
package machines

import (
	"context"

	"github.com/idlsmt/idlsmt/dpllt"
	"github.com/idlsmt/idlsmt/internal/encode"
	"github.com/idlsmt/idlsmt/internal/propagators"
	"github.com/idlsmt/idlsmt/internal/term"
)

type propagator struct {
	*propagators.Host
	edgeFinder
	tasks [][]task // by machine
}

type task struct {
	start            dpllt.View
	offset, duration int64
}

// Kind describes the propagator.
var Kind = propagators.Kind{New: newPropagator}

func newPropagator(h *propagators.Host) propagators.Propagator {
	if h.Plan.Machines == nil {
		return nil
	}
	return &propagator{Host: h}
}

// Load attaches the theory after the first batch, and so behind those that move the bounds.
func (p *propagator) Load(context.Context, *encode.Batch) error {
	if p.tasks != nil {
		return nil
	}
	for _, m := range p.Plan.Machines {
		tasks := make([]task, len(m.Tasks))
		for i, t := range m.Tasks {
			tasks[i] = task{p.Encoder.Node(t.Variable).View(), t.Offset, t.Duration}
		}
		p.tasks = append(p.tasks, tasks)
	}
	p.attach(p.Sat, p.tasks)
	if p.Plan.Search.Trace {
		p.explained = make([]uint64, p.Sat.NumInts())
	}
	if p.Proof != nil {
		p.certify()
	}
	p.AuditWith(p.refutes)
	return nil
}

func (p *propagator) Premises(need func(term.Why)) {
	for machine, tasks := range p.tasks {
		for i, whys := range p.Plan.Machines[machine].Why {
			for j, why := range whys {
				if p.explained[tasks[i].start/2]&p.explained[tasks[j].start/2]&machineBit(machine) != 0 {
					need(why)
				}
			}
		}
	}
}

func (p *propagator) Count(c propagators.Counts) {
	c["edge-finding-bounds"] += p.tightened
	c["edge-finding-steps"] += p.steps
	c["overloads"] += p.overloads
}

// Work counts eight steps of edge finding as one propagation, which is what they take.
func (p *propagator) Work() uint64 { return p.steps / 8 }
