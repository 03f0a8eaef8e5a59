package improve

import (
	"context"
	"errors"
	"math/bits"
	"slices"

	"github.com/idlsmt/idlsmt/internal/base/graph"
	"github.com/idlsmt/idlsmt/internal/engine"
	"github.com/idlsmt/idlsmt/internal/improve/implicant"
	"github.com/idlsmt/idlsmt/internal/improve/tension"
	"github.com/idlsmt/idlsmt/internal/plan/technique"
	"github.com/idlsmt/idlsmt/internal/term"
)

// polish moves the integers of the model to the least value of the goal that keeps the same atoms true.
func (o *Objective) polish(ctx context.Context) error {
	if isFixed := func(id term.ID) bool { return id == term.Zero || o.Store().Kind(id) == term.Count }; isFixed(o.Plus) && isFixed(o.Minus) {
		return nil
	}
	if o.Allows(technique.Flows) && o.Store().HasSums() {
		if done, err := o.retime(ctx); done {
			return err
		}
	}
	c := implicant.New(ctx, o.Store(), o.Model())
	x, y, zero := c.Node(o.Plus), c.Node(o.Minus), c.Node(term.Zero)
	c.JustifyFunctions()
	c.Justify(o.Constraints()...)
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

// retime is polish as a minimum-cost flow. It reports whether that has left nothing for the simplex method to gain.
func (o *Objective) retime(ctx context.Context) (done bool, err error) {
	c, p := implicant.New(ctx, o.Store(), o.Model()), tension.New(o.Store(), o.Model(), o.Plus, o.Minus)
	c.Divert = p.Add
	c.Node(o.Plus)
	c.Node(o.Minus)
	c.JustifyFunctions()
	c.Justify(o.Constraints()...)
	if len(c.Sums) == 0 || ctx.Err() != nil || slices.ContainsFunc(c.Sums, func(id term.ID) bool { return o.Store().Kind(id) == term.Quotient }) {
		return false, nil //nolint:nilerr // the caller sees the end of ctx
	}
	solution, err := p.Solve(ctx, false)
	o.polishing += p.Work
	switch {
	case errors.Is(err, graph.ErrUnbounded):
		return true, errUnbounded
	case err != nil:
		return false, nil //nolint:nilerr // the other ways take wide numbers, and see the end of ctx
	case solution.Gain.Sign() > 0:
		o.Count("flow-gains", 1)
		err = o.Adopt(engine.Query{Assumptions: o.Assumptions}, func(m *term.Model) { solution.Apply(o.Store(), o.Model(), m) })
	}
	return p.Exact || err != nil, err
}
