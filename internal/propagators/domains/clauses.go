package domains

import (
	"slices"

	"github.com/idlsmt/idlsmt/dpllt"
	"github.com/idlsmt/idlsmt/internal/base/num"
	"github.com/idlsmt/idlsmt/internal/certificate/proof"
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
