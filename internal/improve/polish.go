package improve

import (
	"context"
	"math/bits"
	"slices"

	"github.com/idlsmt/idlsmt/internal/base/num"
	"github.com/idlsmt/idlsmt/internal/engine"
	"github.com/idlsmt/idlsmt/internal/propagators/lia"
	"github.com/idlsmt/idlsmt/internal/term"
)

// polish moves the integers of the model to the least value of the goal that
// keeps the same atoms true.
func (d *descent) polish(ctx context.Context) (unbounded bool, err error) {
	if isFixed := func(id term.ID) bool { return id == term.Zero || d.Store().Kind(id) == term.Count }; isFixed(d.x) && isFixed(d.y) {
		return false, nil
	}
	c := d.newImplicant()
	x, y, zero := c.node(d.x), c.node(d.y), c.node(term.Zero)
	c.todo = append(c.todo, d.formulas()...)
	c.Interrupted = func() bool { return ctx.Err() != nil }
	c.seen = make([]bool, d.Store().Len())
	c.justifyFunctions()
	c.justify()
	switch {
	case len(c.sums) == 0:
		unbounded = !c.Stretch(y, x)
	case d.models > 1 && bits.OnesCount(uint(d.models)) == 1 || d.Spent()-d.polishedAt > uint64(len(c.ids)):
		// Sums need the simplex method, which is worth about a conflict for each node. A long descent affords it for longer.
		d.polishedAt = d.Spent()
		unbounded = c.minimize(x, y, zero, 1+d.models)
	default:
		return false, nil
	}
	if ctx.Err() != nil {
		return false, context.Cause(ctx)
	}
	if unbounded {
		return true, nil
	}
	return false, d.Adopt(engine.Query{Assumptions: d.assumptions}, func(m *term.Model) {
		m.Clear()
		for _, r := range c.bools {
			m.SetBool(r.ID(), !r.Negated())
		}
		for node, id := range c.ids {
			if c.store.Kind(id) == term.IntVar {
				m.SetInt(id, c.Values[node].Sub(c.Values[zero]))
			}
		}
	})
}

// minimize is Stretch with sums. It may leave the values as they are.
func (c *implicant) minimize(x, y, zero int32, effort int) (unbounded bool) {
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
	for _, id := range c.sums {
		if c.store.Kind(id) == term.Quotient {
			dividend, offset, divisor := c.store.Division(id)
			between(lia.Form{{Variable: c.node(dividend), Coefficient: num.One}, {Variable: c.node(id), Coefficient: divisor.Neg()}}, offset.Neg(), divisor.Sub(num.One).Sub(offset))
			continue
		}
		operands, constant := c.store.Operands(id)
		f := lia.Form{{Variable: c.node(id), Coefficient: num.One}}
		for _, m := range operands {
			f = append(f, lia.Term{Variable: c.node(m.ID), Coefficient: m.Coefficient.Neg()})
		}
		between(f, constant, constant)
	}
	const fewSteps, stepsPerConstraint, depth = 1 << 12, 32, 8
	budget := lia.Budget{Steps: effort * (fewSteps + stepsPerConstraint*len(constraints)), Depth: depth, Interrupted: c.Interrupted}
	best, unbounded := lia.Minimize(constraints, difference(x, y), c.Values, budget)
	copy(c.Values, best)
	return unbounded
}

func (e optimiser) formulas() []term.Ref { return slices.Concat(e.assumptions, e.Formulas(0)) }
