// Package difference assembles the paper's propagators, from theory/idl and
// theory/bounds, in the combination that a plan asks for.
package difference

import (
	"context"
	"maps"
	"slices"

	"github.com/idlsmt/idlsmt/dpllt"
	"github.com/idlsmt/idlsmt/internal/base/num"
	"github.com/idlsmt/idlsmt/internal/encode"
	"github.com/idlsmt/idlsmt/internal/plan"
	"github.com/idlsmt/idlsmt/internal/plan/technique"
	"github.com/idlsmt/idlsmt/internal/propagators"
	"github.com/idlsmt/idlsmt/internal/term"
	"github.com/idlsmt/idlsmt/theory/bounds"
	"github.com/idlsmt/idlsmt/theory/idl"
)

type stages struct {
	*propagators.Host
	// Those that the plan does not call for are nil.
	graph    *idl.Graph
	global   *bounds.Global
	separate *bounds.Separate

	loaded     bool
	simplified idl.Stats
	box        int64
}

// Kind describes the propagator.
var Kind = propagators.Kind{New: newPropagator, Counters: counters()}

func newPropagator(h *propagators.Host) propagators.Propagator {
	if !h.Plan.Graph && !h.Plan.Separate {
		return nil
	}
	return &stages{Host: h}
}

// Load simplifies the first batch only.
func (s *stages) Load(ctx context.Context, b *encode.Batch) error {
	// Views make paths up to twice as long, and their offsets add to a weight twice more.
	if len(b.Wide) > 0 || b.LongestPath > idl.MaxPath/4 {
		return plan.ErrOverflow
	}
	if !s.loaded {
		if err := s.simplify(ctx, b); err != nil {
			return err
		}
		s.assemble()
		s.loaded, s.box = true, max(b.LongestPath, s.Plan.Box)
	}
	if s.Plan.Boxed && b.LongestPath > s.box {
		return plan.BoxError(2 * b.LongestPath)
	}
	for n := b.FirstNode; s.Plan.Boxed && int(n) < s.Sat.NumInts(); n++ {
		s.confine(n, s.box)
	}
	s.route(b)
	return nil
}

func (s *stages) simplify(ctx context.Context, b *encode.Batch) (err error) {
	if s.Plan.Needs.NoViews || s.Proof != nil {
		return nil
	}
	for _, e := range b.Equalities {
		if !s.Views.Unify(e.From, e.To, e.Weight) {
			s.Sat.AddClause()
		}
	}
	if s.Plan.SimplifyBudget > 0 {
		b.Graph, s.simplified, err = idl.Simplify(ctx, s.Sat, b.Graph, &s.Views, s.Plan.SimplifyBudget)
	}
	return err
}

// assemble makes the theories, and attaches them in order of priority.
func (s *stages) assemble() {
	p := &s.Plan
	if p.Graph {
		s.graph = idl.New(s.Sat, p.GraphConfig)
		s.Graph, s.Potential = s.graph, func(n idl.Node) num.Int { return num.Of(s.graph.Value(n.View())) }
	}
	if p.Global {
		s.global = bounds.NewGlobal(s.Sat, s.graph, p.Explanation)
	}
	if p.Separate {
		s.separate = bounds.NewSeparate(s.Sat, p.Explanation)
	}
	for priority := plan.High; priority <= plan.Low; priority++ {
		if p.Graph && p.PrioBools == priority {
			s.graph.Attach()
		}
		if p.Global && p.PrioBounds == priority {
			s.global.Attach()
		}
		if p.Separate && priority == plan.Medium {
			s.separate.Attach()
		}
	}
	if p.Techniques.Has(technique.Phases) {
		s.Sat.AddTheory(modelPhases{graph: s.graph})
	}
	if p.HasBounds() {
		s.confine(0, 0)
	}
}

func (s *stages) confine(n idl.Node, radius int64) {
	s.Sat.AddImplication(dpllt.True, dpllt.Bound{View: n.View(), Max: radius})
	s.Sat.AddImplication(dpllt.True, dpllt.Bound{View: n.View().Neg(), Max: radius})
}

func (s *stages) route(b *encode.Batch) {
	inside, outside := s.properEdges(b.Graph), s.properEdges(b.Separate)
	if s.Plan.Graph {
		s.graph.Add(inside...)
	}
	if s.Plan.Hybrid {
		s.separate.Add(inside...)
	}
	if s.Plan.Separate {
		s.separate.Add(outside...)
	}
	for _, split := range b.Splits {
		e := s.Views.Rewrite(idl.Edge{From: split.X, To: split.Y, Weight: split.Value})
		split.X, split.Y, split.Value = e.From, e.To, e.Weight
		s.separate.AddSplit(split)
	}
}

// properEdges rewrites edges through the views, gives the loops and bounds
// among them to the search, and returns the rest.
func (s *stages) properEdges(edges []idl.Edge) []idl.Edge {
	kept, native := edges[:0], s.Plan.HasBounds()
	if s.Plan.Encoding.Sums == encode.Linear {
		kept = nil // their propagator reads the batch too
	}
	for _, e := range edges {
		e = s.Views.Rewrite(e)
		s.AuditEdge(e, num.Of(e.Weight))
		switch {
		case e.From == e.To:
			if e.Weight < 0 {
				s.Sat.AddClause(e.Guard.Not())
			}
		case native && e.To == 0:
			s.Sat.AddImplication(e.Guard, dpllt.Bound{View: e.From.View(), Max: e.Weight})
		case native && e.From == 0:
			s.Sat.AddImplication(e.Guard, dpllt.Bound{View: e.To.View().Neg(), Max: e.Weight})
		default:
			kept = append(kept, e)
		}
	}
	return kept
}

func (s *stages) Values(set func(term.ID, num.Int)) {
	if s.Plan.Encoding.Sums == encode.Linear {
		return // their propagator has the model
	}
	origin := s.value(0)
	for _, v := range s.Encoder.Ints {
		set(v.ID, num.Of(s.value(idl.Node(v.Slot))-origin))
	}
}

func (s *stages) value(node idl.Node) int64 {
	n, offset := s.Views.Resolve(node)
	switch v := n.View(); {
	case s.Plan.Boxed:
		return offset - s.Sat.Upper(v.Neg())
	case s.Plan.HasBounds():
		return offset + bounds.Clamp(s.Sat, v, s.graph.Value(v))
	default:
		return offset + s.graph.Value(v)
	}
}

func (s *stages) stats() (graph idl.Stats, global, separate bounds.Stats) {
	if s.graph != nil {
		graph = s.graph.Stats()
	}
	if s.global != nil {
		global = s.global.Stats()
	}
	if s.separate != nil {
		separate = s.separate.Stats()
	}
	return graph, global, separate
}

func (s *stages) Work() uint64 {
	graph, global, separate := s.stats()
	return (graph.Relaxed + global.Relaxed + separate.Relaxed) / relaxationsPerWork
}

// Following an edge takes about this share of the time of a propagation.
const relaxationsPerWork = 4

// counters returns the names that every plan reports.
func counters() []string {
	c := propagators.Counts{}
	new(stages).Count(c)
	return slices.Collect(maps.Keys(c))
}

func (s *stages) Count(c propagators.Counts) {
	graph, global, separate := s.stats()
	c["graph-runs"] += graph.Runs
	c["bounds-runs"] += global.Runs
	c["separate-runs"] += separate.Runs
	c["edges-relaxed"] += graph.Relaxed + global.Relaxed + separate.Relaxed
	c["potential-repairs"] += graph.Repairs
	c["implied-edges"] += graph.Implied
	c["disabled-edges"] += global.Disabled + separate.Disabled
	c["closed-edges"] += graph.Entailed
	c["left-out-edges"] += graph.LeftOut

	c["simplified-active-edges"] += s.simplified.Redundant
	c["simplified-implied-edges"] += s.simplified.Entailed
	c["simplified-booleans"] += s.simplified.Implied
	c["simplified-fixed-nodes"] += s.simplified.Fixed
	c["simplified-unified-nodes"] += s.simplified.Unified
	c["simplified-isolated-nodes"] += s.simplified.Isolated
	c["simplified-subsumed"] += s.simplified.Subsumed
}
