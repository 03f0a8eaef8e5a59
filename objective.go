package idlsmt

import (
	"context"
	"math/big"
	"slices"

	"github.com/idlsmt/idlsmt/internal/base/detail"
	"github.com/idlsmt/idlsmt/internal/base/num"
	"github.com/idlsmt/idlsmt/internal/certificate/source"
	"github.com/idlsmt/idlsmt/internal/engine"
	"github.com/idlsmt/idlsmt/internal/improve"
	"github.com/idlsmt/idlsmt/internal/improve/jobs"
	"github.com/idlsmt/idlsmt/internal/term"
)

type objectives struct {
	goals     []goal
	ownsGoals bool           // no scope has their memory, so they may be changed in place
	groups    map[string]int // where each group has last been seen among them
	front     front
}

// goal is a term to minimise.
type goal struct {
	Term
	maximum bool    // it is the negative of what the user wants to see
	group   *string // of the soft assertions whose weights it adds up
}

// front is the Pareto points that checks have returned since the last change.
type front struct {
	points      [][]num.Int
	assumptions []term.Ref
	// certified has the values of the goals in each optimum with a certificate.
	certified   [][]source.Fraction
	uncertified bool // some point has none
}

// Minimize adds an objective to the innermost scope: any integer or real term.
// Options.Objectives says how Check ranks several.
func (s *Solver) Minimize(t Term) error { return s.addGoal(goal{Term: t}) }

// Maximize is the counterpart of Minimize.
func (s *Solver) Maximize(t Term) error { return s.addGoal(goal{Term: s.Neg(t), maximum: true}) }

func (s *Solver) addGoal(g goal) error {
	if _, err := s.numericSort(g.Term); err != nil {
		return err
	}
	if err := s.admitReals(nil, g.value); err != nil {
		return err
	}
	s.change()
	s.goals = append(s.goals, g)
	return nil
}

var errWeight = detail.Of(&ErrSort, "a weight must be a constant")

// AssertSoft adds a wish to the innermost scope: a constant weight is paid if the
// formula fails. The first wish of a group adds the objective to minimise the group's total.
func (s *Solver) AssertSoft(formula, weight Term, group string) error {
	cost := s.Ite(formula, s.Int(0), weight)
	if _, err := s.numericSort(cost); err != nil {
		return err
	}
	if !s.IsConstant(weight) {
		return errWeight
	}
	i := s.findGroup(group)
	if i < 0 {
		s.groups[group] = len(s.goals)
		return s.addGoal(goal{Term: cost, group: &group})
	}
	total := s.Add(s.goals[i].Term, cost)
	if err := total.Err(); err != nil {
		return err
	}
	if err := s.admitReals(nil, cost.value); err != nil {
		return err
	}
	s.changeGoals()
	s.goals[i].Term = total
	return nil
}

// RetractSoft removes the wishes of a group, and so its objective, until the innermost scope is popped.
func (s *Solver) RetractSoft(group string) {
	if i := s.findGroup(group); i >= 0 {
		s.changeGoals()
		s.goals = slices.Delete(s.goals, i, i+1)
	}
}

func (s *Solver) changeGoals() {
	s.change()
	if !s.ownsGoals {
		s.goals, s.ownsGoals = slices.Clone(s.goals), true
	}
}

// findGroup returns the place of a group among the goals, or -1.
func (o *objectives) findGroup(group string) int {
	if o.groups == nil {
		o.groups = map[string]int{}
	}
	isGroup := func(g goal) bool { return g.group != nil && *g.group == group }
	i, known := o.groups[group]
	switch {
	case !known:
		return -1
	case i < 0 || i >= len(o.goals) || !isGroup(o.goals[i]):
		o.groups[group] = slices.IndexFunc(o.goals, isGroup)
	}
	return o.groups[group]
}

// goalTerms may return reals, of which the search sees the numerators.
func (o *objectives) goalTerms() (terms []term.Int) {
	for _, g := range o.goals {
		terms = append(terms, g.value)
	}
	return terms
}

// continueFront reports whether earlier points constrain this check.
func (s *Solver) continueFront(assumptions []term.Ref) bool {
	if s.options.Objectives != OrderPareto || !slices.Equal(assumptions, s.front.assumptions) || s.front.points == nil {
		s.front = front{assumptions: slices.Clone(assumptions)}
	}
	return len(s.front.points) > 0
}

// optimise reports whether there is a model.
func (s *Solver) optimise(ctx context.Context, e *engine.Engine, terms []term.Int, assumptions []term.Ref) (bool, error) {
	r := improve.Request{Assumptions: assumptions, Box: s.options.Objectives == OrderBox, Front: s.front.points, Leads: s.isStrict()}
	if s.options.Improved != nil {
		r.Improved = s.showModel
	}
	for i, t := range terms {
		r.Goals = append(r.Goals, improve.Goal{Term: t, Show: func(value num.Int) *big.Rat { return s.shown(s.goals[i], &value) }})
	}
	if r.Box && len(terms) > 1 {
		s.boxed = boxModels{ends: map[int]int{}, latest: make([]num.Int, s.store.Len())}
		r.Reached = s.keepModel
	}
	optima, hasModel, err := jobs.All.Minimize(ctx, e, r)
	for i, o := range optima {
		s.optima = append(s.optima, s.optimum(s.goals[i], o))
	}
	if s.listsFront() && err == nil {
		s.front.points = nil // after the last point, the list starts again
		if hasModel {
			point := make([]num.Int, len(terms))
			for i, t := range terms {
				point[i] = e.Model().Value(t)
			}
			r.Front = append(r.Front, point)
			s.front.points = r.Front
		}
	}
	return hasModel, err
}

// showModel lets Options.Improved read the model of the search.
func (s *Solver) showModel() {
	s.hasModel = !s.store.HasReals() || s.engine.Adopt(engine.Query{Assumptions: s.assumed}, s.scaled.ReadModel) == nil
	if s.hasModel {
		s.options.Improved()
	}
}

// confirmFront follows the last point of a Pareto front on the grid of the scaled copy. A front
// over the reals can have more between those, which a grid that is fine enough shows.
func (s *Solver) confirmFront(ctx context.Context, points [][]num.Int) error {
	fine := s.scaled.Finer(s.options.config(), s.goalTerms())
	assumptions, terms, err := fine.Follow(ctx, s.assumed, s.goalTerms())
	if err != nil {
		return err
	}
	r, factor := improve.Request{Assumptions: assumptions}, fine.Scale().Div(s.scaled.Scale())
	for _, point := range points {
		r.Front = append(r.Front, slices.Clone(point))
	}
	for i, t := range terms {
		r.Goals = append(r.Goals, improve.Goal{Term: t})
		for _, point := range r.Front {
			if s.store.IsReal(s.goals[i].value) {
				point[i] = point[i].Mul(factor)
			}
		}
	}
	fine.Engine.Conflicts = s.options.ResourceLimit
	more, err := improve.HasMore(ctx, fine.Engine, r)
	if more {
		return errEndlessFront
	}
	return err
}

var errEndlessFront = detail.Of(&ErrIncomplete, "the Pareto front has endless points")

func (s *Solver) listsFront() bool { return s.options.Objectives == OrderPareto && len(s.goals) > 1 }

// Optimum is what a check has proved about the best value of an objective.
type Optimum struct {
	// Lower and Upper enclose the best value, and are equal once it is proved.
	// A nil end is infinite.
	Lower, Upper *big.Int
	// Unbounded says that there is no best value. Both ends are then nil.
	Unbounded bool
	// Real takes the place of Lower and Upper for a real objective, and is otherwise nil.
	Real *RealOptimum
}

// RealOptimum is the ends of an Optimum over the reals.
type RealOptimum struct {
	Lower, Upper *big.Rat
	// Epsilon is nil unless strict bounds keep a proved optimum from being attained.
	// If each is kept by a small ε, the best value is then Lower + Epsilon × ε.
	Epsilon *big.Rat
}

// Optima returns the result for each objective, in order of addition. It needs
// a model, which a check that ended in Unknown may have too. If a limit struck before
// the first, the bounds that are known come together with ErrNoModel.
func (s *Solver) Optima() ([]Optimum, error) {
	if !s.hasModel && s.optima == nil {
		return nil, ErrNoModel
	}
	optima := make([]Optimum, len(s.optima))
	for i, o := range s.optima {
		optima[i] = Optimum{Lower: clone(o.Lower), Upper: clone(o.Upper), Unbounded: o.Unbounded}
		if o.Real != nil {
			optima[i].Real = &RealOptimum{clone(o.Real.Lower), clone(o.Real.Upper), clone(o.Real.Epsilon)}
		}
	}
	if !s.hasModel {
		return optima, ErrNoModel
	}
	return optima, nil
}

func clone[T any, P interface {
	*T
	Set(P) P
}](n P) P {
	if n == nil {
		return nil
	}
	return P(new(T)).Set(n)
}

// shown turns a value of the search into one of the user's.
func (s *Solver) shown(g goal, value *num.Int) *big.Rat {
	if value == nil {
		return nil
	}
	unit := s.store.Denominator(g.value)
	if s.store.IsReal(g.value) {
		unit = unit.Mul(s.scaled.Scale())
	}
	if g.maximum {
		unit = unit.Neg()
	}
	return new(big.Rat).SetFrac(value.Big(), unit.Big())
}

func (s *Solver) optimum(g goal, o improve.Optimum) Optimum {
	var ends RealOptimum
	if s.store.IsReal(g.value) && o.Lower != nil {
		bound, epsilons := s.scaled.Split(*o.Lower)
		if o.Upper != nil && o.Lower.Cmp(*o.Upper) == 0 {
			o.Upper = &bound
			if epsilons.Sign() != 0 {
				ends.Epsilon = s.shown(g, new(epsilons.Mul(s.scaled.Scale())))
			}
		}
		if o.Upper == nil || bound.Cmp(*o.Upper) <= 0 {
			o.Lower = &bound
		}
	}
	ends.Lower, ends.Upper = s.shown(g, o.Lower), s.shown(g, o.Upper)
	if g.maximum {
		ends.Lower, ends.Upper = ends.Upper, ends.Lower
	}
	optimum := optimumWithin(ends, g)
	optimum.Unbounded = o.Unbounded
	return optimum
}

func optimumWithin(ends RealOptimum, g goal) Optimum {
	if g.IsReal() {
		return Optimum{Real: &ends}
	}
	whole := func(n *big.Rat) *big.Int {
		if n == nil {
			return nil
		}
		return n.Num()
	}
	return Optimum{Lower: whole(ends.Lower), Upper: whole(ends.Upper)}
}
