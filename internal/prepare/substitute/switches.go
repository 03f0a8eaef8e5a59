package substitute

import (
	"github.com/idlsmt/idlsmt/internal/base/num"
	"github.com/idlsmt/idlsmt/internal/prepare"
	"github.com/idlsmt/idlsmt/internal/term"
)

// findSwitches turns each variable of a sum that has two values into a Boolean,
// which the search can decide and learn about. It returns their number.
func (p *pass) findSwitches(facts []term.Fact) int {
	if !p.From.HasSums() {
		return 0
	}
	summed := make([]bool, p.From.Len())
	for _, id := range p.problem.Reached() {
		if p.From.Kind(id) == term.Sum {
			p.From.Parts(id, func(part term.ID) { summed[part] = p.From.Kind(part) == term.IntVar })
		}
	}
	p.switches = map[term.ID]*prepare.Definition{}
	for _, f := range facts {
		if id, d, ok := p.twoValues(f); ok && summed[id] && p.definitions.Of(id) == nil {
			p.switches[id] = &d
		}
	}
	return len(p.switches)
}

// twoValues returns a variable and its lesser value, if f is its upper bound or lists the two.
func (p *pass) twoValues(f term.Fact) (id term.ID, low prepare.Definition, ok bool) {
	if d, isAtom := p.From.Literal(f.Formula); isAtom {
		if d.Relation != term.AtMost || d.Y != term.Zero {
			return 0, low, false
		}
		below, found := p.From.FindBound(d.X, term.Zero, d.K-2)
		if !found || p.known.Value(below.Ref()) >= 0 {
			return 0, low, false
		}
		return d.X, prepare.Definition{Offset: num.Of(d.K - 1), Why: p.Ledger.Join(f.Why, p.known.Reason(below.Ref()))}, true
	}
	if id := f.Formula.ID(); !f.Formula.Negated() || p.From.Kind(id) != term.And || len(p.From.Args(id)) != 2 {
		return 0, low, false
	}
	a, isAtomA := p.From.Literal(p.From.Args(f.Formula.ID())[0].Not())
	b, isAtomB := p.From.Literal(p.From.Args(f.Formula.ID())[1].Not())
	ok = isAtomA && isAtomB && a.Relation == term.Equal && b.Relation == term.Equal && a.X == b.X && a.Y|b.Y == term.Zero && max(a.K-b.K, b.K-a.K) == 1
	return a.X, prepare.Definition{Offset: num.Of(min(a.K, b.K)), Why: f.Why}, ok
}
