package exact

import (
	"context"

	"github.com/idlsmt/idlsmt/internal/base/graph"
	"github.com/idlsmt/idlsmt/internal/base/num"
	"github.com/idlsmt/idlsmt/internal/encode"
	"github.com/idlsmt/idlsmt/internal/propagators"
	"github.com/idlsmt/idlsmt/internal/term"
	"github.com/idlsmt/idlsmt/theory/idl"
)

type propagator struct {
	*propagators.Host
	theory *theory
}

// Kind describes the propagator.
var Kind = propagators.Kind{New: newPropagator}

func newPropagator(h *propagators.Host) propagators.Propagator {
	if !h.Plan.Exact {
		return nil
	}
	t := newTheory(h.Sat)
	t.proof = h.Proof
	h.Potential = func(n idl.Node) num.Int { return t.value(int32(n)) }
	return &propagator{h, t}
}

func (p *propagator) Load(_ context.Context, b *encode.Batch) error {
	add := func(e idl.Edge, weight num.Int) {
		p.AuditEdge(e, weight)
		p.theory.add(graph.Edge{Label: uint32(e.Guard), From: int32(e.From), To: int32(e.To), Weight: weight})
	}
	for _, e := range b.Graph {
		add(e, num.Of(e.Weight))
	}
	for _, e := range b.Wide {
		add(e.Edge, e.Exact)
	}
	return nil
}

func (p *propagator) Values(set func(term.ID, num.Int)) {
	for _, v := range p.Encoder.Ints {
		set(v.ID, p.theory.value(int32(v.Slot)).Sub(p.theory.value(0)))
	}
}

func (*propagator) Count(propagators.Counts) {}

func (p *propagator) Work() uint64 { return p.theory.steps }
