package domains

import (
	"slices"

	"github.com/idlsmt/idlsmt/dpllt"
	"github.com/idlsmt/idlsmt/internal/base/num"
	"github.com/idlsmt/idlsmt/internal/certificate/proof"
	"github.com/idlsmt/idlsmt/internal/prepare/recognise"
	"github.com/idlsmt/idlsmt/internal/term"
)

// whyApart returns the disequality that keeps the j'th variable from the i'th plus an offset.
func (p *propagator) whyApart(i, j int32, offset int64) term.Why {
	neighbours := p.Variables[i].Neighbours
	return neighbours[slices.IndexFunc(neighbours, func(n recognise.Neighbour) bool { return n.Variable == j && int64(n.Offset) == offset })].Why
}

// justifyExclusion takes the negations of two values.
func (p *propagator) justifyExclusion(a, b dpllt.Lit) {
	w := p.proof
	i, _ := p.ownerOf(a.Not())
	j, _ := p.ownerOf(b.Not())
	w.Gate(w.Meaning(a))
	w.Gate(w.Meaning(b))
	if i == j {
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
		w.EdgeFinding(w.Machine(p.Origin, tasks, func(i, j int) term.Why { return p.whyApart(int32(members[i]), int32(members[j]), 0) }), false, order)
	}})
	p.sat.AddClause()
}
