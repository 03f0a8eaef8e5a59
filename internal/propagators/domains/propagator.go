package domains

import (
	"context"

	"github.com/idlsmt/idlsmt/dpllt"
	"github.com/idlsmt/idlsmt/internal/base/num"
	"github.com/idlsmt/idlsmt/internal/certificate/proof"
	"github.com/idlsmt/idlsmt/internal/encode"
	"github.com/idlsmt/idlsmt/internal/plan/technique"
	"github.com/idlsmt/idlsmt/internal/propagators"
	"github.com/idlsmt/idlsmt/internal/term"
)

type propagator struct {
	theory
	// renamed says that every variable has the largest domain, and that a model's
	// values are renamed to fit. Nothing else may then be asserted.
	renamed bool
	proof   *proof.Search // or nil
	clauses int64         // that define inequalities
	used    []bool        // by variable: something rests on its domain without mentioning a value
}

// maxClauses is where the graph becomes the better home for inequalities.
const maxClauses = 1 << 18

// Kind describes the propagator.
var Kind = propagators.Kind{New: newPropagator}

func newPropagator(h *propagators.Host) propagators.Propagator {
	found, sat := h.Plan.Domains, h.Sat
	if found == nil {
		return nil
	}
	p := &propagator{
		theory: theory{Domains: found, sat: sat, first: dpllt.Var(sat.NumVars())},
		proof:  h.Proof, renamed: h.Plan.Techniques.Has(technique.Symmetry), used: make([]bool, len(found.Variables)),
	}
	var largest int64
	for _, v := range found.Variables {
		largest = max(largest, v.High-v.Low+1)
	}
	var clause []dpllt.Lit
	for i := range found.Variables {
		v := &found.Variables[i]
		d := domain{v.Low, v.High - v.Low + 1, dpllt.Var(sat.NumVars()).Lit()}
		if p.renamed {
			d.size = largest
		}
		clause = clause[:0]
		for value := d.low; value < d.low+d.size; value++ {
			clause, p.owner = append(clause, p.newValue(int32(i), value)), append(p.owner, int32(i))
		}
		p.addFromDomain(int32(i), clause...)
		p.domains = append(p.domains, d)
	}
	for v := p.first; int(v) < sat.NumVars(); v++ {
		sat.Freeze(v)
	}
	if h.Plan.Techniques.Has(technique.Cliques) {
		p.useCliques()
	}
	if p.proof != nil {
		p.proof.Exclusion = p.justifyExclusion
	}
	sat.AddTheory(&p.theory)
	h.Encoder.Delegate(p)
	h.AuditWith(p.refutes)
	return p
}

func (*propagator) Load(context.Context, *encode.Batch) error { return nil }

func (*propagator) Count(propagators.Counts) {}

// Work is none beyond the literals that it implies, which the search counts.
func (*propagator) Work() uint64 { return 0 }

func (p *propagator) Takes(atom term.Difference) bool {
	_, _, unary := p.Unary(atom)
	return unary && (atom.Relation == term.Equal || p.clauses < maxClauses)
}

func (p *propagator) Literal(atom term.Difference) dpllt.Lit {
	i, bound, _ := p.Unary(atom)
	d := p.domains[i]
	if atom.Relation == term.Equal {
		if d.lit(bound) == dpllt.False && p.proof != nil {
			return p.newValue(i, bound) // False would not mean the atom
		}
		p.used[i] = p.used[i] || d.lit(bound) == dpllt.False
		return d.lit(bound)
	}
	p.clauses += d.size
	l, isUpper := p.sat.NewVar().Lit(), atom.Y == p.Origin
	if p.proof != nil {
		p.proof.Mean(l, p.proof.Store.NewAtom(term.Le, atom.X, atom.Y, num.Of(atom.K)))
	}
	for value := d.low; value < d.low+d.size; value++ {
		if isUpper && value <= bound || !isUpper && value >= bound {
			p.addFromValue(d.lit(value), l)
		} else {
			p.addFromValue(d.lit(value), l.Not())
		}
	}
	return l
}

func (p *propagator) Cases(id term.ID, visit func(value int64, l dpllt.Lit)) {
	if i, ok := p.Index(id); ok {
		d := p.domains[i]
		for value := d.low; value < d.low+d.size; value++ {
			visit(value, d.lit(value))
		}
	}
}

func (p *propagator) Values(set func(term.ID, num.Int)) {
	values := make([]int64, len(p.domains))
	for i, d := range p.domains {
		for values[i] = d.low; !p.sat.IsTrue(d.lit(values[i])); {
			values[i]++
		}
	}
	if p.renamed {
		p.rename(values)
	}
	for i, v := range p.Variables {
		set(v.ID, num.Of(values[i]))
	}
}

// Premises names the domains of the variables involved, and the disequalities between them.
func (p *propagator) Premises(need func(term.Why)) {
	for offset, i := range p.owner {
		p.used[i] = p.used[i] || p.sat.Involved(p.first+dpllt.Var(offset))
	}
	for i, v := range p.Variables {
		if !p.used[i] {
			continue
		}
		need(v.Why)
		for _, n := range v.Neighbours {
			if p.used[n.Variable] {
				need(n.Why)
			}
		}
	}
}
