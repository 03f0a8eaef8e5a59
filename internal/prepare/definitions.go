package prepare

import (
	"github.com/idlsmt/idlsmt/internal/base/num"
	"github.com/idlsmt/idlsmt/internal/term"
)

// definition says that a Boolean variable equals formula, or that an integer
// variable equals base + offset. The base is Zero, an older variable, an ite or a count.
type definition struct {
	formula term.Ref
	base    term.ID
	offset  num.Int
	why     term.Why
}

// define finds the facts that give a variable its value. It returns their number,
// plus that of the facts that have a plainer spelling.
func (p *pass) define(facts []term.Fact) (changes int) {
	var choices []term.Fact
	for _, f := range facts {
		switch id, sign := f.Formula.ID(), f.Formula&1; p.from.Kind(id) {
		case term.Eq:
			if x, y, k := p.from.Atom(id); sign == 0 && !p.unify(x, y, k, f.Why) {
				choices = append(choices, f)
			}
		case term.Le:
			p.defineByBounds(f)
		case term.Xor:
			args := p.from.Args(id)
			if a, b := args[0], args[1]; p.defineBool(b, a^sign^1, f.Why) || p.defineBool(a, b^sign^1, f.Why) {
				p.absorb(id)
			} else if Exclude(p.from, a, b^sign) || Exclude(p.from, a.Not(), b.Not()^sign) {
				changes++
			}
		case term.And:
			p.defineByImplications(f)
		case term.Ite:
			if args := p.from.Args(id); splits(p.from, args[0], args[1]^sign, args[2]^sign) {
				changes++
			}
		}
	}
	// These come last, so that the ite is the base of a whole class of variables.
	for _, f := range choices {
		x, y, k := p.from.Atom(f.Formula.ID())
		if p.defineInt(x, y, k, f.Why) || p.defineInt(y, x, k.Neg(), f.Why) {
			p.absorb(f.Formula.ID())
		}
	}
	p.implied, p.colouring = nil, nil
	return changes + len(p.definitions) + p.findSwitches(facts)
}

func (p *pass) definitionOf(id term.ID) *definition {
	if int(id) >= len(p.defined) || p.defined[id] == 0 {
		return nil
	}
	return &p.definitions[p.defined[id]-1]
}

func (p *pass) addDefinition(id term.ID, d definition) {
	if p.defined == nil {
		p.defined = make([]int32, p.from.Len())
	}
	p.definitions, p.definedVars = append(p.definitions, d), append(p.definedVars, id)
	p.defined[id] = int32(len(p.definitions))
}

// absorb notes that a definition says all that a fact does.
func (p *pass) absorb(id term.ID) {
	if p.absorbed == nil {
		p.absorbed = make([]bool, p.from.Len())
	}
	p.absorbed[id] = true
}

func (p *pass) defineBool(variable, formula term.Ref, why term.Why) bool {
	id := variable.ID()
	if p.from.Kind(id) != term.BoolVar || p.definitionOf(id) != nil || p.known.value(variable) != 0 {
		return false
	}
	p.addDefinition(id, definition{formula: formula ^ variable&1, why: why})
	return true
}

// defineByImplications joins b ⇒ f and f ⇒ b, for a variable b and a formula f that is none.
func (p *pass) defineByImplications(f term.Fact) {
	args := p.from.Args(f.Formula.ID())
	if len(args) != 2 {
		return
	}
	variable, formula := args[0], args[1]
	if p.from.Kind(formula.ID()) == term.BoolVar {
		variable, formula = formula, variable
	}
	if p.from.Kind(variable.ID()) != term.BoolVar || p.from.Kind(formula.ID()) == term.BoolVar || !p.from.Shared(formula.ID()) {
		return
	}
	if p.implied == nil {
		p.implied = map[[2]term.Ref]term.Fact{}
	}
	converse, found := p.implied[[2]term.Ref{variable.Not(), formula.Not()}]
	if !found {
		p.implied[[2]term.Ref{variable, formula}] = f
	} else if p.defineBool(variable, formula.Not(), p.ledger.Join(f.Why, converse.Why)) {
		p.absorb(f.Formula.ID())
		p.absorb(converse.Formula.ID())
	}
}

// defineByBounds joins x - y ≤ k and x - y ≥ k.
func (p *pass) defineByBounds(f term.Fact) {
	if d, ok := p.from.Literal(f.Formula); ok && !f.Formula.Negated() {
		if below, found := p.from.FindBound(d.X, d.Y, d.K-1); found && p.known.value(below.Ref()) < 0 {
			p.unify(d.X, d.Y, num.Of(d.K), p.ledger.Join(f.Why, p.known.reason(below.Ref())))
		}
	}
}

// unify takes x - y = k, unless one is no variable. The fact stays, and becomes true or false.
func (p *pass) unify(x, y term.ID, k num.Int, why term.Why) bool {
	if p.from.Kind(x).IsDefined() || p.from.Kind(y).IsDefined() {
		return false
	}
	if p.colouring == nil {
		p.colouring = findColouring(p.from, p.known)
	}
	if p.colouring.pins(x, y) {
		return true
	}
	p.join(x, y, k, why)
	return true
}

// join puts two variables in one class. If they are already, it returns by how much k exceeds their difference.
func (p *pass) join(x, y term.ID, k num.Int, why term.Why) (excess num.Int) {
	a, b := p.resolve(x), p.resolve(y)
	k, why = k.Sub(a.offset).Add(b.offset), p.ledger.Join(why, p.ledger.Join(a.why, b.why))
	switch {
	case a.base > b.base:
		p.addDefinition(a.base, definition{base: b.base, offset: k, why: why})
	case a.base < b.base:
		p.addDefinition(b.base, definition{base: a.base, offset: k.Neg(), why: why})
	default:
		return k
	}
	return excess
}

// defineInt takes x = ite + k, unless x equals a constant or another ite. A count
// serves like an ite. Any other sum would grow along a chain of such equalities.
func (p *pass) defineInt(x, ite term.ID, k num.Int, why term.Why) bool {
	root := p.resolve(x)
	if kind := p.from.Kind(ite); kind != term.Choice && kind != term.Count || p.from.Kind(root.base) != term.IntVar || p.definitionOf(root.base) != nil {
		return false
	}
	p.addDefinition(root.base, definition{base: ite, offset: k.Sub(root.offset), why: p.ledger.Join(why, root.why)})
	return true
}

// resolve returns a variable in terms of the oldest one of its class, halving the path there.
func (p *pass) resolve(id term.ID) definition {
	link := func(id term.ID) *definition {
		if d := p.definitionOf(id); d != nil && !p.from.Kind(d.base).IsDefined() {
			return d
		}
		return nil
	}
	total := definition{base: id}
	for d := link(id); d != nil; d = link(total.base) {
		if above := link(d.base); above != nil {
			*d = p.follow(*d, above)
		}
		total = p.follow(total, d)
	}
	return total
}

func (p *pass) follow(d definition, next *definition) definition {
	return definition{base: next.base, offset: d.offset.Add(next.offset), why: p.ledger.Join(d.why, next.why)}
}

// Exclude reports whether a and b are inequalities on the same two variables that cannot both hold.
func Exclude(store *term.Store, a, b term.Ref) bool {
	first, ok := store.Literal(a)
	second, alsoOK := store.Literal(b)
	return ok && alsoOK && first.Relation == term.AtMost && second.Relation == term.AtMost &&
		first.X == second.Y && first.Y == second.X && first.K+second.K < 0
}

// splits reports whether ite(c, a, b) is a ∨ b, as it is for a bound on an absolute value.
func splits(store *term.Store, c, a, b term.Ref) bool {
	return Exclude(store, a, c.Not()) && Exclude(store, b, c)
}
