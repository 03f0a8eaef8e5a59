// Package implicant finds the differences by which a model satisfies its formulas. Any other
// values that satisfy those are a model too, so path searches can improve on it.
package implicant

import (
	"context"
	"slices"

	"github.com/idlsmt/idlsmt/internal/base/graph"
	"github.com/idlsmt/idlsmt/internal/base/num"
	"github.com/idlsmt/idlsmt/internal/term"
)

// Implicant is a conjunction of differences and Booleans that a model satisfies, and that implies some formulas.
type Implicant struct {
	graph.Network
	Store     *term.Store
	Model     *term.Model
	Nodes     map[term.ID]int32
	IDs       []term.ID // by node
	Bools     []term.Ref
	Sums      []term.ID // and quotients, which the edges say nothing about
	Resources []term.ID

	// Loose leaves the branches of an ite out, for a relaxation.
	Loose bool
	// Unchained only lists the resources, and adds no orders for them.
	Unchained bool
	// Divert, if set, gets the differences in place of the network.
	Divert func(x, y term.ID, k num.Int)

	seen []bool // by ID
	todo []term.Ref
}

// New returns one that implies nothing yet. Its results mean nothing once ctx has ended.
func New(ctx context.Context, store *term.Store, model *term.Model) *Implicant {
	c := &Implicant{Store: store, Model: model, Nodes: map[term.ID]int32{}, seen: make([]bool, store.Len())}
	c.Interrupted = func() bool { return ctx.Err() != nil }
	return c
}

// Skip has Justify take a formula for granted.
func (c *Implicant) Skip(r term.Ref) { c.seen[r.ID()] = true }

// Node returns that of an integer, which it adds if necessary.
func (c *Implicant) Node(id term.ID) int32 {
	node, ok := c.Nodes[id]
	if !ok {
		node = c.AddNode(c.Model.Value(term.Int{Plus: id}))
		c.Nodes[id], c.IDs = node, append(c.IDs, id)
		if c.Store.Kind(id).IsDefined() && !c.Loose {
			c.todo = append(c.todo, id.Ref())
		}
	}
	return node
}

// Add adds x - y ≤ k.
func (c *Implicant) Add(x, y term.ID, k num.Int) {
	if e := (graph.Edge{From: c.Node(x), To: c.Node(y), Weight: k}); c.Divert == nil {
		c.Link(e)
	} else {
		c.Divert(x, y, k)
	}
}

// truth returns r or its negation, whichever holds.
func (c *Implicant) truth(r term.Ref) term.Ref {
	if c.Model.Holds(r) {
		return r
	}
	return r.Not()
}

// Justify adds enough to imply some formulas that hold, or to give an ite its value.
func (c *Implicant) Justify(formulas ...term.Ref) {
	c.todo = append(c.todo, formulas...)
	for len(c.todo) > 0 && !c.Interrupted() {
		r := c.todo[len(c.todo)-1]
		c.todo = c.todo[:len(c.todo)-1]
		if c.seen[r.ID()] {
			continue
		}
		c.seen[r.ID()] = true
		switch id := r.ID(); c.Store.Kind(id) {
		case term.BoolVar:
			c.Bools = append(c.Bools, r)
		case term.Le, term.Eq:
			c.AddAtom(r)
		case term.And:
			args := c.Store.Args(id)
			if r.Negated() {
				c.todo = append(c.todo, args[slices.IndexFunc(args, func(a term.Ref) bool { return !c.Model.Holds(a) })].Not())
			} else {
				c.todo = append(c.todo, args...)
			}
		case term.Xor:
			c.todo = append(c.todo, c.truth(c.Store.Args(id)[0]), c.truth(c.Store.Args(id)[1]))
		case term.Ite:
			args := c.Store.Args(id)
			condition, branch := c.truth(args[0]), args[1]
			if condition != args[0] {
				branch = args[2]
			}
			c.todo = append(c.todo, condition, c.truth(branch))
		case term.Choice:
			ite := c.Store.Branches(id)
			condition, branch := c.truth(ite.Condition), ite.Then
			if condition != ite.Condition {
				branch = ite.Else
			}
			c.todo = append(c.todo, condition)
			c.Add(id, branch.Plus, num.Of(branch.K))
			c.Add(branch.Plus, id, num.Of(-branch.K))
		case term.Resource:
			c.justifyResource(id)
		case term.Count:
			c.Store.Parts(id, func(part term.ID) { c.todo = append(c.todo, c.truth(c.Store.Branches(part).Condition)) })
			c.pin(id)
		case term.Product:
			c.Store.Parts(id, c.pin)
			c.pin(id)
		case term.Sum, term.Quotient:
			c.Sums = append(c.Sums, id)
			c.Store.Parts(id, func(part term.ID) { c.Node(part) })
		}
	}
}

// pin keeps an integer at its value.
func (c *Implicant) pin(id term.ID) {
	node := c.Node(id)
	c.Add(id, term.Zero, c.Values[node])
	c.Add(term.Zero, id, c.Values[node].Neg())
}

// AddAtom adds the differences by which an atom holds.
func (c *Implicant) AddAtom(r term.Ref) {
	x, y, k := c.Store.Atom(r.ID())
	switch {
	case !r.Negated():
		c.Add(x, y, k)
		if c.Store.Kind(r.ID()) == term.Eq {
			c.Add(y, x, k.Neg())
		}
	case c.Model.Value(term.Int{Plus: x, Minus: y}).Cmp(k) > 0:
		c.Add(y, x, num.Of(-1).Sub(k))
	default:
		c.Add(x, y, k.Sub(num.Of(1)))
	}
}

// JustifyFunctions keeps the order of the arguments of each function, and the equality of its values where those are equal. Justify must follow.
func (c *Implicant) JustifyFunctions() {
	atMost := func(a, b term.Int, gap int64) { c.Add(a.Plus, b.Plus, num.Of(b.K-a.K-gap)) }
	c.Model.Neighbours(func(a, b *term.Application, equal int) {
		for i := range equal {
			atMost(a.Args[i], b.Args[i], 0)
			atMost(b.Args[i], a.Args[i], 0)
		}
		switch {
		case equal < len(a.Args):
			atMost(a.Args[equal], b.Args[equal], 1)
		case c.Store.Kind(a.Value) == term.BoolVar:
			c.todo = append(c.todo, c.truth(a.Value.Ref()), c.truth(b.Value.Ref()))
		default:
			c.Add(a.Value, b.Value, num.Int{})
			c.Add(b.Value, a.Value, num.Int{})
		}
	})
}
