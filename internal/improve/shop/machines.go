package shop

import (
	"cmp"
	"slices"

	"github.com/idlsmt/idlsmt/internal/prepare/recognise"
	"github.com/idlsmt/idlsmt/internal/term"
)

// declaredMachines returns nil if some resource is no machine.
func declaredMachines(s *recognise.Survey) [][]recognise.Task {
	machines := [][]recognise.Task{}
	for _, f := range s.Facts {
		if s.Store.Kind(f.Formula.ID()) != term.Resource {
			continue
		}
		r := s.Store.Tasks(f.Formula.ID())
		var tasks []recognise.Task
		for _, t := range r.Tasks {
			if duration, fixed := t.Duration(); fixed && t.Present == term.True {
				tasks = append(tasks, recognise.Task{Variable: t.Start.Plus, Offset: t.Start.K, Duration: duration})
			}
		}
		if !r.IsMachine() {
			return nil
		}
		machines = append(machines, tasks)
	}
	return machines
}

// addMachines gives each task one machine. It fails if many tasks need several, which tabu search cannot model.
func (p *Problem) addMachines(s *recognise.Survey, declared [][]recognise.Task, pairs []recognise.Pair, found []recognise.Machine) bool {
	for _, tasks := range declared {
		if !p.addMachine(tasks) {
			return false
		}
	}
	rivals := rivalsOf(s, pairs, found)
	if rivals != nil { // the largest clique of a machine has to come first
		found = slices.Clone(found)
		slices.SortStableFunc(found, func(a, b recognise.Machine) int { return cmp.Compare(len(b.Tasks), len(a.Tasks)) })
	}
	add := func(m recognise.Machine) bool {
		if p.shareAMachine(m.Tasks) {
			return true
		}
		defer p.complete(len(p.machines), rivals)
		return p.addMachine(m.Tasks)
	}
	for _, m := range found {
		if !add(m) {
			return false
		}
	}
	small := slices.DeleteFunc(slices.Clone(pairs), func(pair recognise.Pair) bool { return p.has(pair.X) && p.has(pair.Y) })
	for _, m := range recognise.FindCliques(s, small, 2) {
		add(m)
	}
	return true
}

// addMachine skips the tasks that are on another machine already, and fails if that is over half of them.
func (p *Problem) addMachine(tasks []recognise.Task) bool {
	machine := int32(len(p.machines))
	p.machines = append(p.machines, nil)
	for _, t := range tasks {
		p.addTask(machine, t)
	}
	return 2*len(p.machines[machine]) >= len(tasks)
}

func (p *Problem) addTask(machine int32, t recognise.Task) {
	if !p.has(t.Variable) && max(t.Offset, -t.Offset, t.Duration) < maxGap {
		v := p.node(t.Variable)
		p.offsets[v], p.durations[v], p.machineOf[v] = t.Offset, t.Duration, machine
		p.machines[machine], p.tasks = append(p.machines[machine], v), p.tasks+1
	}
}

func (p *Problem) shareAMachine(tasks []recognise.Task) bool {
	return !slices.ContainsFunc(tasks, func(t recognise.Task) bool {
		return !p.has(t.Variable) || p.machineOf[p.nodes[t.Variable]] != p.machineOf[p.nodes[tasks[0].Variable]]
	})
}

// rivalsOf lists the either-or pairs of each variable, with that variable as X. It returns nil if the cliques cover every pair.
func rivalsOf(s *recognise.Survey, pairs []recognise.Pair, cliques []recognise.Machine) map[term.ID][]recognise.Pair {
	left := len(pairs)
	for _, m := range cliques {
		left -= len(m.Tasks) * (len(m.Tasks) - 1) / 2
	}
	if left <= 0 {
		return nil
	}
	rivals := map[term.ID][]recognise.Pair{}
	for _, pair := range pairs {
		if pair.X != s.Origin && pair.Y != s.Origin {
			rivals[pair.X] = append(rivals[pair.X], pair)
			rivals[pair.Y] = append(rivals[pair.Y], recognise.Pair{X: pair.Y, Y: pair.X, Gaps: [2]int64{pair.Gaps[1], pair.Gaps[0]}})
		}
	}
	return rivals
}

// complete gives a machine the tasks that have pairs with most of its own. A job
// that visits a machine twice needs no pair for that, so the machine is not quite a clique.
func (p *Problem) complete(machine int, rivals map[term.ID][]recognise.Pair) {
	members, counts := p.machines[machine], map[term.ID]int{}
	for _, v := range members {
		for _, pair := range rivals[p.ids[v]] {
			if p.has(pair.Y) {
				continue
			}
			offset, duration := p.offsets[v]+p.durations[v]-pair.Gaps[0], pair.Gaps[0]+pair.Gaps[1]-p.durations[v]
			counts[pair.Y]++
			if 2*counts[pair.Y] >= len(members) && duration > 0 {
				p.addTask(int32(machine), recognise.Task{Variable: pair.Y, Offset: offset, Duration: duration})
			}
		}
	}
}
