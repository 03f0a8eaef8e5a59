package engine

import (
	"strings"

	"github.com/idlsmt/idlsmt/dpllt"
	"github.com/idlsmt/idlsmt/internal/domains"
	"github.com/idlsmt/idlsmt/internal/technique"
	"github.com/idlsmt/idlsmt/internal/term"
	"github.com/idlsmt/idlsmt/theory/bounds"
	"github.com/idlsmt/idlsmt/theory/idl"
)

// plan says which parts a search is made of. Each mode is one combination.
type plan struct {
	origin term.ID
	level  int
	reify  bool

	exact    bool // exact integers, in place of all the parts below
	graph    bool // IncSat
	global   bool // IncLB and IncUB
	separate bool // separate propagators for the edges outside the graph
	hybrid   bool // and for those inside it
	boxed    bool // every variable has bounds, which separate propagators need to be complete

	graphConfig           idl.Config
	explanation           bounds.Explanation
	prioBounds, prioBools Priority
	simplifyBudget        uint64 // zero for no root simplification

	search      dpllt.Config
	techniques  technique.Set // of Auto
	provisional bool          // it gives way to another if a check proves hard
	domains     *domains.Problem
	facts       []term.Ref // of the survey
	surveyed    int        // the assertions that those come from
	variables   int        // an estimate of the Booleans needed
	terms       int        // the size of the Store when the plan was made
}

// lessons is what outgrown searches have shown about the problem.
type lessons struct {
	exact   bool          // machine words could overflow
	hard    bool          // a provisional plan took too many conflicts
	box     int64         // a box must be at least this wide
	without technique.Set // later assertions broke these
}

func (l *lessons) drop(t technique.Set) error {
	l.without |= t
	return errOutgrown
}

// fullSimplifyBudget, in arcs, keeps Johnson's algorithm to about a second.
const fullSimplifyBudget = 1 << 26

// plans returns the plan of each thread.
func plans(c Config, s *survey, learnt lessons) []plan {
	p := plan{
		origin: s.origin, level: 3, search: dpllt.Config{Seed: c.Seed},
		facts: s.facts, surveyed: s.surveyed, variables: s.bools + len(s.atoms)/2, terms: s.store.Len(),
	}
	switch {
	case learnt.exact || s.wide:
		p.exact = true
	case c.Mode == Auto:
		p.choose(s, c.Techniques&^learnt.without, learnt.hard)
	case c.Mode == SMT:
		p.graph, p.reify, p.graphConfig.IncImp = true, true, c.IncImp
	default:
		p.followPaper(c)
	}
	all := []plan{p}
	for i := 1; i < c.Threads; i++ {
		all = append(all, p.variant(i))
	}
	return all
}

// followPaper sets up the finite-domain modes.
func (p *plan) followPaper(c Config) {
	p.level, p.prioBounds, p.prioBools = c.Level, c.PrioBounds, c.PrioBools
	p.graph = c.Level > 0
	p.hybrid = p.graph && c.Mode == Hybrid
	p.global = p.graph && !p.hybrid
	p.separate = p.hybrid || c.Level < 3
	// If the graph holds every edge and runs first, no cycle reaches the propagators.
	p.boxed = c.Level < 3 || p.hybrid && c.PrioBools == Low
	p.graphConfig = idl.Config{IncImp: c.IncImp, Bounds: p.global}
	p.explanation = c.Explanation
	if c.Mode == Simplified {
		p.simplifyBudget = fullSimplifyBudget
	}
}

// hasBounds reports whether an edge to or from the origin is a native bound.
func (p *plan) hasBounds() bool { return p.global || p.separate }

func (p *plan) String() string {
	var parts []string
	for _, part := range []struct {
		name string
		used bool
	}{
		{"exact", p.exact}, {"graph", p.graph}, {"global", p.global && p.techniques == 0}, {"separate", p.separate},
		{p.techniques.String(), p.techniques != 0},
	} {
		if part.used {
			parts = append(parts, part.name)
		}
	}
	return strings.Join(parts, ",")
}
