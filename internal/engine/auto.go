package engine

import (
	"slices"

	"github.com/idlsmt/idlsmt/dpllt"
	"github.com/idlsmt/idlsmt/internal/domains"
	"github.com/idlsmt/idlsmt/internal/technique"
)

const (
	// Beyond this, updating the table costs more than the implications save.
	maxMatrixInts = 120
	// Beyond this, bounds travel too far along chains at each decision.
	maxBoundsInts = 2000
)

// isCircuit holds for deeply nested formulas over equalities, as in bounded model checking.
func (s *survey) isCircuit() bool {
	return s.equalities > 0 && 8*s.equalities >= len(s.atoms) && 4*s.nested >= len(s.atoms)
}

// isShop holds if the facts order many pairs of variables one way or the other.
func (s *survey) isShop() bool { return s.pairs > 0 && 2*s.pairs >= s.ints }

// isDense holds for few variables under many inequalities.
func (s *survey) isDense() bool {
	return s.onlyFacts && s.choices+s.equalities == 0 && s.ints <= maxMatrixInts &&
		4*s.ints <= len(s.atoms) && len(s.atoms) <= 40*s.ints && s.bools < len(s.atoms)/4
}

// isNumeric holds if the search will be about integers more than about Booleans,
// or if bounds have a network of precedences to travel along.
func (s *survey) isNumeric() bool {
	return s.ints <= maxBoundsInts && (s.bools < len(s.atoms) || 2*s.links > s.ints)
}

// choose fills in the plan of the default mode.
func (p *plan) choose(s *survey, allowed technique.Set, hard bool) {
	use := func(t technique.Set) bool {
		p.techniques |= t & allowed
		return allowed.Has(t)
	}
	if s.onlyFacts && s.bools+s.choices+s.nested == 0 && !s.isDense() && !s.isShop() {
		use(technique.LocalSearch)
	}
	if allowed.Has(technique.Domains) && s.choices == 0 {
		p.domains = domains.Recognize(s.store, s.origin, s.facts, s.atoms)
	}
	switch {
	case p.domains != nil:
		use(technique.Domains)
		if use(technique.Cliques) && s.onlyFacts {
			use(technique.Symmetry)
		}
		return
	case s.isCircuit() && use(technique.Circuits):
		p.reify, p.search.Style = true, dpllt.Focused
	case s.isShop() && use(technique.Bounds):
		use(technique.Resources)
		p.search.Style = dpllt.Focused
	case s.isDense() && use(technique.Matrix):
		p.reify, p.search.Style, p.search.SkipSatisfied = true, dpllt.Focused, use(technique.Relevancy)
		return
	case s.isNumeric() && hard && use(technique.Bounds):
	default:
		// Bounds cost an easy problem several times its time, so they wait until it proves hard.
		p.provisional = s.isNumeric() && allowed.Has(technique.Bounds)
		use(technique.Phases)
		if use(technique.Targets) {
			p.search.Style = dpllt.Hopeful
		}
	}
	p.graph, p.global, p.prioBounds = true, p.techniques.Has(technique.Bounds), Low
	p.graphConfig.Bounds = p.global
}

// variant returns the plan of another thread, with its own seed and the next style
// of search. The encoding stays, so that the threads can share clauses.
func (p plan) variant(thread int) plan {
	p.search.Seed += uint64(thread)
	styles := [...]dpllt.Style{dpllt.Alternating, dpllt.Hopeful, dpllt.Focused}
	p.search.Style = styles[(slices.Index(styles[:], p.search.Style)+thread)%len(styles)]
	return p
}
