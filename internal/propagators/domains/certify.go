package domains

import (
	"slices"

	"github.com/idlsmt/idlsmt/dpllt"
	"github.com/idlsmt/idlsmt/internal/base/num"
	"github.com/idlsmt/idlsmt/internal/fact"
	"github.com/idlsmt/idlsmt/internal/proof"
	"github.com/idlsmt/idlsmt/internal/recognise"
	"github.com/idlsmt/idlsmt/internal/term"
)

// newValue returns a literal for a value of the i'th variable, which is false if the domain lacks that.
func (p *propagator) newValue(i int32, value int64) dpllt.Lit {
	v, l := &p.Variables[i], p.sat.NewVar().Lit()
	if p.proof != nil {
		p.proof.Mean(l, p.proof.Store.NewAtom(term.Eq, v.ID, p.Origin, num.Of(value)))
	}
	if !p.renamed && !v.Allows(value) {
		p.addFromDomain(i, l.Not())
	}
	return l
}

// addFromDomain adds a clause over values of the i'th variable, in rising order, that follows from the facts about it.
func (p *propagator) addFromDomain(i int32, lits ...dpllt.Lit) {
	if w := p.proof; w != nil {
		lits := slices.Clone(lits)
		w.Give(proof.Because{More: func() {
			for _, l := range lits {
				w.Gate(w.Meaning(l))
			}
			w.Unfold(p.Variables[i].Why)
		}}, lits...)
	}
	p.sat.AddClause(lits...)
}

// addFromValue adds value ⇒ l, for an inequality that the value decides.
func (p *propagator) addFromValue(value, l dpllt.Lit) {
	if p.proof != nil {
		p.proof.Give(proof.Because{Gate: p.proof.Meaning(value).ID()}, value.Not(), l)
	}
	p.sat.AddClause(value.Not(), l)
}

// whyApart returns the disequality that keeps the j'th variable from the i'th plus an offset.
func (p *propagator) whyApart(i, j int32, offset int64) fact.Why {
	neighbours := p.Variables[i].Neighbours
	return neighbours[slices.IndexFunc(neighbours, func(n recognise.Neighbour) bool { return n.Variable == j && int64(n.Offset) == offset })].Why
}

// justifyExclusion takes the negations of two values.
func (p *propagator) justifyExclusion(a, b dpllt.Lit) {
	w := p.proof
	i, _ := p.ownerOf(a.Not())
	j, _ := p.ownerOf(b.Not())
	w.Gate(w.Meaning(a))
	if w.Gate(w.Meaning(b)); i == j {
		return
	}
	x, y := w.Difference(p.Variables[i].ID, p.Origin), w.Difference(p.Variables[j].ID, p.Origin)
	gap := w.Difference(p.Variables[i].ID, p.Variables[j].ID)
	w.Sum(gap, x, -y)
	w.Sum(-gap, -x, y)
	w.Unfold(p.whyApart(i, j, p.domains[j].valueOf(b.Not())-p.domains[i].valueOf(a.Not())))
}

// refuteClique takes variables that all differ. As tasks of length one, they overload a machine if their range is too short.
func (p *propagator) refuteClique(members []int) {
	w, tasks, order := p.proof, make([]proof.Task, len(members)), make([]int, len(members))
	low, high := p.Variables[members[0]].Low, p.Variables[members[0]].High
	for place, i := range members {
		v := &p.Variables[i]
		tasks[place], order[place], low, high = proof.Task{Variable: v.ID, Duration: 1}, place, min(low, v.Low), max(high, v.High)
	}
	if high-low+1 >= int64(len(members)) {
		return
	}
	w.Give(proof.Because{More: func() {
		for _, i := range members {
			v, why := &p.Variables[i], proof.Because{More: func() { w.Unfold(p.Variables[i].Why) }}
			w.Writer.Use(w.Lemma(why, w.Store.NewAtom(term.Le, v.ID, p.Origin, num.Of(v.High))))
			w.Writer.Use(w.Lemma(why, w.Store.NewAtom(term.Le, p.Origin, v.ID, num.Of(-v.Low))))
		}
		w.EdgeFinding(w.Machine(p.Origin, tasks, func(i, j int) fact.Why { return p.whyApart(int32(members[i]), int32(members[j]), 0) }), false, order)
	}})
	p.sat.AddClause()
}
