package matrix

import (
	"context"

	"github.com/idlsmt/idlsmt/internal/base/num"
	"github.com/idlsmt/idlsmt/internal/encode"
	"github.com/idlsmt/idlsmt/internal/plan/technique"
	"github.com/idlsmt/idlsmt/internal/propagators"
	"github.com/idlsmt/idlsmt/internal/term"
	"github.com/idlsmt/idlsmt/theory/idl"
)

type propagator struct {
	*propagators.Host
	table *table // nil until the first batch
}

// Kind describes the propagator.
var Kind = propagators.Kind{New: newPropagator}

func newPropagator(h *propagators.Host) propagators.Propagator {
	if !h.Plan.Techniques.Has(technique.Matrix) {
		return nil
	}
	return &propagator{Host: h}
}

func (p *propagator) Load(_ context.Context, b *encode.Batch) error {
	if p.table != nil && len(b.Graph) > 0 || len(b.Wide) > 0 || b.LongestPath > maxPath/4 {
		return technique.UnfitError(technique.Matrix)
	}
	if p.table == nil {
		for _, e := range b.Graph {
			p.AuditEdge(e, num.Of(e.Weight))
		}
		p.table = newTable(p.Sat, b.Graph)
	}
	return nil
}

func (p *propagator) Values(set func(term.ID, num.Int)) {
	origin := p.table.value(0)
	for _, v := range p.Encoder.Ints {
		set(v.ID, num.Of(p.table.value(idl.Node(v.Slot))-origin))
	}
}

func (p *propagator) Count(c propagators.Counts) {
	if p.table != nil {
		c["edges-relaxed"] += p.table.relaxed
		c["implied-edges"] += p.table.implied
	}
}

// Work counts four cells as one propagation, which is what they take.
func (p *propagator) Work() uint64 {
	if p.table == nil {
		return 0
	}
	return p.table.relaxed / 4
}
