package improve

import (
	"context"
	"math/bits"
	"slices"

	"github.com/idlsmt/idlsmt/internal/engine"
	"github.com/idlsmt/idlsmt/internal/improve/implicant"
	"github.com/idlsmt/idlsmt/internal/term"
)

// polish moves the integers of the model to the least value of the goal that keeps the same atoms true.
func (o *Objective) polish(ctx context.Context) error {
	if isFixed := func(id term.ID) bool { return id == term.Zero || o.Store().Kind(id) == term.Count }; isFixed(o.Plus) && isFixed(o.Minus) {
		return nil
	}
	c := implicant.New(ctx, o.Store(), o.Model())
	x, y, zero := c.Node(o.Plus), c.Node(o.Minus), c.Node(term.Zero)
	c.JustifyFunctions()
	c.Justify(slices.Concat(o.Assumptions, o.Formulas(0))...)
	var unbounded bool
	switch {
	case len(c.Sums) == 0:
		unbounded = !c.Stretch(y, x)
	case o.Models > 1 && bits.OnesCount(uint(o.Models)) == 1 || o.Spent()-o.polishedAt > uint64(len(c.IDs)):
		// Sums need the simplex method, which is worth about a conflict for each node. A long run affords it for longer.
		o.polishedAt = o.Spent()
		unbounded = c.Minimize(x, y, zero, 1+o.Models)
	default:
		return nil
	}
	if ctx.Err() != nil {
		return context.Cause(ctx)
	}
	if unbounded {
		return errUnbounded
	}
	return o.Adopt(engine.Query{Assumptions: o.Assumptions}, func(m *term.Model) {
		m.Clear()
		for _, r := range c.Bools {
			m.SetBool(r.ID(), !r.Negated())
		}
		for node, id := range c.IDs {
			if o.Store().Kind(id) == term.IntVar {
				m.SetInt(id, c.Values[node].Sub(c.Values[zero]))
			}
		}
	})
}
