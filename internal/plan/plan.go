// Package plan chooses the parts of a search, by the mode and by what has been
// recognised in the problem.
package plan

import (
	"context"
	"strings"

	"github.com/idlsmt/idlsmt/dpllt"
	"github.com/idlsmt/idlsmt/internal/certificate/proof"
	"github.com/idlsmt/idlsmt/internal/encode"
	"github.com/idlsmt/idlsmt/internal/plan/technique"
	"github.com/idlsmt/idlsmt/internal/prepare/recognise"
	"github.com/idlsmt/idlsmt/internal/term"
	"github.com/idlsmt/idlsmt/theory/bounds"
	"github.com/idlsmt/idlsmt/theory/idl"
)

// Plan says which parts a search is made of. Each mode is one combination.
type Plan struct {
	Search   dpllt.Config
	Encoding encode.Config
	Proof    *proof.Writer // or nil
	// Facts is what the encoder has to state, and Variables an estimate of the Booleans for that.
	Facts     []term.Fact
	Variables int

	Exact bool // exact integers, in place of the Paper's parts
	Paper

	Survey             *recognise.Survey
	Needs              Needs
	Allowed            technique.Set
	Techniques         technique.Set // those of Allowed that the plan has chosen
	Provisional        bool          // it gives way to another if a check proves hard
	Domains            *recognise.Domains
	Ranks              *recognise.Ranks
	Machines           []recognise.Machine
	Resources          bool // as constraints of their own
	Products, ByLemmas bool // it has some, and leaves them to the engine
	// Clauses is nil without local search. It returns nil unless most facts are clauses over short ranges.
	Clauses func() *recognise.Clauses
	Shop    *recognise.Shop
}

// Needs is what propagators ask of the theory of differences.
type Needs struct {
	Graph   bool // a graph, and no table of distances in its place
	Bounds  bool // bounds on the variables, which the graph propagates
	NoViews bool // no variable is replaced by an equal one, so each has bounds of its own
	Fixed   bool // a propagator decides the values of some variables, which a model has to keep
}

// Paper is a combination of the paper's propagators.
type Paper struct {
	Graph    bool  // IncSat
	Global   bool  // IncLB and IncUB
	Separate bool  // separate propagators for the edges outside the graph
	Hybrid   bool  // and for those inside it
	Boxed    bool  // every variable has bounds, which separate propagators need to be complete
	Box      int64 // the least radius of those

	GraphConfig           idl.Config
	Explanation           bounds.Explanation
	PrioBounds, PrioBools Priority
	SimplifyBudget        uint64 // zero for no root simplification
}

// fullSimplifyBudget, in arcs, keeps Johnson's algorithm to about a second.
const fullSimplifyBudget = 1 << 26

// Make returns the plan of the first thread. If ctx ends, the result must be dropped.
func Make(ctx context.Context, c Config, problem recognise.Problem, f Feedback, needs func(*Plan) Needs) Plan {
	s := recognise.Take(ctx, problem)
	p := Plan{
		Search:   dpllt.Config{Seed: c.Seed, Trace: problem.Ledger.Len() > 0},
		Encoding: encode.Config{Origin: s.Origin, Level: 3, Compact: c.Mode == Auto, KeepMeanings: f.Splits},
		Survey:   s, Allowed: c.Techniques &^ f.Without,
		Facts: s.Facts, Variables: s.Bools + len(s.Atoms)/2 + problem.Ledger.Len(),
	}
	switch {
	case s.Sums > 0 || f.Sums == encode.Linear:
		s.Origin, p.Encoding.Origin, p.Encoding.Sums = term.Zero, term.Zero, encode.Linear
		s.Sums = max(s.Sums, 1)
	case s.Counts > 0 || f.Sums == encode.Counts:
		p.Encoding.Sums = encode.Counts
	}
	p.Resources = s.Resources > 0 || f.Resources && !f.SpellOut
	p.Products, p.ByLemmas = s.Products > 0 || f.Products, f.ByLemmas
	p.Needs = needs(&p)
	switch {
	case ctx.Err() != nil:
	case f.Exact || s.Wide:
		p.Exact = true
	case c.Mode == Auto:
		chooser{&p, f}.chooseAll(ctx, s)
	case c.Mode == SMT:
		p.Graph, p.Encoding.Reify, p.GraphConfig.IncImp = true, true, c.IncImp
	default:
		p.followPaper(c)
		p.Box = f.Box
	}
	p.Search.Postpone = c.Techniques.Has(technique.Postponement)
	if p.Ranks == nil { // learnt clauses gain more from the Booleans of a program's bodies than elimination saves
		p.Search.Inprocessing = inprocessing(c.Techniques)
	}
	return p
}

// followPaper sets up the finite-domain modes.
func (p *Plan) followPaper(c Config) {
	p.Encoding.Level, p.PrioBounds, p.PrioBools = c.Level, c.PrioBounds, c.PrioBools
	p.Graph = c.Level > 0
	p.Hybrid = p.Graph && c.Mode == Hybrid
	p.Global = p.Graph && !p.Hybrid
	p.Separate = p.Hybrid || c.Level < 3
	// If the graph holds every edge and runs first, no cycle reaches the propagators.
	// No box is known to be wide enough for sums, whose own propagator ends any crawl.
	p.Boxed = (c.Level < 3 || p.Hybrid && c.PrioBools == Low) && p.Encoding.Sums != encode.Linear
	p.GraphConfig = idl.Config{IncImp: c.IncImp, Bounds: p.Global}
	p.Explanation = c.Explanation
	if c.Mode == Simplified {
		p.SimplifyBudget = fullSimplifyBudget
	}
}

// HasBounds reports whether an edge to or from the origin is a native bound.
func (p *Paper) HasBounds() bool { return p.Global || p.Separate }

// Describe names the parts of the plan, with some more techniques.
func (p *Plan) Describe(more technique.Set) string {
	var parts []string
	for _, part := range []struct {
		name string
		used bool
	}{
		{"exact", p.Exact}, {"graph", p.Graph}, {"global", p.Global && p.Techniques == 0}, {"separate", p.Separate},
		{"timetable", p.Resources}, {"counts", p.Encoding.Sums == encode.Counts}, {"sums", p.Encoding.Sums == encode.Linear},
		{(p.Techniques | more).String(), p.Techniques|more != 0},
	} {
		if part.used {
			parts = append(parts, part.name)
		}
	}
	return strings.Join(parts, ",")
}
