// Package scale divides all differences by a common factor, as for hours written in nanoseconds.
//
// That keeps the verdict if every cycle of edges that can be required weighs a
// multiple of the factor. One edge, such as the bound on an objective, may be
// rounded down, since a cycle has it once at most.
package scale

import (
	"cmp"
	"context"

	"github.com/idlsmt/idlsmt/internal/base/num"
	"github.com/idlsmt/idlsmt/internal/plan/technique"
	"github.com/idlsmt/idlsmt/internal/prepare"
	"github.com/idlsmt/idlsmt/internal/term"
)

// Kind describes the pass.
var Kind = prepare.Kind{Technique: technique.Scaling, New: newPass}

type pass struct {
	*prepare.Copier
	// rounded has the ends of the edge that is rounded, outside all scopes and then in each. Zeros are for none.
	rounded [][2]term.ID
}

// newPass takes the greatest common divisor of all cycles. A spanning forest
// gives each variable its remainder, and each other edge closes one cycle.
func newPass(_ context.Context, problem *prepare.Problem) prepare.Pass {
	if !problem.Store.HasHugeAtoms() {
		return nil
	}
	forest, factor := problem.NewDefinitions(), num.Int{}
	formulas := make([]term.Ref, len(problem.Facts))
	for i, f := range problem.Facts {
		formulas[i] = f.Formula
	}
	isCommon := requirable(problem.Store, formulas, func(x, y term.ID, k num.Int) bool {
		factor = factor.GCD(forest.Join(x, y, k, 0).Abs())
		return factor != num.One
	})
	if !isCommon || factor.Sign() == 0 {
		return nil
	}
	p := &pass{problem.NewCopier(), make([][2]term.ID, 1)}
	p.Unit, p.Shifts = factor, map[term.ID]num.Int{}
	for _, id := range forest.Variables {
		_, p.Shifts[id] = forest.Resolve(id).Offset.DivMod(factor)
	}
	return p
}

func (p *pass) Admit(r term.Ref) {
	rounded := &p.rounded[len(p.rounded)-1]
	fits := requirable(p.From, []term.Ref{r}, func(x, y term.ID, k num.Int) bool {
		if p.Unit.Divides(k.Sub(p.Shifts[x]).Add(p.Shifts[y])) {
			return true
		}
		*rounded = cmp.Or(*rounded, [2]term.ID{x, y})
		return *rounded == [2]term.ID{x, y}
	})
	if !fits {
		p.GiveUp()
	}
}

func (p *pass) Push() {
	p.Copier.Push()
	p.rounded = append(p.rounded, p.rounded[len(p.rounded)-1])
}

func (p *pass) Pop() {
	p.Copier.Pop()
	p.rounded = p.rounded[:len(p.rounded)-1]
}

// requirable visits each edge that the formulas can require. It gives up, and
// returns false, at a disequality or an integer that is no variable, or when visit does.
func requirable(store *term.Store, formulas []term.Ref, visit func(x, y term.ID, k num.Int) bool) bool {
	seen := map[term.Ref]bool{}
	for todo := formulas; len(todo) > 0; {
		r := todo[len(todo)-1]
		todo = todo[:len(todo)-1]
		if seen[r] {
			continue
		}
		seen[r] = true
		switch id := r.ID(); store.Kind(id) {
		case term.Le, term.Eq:
			x, y, k := store.Atom(id)
			if store.Kind(x).IsDefined() || store.Kind(y).IsDefined() {
				return false
			}
			if from, to, weight, isBound := store.Inequality(r); isBound && !visit(from, to, weight) ||
				!isBound && (r.Negated() || !visit(x, y, k) || !visit(y, x, k.Neg())) {
				return false
			}
		case term.Resource:
			return false
		case term.And:
			for _, arg := range store.Args(id) {
				todo = append(todo, arg^r&1)
			}
		case term.Xor, term.Ite:
			for _, arg := range store.Args(id) {
				todo = append(todo, arg, arg.Not())
			}
		}
	}
	return true
}
