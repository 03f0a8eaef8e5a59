// Package slacks replaces a variable that only names a difference, as a length does in
// start + length = end. Bounds on it are then edges, and the sum is gone.
package slacks

import (
	"context"
	"slices"

	"github.com/idlsmt/idlsmt/internal/base/num"
	"github.com/idlsmt/idlsmt/internal/plan/technique"
	"github.com/idlsmt/idlsmt/internal/prepare"
	"github.com/idlsmt/idlsmt/internal/term"
)

// Kind describes the pass.
var Kind = prepare.Kind{Technique: technique.Slacks, New: newPass}

type pass struct {
	*prepare.Copier
	slacks    map[term.ID]slack
	variables []term.ID // the keys of slacks, in order
	finished  bool      // the facts have been copied
}

// slack is what such a variable equals.
type slack struct {
	monomials []term.Monomial
	offset    num.Int
	why       term.Why
}

func newPass(_ context.Context, problem *prepare.Problem) prepare.Pass {
	store := problem.Store
	if !store.HasSums() {
		return nil
	}
	p, uses := &pass{Copier: problem.NewCopier(), slacks: map[term.ID]slack{}}, usesBesideBounds(problem)
	for _, f := range problem.Facts {
		if f.Formula.Negated() || store.Kind(f.Formula.ID()) != term.Eq {
			continue
		}
		x, y, k := store.Atom(f.Formula.ID())
		if !store.Kind(x).IsSum() && !store.Kind(y).IsSum() {
			continue
		}
		monomials, constant := store.Linear(term.Int{Plus: x, Minus: y})
		if id, s, ok := p.solveForSlack(monomials, constant.Sub(k), uses); ok && p.slacks[id].monomials == nil && !slices.ContainsFunc(s.monomials, p.isSlack) {
			s.why = f.Why
			p.slacks[id] = s
			p.variables = append(p.variables, id)
			for _, m := range s.monomials {
				uses[m.ID]++ // so that it stays
			}
		}
	}
	if len(p.slacks) == 0 {
		return nil
	}
	return p
}

// usesBesideBounds counts, by ID, the nodes of the facts that have it as a part.
func usesBesideBounds(p *prepare.Problem) []int32 {
	uses := make([]int32, p.Store.Len())
	for _, id := range p.Reached() {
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
func (p *pass) solveForSlack(monomials []term.Monomial, constant num.Int, uses []int32) (id term.ID, s slack, ok bool) {
	if len(monomials) > 3 || len(monomials) < 2 || slices.ContainsFunc(monomials, func(m term.Monomial) bool {
		return p.From.Kind(m.ID) != term.IntVar || m.Coefficient.Abs() != num.One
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

func (p *pass) CopyInteger(id term.ID) (image prepare.Shifted, why term.Why) {
	if s, isSlack := p.slacks[id]; isSlack {
		t, why := p.Sum(s.monomials, s.offset)
		image.ID, image.Offset = p.To.Name(t)
		return image, p.Ledger.Join(why, s.why)
	}
	image, why = p.Copier.CopyInteger(id)
	if p.finished && p.From.Kind(id).IsSum() && p.To.Kind(image.ID).IsSum() {
		if operands, _ := p.From.Operands(id); slices.ContainsFunc(operands, p.isSlack) {
			p.GiveUp() // a sum needs the bounds of the slack itself, which those of its ends hardly give
		}
	}
	return image, why
}

// Finish copies the slacks that nothing uses, since they still need a value in the model.
func (p *pass) Finish() []term.Fact {
	for _, id := range p.variables {
		p.Integer(id)
	}
	p.finished = true
	return nil
}
