package prepare

import (
	"slices"

	"github.com/idlsmt/idlsmt/internal/base/num"
	"github.com/idlsmt/idlsmt/internal/term"
)

// CopyFact copies a fact like any formula.
func (c *Copier) CopyFact(r term.Ref) (term.Ref, term.Why) { return c.Formula(r) }

// CopyFormula makes the same node over the images of its parts.
func (c *Copier) CopyFormula(id term.ID) (term.Ref, term.Why) {
	switch kind := c.From.Kind(id); kind {
	case term.BoolVar:
		return c.To.NewBool(), 0
	case term.Le, term.Eq:
		return c.atom(id, kind)
	case term.Resource:
		return c.resource(id)
	default:
		return c.connective(id, kind)
	}
}

// CopyInteger is CopyFormula for an integer node.
func (c *Copier) CopyInteger(id term.ID) (Shifted, term.Why) {
	switch kind := c.From.Kind(id); {
	case kind == term.Choice:
		return c.choice(c.From.Branches(id))
	case kind == term.Product:
		return c.product(c.From.Factors(id))
	case kind.IsDefined():
		return c.arithmetic(id)
	}
	return Shifted{c.To.NewInt().Plus, c.Shifts[id]}, 0
}

func (c *Copier) atom(id term.ID, kind term.Kind) (term.Ref, term.Why) {
	x, y, k := c.From.Atom(id)
	a, whyA := c.Integer(x)
	b, whyB := c.Integer(y)
	k = k.Sub(a.Offset).Add(b.Offset)
	if c.Unit != num.One {
		k, _ = k.DivMod(c.Unit)
	}
	if c.From.Kind(x).IsSum() || c.From.Kind(y).IsSum() || c.To.Kind(a.ID).IsSum() || c.To.Kind(b.ID).IsSum() {
		return c.To.Recompare(kind, a.ID, b.ID, k), c.Ledger.Join(whyA, whyB)
	}
	return c.To.NewAtom(kind, a.ID, b.ID, k), c.Ledger.Join(whyA, whyB)
}

func (c *Copier) connective(id term.ID, kind term.Kind) (term.Ref, term.Why) {
	base, why := len(c.args), term.Why(0)
	for _, arg := range c.From.Args(id) {
		image, whyArg := c.Formula(arg)
		if kind == term.And && image == term.False {
			c.args = c.args[:base]
			return term.False, whyArg
		}
		c.args, why = append(c.args, image), c.Ledger.Join(why, whyArg)
	}
	args := c.args[base:]
	c.args = c.args[:base]
	if kind != term.And {
		if r, ok := c.asDisjunction(kind, args); ok {
			return r, why
		}
	}
	return c.To.Connect(kind, args), why
}

// asDisjunction finds the other spellings of "x is before y, or y is before x".
func (c *Copier) asDisjunction(kind term.Kind, args []term.Ref) (term.Ref, bool) {
	or := func(a, b term.Ref) term.Ref { return c.To.And2(a.Not(), b.Not()).Not() }
	for sign := range term.Ref(2) {
		switch a, b := args[0], args[1]^sign; {
		case kind == term.Ite:
			if Splits(c.To, a, b, args[2]^sign) {
				return or(b, args[2]^sign) ^ sign, true
			}
		case Exclude(c.To, a, b):
			return or(a, b) ^ sign, true
		case Exclude(c.To, a.Not(), b.Not()):
			return or(a.Not(), b.Not()) ^ sign, true
		}
	}
	return 0, false
}

// Exclude reports whether a and b are inequalities on the same two variables that cannot both hold.
func Exclude(store *term.Store, a, b term.Ref) bool {
	first, ok := store.Literal(a)
	second, alsoOK := store.Literal(b)
	return ok && alsoOK && first.Relation == term.AtMost && second.Relation == term.AtMost &&
		first.X == second.Y && first.Y == second.X && first.K+second.K < 0
}

// Splits reports whether ite(c, a, b) is a ∨ b, as it is for a bound on an absolute value.
func Splits(store *term.Store, c, a, b term.Ref) bool {
	return Exclude(store, a, c.Not()) && Exclude(store, b, c)
}

func (c *Copier) choice(ite term.Branches) (Shifted, term.Why) {
	condition, why := c.Formula(ite.Condition)
	branch := func(t term.Int) Shifted {
		image, whyBranch := c.Integer(t.Plus)
		why = c.Ledger.Join(why, whyBranch)
		return Shifted{image.ID, image.Offset.Add(num.Of(t.K))}
	}
	if condition.ID() == term.True.ID() {
		image := branch([...]term.Int{ite.Then, ite.Else}[condition])
		return image, why
	}
	a, b := branch(ite.Then), branch(ite.Else)
	var centre num.Int
	if term.IsHuge(a.Offset) && term.IsHuge(b.Offset) {
		centre = a.Offset
	}
	then, fits := term.Offset(a.ID, a.Offset.Sub(centre))
	otherwise, alsoFits := term.Offset(b.ID, b.Offset.Sub(centre))
	switch {
	case fits && alsoFits:
	case c.Technique == 0: // there is no way without this pass, so the branches become sums
		then = c.To.Combine([]term.Monomial{{ID: a.ID, Coefficient: num.One}}, a.Offset.Sub(centre))
		otherwise = c.To.Combine([]term.Monomial{{ID: b.ID, Coefficient: num.One}}, b.Offset.Sub(centre))
	default:
		c.GiveUp()
		return Shifted{}, 0
	}
	t := c.To.IntIte(condition, then, otherwise)
	if t.Minus == term.Zero {
		return Shifted{t.Plus, centre.Add(num.Of(t.K))}, why
	}
	id, offset := c.To.Name(t)
	return Shifted{id, centre.Add(offset)}, why
}

// arithmetic copies a sum or a quotient. With its pinned variables gone, it may be a plain variable.
func (c *Copier) arithmetic(id term.ID) (image Shifted, why term.Why) {
	var t term.Int
	if c.From.Kind(id) == term.Quotient {
		dividend, offset, divisor := c.From.Division(id)
		t, why = c.Sum([]term.Monomial{{ID: dividend, Coefficient: num.One}}, offset)
		t, _ = c.To.Div(t, c.To.Const(divisor)) // which is a positive constant
	} else {
		t, why = c.Sum(c.From.Operands(id))
	}
	image.ID, image.Offset = c.To.Name(t)
	return image, why
}

func (c *Copier) product(factors [2]term.Int) (image Shifted, why term.Why) {
	for i, f := range factors {
		var whyFactor term.Why
		factors[i], whyFactor = c.Sum([]term.Monomial{{ID: f.Plus, Coefficient: num.One}}, num.Of(f.K))
		why = c.Ledger.Join(why, whyFactor)
	}
	image.ID, image.Offset = c.To.Name(c.To.Multiply(factors[0], factors[1]))
	if c.To.Full() != nil {
		c.GiveUp()
	}
	return image, why
}

// Sum returns the image of a constant plus some operands.
func (c *Copier) Sum(operands []term.Monomial, constant num.Int) (_ term.Int, why term.Why) {
	images := make([]term.Monomial, len(operands))
	for i, m := range operands {
		image, whyOperand := c.Integer(m.ID)
		images[i] = term.Monomial{ID: image.ID, Coefficient: m.Coefficient}
		constant, why = constant.Add(image.Offset.Mul(m.Coefficient)), c.Ledger.Join(why, whyOperand)
	}
	return c.To.Combine(images, constant), why
}

func (c *Copier) resource(id term.ID) (_ term.Ref, why term.Why) {
	time := func(t term.Int) term.Int {
		image, whyTime := c.Integer(t.Plus)
		why = c.Ledger.Join(why, whyTime)
		offset := image.Offset.Add(num.Of(t.K))
		if plain, fits := term.Offset(image.ID, offset); fits {
			return plain
		}
		return c.To.Combine([]term.Monomial{{ID: image.ID, Coefficient: num.One}}, offset)
	}
	r := *c.From.Tasks(id)
	r.Tasks = slices.Clone(r.Tasks)
	for i := range r.Tasks {
		t := &r.Tasks[i]
		present, whyPresent := c.Formula(t.Present)
		t.Start, t.End, t.Present = time(t.Start), time(t.End), present
		why = c.Ledger.Join(why, whyPresent)
	}
	return c.To.NewResource(r), why
}
