package machines

import (
	"slices"

	"github.com/idlsmt/idlsmt/dpllt"
	"github.com/idlsmt/idlsmt/internal/certificate/proof"
	"github.com/idlsmt/idlsmt/internal/term"
)

// certify has each explanation noted for the certificate. Its first bound is the release of the task that moves, or of any in an overload.
func (p *propagator) certify() {
	numbers := slices.Repeat([]int{-1}, len(p.tasks))
	var places []int
	p.onExplain = func(machine int, first dpllt.View) {
		p.Proof.Note(func(l proof.Lemma) {
			if numbers[machine] < 0 {
				numbers[machine] = p.declare(machine)
			}
			places = places[:0]
			for _, b := range l.Bounds {
				place := slices.IndexFunc(p.tasks[machine], func(t task) bool { return t.start == b.View&^1 })
				if !slices.Contains(places, place) {
					places = append(places, place)
				}
			}
			p.Proof.EdgeFinding(numbers[machine], first&1 == 0, places)
		})
	}
}

func (p *propagator) declare(machine int) int {
	m := &p.Plan.Machines[machine]
	tasks := make([]proof.Task, len(m.Tasks))
	for i, t := range m.Tasks {
		tasks[i] = proof.Task(t)
	}
	return p.Proof.Machine(p.Plan.Encoding.Origin, tasks, func(i, j int) term.Why { return m.Why[i][j] })
}
