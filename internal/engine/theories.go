package engine

import (
	"context"

	"github.com/idlsmt/idlsmt/dpllt"
	"github.com/idlsmt/idlsmt/internal/disjunctive"
	"github.com/idlsmt/idlsmt/internal/domains"
	"github.com/idlsmt/idlsmt/internal/encode"
	"github.com/idlsmt/idlsmt/internal/exact"
	"github.com/idlsmt/idlsmt/internal/matrix"
	"github.com/idlsmt/idlsmt/internal/num"
	"github.com/idlsmt/idlsmt/internal/technique"
	"github.com/idlsmt/idlsmt/theory/bounds"
	"github.com/idlsmt/idlsmt/theory/idl"
)

// theories is the parts of a search that its plan calls for. The others are nil.
type theories struct {
	exactTheory  *exact.Theory
	graphTheory  *idl.Graph
	globalStage  *bounds.Global
	propagators  *bounds.Separate
	domainTheory *domains.Theory
	machines     *disjunctive.Machines
	matrixTheory *matrix.Theory

	views      idl.Views
	simplified idl.Stats
	weights    weights
	box        int64
	auditor
}

// load hands the encoder's batch to the theories. The first batch is outside
// all scopes, and is the only one that is simplified.
func (s *search) load(ctx context.Context, learnt *lessons) error {
	s.encoder.Finish()
	b := &s.encoder.Batch
	defer b.Reset()
	first := !s.loaded
	s.loaded = true
	switch {
	case s.exact:
		s.loadExact(b)
		return nil
	case s.domainTheory == nil:
	case s.domainTheory.Broken:
		return learnt.drop(technique.Domains)
	case s.domainTheory.Symmetric() && s.extended:
		return learnt.drop(technique.Symmetry)
	default:
		return nil
	}

	s.weights.add(b.Graph)
	s.weights.add(b.Separate)
	known := idl.Node(s.weights.nodes)
	s.weights.nodes = int64(s.sat.NumInts())
	// Views make paths up to twice as long, and their offsets add to a weight twice more.
	if len(b.Wide) > 0 || s.weights.longestPath() > idl.MaxPath/4 {
		learnt.exact = true
		return errOutgrown
	}
	if first {
		if err := s.simplify(ctx, b); err != nil {
			return err
		}
		s.assemble()
		s.box = max(s.weights.longestPath(), learnt.box)
	}
	if s.techniques.Has(technique.Matrix) {
		if !first && len(b.Graph) > 0 || s.weights.longestPath() > matrix.MaxPath/4 {
			return learnt.drop(technique.Matrix)
		}
		if first {
			s.matrixTheory = matrix.New(s.sat, s.properEdges(b.Graph))
		}
		return nil
	}
	if s.boxed {
		if s.weights.longestPath() > s.box {
			learnt.box = 2 * s.weights.longestPath()
			return errOutgrown
		}
		s.addBox(known)
	}
	s.route(b, first)
	return nil
}

func (s *search) simplify(ctx context.Context, b *encode.Batch) (err error) {
	for _, e := range b.Equalities {
		if !s.views.Unify(e.From, e.To, e.Weight) {
			s.sat.AddClause()
		}
	}
	if s.simplifyBudget > 0 {
		b.Graph, s.simplified, err = idl.Simplify(ctx, s.sat, b.Graph, &s.views, s.simplifyBudget)
	}
	return err
}

// assemble makes the theories, and attaches them in order of priority.
func (s *search) assemble() {
	if s.graph {
		s.graphTheory = idl.New(s.sat, s.graphConfig)
	}
	if s.global {
		s.globalStage = bounds.NewGlobal(s.sat, s.graphTheory, s.explanation)
	}
	if s.separate {
		s.propagators = bounds.NewSeparate(s.sat, s.explanation)
	}
	for priority := High; priority <= Low; priority++ {
		if s.graph && s.prioBools == priority {
			s.graphTheory.Attach()
		}
		if s.global && s.prioBounds == priority {
			s.globalStage.Attach()
		}
		if s.separate && priority == Medium {
			s.propagators.Attach()
		}
	}
	if s.techniques.Has(technique.Phases) {
		s.sat.AddTheory(modelPhases{graph: s.graphTheory})
	}
	if s.hasBounds() {
		s.confine(0, 0)
	}
}

func (s *search) confine(n idl.Node, radius int64) {
	s.sat.AddImplication(dpllt.True, dpllt.Bound{View: n.View(), Max: radius})
	s.sat.AddImplication(dpllt.True, dpllt.Bound{View: n.View().Neg(), Max: radius})
}

func (s *search) addBox(from idl.Node) {
	for n := from; int(n) < s.sat.NumInts(); n++ {
		s.confine(n, s.box)
	}
}

func (s *search) route(b *encode.Batch, first bool) {
	inside, outside := s.properEdges(b.Graph), s.properEdges(b.Separate)
	if s.graph {
		s.graphTheory.Add(inside...)
	}
	if first && s.techniques.Has(technique.Resources) {
		s.machines = disjunctive.NewMachines(s.sat, inside)
	}
	if s.hybrid {
		s.propagators.Add(inside...)
	}
	if s.separate {
		s.propagators.Add(outside...)
	}
	for _, split := range b.Splits {
		e := s.views.Rewrite(idl.Edge{From: split.X, To: split.Y, Weight: split.Value})
		split.X, split.Y, split.Value = e.From, e.To, e.Weight
		s.propagators.AddSplit(split)
	}
}

// properEdges rewrites edges through the views, gives the loops and bounds
// among them to the search, and returns the rest.
func (s *search) properEdges(edges []idl.Edge) []idl.Edge {
	kept, native := edges[:0], s.hasBounds()
	for _, e := range edges {
		e = s.views.Rewrite(e)
		s.auditEdge(e)
		switch {
		case e.From == e.To:
			if e.Weight < 0 {
				s.sat.AddClause(e.Guard.Not())
			}
		case native && e.To == 0:
			s.sat.AddImplication(e.Guard, dpllt.Bound{View: e.From.View(), Max: e.Weight})
		case native && e.From == 0:
			s.sat.AddImplication(e.Guard, dpllt.Bound{View: e.To.View().Neg(), Max: e.Weight})
		default:
			kept = append(kept, e)
		}
	}
	return kept
}

func (s *search) loadExact(b *encode.Batch) {
	if s.exactTheory == nil {
		s.exactTheory = exact.New(s.sat)
	}
	add := func(e idl.Edge, weight num.Int) {
		s.auditWideEdge(e, weight)
		s.exactTheory.Add(exact.Edge{Guard: e.Guard, From: int32(e.From), To: int32(e.To), Weight: weight})
	}
	for _, e := range b.Graph {
		add(e, num.Of(e.Weight))
	}
	for _, e := range b.Wide {
		add(e.Edge, e.Exact)
	}
}

// value returns the value of a node in the current model.
func (s *search) value(node uint32) num.Int {
	if s.exact {
		return s.exactTheory.Value(int32(node))
	}
	n, offset := s.views.Resolve(idl.Node(node))
	v := n.View()
	switch {
	case s.matrixTheory != nil:
		return num.Of(offset + s.matrixTheory.Value(n))
	case s.boxed:
		return num.Of(offset - s.sat.Upper(v.Neg()))
	case s.hasBounds():
		return num.Of(offset + bounds.Clamp(s.sat, v, s.graphTheory.Value(v)))
	}
	return num.Of(offset + s.graphTheory.Value(v))
}
