package domains

import (
	"cmp"
	"slices"

	"github.com/idlsmt/idlsmt/dpllt"
	"github.com/idlsmt/idlsmt/internal/clique"
)

// useCliques counts values against variables that must all differ: too few
// values refute the problem, and just enough means that each one is taken.
func (t *Theory) useCliques() {
	if len(t.variables) > clique.MaxNodes {
		return
	}
	graph := clique.NewGraph(len(t.variables))
	for i, v := range t.variables {
		for _, n := range v.others {
			if n.offset == 0 {
				graph.Connect(i, int(n.variable))
			}
		}
	}
	members := graph.Largest()
	takers := map[int64][]dpllt.Lit{}
	var values []int64
	for _, i := range members {
		d := t.domains[i]
		for value := d.low; value < d.low+d.size; value++ {
			if l := d.lit(value); !t.sat.IsTrue(l.Not()) {
				if takers[value] = append(takers[value], l); len(takers[value]) == 1 {
					values = append(values, value)
				}
			}
		}
	}
	switch {
	case len(values) < len(members):
		t.sat.AddClause()
	case t.palette != nil:
		for rank, i := range members {
			t.sat.AddClause(t.domains[i].lit(t.palette.low + int64(rank)))
		}
	case len(values) == len(members):
		for _, value := range values {
			t.sat.AddClause(takers[value]...)
		}
	}
}

// palette describes a plain colouring problem, in which any colouring can be
// renamed to fit the domains. That holds if all start at one value, and the i'th
// smallest has at least i values or all of them.
type palette struct {
	low, size int64
	order     []int // the variables by the size of their domain
}

func (p *Problem) findPalette() *palette {
	if p.shifted || len(p.Rest) > 0 {
		return nil
	}
	c := &palette{low: p.variables[0].low}
	for i, v := range p.variables {
		for value := v.low; value <= v.high; value++ {
			if v.low != c.low || !v.allows(value) {
				return nil
			}
		}
		c.size, c.order = max(c.size, v.high-v.low+1), append(c.order, i)
	}
	slices.SortStableFunc(c.order, func(a, b int) int { return cmp.Compare(p.variables[a].high, p.variables[b].high) })
	for rank, i := range c.order {
		if p.variables[i].high-c.low+1 < min(int64(rank+1), c.size) {
			return nil
		}
	}
	return c
}

// rename numbers the colours in order of first use.
func (c *palette) rename(values []int64) {
	names := map[int64]int64{}
	for _, i := range c.order {
		if _, named := names[values[i]]; !named {
			names[values[i]] = c.low + int64(len(names))
		}
		values[i] = names[values[i]]
	}
}
