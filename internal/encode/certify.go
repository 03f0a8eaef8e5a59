package encode

import (
	"slices"

	"github.com/idlsmt/idlsmt/dpllt"
	"github.com/idlsmt/idlsmt/internal/base/num"
	"github.com/idlsmt/idlsmt/internal/base/slab"
	"github.com/idlsmt/idlsmt/internal/certificate/proof"
	"github.com/idlsmt/idlsmt/internal/term"
	"github.com/idlsmt/idlsmt/theory/idl"
)

// For a certificate, each job has a step that says guard ⇒ formula. All that the
// job emits follows from that and the definition of its node, which e.because holds.

func (e *Encoder) addClause(lits ...dpllt.Lit) {
	if e.proof != nil {
		e.proof.Give(e.because, lits...)
	}
	if e.config.KeepClauses && !slices.Contains(lits, dpllt.True) {
		e.Clauses = append(append(slab.Room(e.Clauses, len(lits)+1), lits...), dpllt.True)
	}
	e.sat.AddClause(lits...)
}

// newLiteral returns one that has the value of a formula.
func (e *Encoder) newLiteral(formula term.Ref) dpllt.Lit {
	l := e.sat.NewVar().Lit()
	if e.proof != nil {
		e.proof.Mean(l, formula)
	}
	return l
}

// literalFor is newLiteral for a constraint, which is no term as yet.
func (e *Encoder) literalFor(c constraint) dpllt.Lit {
	if e.proof == nil {
		l := e.sat.NewVar().Lit()
		e.noteMeaning(l, c)
		return l
	}
	x, _ := e.proof.Integer(c.x.View())
	y, _ := e.proof.Integer(c.y.View())
	return e.newLiteral(e.store.NewAtom(term.Le, x, y, c.k))
}

func (e *Encoder) meanNode(id term.ID) {
	origin := e.config.Origin
	if e.store.Kind(id) == term.Count {
		origin = term.Zero
	}
	e.proof.MeanInteger(id, origin, num.Int{})
}

// meanPartialSum takes the share of a row that the newest integer stands for.
func (e *Encoder) meanPartialSum(share Row) {
	var monomials []term.Monomial
	var constant num.Int
	for _, a := range share.Terms {
		id, offset := e.proof.Integer(a.View)
		monomials, constant = append(monomials, term.Monomial{ID: id, Coefficient: num.One}), constant.Add(offset)
	}
	for _, w := range share.Weights {
		t := e.proof.Indicator(w.Lit)
		monomials = append(monomials, term.Monomial{ID: t.Plus, Coefficient: w.Weight}, term.Monomial{ID: t.Minus, Coefficient: w.Weight.Neg()})
		constant = constant.Add(w.Weight.Mul(num.Of(t.K)))
	}
	id, offset := e.store.Name(e.store.Combine(monomials, constant))
	e.proof.MeanInteger(id, term.Zero, offset)
}

// justifyNested adds the conjunctions that a disjunction has absorbed, outermost first.
func (e *Encoder) justifyNested(nested []term.Ref) {
	e.because.More = func() {
		for _, r := range slices.Backward(nested) {
			e.proof.Gate(r)
		}
	}
}

// justifyGap is for the edges between two nodes whose difference is a proof.Gap of a third, but for a constant.
func (e *Encoder) justifyGap(x, y, defined term.ID, side int) {
	if w := e.proof; w != nil {
		e.because = proof.Because{More: func() {
			w.Gate(defined.Ref())
			w.Sum(w.Difference(x, y), w.Gap(defined, side))
			w.Sum(w.Difference(y, x), -w.Gap(defined, side))
		}}
	}
}

// justifyLimit follows the edge that a limit comes from. One beyond all values of its count has been cut down.
func (e *Encoder) justifyLimit(l Limit) {
	why := proof.Because{Step: e.edgeStep}
	if w := e.proof; l.Max == maxLimit {
		why.More = func() { w.Sum(w.View(l.View)) }
	}
	e.proof.GiveBound(why, l.Guard, l.Bound)
}

// addCase ties a node to a delegate's literal for one of its values.
func (e *Encoder) addCase(node idl.Node, value int64, l dpllt.Lit) {
	outer := e.because
	if e.proof != nil {
		e.because = proof.Because{Gate: e.proof.Meaning(l).ID()}
	}
	c := constraint{node, 0, num.Of(value)}
	e.edge(l, c, 2)
	e.edge(l, c.mirror(), 2)
	e.because = outer
}
