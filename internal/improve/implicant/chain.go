package implicant

import (
	"slices"

	"github.com/idlsmt/idlsmt/internal/base/num"
	"github.com/idlsmt/idlsmt/internal/term"
)

// justifyResource adds enough for a resource to hold, wherever the edges let its tasks go.
func (c *Implicant) justifyResource(id term.ID) {
	for _, t := range c.Store.Tasks(id).Tasks {
		c.todo = append(c.todo, c.truth(t.Present))
		start, end := c.Node(t.Start.Plus), c.Node(t.End.Plus)
		switch _, fixed := t.Duration(); {
		case fixed || t.Endless || c.Unchained:
		case c.at(start, t.Start).Cmp(c.at(end, t.End)) < 0:
			c.Add(t.Start.Plus, t.End.Plus, num.Of(t.End.K-t.Start.K))
		default:
			c.Add(t.End.Plus, t.Start.Plus, num.Of(t.Start.K-t.End.K))
		}
	}
	c.Resources = append(c.Resources, id)
	if !c.Unchained {
		c.Chain(id, nil, func(x, y term.ID, k int64) { c.Add(x, y, num.Of(k)) })
	}
}

func (c *Implicant) at(node int32, time term.Int) num.Int { return c.Values[node].Add(num.Of(time.K)) }

// Chain passes each unit of a resource from task to task as the model does, and visits the
// orders x - y ≤ k that this needs (Policella and others). It leaves out the tasks with a free node.
func (c *Implicant) Chain(id term.ID, free []bool, visit func(x, y term.ID, k int64)) {
	type event struct {
		time   num.Int
		starts int // so that ends come first
		task   *term.Task
	}
	type units struct {
		from *term.Task // nil for those that no task has used
		left int64
	}
	r := c.Store.Tasks(id)
	var events []event
	for i := range r.Tasks {
		t := &r.Tasks[i]
		startNode, endNode := c.Node(t.Start.Plus), c.Node(t.End.Plus)
		switch start, end := c.at(startNode, t.Start), c.at(endNode, t.End); {
		case !c.Model.Holds(t.Present) || free != nil && (free[startNode] || free[endNode]):
		case t.Endless:
			events = append(events, event{start, 1, t})
		case start.Cmp(end) < 0:
			events = append(events, event{start, 1, t}, event{end, 0, t})
		}
	}
	slices.SortStableFunc(events, func(a, b event) int { return 2*a.time.Cmp(b.time) + a.starts - b.starts })
	pool := []units{{left: r.Capacity}}
	for _, e := range events {
		if e.starts == 0 {
			pool = append(pool, units{e.task, e.task.Demand})
			continue
		}
		// The units that have waited longest leave the most slack.
		for needed := e.task.Demand; needed > 0; {
			first := &pool[0]
			if first.from != nil {
				visit(first.from.End.Plus, e.task.Start.Plus, e.task.Start.K-first.from.End.K)
			}
			taken := min(needed, first.left)
			needed, first.left = needed-taken, first.left-taken
			if first.left == 0 {
				pool = pool[1:]
			}
		}
	}
}
