package plan

import (
	"context"
	"slices"
	"sync"

	"github.com/idlsmt/idlsmt/dpllt"
	"github.com/idlsmt/idlsmt/internal/encode"
	"github.com/idlsmt/idlsmt/internal/improve/localsearch"
	"github.com/idlsmt/idlsmt/internal/improve/shop"
	"github.com/idlsmt/idlsmt/internal/plan/technique"
	"github.com/idlsmt/idlsmt/internal/prepare/recognise"
	"github.com/idlsmt/idlsmt/internal/term"
)

const (
	// Beyond this, updating the table costs more than the implications save.
	maxMatrixInts = 120
	// Beyond this, bounds travel too far along chains at each decision.
	maxBoundsInts = 2000
	// Beyond this, moving one integer at a time takes too many moves.
	maxWalkInts = 20_000
)

// Refutations of circuits gain from a quick decay of activity, and those of dense problems from a slow one.
const narrowFocus, wideFocus = 0.83, 0.98

// isCircuit holds for deeply nested formulas over equalities, as in bounded model checking.
func isCircuit(s *recognise.Survey) bool {
	return s.Equalities > 0 && 8*s.Equalities >= len(s.Atoms) && 4*s.Nested >= len(s.Atoms)
}

// isDense holds for few variables under many inequalities.
func isDense(s *recognise.Survey) bool {
	return len(s.Others) == 0 && s.Choices+s.Equalities == 0 && 0 < s.Ints && s.Ints <= maxMatrixInts &&
		4*s.Ints <= len(s.Atoms) && len(s.Atoms) <= 40*s.Ints && s.Bools < len(s.Atoms)/4
}

// isClausal holds for a fixed problem that is mostly clauses about integers.
func isClausal(s *recognise.Survey) bool {
	return len(s.Others) == 0 && 4*(s.Bools+s.Choices+s.Nested) < len(s.Atoms) && s.Ints <= maxWalkInts
}

// isNumeric holds if the search will be about integers more than about Booleans,
// or if bounds have a network of precedences to travel along.
func isNumeric(s *recognise.Survey) bool {
	return s.Ints <= maxBoundsInts && (s.Bools < len(s.Atoms) || 2*s.Links > s.Ints)
}

// chooser fills in the plan of the default mode.
type chooser struct {
	*Plan
	allowed     technique.Set
	hard, loose bool
}

func (c chooser) use(t technique.Set) bool {
	c.Techniques |= t & c.allowed
	return c.allowed.Has(t)
}

// chooseAll adds the treatment of counts to choose. Their partial sums cost an easy problem more than they save.
func (c chooser) chooseAll(ctx context.Context, s *recognise.Survey) {
	c.choose(ctx, s)
	if c.Encoding.Sums != encode.NoSums && c.allowed.Has(technique.PartialSums) {
		c.Encoding.Nest, c.Provisional = c.hard && c.use(technique.PartialSums), !c.hard
	}
}

// choose lets each finding take its part of the problem, and suits the graph to the rest.
func (c chooser) choose(ctx context.Context, whole *recognise.Survey) {
	s := c.takeDomains(ctx, whole)
	pairs := recognise.FindPairs(s)
	isShop := len(pairs) > 0 && 2*len(pairs) >= s.Ints
	machines := c.findMachines(s, pairs, isShop)
	// Bounds cost an easy problem several times its time, so outside a shop they wait until it proves hard.
	waits := c.allowed.Has(technique.Bounds) && !c.hard && (isNumeric(s) || machines != nil)
	if isShop || c.hard {
		c.Machines = machines
	}
	plain := c.Encoding.Sums == encode.NoSums && !c.Resources
	if plain && isClausal(whole) && !isDense(s) && !isShop && c.use(technique.LocalSearch) {
		c.Walk = sync.OnceValue(func() *localsearch.Problem { return localsearch.Recognise(whole.Store, whole.Origin, whole.Facts) })
	}
	dispatches := c.Resources && c.loose && c.use(technique.Dispatch)
	if (isShop || c.Resources) && !dispatches && c.Domains == nil && c.allowed.Has(technique.Tabu) {
		c.Shop = func(hub *term.ID) *shop.Problem { return shop.Recognise(s, pairs, machines, hub) }
	}
	if isCircuit(s) && c.use(technique.Circuits) {
		c.Encoding.Reify, c.Encoding.BothWays, c.Search.Style, c.Search.Decay = true, true, dpllt.Focused, narrowFocus
	}
	switch {
	case c.Domains != nil && !c.Domains.Tied:
	case (c.Machines != nil || isShop && !c.Encoding.Reify) && c.use(technique.Bounds):
		c.use(technique.Resources)
		c.Search.Style = dpllt.Focused
	case s.Sums > 0 || c.Resources:
		c.use(technique.Bounds)
	case c.Encoding.Reify:
		c.Provisional = waits && machines != nil
	case plain && c.Domains == nil && isDense(s) && c.use(technique.Matrix):
		c.Encoding.Reify, c.Search.Style, c.Search.SkipSatisfied = true, dpllt.Hopeful, c.use(technique.Relevancy)
		c.Search.Decay = wideFocus
		return
	case isNumeric(s) && c.hard && c.use(technique.Bounds):
	case c.Domains != nil: // it has its own phases
		c.Provisional = waits
	default:
		c.Provisional = waits
		c.use(technique.Phases)
		c.Search.Decay = narrowFocus
		if c.use(technique.Targets) {
			c.Search.Style = dpllt.Hopeful
		}
		if s.Ints > maxBoundsInts && len(s.Others) == 0 {
			// Variables that are declared together are mostly used together, and a large graph misses the cache.
			slices.Sort(s.Variables)
			c.Encoding.Nodes = s.Variables
		}
	}
	c.Graph, c.Global, c.PrioBounds = true, c.Techniques.Has(technique.Bounds) || s.Sums > 0 || c.Resources, Low
	c.GraphConfig.Bounds = c.Global
}

func (c chooser) findMachines(s *recognise.Survey, pairs []recognise.Pair, isShop bool) []recognise.Machine {
	if !c.allowed.Has(technique.Resources) || !c.allowed.Has(technique.Bounds) || !isShop && s.Ints > maxBoundsInts {
		return nil
	}
	if s.Equalities > 0 {
		pairs = append(pairs, recognise.FindDisequalities(s)...)
	}
	machines := recognise.FindMachines(s, pairs)
	if c.Resources && recognise.Overlap(machines) {
		return nil // they are the tasks that exclude each other on a larger resource, and cost more than they prune
	}
	return machines
}

// takeDomains returns what is left of the problem.
func (c chooser) takeDomains(ctx context.Context, s *recognise.Survey) *recognise.Survey {
	if c.allowed.Has(technique.Domains) && !c.Resources {
		c.Domains = recognise.FindDomains(ctx, s)
	}
	if c.Domains == nil {
		return s
	}
	c.use(technique.Domains)
	if c.use(technique.Cliques) && len(s.Others) == 0 && c.Domains.Alone && c.Domains.Interchangeable() {
		c.use(technique.Symmetry)
	}
	c.Facts = c.Domains.Rest.Facts
	return c.Domains.Rest
}

func inprocessing(allowed technique.Set) (ways dpllt.Inprocessing) {
	for t, way := range map[technique.Set]dpllt.Inprocessing{
		technique.Probing: dpllt.Probing, technique.Equivalence: dpllt.Equivalence,
		technique.Subsumption: dpllt.Subsumption, technique.Elimination: dpllt.Elimination,
	} {
		if allowed.Has(t) {
			ways |= way
		}
	}
	return ways
}

// Variant returns the plan of another thread, with its own seed and the next style
// of search. The encoding stays, so that the threads can share clauses.
func (p Plan) Variant(thread int) Plan {
	p.Search.Seed += uint64(thread)
	styles := [...]dpllt.Style{dpllt.Alternating, dpllt.Hopeful, dpllt.Focused}
	p.Search.Style = styles[(slices.Index(styles[:], p.Search.Style)+thread)%len(styles)]
	return p
}

// Outdoes reports whether p has found structure, or the speed of machine words, that other lacks. Local search counts in any case.
func (p *Plan) Outdoes(other *Plan) bool {
	const structural = technique.Circuits | technique.Matrix | technique.Domains | technique.Symmetry
	return (p.Techniques &^ other.Techniques).Has(structural) || other.Exact && !p.Exact ||
		len(p.Machines) > len(other.Machines) || p.Walk != nil && p.Walk() != nil
}

// SuitsDispatch reports whether the resources are so large that a pass without inference should be tried first.
// An optimisation needs inference from its second check on, so there it takes a huge resource.
// Plain machines are left to tabu search, which starts from a schedule of its own.
func SuitsDispatch(resources []term.Limited, optimises bool) bool {
	total, largest, isShop := 0, 0, true
	varies := func(t term.Task) bool {
		_, fixed := t.Duration()
		return !fixed || t.Present != term.True
	}
	for _, r := range resources {
		isShop = isShop && r.IsMachine() && !slices.ContainsFunc(r.Tasks, varies)
		total += len(r.Tasks)
		largest = max(largest, len(r.Tasks))
	}
	return !isShop && (largest > HugeResource || !optimises && total >= manyTasks)
}
