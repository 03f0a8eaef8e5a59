package certify

import (
	"context"
	"fmt"
	"slices"

	"github.com/idlsmt/idlsmt/internal/base/detail"
	"github.com/idlsmt/idlsmt/internal/base/num"
	"github.com/idlsmt/idlsmt/internal/base/slab"
	"github.com/idlsmt/idlsmt/internal/certificate/proof"
	"github.com/idlsmt/idlsmt/internal/certificate/source"
	"github.com/idlsmt/idlsmt/internal/prepare"
	"github.com/idlsmt/idlsmt/internal/term"
)

// maxDepth is within what the checker reads.
const maxDepth = 1 << 17

var (
	errDeep    = detail.OfLimit(&ErrBeyond, "a term is nested deeper than %d", maxDepth)
	errProduct = detail.Of(&ErrBeyond, "neither factor of a product is a plain constant")
)

// translator copies the terms of one certificate. It has to build each as docs/certificate-format.md says that the checker reads it.
type translator struct {
	*proof.Writer
	*Certifier
	symbols
	scaling
	tables *tables // or nil

	ctx          context.Context
	err          error // once it is set, all results are arbitrary
	depth, steps int
	stated       []bool // by Ref
	formulas     []term.Ref

	// skipsResources has those that are asserted go to resources, and not to the facts.
	skipsResources, hasSkipped bool
	resources                  []term.Fact
}

// number is a term over a denominator.
type number = proof.Fraction

// image has a formula as the Plus of its value.
type image struct {
	number
	pass uint32
}

func whole(t term.Int) number { return number{Numerator: t, Denominator: num.One} }

func (c *Certifier) newTranslator(ctx context.Context, withTables bool, centres map[int32]num.Int) *translator {
	c.images, c.pass = slab.Extend(c.images, c.Graph.Len(), image{}), c.pass+1
	store := term.NewStore()
	store.Verbatim = true
	t := &translator{Writer: proof.New(store, c.Stream), Certifier: c, symbols: newSymbols(centres), scaling: newScaling(c.grid), ctx: ctx}
	if withTables {
		t.tables = newTables(t)
	}
	return t
}

// state makes facts of all that a claim denies.
func (t *translator) state(claim Claim) {
	for _, r := range claim.Formulas {
		if t.skipsResources {
			t.assert(t.besideResources(r, 0))
		} else {
			t.assert(t.formula(r))
		}
	}
	beats := func(objective int, point []source.Fraction) term.Ref {
		return t.compare(term.Le, t.constant(point[objective]), t.number(claim.Objectives[objective])).Not()
	}
	for _, point := range claim.Front {
		var cases []term.Ref
		for i := range point {
			cases = append(cases, beats(i, point))
		}
		t.assert(t.Store.Or(cases))
	}
	if o := claim.Optimum; o != nil {
		for _, objective := range claim.Objectives {
			t.number(objective) // the checker evaluates them all
		}
		t.Better = beats(o.Objective, o.Values)
		t.assert(t.Better)
		for _, i := range o.Others {
			t.assert(t.compare(term.Le, t.number(claim.Objectives[i]), t.constant(o.Values[i])))
		}
	}
}

// assert states the conjuncts of a formula that the problem asserts. Two inequalities show the recognisers more than an equality.
func (t *translator) assert(formula term.Ref) {
	var buffer [16]term.Ref
	for todo := append(buffer[:0], formula); len(todo) > 0 && t.err == nil; {
		r := todo[len(todo)-1]
		todo, t.stated = todo[:len(todo)-1], slab.Extend(t.stated, 2*t.Store.Len(), false)
		if t.stated[r] || r == term.True {
			continue
		}
		switch kind := t.Store.Kind(r.ID()); {
		case kind == term.And && !r.Negated():
			for _, arg := range slices.Backward(t.Store.Args(r.ID())) {
				todo = append(todo, arg)
			}
		case kind == term.Eq && !r.Negated():
			x, y, k := t.Store.Atom(r.ID())
			todo = append(todo, t.Store.NewAtom(term.Le, x, y, k), t.Store.NewAtom(term.Le, y, x, k.Neg()))
		case kind == term.Xor && t.hasInequality(r):
			t.stateXor(r)
		default:
			t.State(r, t.Lemma(proof.Asserted, r))
		}
		t.stated[r] = true
	}
}

func (t *translator) hasInequality(r term.Ref) bool {
	return slices.ContainsFunc(t.Store.Args(r.ID()), func(arg term.Ref) bool { return t.Store.Kind(arg.ID()) == term.Le })
}

// stateXor states the clauses of an asserted one, in which the recognisers find pairs and flags. One may go without saying.
func (t *translator) stateXor(r term.Ref) {
	a, b, asserted := t.Store.Args(r.ID())[0], t.Store.Args(r.ID())[1]^r&1, t.Lemma(proof.Asserted, r)
	for sign := range term.Ref(2) {
		if !prepare.Exclude(t.Store, a.Not()^sign, b.Not()^sign) {
			t.lemma(func() {
				t.Use(asserted)
				t.Gate(r)
			}, a^sign, b^sign)
		}
	}
}

// lemma states a clause that the given hints prove.
func (t *translator) lemma(hints func(), literals ...term.Ref) {
	step := t.Lemma(proof.Because{More: hints}, literals...)
	if r := t.Store.Or(literals); r != term.True {
		t.State(r, t.Lemma(proof.Because{Gate: r.ID(), Then: step}, r))
	}
}

func (t *translator) fail(err error) {
	if t.err == nil {
		t.err = err
	}
}

// spend counts steps of work, and reports whether the copy may go on.
func (t *translator) spend(steps int) bool {
	const pollEvery = 4096
	t.steps += steps
	if t.steps >= pollEvery {
		t.steps = 0
		t.fail(context.Cause(t.ctx))
	}
	if err := t.Store.Full(); err != nil {
		t.fail(fmt.Errorf("%w: %w", ErrBeyond, err))
	}
	return t.err == nil
}

// enter reports whether the copy may go one level deeper. If so, depth must be lowered afterwards.
func (t *translator) enter() bool {
	if t.depth >= maxDepth {
		t.fail(errDeep)
	}
	if !t.spend(1) {
		return false
	}
	t.depth++
	return true
}

func (t *translator) formula(r source.Ref) term.Ref {
	return term.Ref(t.number(r).Numerator.Plus) ^ term.Ref(r&1)
}

func (t *translator) number(r source.Ref) number {
	if known := &t.images[r>>1]; known.pass == t.pass {
		return known.number
	}
	result := whole(term.Int{})
	if t.enter() {
		switch n, args := t.Graph.Node(r); {
		case n.Op == source.Variable:
			result = t.variable(n, args)
		case n.Sort == source.Bool:
			result.Numerator.Plus = term.ID(t.connect(n.Op, args))
		default:
			result = t.calculate(n, args)
		}
		t.depth--
	}
	t.images[r>>1] = image{result, t.pass}
	return result
}

func (t *translator) connect(op source.Op, args []source.Ref) term.Ref {
	switch op {
	case source.Truth:
		return term.True
	case source.And:
		base := len(t.formulas)
		for _, arg := range args {
			r := t.formula(arg)
			t.formulas = append(t.formulas, r)
		}
		conjuncts := t.formulas[base:]
		t.formulas = t.formulas[:base]
		return t.Store.And(conjuncts)
	case source.Xor:
		return t.Store.Xor(t.formula(args[0]), t.formula(args[1]))
	case source.Ite:
		return t.Store.Ite(t.formula(args[0]), t.formula(args[1]), t.formula(args[2]))
	case source.Le:
		return t.compare(term.Le, t.number(args[0]), t.number(args[1]))
	case source.Eq:
		return t.compare(term.Eq, t.number(args[0]), t.number(args[1]))
	case source.Distinct:
		var pairs []term.Ref
		for i := 0; i < len(args) && t.spend(i); i++ {
			for _, b := range args[:i] {
				pairs = append(pairs, t.compare(term.Eq, t.number(args[i]), t.number(b)).Not())
			}
		}
		return t.Store.And(pairs)
	}
	return t.resource(op, args)
}

func (t *translator) constant(k source.Fraction) number {
	return number{Numerator: t.Store.Const(k.Numerator), Denominator: k.Denominator}
}

func (t *translator) calculate(n source.Node, args []source.Ref) number {
	switch n.Op {
	case source.Number:
		return t.constant(t.Graph.Numbers[n.Index])
	case source.Ite:
		return t.choose(t.formula(args[0]), t.number(args[1]), t.number(args[2]))
	case source.Sum:
		terms := make([]number, len(args))
		for i, arg := range args {
			terms[i] = t.number(arg)
		}
		return t.total(int(n.Index), terms...)
	}
	a, b := t.number(args[0]), t.number(args[1])
	k, isConstant := t.Store.AsConst(b.Numerator)
	if !isConstant && n.Op == source.Mul {
		a, b = b, a
		k, isConstant = t.Store.AsConst(b.Numerator)
	}
	switch {
	case !isConstant || n.Op == source.Div && k.Sign() == 0:
		t.fail(errProduct)
		return a
	case n.Op == source.Mul:
		return t.reduced(t.Store.Times(a.Numerator, k), a.Denominator.Mul(b.Denominator))
	case n.Sort == source.Real:
		return t.reduced(t.Store.Times(a.Numerator, b.Denominator.Mul(num.Of(int64(k.Sign())))), a.Denominator.Mul(k.Abs()))
	}
	quotient, _ := t.Store.Div(a.Numerator, b.Numerator) // which is a constant other than zero
	return whole(quotient)
}

// total adds the first so many numbers, and subtracts the others.
func (t *translator) total(added int, terms ...number) number {
	var buffer [4]term.Int
	numerators, denominator := t.numerators(buffer[:0], terms...)
	sum, err := t.Store.Sum(numerators, added)
	if err != nil {
		t.fail(fmt.Errorf("%w: %w", ErrBeyond, err))
	}
	return t.reduced(sum, denominator)
}

func (t *translator) compare(kind term.Kind, a, b number) term.Ref {
	var buffer [2]term.Int
	sides, _ := t.numerators(buffer[:0], a, b)
	if len(t.spreads) > 0 {
		t.measureAtom(t.total(1, whole(sides[0]), whole(sides[1])).Numerator)
	}
	if t.tables != nil && t.Store.HasChoices() {
		if r, ok := t.tables.compare(kind, t.total(1, whole(sides[0]), whole(sides[1])).Numerator); ok {
			return r
		}
	}
	return t.Store.Compare(kind, sides[0], sides[1])
}

func (t *translator) count(formula term.Ref, weight num.Int) number {
	return whole(t.Store.IntIte(formula, t.Store.Const(weight), term.Int{}))
}
