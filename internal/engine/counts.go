package engine

import (
	"maps"

	"github.com/idlsmt/idlsmt/theory/bounds"
	"github.com/idlsmt/idlsmt/theory/idl"
)

// Counts are totals of work, by name.
type Counts map[string]uint64

// Summary names the parts of the latest search.
func (e *Engine) Summary() string { return e.summary }

// Counts returns the totals over all searches so far.
func (e *Engine) Counts() Counts {
	total := Counts{}
	maps.Copy(total, e.retired)
	for _, s := range e.searches {
		s.addCounts(total)
	}
	return total
}

func (e *Engine) conflicts() uint64 {
	total := e.retired["conflicts"]
	for _, s := range e.searches {
		total += s.sat.Stats().Conflicts
	}
	return total
}

func (s *search) addCounts(c Counts) {
	core := s.sat.Stats()
	c["conflicts"] += core.Conflicts
	c["decisions"] += core.Decisions
	c["propagations"] += core.Propagations
	c["restarts"] += core.Restarts
	c["shared-clauses"] += core.Received
	c["bound-changes"] += core.BoundChanges
	c["learnt-literals"] += core.LearntLiterals
	c["learnt-bound-literals"] += core.LearntBounds

	var graph idl.Stats
	var global, separate bounds.Stats
	if s.graphTheory != nil {
		graph = s.graphTheory.Stats()
	}
	if s.globalStage != nil {
		global = s.globalStage.Stats()
	}
	if s.propagators != nil {
		separate = s.propagators.Stats()
	}
	if s.matrixTheory != nil {
		graph.Relaxed, graph.Implied = s.matrixTheory.Relaxed, s.matrixTheory.Implied
	}
	if s.machines != nil {
		c["edge-finding-bounds"] += s.machines.Tightened
		c["overloads"] += s.machines.Overloads
	}
	if s.walker != nil {
		c["local-search-steps"] += s.walker.Steps
	}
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
