package lp

import (
	"slices"

	"github.com/idlsmt/idlsmt/dpllt"
	"github.com/idlsmt/idlsmt/internal/base/num"
	"github.com/idlsmt/idlsmt/internal/certificate/proof"
	"github.com/idlsmt/idlsmt/internal/sat/derivation"
)

// A sum is one step of a certificate. It lists the rows, and the checker cancels the columns by their own bounds.

// justify notes the hints for an explanation. They are written after a backjump may have freed its sum.
func (t *theory) justify(n note) {
	var bounded addend
	var others []addend
	for i := n.first; i < n.end; i++ {
		switch a := t.addends[i]; {
		case i == n.index:
			bounded = a
		case t.rules[a.rule].kind > native || !t.variables[a.side.variable()].isColumn() || t.rules[a.rule].isSum(t):
			others = append(others, a)
		}
	}
	w := t.Proof
	w.Note(func(l proof.Lemma) {
		for _, falsified := range l.Falsified {
			t.link(falsified)
		}
		terms := []proof.Times{{Factor: num.One}}
		for _, a := range others {
			terms = append(terms, proof.Times{Name: t.establish(a.rule), Factor: num.Of(a.factor)})
		}
		if bounded.factor == 0 {
			w.WeightedSum(terms...)
			return
		}
		terms[0] = proof.Times{Name: -t.nameOf(bounded.side), Factor: num.Of(bounded.factor)}
		w.WeightedSum(terms...)
		if v := &t.variables[bounded.side.variable()]; n.slack >= 0 && v.node == 0 {
			t.link(v.lit)
		} else if r := &t.rules[bounded.rule]; n.slack < 0 {
			from, to := r.ends[0].View(), r.ends[1].View()
			w.WeightedSum(proof.Times{Name: w.Between(to, from), Factor: num.One}, proof.Times{Name: terms[0].Name, Factor: num.Of(r.scale)})
			w.UseEdge(r.guard, from, to, num.Of(r.max))
		}
	})
}

// isSum reports whether a native rule bounds a sum, even if that has only one term.
func (r *rule) isSum(t *theory) bool { return r.kind == native && t.definitions[r.view].row != nil }

// link ties the indicator of a literal to its formula.
func (t *theory) link(l dpllt.Lit) {
	if int(l.Var()) < len(t.ofBool) && t.ofBool[l.Var()] != none {
		t.Proof.Link(l)
	}
}

// nameOf returns that of a side, for the clause at hand.
func (t *theory) nameOf(s side) proof.Name {
	v := &t.variables[s.variable()]
	switch {
	case v.node != 0:
		return t.Proof.View(v.node.View()) * proof.Name(s.sign())
	case v.isColumn():
		return t.Proof.IndicatorName(v.lit) * proof.Name(s.sign())
	}
	return t.Proof.Passing(t.spell(s))
}

// spell returns the constant and the terms of a side.
func (t *theory) spell(s side) (constant num.Int, terms []proof.Times) {
	for _, m := range t.variables[s.variable()].form {
		coefficient := num.Of(s.sign() * m.coefficient)
		terms = append(terms, proof.Signed(t.nameOf(sideOf(m.column, false)), coefficient))
		if v := &t.variables[m.column]; v.node == 0 {
			constant = constant.Add(coefficient.Mul(num.Of(t.Proof.Indicator(v.lit).K)))
		}
	}
	return constant, terms
}

// establish adds the hints by which a rule bounds its side, and returns the name of that, but for a constant.
func (t *theory) establish(index int32) (name proof.Name) {
	w, r := t.Proof, &t.rules[index]
	switch r.kind {
	case natural, literal:
		return t.nameOf(r.side)
	case native:
		name = w.View(r.view)
	case difference:
		name = w.UseEdge(r.guard, r.ends[0].View(), r.ends[1].View(), num.Of(r.max))
	default:
		if r.derived.name == 0 {
			t.prove(r)
		}
		w.UseHint(r.derived.hint)
		return r.derived.name
	}
	if r.scale == 1 {
		return name
	}
	own := t.nameOf(r.side)
	w.WeightedSum(proof.Times{Name: own, Factor: num.Of(r.scale)}, proof.Times{Name: name, Factor: num.One})
	return own
}

// prove writes a clause or a cut as a bound on a sum, which holds under its premises.
func (t *theory) prove(r *rule) {
	w, d := t.Proof, r.derived
	d.name = w.Total(t.spell(r.side))
	goal := proof.Case{Name: d.name, Max: num.Of(r.limit(r.max))}
	var unless derivation.Clause[dpllt.Lit, dpllt.Bound]
	for _, l := range d.given {
		unless.Lits = append(unless.Lits, l.Not())
	}
	for _, b := range d.bounds {
		unless.Bounds = append(unless.Bounds, dpllt.Bound{View: t.rules[b.rule].view, Max: b.given}.Not())
	}
	addUp := func(more ...proof.Times) {
		for _, l := range d.lits {
			w.Link(l)
		}
		for _, m := range t.variables[r.side.variable()].form {
			if v := &t.variables[m.column]; v.node == 0 {
				w.Link(v.lit)
			}
		}
		w.WeightedSum(slices.Insert(more, 0, proof.Times{Name: d.name, Factor: num.Of(r.scale)})...)
	}
	if r.kind == clause {
		d.hint = w.Prove(unless, goal, func() { t.denyAll(r) })
		return
	}
	var cases []proof.Hint
	for i, l := range d.lits {
		own := unless
		own.Lits = append(slices.Clip(own.Lits), l.Not())
		cases = append(cases, w.Prove(own, goal, func() {
			for _, e := range d.exclusions {
				if slices.Contains(e.lits, l.Not()) {
					w.Use(derivation.Clause[dpllt.Lit, dpllt.Bound]{Lits: e.lits})
				}
			}
			if d.cases == nil {
				addUp()
			} else {
				addUp(proof.Times{Name: t.establish(d.cases[i]), Factor: num.One})
			}
		}))
	}
	d.hint = w.Prove(unless, goal, func() {
		for _, h := range cases {
			w.UseHint(h)
		}
		if d.bounds == nil {
			addUp()
		} else {
			addUp(proof.Times{Name: t.establish(d.bounds[0].rule), Factor: num.One})
		}
	})
}

// denyAll refutes that the row of a clause is violated: each of its literals would be false.
func (t *theory) denyAll(r *rule) {
	w := t.Proof
	for _, l := range r.derived.lits {
		if l != dpllt.False {
			w.WeightedSum(proof.Times{Name: w.IndicatorName(l), Factor: num.One}, proof.Times{Name: -r.derived.name, Factor: num.Of(r.scale)})
			t.link(l)
		}
	}
	w.Use(derivation.Clause[dpllt.Lit, dpllt.Bound]{Lits: r.derived.lits})
}
