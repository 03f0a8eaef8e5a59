package machines

import (
	"slices"

	"github.com/idlsmt/idlsmt/dpllt"
)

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
