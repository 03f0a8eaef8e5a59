package implicant

import (
	"slices"

	"github.com/idlsmt/idlsmt/internal/base/num"
	"github.com/idlsmt/idlsmt/internal/propagators/lia"
	"github.com/idlsmt/idlsmt/internal/term"
)

// Minimize makes x - y least, as Stretch does, where there are sums. Its time grows with the effort. It may leave the values as they are.
func (c *Implicant) Minimize(x, y, zero int32, effort int) (unbounded bool) {
	var constraints []lia.Constraint
	between := func(f lia.Form, low, high num.Int) {
		negated := slices.Clone(f)
		for i := range negated {
			negated[i].Coefficient = f[i].Coefficient.Neg()
		}
		constraints = append(constraints, lia.Constraint{Form: f, Max: high}, lia.Constraint{Form: negated, Max: low.Neg()})
	}
	difference := func(x, y int32) lia.Form {
		return lia.Form{{Variable: x, Coefficient: num.One}, {Variable: y, Coefficient: num.Of(-1)}}
	}
	between(lia.Form{{Variable: zero, Coefficient: num.One}}, num.Int{}, num.Int{})
	for e := range c.Edges {
		constraints = append(constraints, lia.Constraint{Form: difference(e.From, e.To), Max: e.Weight})
	}
	for _, id := range c.Sums {
		if c.Store.Kind(id) == term.Quotient {
			dividend, offset, divisor := c.Store.Division(id)
			between(lia.Form{{Variable: c.Node(dividend), Coefficient: num.One}, {Variable: c.Node(id), Coefficient: divisor.Neg()}}, offset.Neg(), divisor.Sub(num.One).Sub(offset))
			continue
		}
		operands, constant := c.Store.Operands(id)
		f := lia.Form{{Variable: c.Node(id), Coefficient: num.One}}
		for _, m := range operands {
			f = append(f, lia.Term{Variable: c.Node(m.ID), Coefficient: m.Coefficient.Neg()})
		}
		between(f, constant, constant)
	}
	// This much settles most small problems. Branching deeper for whole values seldom ends.
	const fewSteps, stepsPerConstraint, depth = 1 << 12, 32, 8
	budget := lia.Budget{Steps: effort * (fewSteps + stepsPerConstraint*len(constraints)), Depth: depth, Interrupted: c.Interrupted}
	best, unbounded := lia.Minimize(constraints, difference(x, y), c.Values, budget)
	copy(c.Values, best)
	return unbounded
}
