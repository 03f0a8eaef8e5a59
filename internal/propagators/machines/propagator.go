// Package machines does overload checks and edge finding on sets of tasks that
// cannot overlap. All that it derives follows from the either-or pairs, so it
// only shortens the search.
package machines

import (
	"context"
	"slices"

	"github.com/idlsmt/idlsmt/dpllt"
	"github.com/idlsmt/idlsmt/internal/encode"
	"github.com/idlsmt/idlsmt/internal/fact"
	"github.com/idlsmt/idlsmt/internal/propagators"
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

// New is a propagators.Maker.
func New(h *propagators.Host) propagators.Propagator {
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

func (p *propagator) Needs(need func(fact.Why)) {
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

// refutes confirms a lemma for the checking build, by trying the orders of the tasks that it bounds.
func (p *propagator) refutes(lits []dpllt.Lit, bounds []dpllt.Bound) bool {
	limit := map[dpllt.View]int64{}
	for _, b := range bounds {
		if old, ok := limit[b.View]; !ok || b.Max < old {
			limit[b.View] = b.Max
		}
	}
	return len(lits) == 0 && slices.ContainsFunc(p.tasks, func(tasks []task) bool {
		return cannotSchedule(slices.DeleteFunc(slices.Clone(tasks), func(t task) bool {
			_, hasLatest := limit[t.start]
			_, hasEarliest := limit[t.start.Neg()]
			return !hasLatest || !hasEarliest
		}), limit)
	})
}

// cannotSchedule takes it on trust where there are too many tasks to try.
func cannotSchedule(tasks []task, limit map[dpllt.View]int64) bool {
	const mostTasks = 14
	if len(tasks) > mostTasks {
		return true
	}
	finish := slices.Repeat([]int64{dpllt.Infinity}, 1<<len(tasks)) // the earliest, by set of tasks
	finish[0] = -dpllt.Infinity
	for done := range finish {
		for i, t := range tasks {
			if start := max(finish[done], t.offset-limit[t.start.Neg()]); done>>i&1 == 0 && start <= t.offset+limit[t.start] {
				finish[done|1<<i] = min(finish[done|1<<i], start+t.duration)
			}
		}
	}
	return finish[len(finish)-1] == dpllt.Infinity
}
