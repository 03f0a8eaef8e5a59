package lp

import (
	"fmt"
	"slices"

	"github.com/idlsmt/idlsmt/dpllt"
	"github.com/idlsmt/idlsmt/internal/base/build"
	"github.com/idlsmt/idlsmt/internal/base/num"
	"github.com/idlsmt/idlsmt/internal/propagators"
	"github.com/idlsmt/idlsmt/internal/propagators/lia"
	"github.com/idlsmt/idlsmt/theory/idl"
)

// The checking build confirms each lemma with package lia, from the record and the cuts, and each cut from
// the record alone. That shares neither the forms nor the sums. What lia cannot decide is taken on trust.

// question is a system over the nodes, and then the Boolean variables as 0 or 1.
type question struct {
	*theory
	constraints []lia.Constraint
	seen        map[dpllt.Var]bool
}

func (q *question) add(limit num.Int, terms ...lia.Term) {
	terms = slices.DeleteFunc(terms, func(term lia.Term) bool { return term.Variable == 0 })
	q.constraints = append(q.constraints, lia.Constraint{Form: terms, Max: limit})
}

func viewTerm(v dpllt.View, coefficient num.Int) lia.Term {
	return lia.Term{Variable: int32(idl.NodeOf(v)), Coefficient: coefficient.Mul(num.Of(1 - 2*int64(v&1)))}
}

// litTerms returns the indicator of a literal times a coefficient. True serves as the constant.
func (q *question) litTerms(l dpllt.Lit, coefficient num.Int) []lia.Term {
	own := int32(q.Sat.NumInts()) + int32(l.Var())
	if !q.seen[l.Var()] {
		q.seen[l.Var()] = true
		q.add(num.One, lia.Term{Variable: own, Coefficient: num.One})
		q.add(num.Int{}, lia.Term{Variable: own, Coefficient: num.Of(-1)})
	}
	if l&1 == 0 {
		return []lia.Term{{Variable: own, Coefficient: coefficient}}
	}
	return append(q.litTerms(dpllt.True, coefficient), lia.Term{Variable: own, Coefficient: coefficient.Neg()})
}

func (q *question) require(lits ...dpllt.Lit) {
	var terms []lia.Term
	for _, l := range lits {
		terms = append(terms, q.litTerms(l, num.Of(-1))...)
	}
	q.add(num.Of(-1), terms...)
}

// ask states the record under some true literals and bounds.
func (t *theory) ask(lits []dpllt.Lit, bounds []dpllt.Bound) *question {
	q := &question{theory: t, seen: map[dpllt.Var]bool{}}
	lits = append(slices.Clip(lits), dpllt.True)
	for _, l := range lits {
		q.require(l)
	}
	for _, b := range bounds {
		q.add(num.Of(b.Max), viewTerm(b.View, num.One))
	}
	for _, e := range t.edges {
		if slices.Contains(lits, e.Guard) {
			q.add(num.Of(e.Weight), viewTerm(e.From.View(), num.One), viewTerm(e.To.View().Neg(), num.One))
		}
	}
	for _, r := range t.rows {
		var terms []lia.Term
		for _, a := range r.Terms {
			terms = append(terms, viewTerm(a.View, a.Coefficient))
		}
		for _, w := range r.Weights {
			terms = append(terms, q.litTerms(w.Lit, w.Weight)...)
		}
		q.add(r.Max, terms...)
	}
	for own := range t.clauses(0) {
		q.require(own...)
	}
	q.addValues(lits, bounds)
	return q
}

// addValues fixes a node by a true value literal, and has one of its literals hold if they cover its bounds.
func (q *question) addValues(lits []dpllt.Lit, bounds []dpllt.Bound) {
	covers := map[idl.Node][]dpllt.Lit{}
	for _, v := range q.values {
		if -propagators.UpperIn(bounds, v.Node.View().Neg()) <= v.Value && v.Value <= propagators.UpperIn(bounds, v.Node.View()) {
			covers[v.Node] = append(covers[v.Node], v.Lit)
		}
		if !slices.Contains(lits, v.Lit) {
			continue
		}
		q.add(num.Of(v.Value), viewTerm(v.Node.View(), num.One))
		q.add(num.Of(-v.Value), viewTerm(v.Node.View().Neg(), num.One))
		for _, other := range q.values {
			if other.Node == v.Node && other.Value != v.Value {
				q.require(other.Lit.Not())
			}
		}
	}
	for _, r := range q.rules {
		if r.kind == clause && r.derived.bounds != nil {
			n := q.nodeOf[r.derived.lits[0]]
			if int64(len(covers[n])) == propagators.UpperIn(bounds, n.View())+propagators.UpperIn(bounds, n.View().Neg())+1 {
				q.require(covers[n]...)
			}
		}
	}
}

func (q *question) addSide(s side, limit int64) {
	var terms []lia.Term
	for _, m := range q.variables[s.variable()].form {
		if v, coefficient := &q.variables[m.column], num.Of(s.sign()*m.coefficient); v.node != 0 {
			terms = append(terms, viewTerm(v.node.View(), coefficient))
		} else {
			terms = append(terms, q.litTerms(v.lit, coefficient)...)
		}
	}
	q.add(num.Of(limit), terms...)
}

func (q *question) isRefuted() bool {
	budget := lia.Budget{Steps: 1 << 18, Depth: 8, Interrupted: func() bool { return false }}
	result := lia.Solve(q.constraints, make([]num.Int, q.Sat.NumInts()+q.Sat.NumVars()), budget)
	return result.Model == nil && (result.Refutation == nil || result.Refutation.Refutes(q.constraints))
}

// premises returns those of a cut.
func (t *theory) premises(d *derived) ([]dpllt.Lit, []dpllt.Bound) {
	var reason dpllt.Reason
	for _, b := range d.bounds {
		t.blame(b, &reason)
	}
	lits, bounds := reason.Premises()
	return append(lits, d.given...), bounds
}

func (t *theory) refutes(lits []dpllt.Lit, bounds []dpllt.Bound) bool {
	if t.program == nil {
		return false
	}
	q := t.ask(lits, bounds)
	for _, r := range t.rules {
		if r.kind == cut {
			q.addSide(r.side, r.limit(r.max))
		}
	}
	return q.isRefuted()
}

// auditCut refutes its negation where each of its literals holds, and where none does.
func (t *theory) auditCut(r *rule) {
	if !build.Checked {
		return
	}
	lits, bounds := t.premises(r.derived)
	cases := [][]dpllt.Lit{nil}
	for _, l := range r.derived.lits {
		cases[0] = append(cases[0], l.Not())
		cases = append(cases, []dpllt.Lit{l})
	}
	for _, own := range cases {
		q := t.ask(append(own, lits...), bounds)
		q.addSide(r.side.neg(), -1-r.limit(r.max))
		if !q.isRefuted() {
			panic(fmt.Sprintf("lp: the cut over %v fails where %v hold", r.derived.lits, own))
		}
	}
}

// auditAtRoot confirms an implication that no conflict will ask the reason for.
func (t *theory) auditAtRoot(l dpllt.Lit, hint uint32) {
	if !build.Checked || t.Proof != nil || len(t.saved) > t.root {
		return
	}
	var reason dpllt.Reason
	t.Explain(l, hint, &reason)
	if lits, bounds := reason.Premises(); !t.refutes(append(lits, l.Not()), bounds) {
		panic(fmt.Sprintf("lp: %v and %v do not imply %v", lits, bounds, l))
	}
}
