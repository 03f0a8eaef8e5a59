package orders

import (
	"context"

	"github.com/idlsmt/idlsmt/internal/prepare/recognise"
	"github.com/idlsmt/idlsmt/internal/term"
)

// Result is what follows from the distances of a project.
type Result struct {
	Orders []recognise.Lag
	// Pairs has the tasks whose exclusion it has used.
	Pairs [][2]*term.Task
	// Refuted says that the project has no schedule, for the premises in Why.
	Refuted bool
	Why     term.Why
	// Unfinished says that more work could give more.
	Unfinished bool
}

// maxTimes keeps the table of one cycle to about 50 MB, and its paths far from overflow.
const maxTimes = 2000

// FullBudget is about a second.
const FullBudget = 1 << 30

type deriver struct {
	Result
	distances
	budget uint64
}

// Derive does about so much work, counted in entries of a table.
// It looks at each cycle of lags on its own, since an order between two of them closes no cycle.
func Derive(ctx context.Context, p *recognise.Project, ledger *term.Ledger, budget uint64) Result {
	if len(p.Lags) == 0 || len(p.Choices)+len(p.Resources) == 0 {
		return Result{}
	}
	d, cycles := deriver{distances: distances{ledger: ledger}, budget: budget}, p.Cycles()
	for i := 0; i < len(cycles) && d.goesOn(ctx); i++ {
		if c := &cycles[i]; len(c.Times) <= maxTimes && len(c.Choices)+len(c.Resources) > 0 {
			d.settle(ctx, c)
		}
	}
	d.Unfinished = d.work > budget
	return d.Result
}

func (d *deriver) goesOn(ctx context.Context) bool {
	return !d.Refuted && d.work <= d.budget && ctx.Err() == nil
}

// settle orders the pairs of one cycle until no further one is forced.
func (d *deriver) settle(ctx context.Context, c *recognise.Cycle) {
	d.work += uint64(len(c.Times) * len(c.Times))
	if !d.goesOn(ctx) {
		return
	}
	d.reset(c.Times)
	for i := 0; i < len(c.Lags) && d.goesOn(ctx); i++ {
		d.require(c.Lags[i])
	}
	for known := -1; known < len(d.Orders) && d.goesOn(ctx); {
		known = len(d.Orders)
		for i := 0; i < len(c.Choices) && d.goesOn(ctx); i++ {
			d.choose(c.Choices[i])
		}
		for _, r := range c.Resources {
			for i := 0; i < len(r.Tasks) && d.goesOn(ctx); i++ {
				d.separate(r, i)
			}
		}
	}
}

func (d *deriver) require(l recognise.Lag) {
	if d.forbids(l) {
		d.Refuted, d.Why = true, d.ledger.Join(l.Why, d.whyForbidden(l))
	} else {
		d.add(l)
	}
}

// choose reports whether one lag of a choice was forbidden, and the other is new.
func (d *deriver) choose(c recognise.Choice) bool {
	d.work += 2
	for side, l := range c.Lags {
		if other := c.Lags[1-side]; d.forbids(l) && !d.implies(other) {
			other.Why = d.ledger.Join(c.Why, d.whyForbidden(l))
			d.Orders = append(d.Orders, other)
			d.require(other)
			return true
		}
	}
	return false
}

// separate tries the i'th task against each earlier one that it does not fit beside.
func (d *deriver) separate(r recognise.Resource, i int) {
	before := func(a, b *term.Task) recognise.Lag {
		return recognise.Lag{From: a.Start.Plus, To: b.Start.Plus, Gap: a.End.K - b.Start.K}
	}
	a := r.Tasks[i]
	for _, b := range r.Tasks[:i] {
		if a.Demand+b.Demand > r.Capacity && !d.Refuted && d.choose(recognise.Choice{Lags: [2]recognise.Lag{before(a, b), before(b, a)}, Why: r.Why}) {
			d.Pairs = append(d.Pairs, [2]*term.Task{a, b})
		}
	}
}
