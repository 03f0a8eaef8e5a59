package prepare

import (
	"math/big"

	"github.com/idlsmt/idlsmt/internal/base/num"
	"github.com/idlsmt/idlsmt/internal/plan/technique"
	"github.com/idlsmt/idlsmt/internal/term"
)

// scale divides all differences by a factor, as for hours written in nanoseconds.
// That keeps the verdict if every cycle of edges that can be required weighs a
// multiple of the factor. One edge, such as the bound on an objective, may be
// rounded down, since a cycle has it once at most.
type scale struct {
	factor num.Int
	// rounded has the ends of that edge, outside all scopes and then in each. Zeros are for none.
	rounded [][2]term.ID
}

// requirable visits each edge that the formulas can require. It gives up, and
// returns false, at a disequality or an integer that is no variable, or when visit does.
func requirable(store *term.Store, formulas []term.Ref, visit func(link) bool) bool {
	seen := map[term.Ref]bool{}
	for todo := formulas; len(todo) > 0; {
		r := todo[len(todo)-1]
		if todo = todo[:len(todo)-1]; seen[r] {
			continue
		}
		seen[r] = true
		switch id := r.ID(); store.Kind(id) {
		case term.Le, term.Eq:
			x, y, k := store.Atom(id)
			if store.Kind(x).IsDefined() || store.Kind(y).IsDefined() {
				return false
			}
			if l, isBound := linkOf(store, r); isBound && !visit(l) ||
				!isBound && (r.Negated() || !visit(link{x: x, y: y, k: k}) || !visit(link{x: y, y: x, k: k.Neg()})) {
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

// newScalePass returns nil unless the weights of all cycles have a common factor.
// A spanning forest gives each variable its remainder, and each other edge one cycle.
func (p *Problem) newScalePass() *pass {
	forest, factor := p.newPass(), new(big.Int)
	formulas := make([]term.Ref, len(p.Facts))
	for i, f := range p.Facts {
		formulas[i] = f.Formula
	}
	if !requirable(p.Store, formulas, func(l link) bool {
		cycle := forest.join(l.x, l.y, l.k, 0)
		return factor.GCD(nil, nil, factor, cycle.Big()).BitLen() != 1
	}) || factor.Sign() == 0 {
		return nil
	}
	next := p.newPass()
	next.techniques, next.scale = technique.Scaling, &scale{num.OfBig(factor), make([][2]term.ID, 1)}
	next.centres = map[term.ID]num.Int{}
	for _, id := range forest.definedVars {
		_, next.centres[id] = forest.resolve(id).offset.DivMod(next.scale.factor)
	}
	return next
}

// admits reports whether the scale still fits with a later formula.
func (p *pass) admits(r term.Ref) bool {
	rounded := &p.scale.rounded[len(p.scale.rounded)-1]
	return requirable(p.from, []term.Ref{r}, func(l link) bool {
		if _, remainder := l.k.Sub(p.centres[l.x]).Add(p.centres[l.y]).DivMod(p.scale.factor); remainder.Sign() == 0 {
			return true
		}
		if *rounded == [2]term.ID{} {
			*rounded = [2]term.ID{l.x, l.y}
		}
		return *rounded == [2]term.ID{l.x, l.y}
	})
}
