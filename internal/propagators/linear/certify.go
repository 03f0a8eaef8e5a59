package linear

import (
	"slices"

	"github.com/idlsmt/idlsmt/internal/base/num"
	"github.com/idlsmt/idlsmt/internal/certificate/proof"
	"github.com/idlsmt/idlsmt/internal/propagators/lia"
	"github.com/idlsmt/idlsmt/theory/idl"
)

// In a certificate a row needs no step of its own, since it only says that a sum equals its terms.

// noteRow justifies a bound on the term with the given index, the denial of a weighted literal, or with neither a conflict.
func (t *theory) noteRow(r *row, bounded int, denied *weighted) {
	w := t.Proof
	w.Note(func(l proof.Lemma) {
		for _, falsified := range l.Falsified {
			w.Link(falsified)
		}
		terms := []proof.Times{{Factor: num.One}}
		for i, a := range r.terms {
			if own := (proof.Times{Name: w.View(a.view), Factor: num.Of(a.coefficient)}); i == bounded {
				terms[0] = own
			} else {
				terms = append(terms, proof.Times{Name: -own.Name, Factor: own.Factor})
			}
		}
		if denied != nil {
			terms[0] = proof.Times{Name: w.IndicatorName(denied.lit), Factor: num.Of(denied.weight)}
		}
		w.WeightedSum(terms...)
		if denied != nil {
			w.Link(denied.lit)
		}
	})
}

// replay writes a refutation from package lia as hints.
type replay struct {
	*theory
	*blame
	lemma proof.Lemma
	cases []proof.Case
	known map[*lia.Proof]proof.Name
	// sums has what each step derives, and done those with hints in the clause at hand.
	sums lia.Replay
	done map[*lia.Proof]bool
}

func (t *theory) noteRefutation(b *blame) {
	t.Proof.Note(func(l proof.Lemma) {
		r := &replay{theory: t, blame: b, lemma: l, known: map[*lia.Proof]proof.Name{}, sums: lia.Replay{Constraints: b.constraints}}
		r.refute(b.refutation)
	})
}

func (r *replay) refute(p *lia.Proof) {
	outer := r.done
	r.done = map[*lia.Proof]bool{}
	r.derive(p)
	r.done = outer
}

func (r *replay) nameOf(p *lia.Proof) proof.Name {
	name, found := r.known[p]
	if c, _ := r.sums.Of(p); !found && len(c.Form) > 0 {
		terms, constant := make([]proof.Times, len(c.Form)), num.Int{}
		for i, term := range c.Form {
			view := idl.Node(term.Variable).View()
			_, offset := r.Proof.Integer(view)
			terms[i], constant = proof.Signed(r.Proof.View(view), term.Coefficient), constant.Add(offset.Mul(term.Coefficient))
		}
		name = r.Proof.Passing(constant, terms)
		r.known[p] = name
	}
	return name
}

func (r *replay) derive(p *lia.Proof) {
	if r.done[p] {
		return
	}
	r.done[p] = true
	_, divisor := r.sums.Of(p)
	var terms []proof.Times
	switch p.Rule {
	case lia.Assumption:
		return
	case lia.Split:
		r.split(p.Cases)
		return
	case lia.Given:
		terms = r.constraint(p.Index)
	default:
		for _, part := range p.Parts {
			r.derive(part.Proof)
			terms = append(terms, proof.Times{Name: r.nameOf(part.Proof), Factor: part.Factor.Abs()})
		}
	}
	r.Proof.WeightedSum(slices.Insert(terms, 0, proof.Times{Name: r.nameOf(p), Factor: divisor})...)
}

// constraint returns what has the bound of a constraint.
func (r *replay) constraint(index int) []proof.Times {
	w := r.Proof
	if index >= len(r.sources) {
		return []proof.Times{{Name: w.View(r.given[index-len(r.sources)].View), Factor: num.One}}
	}
	if source := r.sources[index]; source >= 0 {
		e := r.edges[source]
		return []proof.Times{{Name: w.UseEdge(e.guard, e.from.View(), e.to.View(), e.weight), Factor: num.One}}
	}
	for _, weight := range r.rows[^r.sources[index]].exact.Weights {
		if slices.Contains(r.lemma.Falsified, weight.Lit.Not()) {
			w.Link(weight.Lit)
		}
	}
	return nil
}

// split excludes the first case by a clause of its own, and goes on in the second.
func (r *replay) split(cases [2]lia.Case) {
	first, _ := r.sums.Of(cases[0].Assumption)
	name, outer := r.nameOf(cases[0].Assumption), len(r.cases)
	r.known[cases[1].Assumption] = -name
	r.cases = append(r.cases, proof.Case{Name: name, Max: first.Max})
	r.Proof.UseCases(r.lemma, slices.Clone(r.cases), func() { r.refute(cases[0].Refutation) })
	r.cases[outer] = proof.Case{Name: -name, Max: num.Of(-1).Sub(first.Max)}
	r.derive(cases[1].Refutation)
	r.cases = r.cases[:outer]
}
