package reals

import (
	"context"
	"maps"
	"slices"

	"github.com/idlsmt/idlsmt/internal/base/detail"
	"github.com/idlsmt/idlsmt/internal/base/num"
	"github.com/idlsmt/idlsmt/internal/base/slab"
	"github.com/idlsmt/idlsmt/internal/term"
)

// maxScaleWords is about 20,000 digits, which every constant would have.
const maxScaleWords = 1 << 10

// ErrScale says that the constants are too many different fractions.
var ErrScale = detail.OfLimit(&term.ErrTooLarge, "the common denominator of the reals is wider than the limit of %d bits", 64*maxScaleWords)

// copier copies terms to a Store without reals.
type copier struct {
	from, to                 *term.Store
	denominator, subdivision num.Int

	images      []image // by ID
	reached     []visit // in order
	variables   []term.ID
	weights     map[term.ID]num.Int // of real nodes: how much they move if every real variable moves by 1
	needs       needs
	definitions *Definitions // nil unless some comparison is a sum
}

type image struct {
	value      term.Int // for a formula, Plus is its Ref
	polarities uint8    // bit 0: it may have to hold; bit 1: to fail
}

// visit undoes the gain of polarities.
type visit struct {
	id  term.ID
	old uint8
}

// needs is what the scale has to allow for.
type needs struct {
	denominator   num.Int
	reals, strict int // variables, and atoms that may have to fail
}

const both = 3

func (c *copier) scale() num.Int { return c.denominator.Mul(c.subdivision) }

func (c *copier) forget(kept int) {
	for _, v := range slices.Backward(c.reached[kept:]) {
		c.images[v.id].polarities = v.old
	}
	c.reached = c.reached[:kept]
}

// isOver looks at the context once in so many steps that looking costs nothing.
func isOver(ctx context.Context, step int) bool {
	const stepsPerLook = 1 << 10
	return step%stepsPerLook == stepsPerLook-1 && ctx.Err() != nil
}

// reach measures some terms, and returns their new nodes, oldest first.
// Like copy, it leaves its work half done once ctx has ended.
func (c *copier) reach(ctx context.Context, formulas []term.Ref, numbers []term.Int) (fresh []term.ID) {
	c.images = slab.Extend(c.images, c.from.Len(), image{})
	type gain struct {
		id         term.ID
		polarities uint8
	}
	var todo []gain
	push := func(id term.ID, polarities uint8) {
		if old := c.images[id].polarities; id > term.Zero && polarities&^old != 0 {
			c.images[id].polarities |= polarities
			c.reached, todo = slab.Push(c.reached, visit{id, old}), append(todo, gain{id, polarities &^ old})
			if old == 0 {
				fresh = append(fresh, id)
			}
		}
	}
	pushBoth := func(id term.ID) { push(max(id, term.Zero), both) }
	for _, r := range formulas {
		push(r.ID(), 1<<(r&1))
	}
	for _, n := range numbers {
		pushBoth(n.Plus)
		pushBoth(n.Minus)
	}
	for step := 0; len(todo) > 0; step++ {
		if isOver(ctx, step) {
			return nil
		}
		id, gained := todo[len(todo)-1].id, todo[len(todo)-1].polarities
		todo = todo[:len(todo)-1]
		if a := c.from.ApplicationOf(id); a != nil {
			for _, arg := range a.Args {
				pushBoth(arg.Plus)
			}
		}
		c.measure(id, gained)
		if c.from.Kind(id) != term.And || gained == both {
			c.from.Parts(id, pushBoth)
			continue
		}
		for _, arg := range c.from.Args(id) {
			push(arg.ID(), gained^both*uint8(arg&1))
		}
	}
	slices.Sort(fresh)
	return fresh
}

func (c *copier) measure(id term.ID, polarities uint8) {
	switch c.from.Kind(id) {
	case term.RealVar:
		c.needs.reals++
	case term.RealLe, term.RealEq:
		c.needs.strict += int(polarities >> 1)
		x, _, _, denominator := c.from.RealAtom(id)
		if c.isSum(x) {
			denominator = c.factorOf(x)
		}
		if denominator != num.One && c.needs.denominator.Words() <= maxScaleWords {
			c.needs.denominator = c.needs.denominator.LCM(denominator)
		}
	}
}

func (c *copier) isSum(side term.ID) bool {
	return side != term.Zero && c.from.Kind(side) != term.RealVar
}

// factorOf returns that of the first real variable.
func (c *copier) factorOf(side term.ID) num.Int {
	monomials, _ := c.from.Linear(term.Int{Plus: side})
	return monomials[slices.IndexFunc(monomials, func(m term.Monomial) bool { return c.from.Kind(m.ID) == term.RealVar })].Coefficient.Abs()
}

// weigh sets the weights of the ites in some objectives. Those of an earlier check would not do, since they depend on the definitions.
func (c *copier) weigh(ctx context.Context, objectives []term.Int) {
	c.weights = map[term.ID]num.Int{}
	for todo, step := slices.Clone(objectives), 0; len(todo) > 0 && !isOver(ctx, step); step++ {
		monomials, _ := c.from.Linear(todo[len(todo)-1])
		todo = todo[:len(todo)-1]
		for _, m := range monomials {
			if _, listed := c.weights[m.ID]; !listed && c.from.Kind(m.ID) == term.RealIte {
				c.weights[m.ID] = num.Int{}
				todo = append(todo, c.from.Branches(m.ID).Then, c.from.Branches(m.ID).Else)
			}
		}
	}
	for step, id := range slices.Sorted(maps.Keys(c.weights)) { // each after its parts
		if isOver(ctx, step) {
			return
		}
		then, otherwise := c.weightOf(c.from.Branches(id).Then), c.weightOf(c.from.Branches(id).Else)
		c.weights[id] = then
		if otherwise.Cmp(then) > 0 {
			c.weights[id] = otherwise
		}
	}
}

func (c *copier) weightOf(t term.Int) (weight num.Int) {
	monomials, _ := c.from.Linear(t)
	for _, m := range monomials {
		switch c.from.Kind(m.ID) {
		case term.RealVar:
			weight = weight.Add(m.Coefficient.Abs().Mul(c.definitions.weight(m.ID)))
		case term.RealIte:
			weight = weight.Add(m.Coefficient.Abs().Mul(c.weights[m.ID]))
		}
	}
	return weight
}

func (c *copier) formula(r term.Ref) term.Ref { return term.Ref(c.images[r.ID()].value.Plus) ^ r&1 }

// number returns the image of a term, times the scale if that is asked for. That of a real node has it already.
func (c *copier) number(t term.Int, scaled bool) term.Int {
	monomials, constant := c.from.Linear(t)
	unit := num.One
	if scaled {
		unit = c.scale()
	}
	parts := []term.Int{c.to.Const(constant.Mul(unit))}
	for _, m := range monomials {
		if !c.from.IsReal(term.Int{Plus: m.ID}) {
			m.Coefficient = m.Coefficient.Mul(unit)
		}
		parts = append(parts, c.to.Times(c.images[m.ID].value, m.Coefficient))
	}
	total, _ := c.to.Sum(parts, len(parts)) // it is no longer than t
	return total
}

func (c *copier) copy(ctx context.Context, formulas []term.Ref, numbers []term.Int) {
	var args []term.Ref
	for step, id := range c.reach(ctx, formulas, numbers) {
		if isOver(ctx, step) {
			return
		}
		var r term.Ref
		value := &c.images[id].value
		switch kind := c.from.Kind(id); kind {
		case term.BoolVar:
			r = c.variable(id).Ref()
		case term.RealLe, term.RealEq:
			x, y, k, denominator := c.from.RealAtom(id)
			kind, k = kind-term.RealLe+term.Le, k.Mul(c.scale()).Div(denominator)
			if c.isSum(x) {
				r = c.to.Compare(kind, c.number(term.Int{Plus: x}, true), c.to.Const(k))
			} else {
				r = c.to.NewAtom(kind, c.images[x].value.Plus, c.images[y].value.Plus, k)
			}
		case term.Le, term.Eq:
			x, y, k := c.from.Atom(id)
			right, _ := c.to.Sum([]term.Int{c.images[y].value, c.to.Const(k)}, 2)
			r = c.to.Compare(kind, c.images[x].value, right)
		case term.Resource:
			limited := *c.from.Tasks(id)
			limited.Tasks = slices.Clone(limited.Tasks)
			for i := range limited.Tasks {
				t := &limited.Tasks[i]
				t.Start, t.End, t.Present = c.number(t.Start, false), c.number(t.End, false), c.formula(t.Present)
			}
			r = c.to.NewResource(limited)
		case term.And, term.Xor, term.Ite:
			args = args[:0]
			for _, arg := range c.from.Args(id) {
				args = append(args, c.formula(arg))
			}
			r = c.to.Connect(kind, args)
		default:
			*value = c.numberNode(id, kind)
			continue
		}
		*value = term.Int{Plus: term.ID(r)}
	}
}

func (c *copier) variable(id term.ID) term.ID {
	c.variables = append(c.variables, id)
	newVariable := func() term.ID {
		if c.from.Kind(id) == term.BoolVar {
			return c.to.NewBool().ID()
		}
		return c.to.NewInt().Plus
	}
	a := c.from.ApplicationOf(id)
	if a == nil {
		return newVariable()
	}
	args := make([]term.Int, len(a.Args))
	for i, arg := range a.Args {
		args[i] = c.number(arg, false)
	}
	return c.to.Apply(a.Function, args, newVariable)
}

func (c *copier) numberNode(id term.ID, kind term.Kind) (image term.Int) {
	switch kind {
	case term.IntVar, term.RealVar:
		return term.Int{Plus: c.variable(id)}
	case term.Choice, term.RealIte:
		ite := c.from.Branches(id)
		return c.to.IntIte(c.formula(ite.Condition), c.number(ite.Then, kind == term.RealIte), c.number(ite.Else, kind == term.RealIte))
	case term.Sum, term.Count:
		return c.number(term.Int{Plus: id}, false)
	case term.Product:
		factors := c.from.Factors(id)
		image = c.to.Multiply(c.number(factors[0], false), c.number(factors[1], false))
	case term.Quotient:
		dividend, offset, divisor := c.from.Division(id)
		image, _ = c.to.Sum([]term.Int{c.images[dividend].value, c.to.Const(offset)}, 2)
		image, _ = c.to.Div(image, c.to.Const(divisor)) // which is a positive constant
	}
	return image // a form has none, since number looks through it
}
