package domains

import (
	"github.com/idlsmt/idlsmt/dpllt"
	"github.com/idlsmt/idlsmt/internal/base/clique"
)

// useCliques counts values against variables that must all differ: too few
// values refute the problem, and just enough means that each one is taken.
func (p *propagator) useCliques() {
	if len(p.Variables) > clique.MaxNodes {
		return
	}
	graph := clique.NewGraph(len(p.Variables))
	for i, v := range p.Variables {
		for _, n := range v.Neighbours {
			if n.Offset == 0 {
				graph.Connect(i, int(n.Variable))
			}
		}
	}
	members := graph.Largest()
	if p.proof != nil {
		p.refuteClique(members)
		return
	}
	takers := map[int64][]dpllt.Lit{}
	var values []int64
	for _, i := range members {
		d := p.domains[i]
		for value := d.low; value < d.low+d.size; value++ {
			if l := d.lit(value); p.renamed || p.Variables[i].Allows(value) {
				takers[value] = append(takers[value], l)
				if len(takers[value]) == 1 {
					values = append(values, value)
				}
			}
		}
	}
	switch {
	case len(values) < len(members):
		members = members[:len(values)+1]
		p.sat.AddClause()
	case p.renamed:
		for rank, i := range members {
			p.sat.AddClause(p.domains[i].lit(values[rank]))
		}
		return
	case len(values) == len(members):
		for _, value := range values {
			p.sat.AddClause(takers[value]...)
		}
	default:
		return
	}
	for _, i := range members {
		p.used[i] = true
	}
}

// rename numbers the colours in order of first use, from the smallest domain on.
func (p *propagator) rename(values []int64) {
	names := map[int64]int64{}
	for _, i := range p.BySize() {
		if _, named := names[values[i]]; !named {
			names[values[i]] = p.domains[i].low + int64(len(names))
		}
		values[i] = names[values[i]]
	}
}
