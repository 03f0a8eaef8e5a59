package improve

import (
	"context"
	"slices"

	"github.com/idlsmt/idlsmt/internal/base/num"
	"github.com/idlsmt/idlsmt/internal/propagators/exact"
	"github.com/idlsmt/idlsmt/internal/term"
)

// implicant is a conjunction of differences and Booleans that the model
// satisfies, and that implies some formulas.
type implicant struct {
	exact.Network
	store *term.Store
	model *term.Model
	nodes map[term.ID]int32
	ids   []term.ID // by node
	seen  []bool    // by ID
	bools []term.Ref
	todo  []term.Ref
	sums  []term.ID // and quotients, which the edges say nothing about
	// loose leaves the branches of an ite out, for a relaxation.
	loose bool
	// unchained only lists the resources, and adds no orders for them.
	unchained bool
	resources []term.ID
	// divert, if set, gets the differences in place of the network.
	divert func(x, y term.ID, k num.Int)
}

// Justifier returns a function that visits differences x - y ≤ k by which a model satisfies a formula,
// or gives an ite its value. It leaves out those of the parts that earlier calls have had.
func Justifier(ctx context.Context, store *term.Store, model *term.Model, visit func(x, y term.ID, k num.Int)) func(term.Ref) {
	c := &implicant{store: store, model: model, nodes: map[term.ID]int32{}, seen: make([]bool, store.Len()), divert: visit}
	c.Interrupted = func() bool { return ctx.Err() != nil }
	return func(r term.Ref) {
		c.todo = append(c.todo, r)
		c.justify()
	}
}

func (e optimiser) newImplicant() *implicant {
	return &implicant{store: e.Store(), model: e.Model(), nodes: map[term.ID]int32{}}
}

func (c *implicant) node(id term.ID) int32 {
	node, ok := c.nodes[id]
	if !ok {
		node = c.AddNode(c.model.Value(term.Int{Plus: id}))
		c.nodes[id], c.ids = node, append(c.ids, id)
		if c.store.Kind(id).IsDefined() && !c.loose {
			c.todo = append(c.todo, id.Ref())
		}
	}
	return node
}

func (c *implicant) add(x, y term.ID, k num.Int) {
	if e := (exact.Edge{From: c.node(x), To: c.node(y), Weight: k}); c.divert == nil {
		c.Link(e)
	} else {
		c.divert(x, y, k)
	}
}

// truth returns r or its negation, whichever holds.
func (c *implicant) truth(r term.Ref) term.Ref {
	if c.model.Holds(r) {
		return r
	}
	return r.Not()
}

// justify adds enough to imply the formulas in todo, all of which hold.
func (c *implicant) justify() {
	for len(c.todo) > 0 && !c.Interrupted() {
		r := c.todo[len(c.todo)-1]
		c.todo = c.todo[:len(c.todo)-1]
		if c.seen[r.ID()] {
			continue
		}
		c.seen[r.ID()] = true
		switch id := r.ID(); c.store.Kind(id) {
		case term.BoolVar:
			c.bools = append(c.bools, r)
		case term.Le, term.Eq:
			c.addAtom(r)
		case term.And:
			args := c.store.Args(id)
			if r.Negated() {
				c.todo = append(c.todo, args[slices.IndexFunc(args, func(a term.Ref) bool { return !c.model.Holds(a) })].Not())
			} else {
				c.todo = append(c.todo, args...)
			}
		case term.Xor:
			c.todo = append(c.todo, c.truth(c.store.Args(id)[0]), c.truth(c.store.Args(id)[1]))
		case term.Ite:
			args := c.store.Args(id)
			condition, branch := c.truth(args[0]), args[1]
			if condition != args[0] {
				branch = args[2]
			}
			c.todo = append(c.todo, condition, c.truth(branch))
		case term.Choice:
			ite := c.store.Branches(id)
			condition, branch := c.truth(ite.Condition), ite.Then
			if condition != ite.Condition {
				branch = ite.Else
			}
			c.todo = append(c.todo, condition)
			c.add(id, branch.Plus, num.Of(branch.K))
			c.add(branch.Plus, id, num.Of(-branch.K))
		case term.Resource:
			c.justifyResource(id)
		case term.Count:
			c.store.Parts(id, func(part term.ID) { c.todo = append(c.todo, c.truth(c.store.Branches(part).Condition)) })
			c.add(id, term.Zero, c.Values[c.node(id)])
			c.add(term.Zero, id, c.Values[c.node(id)].Neg())
		case term.Sum, term.Quotient:
			c.sums = append(c.sums, id)
			c.store.Parts(id, func(part term.ID) { c.node(part) })
		}
	}
}

func (c *implicant) addAtom(r term.Ref) {
	x, y, k := c.store.Atom(r.ID())
	switch {
	case !r.Negated():
		c.add(x, y, k)
		if c.store.Kind(r.ID()) == term.Eq {
			c.add(y, x, k.Neg())
		}
	case c.model.Value(term.Int{Plus: x, Minus: y}).Cmp(k) > 0:
		c.add(y, x, num.Of(-1).Sub(k))
	default:
		c.add(x, y, k.Sub(num.Of(1)))
	}
}

// justifyFunctions keeps the order of the arguments of each function, and the equality of its values where those are equal.
func (c *implicant) justifyFunctions() {
	atMost := func(a, b term.Int, gap int64) { c.add(a.Plus, b.Plus, num.Of(b.K-a.K-gap)) }
	c.model.Neighbours(func(a, b *term.Application, equal int) {
		for i := range equal {
			atMost(a.Args[i], b.Args[i], 0)
			atMost(b.Args[i], a.Args[i], 0)
		}
		switch {
		case equal < len(a.Args):
			atMost(a.Args[equal], b.Args[equal], 1)
		case c.store.Kind(a.Value) == term.BoolVar:
			c.todo = append(c.todo, c.truth(a.Value.Ref()), c.truth(b.Value.Ref()))
		default:
			c.add(a.Value, b.Value, num.Int{})
			c.add(b.Value, a.Value, num.Int{})
		}
	})
}
