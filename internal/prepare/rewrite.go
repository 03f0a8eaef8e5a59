package prepare

import (
	"github.com/idlsmt/idlsmt/internal/base/num"
	"github.com/idlsmt/idlsmt/internal/base/slab"
	"github.com/idlsmt/idlsmt/internal/term"
)

// formula returns the image of r, and the premises under which the two are equivalent.
//
// A definition may lead back to its own variable. The inner visit then gives
// that a new variable as its image, and the outer one ties the two by a fact.
func (p *pass) formula(r term.Ref) (term.Ref, term.Why) {
	id := r.ID()
	switch d := p.definitionOf(id); {
	case p.copies[id].image >= firstImage:
	case id == term.True.ID():
		return r, 0
	case p.known != nil && p.known.value(r) != 0:
		p.record(id, uint32(1-p.known.value(id.Ref()))/2, p.known.reason(r))
	case p.from.Kind(id) != term.BoolVar:
		image, why := p.build(id)
		p.record(id, uint32(image), why)
	case d == nil || p.copies[id].image == inProgress || !p.enter():
		p.record(id, uint32(p.to.NewBool()), 0)
	default:
		p.copies[id].image = inProgress
		image, why := p.formula(d.formula)
		p.depth--
		if why = p.ledger.Join(why, d.why); p.copies[id].image == inProgress {
			p.record(id, uint32(image), why)
		} else {
			p.ties = append(p.ties, term.Fact{Formula: p.to.Xor(term.Ref(p.copies[id].image-firstImage), image).Not(), Why: why})
		}
	}
	return term.Ref(p.copies[id].image-firstImage) ^ r&1, p.copies[id].why
}

// build copies an atom or a connective from the images of its parts.
func (p *pass) build(id term.ID) (r term.Ref, why term.Why) {
	if !p.enter() {
		return term.True, 0
	}
	switch kind := p.from.Kind(id); kind {
	case term.Le, term.Eq:
		r, why = p.atom(id, kind)
	case term.Resource:
		r, why = p.resource(id)
	default:
		r, why = p.connective(id, kind)
	}
	p.depth--
	return r, why
}

func (p *pass) atom(id term.ID, kind term.Kind) (term.Ref, term.Why) {
	x, y, k := p.from.Atom(id)
	if p.tables != nil {
		if r, ok := p.tables.compare(kind, x, y, k); ok {
			return r, 0
		}
	}
	a, whyA := p.integer(x)
	b, whyB := p.integer(y)
	if k = k.Sub(a.offset).Add(b.offset); p.scale != nil {
		k, _ = k.DivMod(p.scale.factor)
	}
	if p.from.Kind(x).IsSum() || p.from.Kind(y).IsSum() || p.to.Kind(a.id).IsSum() || p.to.Kind(b.id).IsSum() {
		return p.to.Recompare(kind, a.id, b.id, k), p.ledger.Join(whyA, whyB)
	}
	return p.to.NewAtom(kind, a.id, b.id, k), p.ledger.Join(whyA, whyB)
}

func (p *pass) connective(id term.ID, kind term.Kind) (term.Ref, term.Why) {
	base, why := len(p.args), term.Why(0)
	for _, arg := range p.from.Args(id) {
		image, whyArg := p.formula(arg)
		if kind == term.And && image == term.False {
			p.args = p.args[:base]
			return term.False, whyArg
		}
		p.args, why = append(p.args, image), p.ledger.Join(why, whyArg)
	}
	args := p.args[base:]
	p.args = p.args[:base]
	if kind != term.And {
		if r, ok := p.asDisjunction(kind, args); ok {
			return r, why
		}
	}
	return p.to.Connect(kind, args), why
}

// asDisjunction finds the other spellings of "x is before y, or y is before x".
func (p *pass) asDisjunction(kind term.Kind, args []term.Ref) (term.Ref, bool) {
	or := func(a, b term.Ref) term.Ref { return p.to.And2(a.Not(), b.Not()).Not() }
	for sign := range term.Ref(2) {
		switch a, b := args[0], args[1]^sign; {
		case kind == term.Ite:
			if splits(p.to, a, b, args[2]^sign) {
				return or(b, args[2]^sign) ^ sign, true
			}
		case Exclude(p.to, a, b):
			return or(a, b) ^ sign, true
		case Exclude(p.to, a.Not(), b.Not()):
			return or(a.Not(), b.Not()) ^ sign, true
		}
	}
	return 0, false
}

// integer is formula for an integer node.
func (p *pass) integer(id term.ID) (shifted, term.Why) {
	switch d := p.definitionOf(id); {
	case p.copies[id].image >= firstImage:
	case id == term.Zero || !p.enter():
		return shifted{}, 0
	case p.from.Kind(id) == term.Choice:
		image, why := p.choice(p.from.Branches(id))
		p.finishInteger(id, image, why)
	case p.from.Kind(id).IsDefined():
		image, why := p.arithmetic(id)
		p.finishInteger(id, image, why)
	case p.isSlack(term.Monomial{ID: id}):
		image, why := p.slack(p.slacks[id])
		p.finishInteger(id, image, why)
	case d == nil && p.switches[id] != nil:
		p.finishInteger(id, shifted{p.to.IntIte(p.to.NewBool(), term.Int{K: 1}, term.Int{}).Plus, p.switches[id].offset}, p.switches[id].why)
	case d == nil || p.copies[id].image == inProgress:
		p.finishInteger(id, shifted{p.to.NewInt().Plus, p.centres[id]}, 0)
	case !p.from.Kind(d.base).IsDefined():
		root := p.resolve(id)
		image, why := p.integer(root.base)
		p.finishInteger(id, shifted{image.id, image.offset.Add(root.offset)}, p.ledger.Join(why, root.why))
	default:
		p.copies[id].image = inProgress
		image, why := p.integer(d.base)
		image.offset, why = image.offset.Add(d.offset), p.ledger.Join(why, d.why)
		if p.copies[id].image >= firstImage {
			own := p.integers[p.copies[id].image-firstImage]
			p.ties = append(p.ties, term.Fact{Formula: p.to.Recompare(term.Eq, own.id, image.id, image.offset.Sub(own.offset)), Why: why})
		}
		p.finishInteger(id, image, why)
	}
	return p.integers[p.copies[id].image-firstImage], p.copies[id].why
}

// finishInteger keeps the image from an inner visit, if there was one.
func (p *pass) finishInteger(id term.ID, image shifted, why term.Why) {
	if p.depth--; p.copies[id].image < firstImage {
		p.record(id, uint32(len(p.integers)), why)
		p.integers = slab.Push(p.integers, image)
	}
}

func (p *pass) choice(ite term.Branches) (shifted, term.Why) {
	condition, why := p.formula(ite.Condition)
	branch := func(t term.Int) shifted {
		image, whyBranch := p.integer(t.Plus)
		why = p.ledger.Join(why, whyBranch)
		return shifted{image.id, image.offset.Add(num.Of(t.K))}
	}
	if condition.ID() == term.True.ID() {
		image := branch([...]term.Int{ite.Then, ite.Else}[condition])
		return image, why
	}
	a, b := branch(ite.Then), branch(ite.Else)
	var centre num.Int
	if term.IsHuge(a.offset) && term.IsHuge(b.offset) {
		centre = a.offset
	}
	then, fits := term.Offset(a.id, a.offset.Sub(centre))
	otherwise, alsoFits := term.Offset(b.id, b.offset.Sub(centre))
	switch {
	case fits && alsoFits:
	case p.spelling == inFull: // there is no way without this pass, so the branches become sums
		then = p.to.Combine([]term.Monomial{{ID: a.id, Coefficient: num.One}}, a.offset.Sub(centre))
		otherwise = p.to.Combine([]term.Monomial{{ID: b.id, Coefficient: num.One}}, b.offset.Sub(centre))
	default:
		p.giveUp()
		return shifted{}, 0
	}
	t := p.to.IntIte(condition, then, otherwise)
	if t.Minus == term.Zero {
		return shifted{t.Plus, centre.Add(num.Of(t.K))}, why
	}
	id, offset := p.to.Name(t)
	return shifted{id, centre.Add(offset)}, why
}
