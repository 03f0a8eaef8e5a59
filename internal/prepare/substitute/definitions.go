package substitute

import (
	"github.com/idlsmt/idlsmt/internal/base/num"
	"github.com/idlsmt/idlsmt/internal/prepare"
	"github.com/idlsmt/idlsmt/internal/term"
)

// define finds the facts that give a variable its value. It returns their number,
// plus that of the facts that have a plainer spelling.
func (p *pass) define(facts []term.Fact) (changes int) {
	var choices []term.Fact
	for _, f := range facts {
		switch id, sign := f.Formula.ID(), f.Formula&1; p.From.Kind(id) {
		case term.Eq:
			if x, y, k := p.From.Atom(id); sign == 0 && !p.unify(x, y, k, f.Why) {
				choices = append(choices, f)
			}
		case term.Le:
			p.defineByBounds(f)
		case term.Xor:
			args := p.From.Args(id)
			if a, b := args[0], args[1]; p.defineBool(b, a^sign^1, f.Why) || p.defineBool(a, b^sign^1, f.Why) {
				p.absorbed[id] = true
			} else if prepare.Exclude(p.From, a, b^sign) || prepare.Exclude(p.From, a.Not(), b.Not()^sign) {
				changes++
			}
		case term.And:
			p.defineByImplications(f)
		case term.Ite:
			if args := p.From.Args(id); prepare.Splits(p.From, args[0], args[1]^sign, args[2]^sign) {
				changes++
			}
		}
	}
	// These come last, so that the ite is the base of a whole class of variables.
	for _, f := range choices {
		x, y, k := p.From.Atom(f.Formula.ID())
		p.absorbed[f.Formula.ID()] = p.defineInt(x, y, k, f.Why) || p.defineInt(y, x, k.Neg(), f.Why)
	}
	p.implied, p.colouring = nil, nil
	return changes + len(p.definitions.Variables)
}

func (p *pass) defineBool(variable, formula term.Ref, why term.Why) bool {
	id := variable.ID()
	if p.From.Kind(id) != term.BoolVar || p.definitions.Of(id) != nil || p.known.Value(variable) != 0 {
		return false
	}
	p.definitions.Add(id, prepare.Definition{Formula: formula ^ variable&1, Why: why})
	return true
}

// defineByImplications joins b ⇒ f and f ⇒ b, for a variable b and a formula f that is none.
func (p *pass) defineByImplications(f term.Fact) {
	args := p.From.Args(f.Formula.ID())
	if len(args) != 2 {
		return
	}
	variable, formula := args[0], args[1]
	if p.From.Kind(formula.ID()) == term.BoolVar {
		variable, formula = formula, variable
	}
	if p.From.Kind(variable.ID()) != term.BoolVar || p.From.Kind(formula.ID()) == term.BoolVar || !p.From.Shared(formula.ID()) {
		return
	}
	if p.implied == nil {
		p.implied = map[[2]term.Ref]term.Fact{}
	}
	converse, found := p.implied[[2]term.Ref{variable.Not(), formula.Not()}]
	if !found {
		p.implied[[2]term.Ref{variable, formula}] = f
	} else if p.defineBool(variable, formula.Not(), p.Ledger.Join(f.Why, converse.Why)) {
		p.absorbed[f.Formula.ID()] = true
		p.absorbed[converse.Formula.ID()] = true
	}
}

// defineByBounds joins x - y ≤ k and x - y ≥ k.
func (p *pass) defineByBounds(f term.Fact) {
	if d, ok := p.From.Literal(f.Formula); ok && !f.Formula.Negated() {
		if below, found := p.From.FindBound(d.X, d.Y, d.K-1); found && p.known.Value(below.Ref()) < 0 {
			p.unify(d.X, d.Y, num.Of(d.K), p.Ledger.Join(f.Why, p.known.Reason(below.Ref())))
		}
	}
}

// unify takes x - y = k, unless one is no variable. The fact stays, and becomes true or false.
func (p *pass) unify(x, y term.ID, k num.Int, why term.Why) bool {
	if p.From.Kind(x).IsDefined() || p.From.Kind(y).IsDefined() {
		return false
	}
	if p.colouring == nil {
		p.colouring = findColouring(p.problem)
	}
	if p.colouring.pins(x, y) {
		return true
	}
	p.definitions.Join(x, y, k, why)
	return true
}

// defineInt takes x = ite + k, unless x equals a constant or another ite. A count
// serves like an ite. Any other sum would grow along a chain of such equalities.
func (p *pass) defineInt(x, ite term.ID, k num.Int, why term.Why) bool {
	root := p.definitions.Resolve(x)
	if kind := p.From.Kind(ite); kind != term.Choice && kind != term.Count || p.From.Kind(root.Base) != term.IntVar || p.definitions.Of(root.Base) != nil {
		return false
	}
	p.definitions.Add(root.Base, prepare.Definition{Base: ite, Offset: k.Sub(root.Offset), Why: p.Ledger.Join(why, root.Why)})
	return true
}
