package prepare

import (
	"slices"

	"github.com/idlsmt/idlsmt/internal/base/num"
	"github.com/idlsmt/idlsmt/internal/term"
)

// arithmetic copies a sum or a quotient. With its pinned variables gone, it may be a plain variable.
func (p *pass) arithmetic(id term.ID) (image shifted, why term.Why) {
	var t term.Int
	if p.from.Kind(id) == term.Quotient {
		dividend, offset, divisor := p.from.Division(id)
		t, why = p.sum([]term.Monomial{{ID: dividend, Coefficient: num.One}}, offset)
		t, _ = p.to.Div(t, p.to.Const(divisor)) // which is a positive constant
	} else {
		t, why = p.sum(p.from.Operands(id))
	}
	image.id, image.offset = p.to.Name(t)
	if operands, _ := p.from.Operands(id); p.later && p.to.Kind(image.id).IsSum() && slices.ContainsFunc(operands, p.isSlack) {
		p.giveUp() // a sum needs the bounds of the slack itself, which those of its ends hardly give
	}
	return image, why
}

func (p *pass) sum(operands []term.Monomial, constant num.Int) (_ term.Int, why term.Why) {
	images := make([]term.Monomial, len(operands))
	for i, m := range operands {
		image, whyOperand := p.integer(m.ID)
		images[i] = term.Monomial{ID: image.id, Coefficient: m.Coefficient}
		constant, why = constant.Add(image.offset.Mul(m.Coefficient)), p.ledger.Join(why, whyOperand)
	}
	return p.to.Combine(images, constant), why
}

// findSwitches turns each variable of a sum that has two values into a Boolean,
// which the search can decide and learn about. It returns their number.
func (p *pass) findSwitches(facts []term.Fact) int {
	if !p.from.HasSums() {
		return 0
	}
	marks, summed := make([]bool, p.from.Len()), make([]bool, p.from.Len())
	for _, f := range facts {
		marks[f.Formula.ID()] = true
	}
	for _, id := range p.from.Reach(marks) {
		if p.from.Kind(id) == term.Sum {
			p.from.Parts(id, func(part term.ID) { summed[part] = p.from.Kind(part) == term.IntVar })
		}
	}
	p.switches = map[term.ID]*definition{}
	for _, f := range facts {
		if id, d, ok := p.twoValues(f); ok && summed[id] && p.definitionOf(id) == nil {
			p.switches[id] = &d
		}
	}
	return len(p.switches)
}

// twoValues returns a variable and its lesser value, if f is its upper bound or lists the two.
func (p *pass) twoValues(f term.Fact) (id term.ID, low definition, ok bool) {
	if d, isAtom := p.from.Literal(f.Formula); isAtom {
		if d.Relation != term.AtMost || d.Y != term.Zero {
			return 0, low, false
		}
		below, found := p.from.FindBound(d.X, term.Zero, d.K-2)
		if !found || p.known.value(below.Ref()) >= 0 {
			return 0, low, false
		}
		return d.X, definition{offset: num.Of(d.K - 1), why: p.ledger.Join(f.Why, p.known.reason(below.Ref()))}, true
	}
	if id := f.Formula.ID(); !f.Formula.Negated() || p.from.Kind(id) != term.And || len(p.from.Args(id)) != 2 {
		return 0, low, false
	}
	a, isAtomA := p.from.Literal(p.from.Args(f.Formula.ID())[0].Not())
	b, isAtomB := p.from.Literal(p.from.Args(f.Formula.ID())[1].Not())
	ok = isAtomA && isAtomB && a.Relation == term.Equal && b.Relation == term.Equal && a.X == b.X && a.Y|b.Y == term.Zero && max(a.K-b.K, b.K-a.K) == 1
	return a.X, definition{offset: num.Of(min(a.K, b.K)), why: f.Why}, ok
}
