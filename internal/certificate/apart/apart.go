// Package apart takes the proof of an optimum apart, as the jobs components and flows do the search for it. It writes the
// cost as a sum of small terms and of differences that the facts bound. Each term is then proved least by a search of its own.
//
// The best model only suggests how. If it is wrong about a term, that search finds a model and nothing is lost.
package apart

import (
	"cmp"
	"context"
	"iter"
	"maps"
	"slices"

	"github.com/idlsmt/idlsmt/internal/base/num"
	"github.com/idlsmt/idlsmt/internal/certificate/proof"
	"github.com/idlsmt/idlsmt/internal/prepare/recognise"
	"github.com/idlsmt/idlsmt/internal/term"
)

// Proof is such a sum.
type Proof struct {
	Lemmas []Lemma

	w       *proof.Writer
	others  []term.Fact // than the one that asks for a better model
	addends []addend    // with the cost's own bound, they add up to a contradiction
}

// Lemma is a formula that should follow from some facts.
type Lemma struct {
	Facts []term.Fact
	Claim term.Ref
}

// addend is a multiple of a difference that has an upper bound, by a step or else by a lemma.
type addend struct {
	x, y   term.ID
	factor num.Int
	step   proof.Step
}

// Proofs yields nothing unless the claim is an optimum. It then yields one if a flow shows the cost least, and one if that falls into independent parts.
func Proofs(ctx context.Context, w *proof.Writer) iter.Seq[*Proof] {
	return func(yield func(*Proof) bool) {
		x, y, _, ok := w.Store.Inequality(w.Better)
		if w.Best == nil || !ok || !w.Store.HasSums() || w.Best.Holds(w.Better) {
			return
		}
		own := slices.IndexFunc(w.Facts, func(f term.Fact) bool { return f.Formula == w.Better })
		if own < 0 {
			return
		}
		bound := []addend{{x, y, num.One, w.StepOf(w.Facts[own])}}
		p := &Proof{w: w, others: slices.Delete(slices.Clone(w.Facts), own, own+1), addends: bound}
		cost := p.difference(x, y)
		if p.byFlow(ctx, cost) && p.cancels() && !yield(p) {
			return
		}
		p = &Proof{w: w, others: p.others, addends: bound}
		if p.byComponents(cost) && p.cancels() {
			yield(p)
		}
	}
}

// cancels reports whether the addends add up to zero. Their bounds then add up to less,
// since the best model meets each exactly, but for that on the cost, which it exceeds.
func (p *Proof) cancels() bool {
	var all []term.Monomial
	for _, a := range p.addends {
		all = p.monomials(term.Monomial{ID: a.x, Coefficient: a.factor}, all)
		all = p.monomials(term.Monomial{ID: a.y, Coefficient: a.factor.Neg()}, all)
	}
	return len(collect(all)) == 0
}

// difference returns the monomials of x - y.
func (p *Proof) difference(x, y term.ID) []term.Monomial {
	return collect(p.monomials(term.Monomial{ID: y, Coefficient: num.Of(-1)}, p.monomials(term.Monomial{ID: x, Coefficient: num.One}, nil)))
}

// collect leaves one monomial for each node.
func collect(monomials []term.Monomial) []term.Monomial {
	slices.SortFunc(monomials, func(a, b term.Monomial) int { return cmp.Compare(a.ID, b.ID) })
	joined := monomials[:0]
	for _, m := range monomials {
		if last := len(joined) - 1; last >= 0 && joined[last].ID == m.ID {
			joined[last].Coefficient = joined[last].Coefficient.Add(m.Coefficient)
		} else {
			joined = append(joined, m)
		}
	}
	return slices.DeleteFunc(joined, func(m term.Monomial) bool { return m.Coefficient.Sign() == 0 })
}

// monomials appends those of a multiple of a node, none of which is a sum.
func (p *Proof) monomials(m term.Monomial, all []term.Monomial) []term.Monomial {
	switch kind := p.w.Store.Kind(m.ID); {
	case m.ID == term.Zero:
	case kind == term.Sum || kind == term.Count:
		operands, _ := p.w.Store.Operands(m.ID)
		for _, inner := range operands {
			all = p.monomials(term.Monomial{ID: inner.ID, Coefficient: inner.Coefficient.Mul(m.Coefficient)}, all)
		}
	default:
		all = append(all, m)
	}
	return all
}

// claim adds the lemma that some monomials are least in the best model.
func (p *Proof) claim(monomials []term.Monomial, facts []term.Fact) {
	x, y, slope := p.w.Store.Difference(p.w.Store.Combine(monomials, num.Int{}))
	if x != y {
		least := p.w.Best.Value(term.Int{Plus: x, Minus: y})
		p.Lemmas = append(p.Lemmas, Lemma{facts, p.w.Store.NewAtom(term.Le, y, x, least.Neg())})
		p.addends = append(p.addends, addend{x: y, y: x, factor: slope})
	}
}

// byComponents has a lemma for each group of monomials that shares no variable with the others, not even through the facts.
func (p *Proof) byComponents(cost []term.Monomial) bool {
	marks := make([]bool, p.w.Store.Len())
	for _, f := range p.others {
		marks[f.Formula.ID()] = true
	}
	for _, m := range cost {
		marks[m.ID] = true
	}
	sets := recognise.FindComponents(p.w.Store, marks)
	costs, facts := map[term.ID][]term.Monomial{}, map[term.ID][]term.Fact{}
	for _, m := range cost {
		costs[sets.Find(m.ID)] = append(costs[sets.Find(m.ID)], m)
	}
	if len(costs) < 2 {
		return false
	}
	for _, f := range p.others {
		leader := sets.Find(f.Formula.ID())
		facts[leader] = append(facts[leader], f)
	}
	for _, leader := range slices.Sorted(maps.Keys(costs)) {
		p.claim(costs[leader], facts[leader])
	}
	return true
}

// Conclude derives the empty clause, once the certificate has every lemma as a unit clause.
func (p *Proof) Conclude() {
	w := p.w
	w.Use(w.Lemma(proof.Because{More: func() {
		terms := []proof.Times{{Factor: num.One}}
		for _, a := range p.addends {
			w.Use(a.step)
			terms = append(terms, proof.Times{Name: w.Difference(a.x, a.y), Factor: a.factor})
		}
		w.WeightedSum(terms...)
	}}))
}
