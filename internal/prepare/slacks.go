package prepare

import (
	"slices"

	"github.com/idlsmt/idlsmt/internal/base/num"
	"github.com/idlsmt/idlsmt/internal/plan/technique"
	"github.com/idlsmt/idlsmt/internal/term"
)

// slack is a variable that only names a difference, as a length does in
// start + length = end. Bounds on it are then edges, and the sum is gone.
type slack struct {
	monomials []term.Monomial
	offset    num.Int
	why       term.Why
}

// newSlackPass returns nil if there is no slack variable.
func (p *Problem) newSlackPass() *pass {
	next, uses := p.newPass(), p.usesBesideBounds()
	next.slacks, next.techniques = map[term.ID]slack{}, technique.Slacks
	for _, f := range p.Facts {
		if f.Formula.Negated() || p.Store.Kind(f.Formula.ID()) != term.Eq {
			continue
		}
		x, y, k := p.Store.Atom(f.Formula.ID())
		if !p.Store.Kind(x).IsSum() && !p.Store.Kind(y).IsSum() {
			continue
		}
		monomials, constant := p.Store.Linear(term.Int{Plus: x, Minus: y})
		if id, s, ok := p.solveForSlack(monomials, constant.Sub(k), uses); ok && next.slacks[id].monomials == nil && !slices.ContainsFunc(s.monomials, next.isSlack) {
			s.why = f.Why
			next.slacks[id], next.definedVars = s, append(next.definedVars, id)
			for _, m := range s.monomials {
				uses[m.ID]++ // so that it stays
			}
		}
	}
	if len(next.slacks) == 0 {
		return nil
	}
	return next
}

// usesBesideBounds counts, by ID, the nodes of the facts that have it as a part.
func (p *Problem) usesBesideBounds() []int32 {
	marks, uses := make([]bool, p.Store.Len()), make([]int32, p.Store.Len())
	for _, f := range p.Facts {
		marks[f.Formula.ID()] = true
	}
	for _, id := range p.Store.Reach(marks) {
		if kind := p.Store.Kind(id); kind == term.Le || kind == term.Eq {
			if _, y, _ := p.Store.Atom(id); y == term.Zero {
				continue
			}
		}
		p.Store.Parts(id, func(part term.ID) { uses[part]++ })
	}
	return uses
}

// solveForSlack takes monomials that add up to zero with a constant.
func (p *Problem) solveForSlack(monomials []term.Monomial, constant num.Int, uses []int32) (id term.ID, s slack, ok bool) {
	if len(monomials) > 3 || len(monomials) < 2 || slices.ContainsFunc(monomials, func(m term.Monomial) bool {
		return p.Store.Kind(m.ID) != term.IntVar || m.Coefficient.Abs() != num.One
	}) {
		return 0, s, false
	}
	for i, own := range slices.Backward(monomials) {
		rest := slices.Delete(slices.Clone(monomials), i, i+1)
		if uses[own.ID] == 1 && (len(rest) == 1 || rest[0].Coefficient != rest[1].Coefficient) {
			sign := own.Coefficient.Neg()
			for j := range rest {
				rest[j].Coefficient = rest[j].Coefficient.Mul(sign)
			}
			return own.ID, slack{monomials: rest, offset: constant.Mul(sign)}, true
		}
	}
	return 0, s, false
}

func (p *pass) isSlack(m term.Monomial) bool { return p.slacks[m.ID].monomials != nil }

func (p *pass) slack(s slack) (image shifted, why term.Why) {
	t, why := p.sum(s.monomials, s.offset)
	image.id, image.offset = p.to.Name(t)
	return image, p.ledger.Join(why, s.why)
}
