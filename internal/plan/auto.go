package plan

import (
	"context"
	"slices"
	"sync"

	"github.com/idlsmt/idlsmt/dpllt"
	"github.com/idlsmt/idlsmt/internal/encode"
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
	maxLocalSearchInts = 20_000
)

// Refutations of circuits gain from a quick decay of activity, and those of dense problems from a slow one.
const narrowFocus, wideFocus = 0.83, 0.98

// These ratios are fitted to a sample of the families of the SMT-LIB library.
const (
	atomsPerEquality = 8 // at most, in a circuit
	// A kind of node is rare if there are more than so many atoms for each.
	rare = 4
	// With fewer atoms for each integer, most distances bear on none. With more, the table's lists of atoms get too long.
	fewestAtomsPerInt, mostAtomsPerInt = 4, 40
)

// isCircuit holds for deeply nested formulas over equalities, as in bounded model checking.
func isCircuit(s *recognise.Survey) bool {
	return s.Equalities > 0 && atomsPerEquality*s.Equalities >= len(s.Atoms) && rare*s.Nested >= len(s.Atoms)
}

// isDense holds for few variables under many inequalities.
func isDense(s *recognise.Survey) bool {
	return len(s.Others) == 0 && s.Choices+s.Equalities == 0 && 0 < s.Ints && s.Ints <= maxMatrixInts &&
		fewestAtomsPerInt*s.Ints <= len(s.Atoms) && len(s.Atoms) <= mostAtomsPerInt*s.Ints && s.Bools < len(s.Atoms)/rare
}

// isClausal holds for a fixed problem that is mostly clauses about integers.
func isClausal(s *recognise.Survey) bool {
	return len(s.Others) == 0 && rare*(s.Bools+s.Choices+s.Nested) < len(s.Atoms) && s.Ints <= maxLocalSearchInts
}

// isNumeric holds if the search will be about integers more than about Booleans,
// or if bounds have a network of precedences to travel along.
func isNumeric(s *recognise.Survey) bool {
	return s.Ints <= maxBoundsInts && (s.Bools < len(s.Atoms) || 2*s.Links > s.Ints)
}

// chooser fills in the plan of the default mode.
type chooser struct {
	*Plan
	feedback Feedback
}

func (c chooser) use(t technique.Set) bool {
	c.Techniques |= t & c.Allowed
	return c.Allowed.Has(t)
}

// chooseAll adds the treatment of counts to choose. Their partial sums cost an easy problem more than they save.
func (c chooser) chooseAll(ctx context.Context, s *recognise.Survey) {
	if c.suitsSimplex(s) && c.use(technique.Simplex) {
		c.Search.Style = dpllt.Hopeful
		return
	}
	c.choose(ctx, s)
	c.Encoding.KeepClauses = c.Encoding.Sums != encode.NoSums && c.Allowed.Has(technique.Relaxation)
	if c.Encoding.Sums != encode.NoSums && c.Allowed.Has(technique.PartialSums) {
		c.Encoding.Nest, c.Provisional = c.feedback.Hard && c.use(technique.PartialSums), !c.feedback.Hard
	}
}

// suitsSimplex holds if many sums have several terms without bounds, and nothing else needs the graph. Bounds would only creep there.
func (c chooser) suitsSimplex(s *recognise.Survey) bool {
	if s.Sums == 0 || c.Resources || c.Products || s.Strategy != nil || c.feedback.optimises {
		return false
	}
	return rare*recognise.CountOpenSums(s) > s.Ints && 2*len(recognise.FindPairs(s)) < s.Ints
}

// choose lets each finding take its part of the problem, and suits the graph to the rest.
func (c chooser) choose(ctx context.Context, whole *recognise.Survey) {
	if c.takeRanks(whole) {
		return
	}
	s := c.takeDomains(ctx, whole)
	plain := !c.Needs.Graph && !c.Needs.Bounds
	c.chooseValues(s)
	pairs := recognise.FindPairs(s)
	isShop := len(pairs) > 0 && 2*len(pairs) >= s.Ints // the average integer is in a pair
	machines := c.findMachines(s, pairs, isShop)
	// Bounds cost an easy problem several times its time, so outside a shop they wait until it proves hard.
	waits := c.Allowed.Has(technique.Bounds) && !c.feedback.Hard && (isNumeric(s) || machines != nil)
	if isShop || c.feedback.Hard {
		c.Machines = machines
	}
	if plain && isClausal(whole) && !isDense(s) && !isShop && c.use(technique.LocalSearch) {
		c.Clauses = sync.OnceValue(func() *recognise.Clauses { return recognise.FindClauses(ctx, whole.Store, whole.Origin, whole.Facts) })
	}
	dispatches := c.Resources && c.feedback.dispatches && c.use(technique.Dispatch)
	if (isShop || c.Resources) && !dispatches && c.Domains == nil {
		c.Shop = &recognise.Shop{Survey: s, Pairs: pairs, Machines: machines}
	}
	c.Needs.NoViews = c.Needs.NoViews || c.Machines != nil || c.Shop != nil
	if isCircuit(s) && c.Encoding.Ranges == nil && c.use(technique.Circuits) {
		c.Encoding.Reify, c.Encoding.BothWays, c.Search.Style, c.Search.Decay = true, true, dpllt.Focused, narrowFocus
		if c.feedback.functions { // without them, as in timed automata, the classes are large and decide little
			c.use(technique.Classes)
		}
	}
	switch {
	case c.Domains != nil && !c.Domains.Tied:
	case (c.Machines != nil || isShop && !c.Encoding.Reify) && c.use(technique.Bounds):
		c.use(technique.Resources)
		c.Search.Style = dpllt.Focused
	case c.Needs.Bounds:
		c.use(technique.Bounds)
	case c.Encoding.Reify:
		c.Provisional = waits && machines != nil
	case plain && c.Domains == nil && isDense(s) && c.use(technique.Matrix):
		c.Encoding.Reify, c.Search.Style, c.Search.SkipSatisfied = true, dpllt.Hopeful, c.use(technique.Relevancy)
		c.Search.Decay = wideFocus
		return
	case isNumeric(s) && c.feedback.Hard && c.use(technique.Bounds):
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
	c.Graph, c.Global, c.PrioBounds = true, c.Techniques.Has(technique.Bounds) || c.Needs.Bounds, Low
	c.GraphConfig.Bounds = c.Global
}

func (c chooser) findMachines(s *recognise.Survey, pairs []recognise.Pair, isShop bool) []recognise.Machine {
	if !c.Allowed.Has(technique.Resources) || !c.Allowed.Has(technique.Bounds) || !isShop && s.Ints > maxBoundsInts {
		return nil
	}
	if s.Equalities > 0 && c.Encoding.Ranges == nil { // beside value literals, edge finding on disequalities costs more than it prunes
		pairs = append(pairs, recognise.FindDisequalities(s)...)
	}
	machines := recognise.FindMachines(s, pairs)
	if c.Resources && recognise.Overlap(machines) {
		return nil // they are the tasks that exclude each other on a larger resource, and cost more than they prune
	}
	return machines
}

// takeRanks reports whether the integers only forbid circular reasons. The graph is then for later formulas.
func (c chooser) takeRanks(s *recognise.Survey) bool {
	if c.Allowed.Has(technique.Ranks) && !c.Needs.Bounds {
		c.Ranks = recognise.FindRanks(s)
	}
	if c.Ranks == nil {
		return false
	}
	c.use(technique.Ranks)
	c.Facts, c.Encoding.Origin, c.Graph = c.Ranks.Rest, term.Zero, true
	if c.use(technique.Targets) {
		c.Search.Style = dpllt.Hopeful
	}
	return true
}

// takeDomains returns what is left of the problem.
func (c chooser) takeDomains(ctx context.Context, s *recognise.Survey) *recognise.Survey {
	if c.Allowed.Has(technique.Domains) && !c.Needs.Bounds {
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

// chooseValues gives the variables with ranges value literals beside their bounds. That pays
// if the search has bounds in any case, or if equalities among such variables are much of the problem or most of its atoms.
func (c chooser) chooseValues(s *recognise.Survey) {
	if s.Equalities == 0 || c.Domains != nil || !c.Allowed.Covers(technique.Values|technique.Bounds) {
		return
	}
	ranges, equalities := recognise.FindRanges(s.Store, s.Origin, s.Facts), 0
	for i := 0; len(ranges) > 0 && i < len(s.Atoms); i++ {
		x, y, _ := s.Store.Atom(s.Atoms[i])
		_, hasX := ranges[x]
		_, hasY := ranges[y]
		if s.Store.Kind(s.Atoms[i]) == term.Eq && (hasX && y == s.Origin || hasY && x == s.Origin || encode.HaveFewValues(ranges, x, y)) {
			equalities++
		}
	}
	if equalities > 0 && c.Needs.Bounds || rare*equalities > len(s.Atoms)+s.Bools || 2*equalities > len(s.Atoms) {
		c.use(technique.Values)
		c.Encoding.Ranges, c.Needs = ranges, Needs{Graph: true, Bounds: true, NoViews: true, Fixed: true}
	}
}

func inprocessing(allowed technique.Set) (ways dpllt.Inprocessing) {
	for t, way := range map[technique.Set]dpllt.Inprocessing{
		technique.Equivalence: dpllt.Equivalence, technique.Subsumption: dpllt.Subsumption, technique.Elimination: dpllt.Elimination,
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

// OutdoesCertified reports whether p would find a model much sooner than the search for a certificate, which has the other plan.
func (p *Plan) OutdoesCertified(other *Plan, passes technique.Set) bool {
	return p.Outdoes(other) || passes.Has(technique.Scaling|technique.Slacks) || p.Resources || p.Domains != nil || p.Encoding.Sums == encode.Linear
}

// Outdoes reports whether p has found structure, or the speed of machine words, that other lacks. Local search counts in any case.
func (p *Plan) Outdoes(other *Plan) bool {
	structural := technique.Circuits | technique.Matrix | technique.Domains | technique.Symmetry | technique.Ranks
	return (p.Techniques &^ other.Techniques).Has(structural) || other.Exact && !p.Exact ||
		len(p.Machines) > len(other.Machines) || p.Clauses != nil && p.Clauses() != nil
}
