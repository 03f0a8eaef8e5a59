package engine

import (
	"github.com/idlsmt/idlsmt/dpllt"
	"github.com/idlsmt/idlsmt/internal/domains"
	"github.com/idlsmt/idlsmt/internal/technique"
	"github.com/idlsmt/idlsmt/internal/tune"
)

// choose fills in the plan of the default mode.
func (p *plan) choose(s *survey, allowed technique.Set) {
	p.search.Style = dpllt.Style(tune.I("style", 0))
	if s.onlyFacts && s.bools == 0 && s.choices == 0 {
		p.techniques |= technique.LocalSearch & allowed
	}
	if allowed.Has(technique.Domains) && s.choices == 0 {
		if p.domains = domains.Recognize(s.store, s.origin, s.facts, s.atoms); p.domains != nil {
			p.techniques |= allowed & (technique.Domains | technique.Cliques)
			if s.onlyFacts {
				p.techniques |= allowed & technique.Symmetry
			}
			return
		}
	}
	if tune.I("lad", 0) > 0 {
		p.techniques |= technique.Ladders & allowed
	}
	if tune.I("matrix", 0) > 0 && allowed.Has(technique.Matrix) {
		p.techniques |= technique.Matrix
		p.reify = tune.I("reify", 0) > 0
		return
	}
	p.graph = true
	p.global = tune.I("global", 1) > 0
	p.prioBounds = Low
	p.graphConfig.Bounds = p.global
	if tune.I("res", 0) > 0 {
		p.techniques |= technique.Resources & allowed
	}
	p.graphConfig.IncImp = tune.I("incimp", 0) > 0
	p.reify = tune.I("reify", 0) > 0
	p.globalConfig.CloseEntailed = tune.I("close", 0) > 0
	p.search.Style = dpllt.Style(tune.I("style", 0))
	p.simplifyBudget = uint64(tune.I("simp", 0))
	if tune.I("phases", 0) > 0 {
		p.techniques |= technique.Phases & allowed
	}
}

func (p plan) variant(i int) plan {
	p.search.Seed += uint64(i)
	return p
}
