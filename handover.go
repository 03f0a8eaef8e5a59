package idlsmt

import (
	"context"
	"errors"
	"maps"
	"math/big"
	"slices"

	"github.com/idlsmt/idlsmt/internal/base/num"
	"github.com/idlsmt/idlsmt/internal/cluster/handover"
	"github.com/idlsmt/idlsmt/internal/cluster/split"
	"github.com/idlsmt/idlsmt/internal/engine"
	"github.com/idlsmt/idlsmt/internal/term"
)

// handedOver is a check that a handover.Taker answers.
type handedOver struct {
	*Solver
	names     func(yield func(Term, handover.Name) bool)
	variables []term.ID
	guard     Term // of StartFrom
}

var (
	errSeveralOptima = errors.New("with the order box or pareto, several objectives have no one best model")
	errMinimalCore   = errors.New("a minimal core takes several checks")
	errOtherProblem  = errors.New("the answer is that of another problem")
)

func (s *Solver) solveOrHandOver(ctx context.Context) error {
	take := handover.From(ctx)
	if take == nil {
		return s.solve(ctx, s.assumed)
	}
	h := &handedOver{Solver: s, names: handover.Names[Term](ctx)}
	for id := term.ID(1); int(id) < s.store.Len(); id++ {
		if kind := s.store.Kind(id); kind == term.BoolVar || kind == term.IntVar || kind == term.RealVar {
			h.variables = append(h.variables, id)
		}
	}
	return take(ctx, h)
}

func (h *handedOver) Optimises() bool { return len(h.goals) > 0 }

func (h *handedOver) Splittable() error {
	if len(h.goals) > 1 && (h.options.Objectives == OrderBox || h.options.Objectives == OrderPareto) {
		return errSeveralOptima
	}
	if h.options.MinimalCores && len(h.premises()) > 0 {
		return errMinimalCore
	}
	return nil
}

// adopt makes a model the Engine's, if it is one of the problem.
func (h *handedOver) adopt(values handover.Model) error {
	if len(values) != len(h.variables) {
		return errOtherProblem
	}
	scale := big.NewInt(1) // of the reals
	for i, value := range values {
		if value == nil || h.store.Kind(h.variables[i]) != term.RealVar && !value.IsInt() {
			return errOtherProblem
		}
		scale.Mul(scale, new(big.Rat).SetFrac(scale, value.Denom()).Denom())
	}
	return h.engine.Adopt(engine.Query{Assumptions: h.assumed}, func(m *term.Model) {
		m.Clear()
		m.Scale = num.OfBig(scale)
		for i, id := range h.variables {
			switch value := values[i]; h.store.Kind(id) {
			case term.BoolVar:
				m.SetBool(id, value.Sign() != 0)
			case term.RealVar:
				m.SetInt(id, num.OfBig(value.Num()).Mul(m.Scale.Div(num.OfBig(value.Denom()))))
			default:
				m.SetInt(id, num.OfBig(value.Num()))
			}
		}
	})
}

func (h *handedOver) solution() handover.Solution {
	return handover.Solution{Model: h.model(), Costs: h.costs()}
}

func (h *handedOver) model() (values handover.Model) {
	m := h.engine.Model()
	for _, id := range h.variables {
		switch {
		case h.store.Kind(id) != term.BoolVar:
			values = append(values, m.Rat(term.Int{Plus: id}))
		case m.Holds(id.Ref()):
			values = append(values, big.NewRat(1, 1))
		default:
			values = append(values, new(big.Rat))
		}
	}
	return values
}

func (h *handedOver) Cost(values handover.Model) ([]*big.Rat, error) {
	if err := h.adopt(values); err != nil {
		return nil, err
	}
	return h.costs(), nil
}

func (h *handedOver) costs() (costs []*big.Rat) {
	for _, g := range h.goals {
		costs = append(costs, h.engine.Model().Rat(g.value))
	}
	return costs
}

func (h *handedOver) Shown(costs []*big.Rat) []*big.Rat {
	values := slices.Clone(costs)
	for i := range values {
		if h.goals[i].maximum {
			values[i] = negative(values[i])
		}
	}
	return values
}

func (h *handedOver) Beat(costs []*big.Rat) error {
	if len(costs) != len(h.goals) {
		return errOtherProblem
	}
	return h.Assert(h.below(costs))
}

// below returns the formula that the goals are lexicographically less than some costs. A sum of reals can be
// a goal, but cannot be compared. The formula is then true, so that a part looks for its own optimum.
func (h *handedOver) below(costs []*big.Rat) Term {
	better := h.Bool(false)
	for i, g := range slices.Backward(h.goals) {
		cost := h.BigInt(costs[i].Num())
		if g.IsReal() {
			cost = h.Real(costs[i])
		}
		better = h.And(h.Le(g.Term, cost), h.Or(h.Lt(g.Term, cost), better))
	}
	if better.Err() != nil {
		return h.Bool(true)
	}
	return better
}

func (h *handedOver) StartFrom(best handover.Solution, guard string) error {
	for t, name := range h.names {
		if name.Text == guard {
			h.guard = t
		}
	}
	h.variables = slices.DeleteFunc(h.variables, func(id term.ID) bool { return id == h.guard.top() })
	costs, err := h.Cost(best.Model)
	if err != nil {
		return err
	}
	if !h.store.HasSums() { // there is no sum to bound from the model, so the cube had better be a fact
		return h.Assert(h.below(costs), h.guard)
	}
	for t := range h.names {
		h.hints = append(h.hints, hint{t, h.valueOf(t)})
	}
	return h.Assert(h.Implies(h.below(costs), h.guard))
}

// valueOf returns that of a variable in the Engine's model, as a constant.
func (h *handedOver) valueOf(variable Term) Term {
	m := h.engine.Model()
	switch {
	case variable.IsBool():
		return h.Bool(m.Holds(variable.ref()))
	case variable.IsReal():
		return h.Real(m.Rat(variable.value))
	}
	value := h.BigInt(m.Rat(variable.value).Num())
	value.sort = variable.sort // which may be an enumeration
	return value
}

func (h *handedOver) Solve(ctx context.Context, improved func(handover.Solution)) (a handover.Answer, err error) {
	if improved != nil {
		h.options.Improved = func() { improved(h.solution()) }
	}
	if h.recorder != nil && h.Optimises() {
		h.recorder.Lacking = true // the optimum of a part is none of the script, and needs no certificate
	}
	h.clearResult()
	err = h.solve(ctx, h.assumed)
	if h.hasModel {
		a.HasModel, a.Solution = true, h.solution()
	}
	if h.hasCore {
		a.Core = h.placesOfCore()
	}
	for i, o := range h.optima {
		a.Bounds = append(a.Bounds, lowestCost(o, h.goals[i].maximum))
		if o.Unbounded || o.Real != nil && o.Real.Epsilon != nil {
			err = handover.ErrNotAttained
		}
	}
	return a, err
}

// premises returns what a core is made of.
func (h *handedOver) premises() (tracked []term.Ref) {
	for i := range h.engine.Len() {
		if r, isTracked := h.engine.Assertion(i); isTracked {
			tracked = append(tracked, r)
		}
	}
	return append(tracked, h.assumed...)
}

func (h *handedOver) placesOfCore() (places []int) {
	needed := map[term.Ref]bool{}
	for _, r := range h.core {
		needed[r] = true
	}
	for place, r := range h.premises() {
		if needed[r] {
			places = append(places, place)
		}
	}
	return places
}

func lowestCost(o Optimum, maximum bool) *big.Rat {
	ends := o.Real
	if ends == nil {
		ends = &RealOptimum{Lower: fraction(o.Lower), Upper: fraction(o.Upper)}
	}
	if maximum {
		return negative(ends.Upper)
	}
	return ends.Lower
}

func fraction(n *big.Int) *big.Rat {
	if n == nil {
		return nil
	}
	return new(big.Rat).SetInt(n)
}

func negative(n *big.Rat) *big.Rat {
	if n == nil {
		return nil
	}
	return new(big.Rat).Neg(n)
}

func (h *handedOver) Settle(a handover.Answer, proved bool) error {
	h.clearResult()
	h.checked, h.core = true, nil
	if !a.HasModel && proved {
		return h.settleCore(a.Core)
	}
	costs := make([]*big.Rat, len(h.goals))
	if a.HasModel {
		var err error
		costs, err = h.Cost(a.Model)
		if err != nil {
			return err
		}
	}
	h.hasModel = a.HasModel
	for i, g := range h.goals {
		ends := RealOptimum{Upper: costs[i]}
		switch {
		case proved:
			ends.Lower = costs[i]
		case i > 0: // an earlier objective may yet worsen it
			ends.Upper = nil
		case len(a.Bounds) > 0:
			ends.Lower = a.Bounds[0]
		}
		if g.maximum {
			ends.Lower, ends.Upper = negative(ends.Upper), negative(ends.Lower)
		}
		h.optima = append(h.optima, optimumWithin(ends, g))
	}
	return nil
}

func (h *handedOver) settleCore(places []int) error {
	premises, listed := h.premises(), map[term.Ref]bool{}
	for _, place := range places {
		if place < 0 || place >= len(premises) {
			return errOtherProblem
		}
		if !listed[premises[place]] {
			h.core = append(h.core, premises[place])
		}
		listed[premises[place]] = true
	}
	h.hasCore = true
	return nil
}

func (h *handedOver) Split(ctx context.Context, parts int, pad bool) ([]handover.Cube, error) {
	e, r := h.engine, split.Request{Parts: parts, Pad: pad, Formulas: h.assumed}
	images := map[term.ID]term.ID{}
	if h.store.HasReals() {
		e = h.scaledCopy().Engine
		var err error
		r.Formulas, _, err = h.scaled.Follow(ctx, h.assumed, nil)
		if err != nil {
			return nil, h.withAtom(err)
		}
		maps.Insert(images, h.scaled.Variables)
	}
	for t, name := range h.names {
		v := split.Variable{Name: name, ID: t.top(), IsBool: t.IsBool()}
		if e != h.engine {
			v.ID = images[v.ID]
		}
		if t.IsReal() {
			v.Real = h.onGrid
		}
		if v.ID != term.Zero && t != h.guard {
			r.Variables = append(r.Variables, v)
		}
	}
	return split.Cubes(ctx, e, r)
}

func (h *handedOver) onGrid(n num.Int) (value *big.Rat, below bool) {
	bound, epsilons := h.scaled.Split(n)
	return new(big.Rat).SetFrac(bound.Big(), h.scaled.Scale().Big()), epsilons.Sign() < 0
}
