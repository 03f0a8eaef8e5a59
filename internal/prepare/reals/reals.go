// Package reals solves differences over the reals as differences over the integers.
//
// Every constant is multiplied by the common denominator, and by the subdivision: the number
// of steps into which the least gap between two constants is cut. A strict bound then gives
// up one step. A cycle that is feasible over the reals stays so if it has no more strict
// edges than the subdivision. Any model scales back as it is.
package reals

import (
	"context"
	"slices"

	"github.com/idlsmt/idlsmt/internal/base/num"
	"github.com/idlsmt/idlsmt/internal/engine"
	"github.com/idlsmt/idlsmt/internal/plan"
	"github.com/idlsmt/idlsmt/internal/term"
)

// Scaled is a copy over the integers of the assertions of an engine, and follows its pushes and pops.
type Scaled struct {
	// Engine solves the copy.
	Engine *engine.Engine
	// Unit, if it is set before the first Follow, divides Scale. The subdivision is then so fine that Split also serves for sums of bounds.
	Unit num.Int
	// Asserts says that the formulas of Follow hold too, so that their equalities can define variables.
	Asserts bool
	source  *engine.Engine
	copier
	frames []frame
}

// frame records the sizes at the start of a scope.
type frame struct {
	terms term.Mark
	needs
	reached, variables int
}

// headroom keeps a growing problem from being scaled anew at every check.
const headroom = 4

// New returns a Scaled that has copied nothing yet.
func New(source *engine.Engine, config plan.Config) *Scaled {
	store := term.NewStore()
	t := &Scaled{Engine: engine.New(store, config), source: source, copier: copier{from: source.Store(), to: store}}
	t.frames, t.needs.denominator = []frame{{terms: store.Mark(), needs: needs{denominator: num.One}}}, num.One
	return t
}

// Reset forgets the copy, but not the counts of the Engine.
func (t *Scaled) Reset() {
	t.Engine.Reset()
	t.restore(0)
	t.frames = t.frames[:1]
}

// PopTo follows a pop of the source.
func (t *Scaled) PopTo(depth int) {
	for t.Engine.Depth() > depth {
		t.Engine.Pop()
		t.restore(len(t.frames) - 1)
		t.frames = t.frames[:len(t.frames)-1]
	}
}

func (t *Scaled) restore(depth int) {
	f := t.frames[depth]
	t.forget(f.reached)
	t.to.Rollback(f.terms)
	t.needs, t.variables = f.needs, t.variables[:f.variables]
}

// Follow copies what is new on the source's stack, and returns the images of
// some formulas and numbers. That of a real is its numerator times Scale.
func (t *Scaled) Follow(ctx context.Context, formulas []term.Ref, numbers []term.Int) ([]term.Ref, []term.Int, error) {
	t.to.Negates, t.to.Lifts = t.from.Negates, t.from.Lifts
	if err := t.define(ctx, formulas, numbers); err != nil {
		return nil, nil, err
	}
	if err := t.chooseScale(ctx, formulas, numbers); err != nil {
		return nil, nil, err
	}
	t.copyStack(ctx)
	if ctx.Err() == nil {
		t.copy(ctx, formulas, numbers)
	}
	if ctx.Err() != nil {
		t.Reset()
		return nil, nil, context.Cause(ctx)
	}
	images, values := make([]term.Ref, len(formulas)), make([]term.Int, len(numbers))
	for i, r := range formulas {
		images[i] = t.formula(r)
	}
	for i, n := range numbers {
		values[i] = t.number(n, t.from.IsReal(n))
	}
	return images, values, t.to.Full()
}

// chooseScale starts the copy afresh if its scale is too coarse for what is new.
func (t *Scaled) chooseScale(ctx context.Context, formulas []term.Ref, numbers []term.Int) error {
	// A first pass only measures, and is undone.
	known, before := len(t.reached), t.needs
	t.reach(ctx, append(t.source.Formulas(t.Engine.Len()), formulas...), numbers)
	t.weigh(ctx, numbers)
	denominator, subdivision := t.needs.denominator, t.subdivisionFor(numbers)
	if t.definitions != nil {
		denominator = denominator.LCM(t.definitions.denominator())
	}
	t.forget(known)
	if t.Unit.Sign() != 0 {
		const finer = 8
		step := t.Unit.Div(t.Unit.GCD(denominator))
		subdivision = subdivision.Mul(num.Of(finer)).Add(step).Div(step).Mul(step)
	}
	t.needs = before
	switch {
	case ctx.Err() != nil:
		return context.Cause(ctx)
	case denominator.Words() > maxScaleWords:
		return ErrScale
	case t.subdivision.Sign() == 0:
		t.denominator, t.subdivision = denominator, subdivision
	case !denominator.Divides(t.denominator) || subdivision.Cmp(t.subdivision) > 0:
		t.Reset()
		t.denominator = denominator
		if subdivision.Cmp(t.subdivision) > 0 {
			t.subdivision = subdivision.Mul(num.Of(headroom))
		}
	}
	return nil
}

// copyStack copies the scopes and assertions that are new.
func (t *Scaled) copyStack(ctx context.Context) {
	for depth := t.Engine.Depth(); ; depth++ {
		first := t.Engine.Len()
		t.copy(ctx, t.source.Formulas(first)[:t.source.Outside(depth)-first], nil)
		if ctx.Err() != nil {
			return
		}
		for i := first; i < t.source.Outside(depth); i++ {
			formula, tracked := t.source.Assertion(i)
			t.Engine.Assert(t.formula(formula), tracked)
		}
		if depth == t.source.Depth() {
			return
		}
		t.Engine.Push()
		t.frames = append(t.frames, frame{t.to.Mark(), t.needs, len(t.reached), len(t.variables)})
	}
}

func (t *Scaled) define(ctx context.Context, formulas []term.Ref, numbers []term.Int) error {
	t.definitions = nil
	if !t.from.HasRealSums() {
		return nil
	}
	asserted := t.source.Formulas(0)
	if t.Asserts {
		asserted = append(asserted, formulas...)
	}
	t.definitions = newDefinitions(t.from)
	_, err := t.definitions.add(ctx, asserted, formulas, numbers)
	if err == nil {
		return nil
	}
	// The assertions were admitted one at a time, which can make other variables the names.
	t.definitions = newDefinitions(t.from)
	for i := range asserted {
		if _, again := t.definitions.add(ctx, asserted[i:i+1], nil, nil); again != nil {
			return err
		}
	}
	_, err = t.definitions.add(ctx, nil, formulas, numbers)
	return err
}

// Lacking takes some assertions and other formulas that have no model on the grid. It returns
// further assertions, with which they have none over the reals either.
func (t *Scaled) Lacking(asserted, others []term.Ref) (lacking []term.Ref) {
	if t.definitions == nil {
		return nil
	}
	own, err := Define(t.from, asserted, others, nil)
	if err == nil && own.denominator().Divides(t.denominator) {
		return nil
	}
	listed := map[term.Ref]bool{}
	for _, r := range asserted {
		listed[r] = true
	}
	for _, c := range t.definitions.all {
		if c.defines != term.Zero && !listed[c.assertion] {
			listed[c.assertion] = true
			lacking = append(lacking, c.assertion)
		}
	}
	return lacking
}

// subdivisionFor leaves room to tell the optimum of each objective from the strict bounds
// that it gives up. Each earlier objective adds its own to the cycles of the later ones.
func (t *Scaled) subdivisionFor(objectives []term.Int) num.Int {
	strict, weight := num.Of(int64(min(t.needs.strict, t.needs.reals+1))), num.Int{}
	for _, n := range objectives {
		weight = weight.Add(t.weightOf(n))
	}
	if weight.Sign() == 0 && strict.Sign() > 0 {
		return strict
	}
	return strict.Mul(weight).Mul(num.Of(int64(2 * (len(objectives) + 1)))).Add(num.One)
}

// Finer returns a new Scaled for the same stack. It has a model whenever the reals have one
// under strict bounds on the given objectives, if those bounds are values on this one's grid.
// The margin of such a model is at least 1 over a determinant, which the weights bound.
func (t *Scaled) Finer(config plan.Config, objectives []term.Int) *Scaled {
	fine, total := New(t.source, config), num.One
	fine.Unit = t.scale().Mul(num.Of(int64(t.needs.reals + 2)))
	for _, n := range objectives {
		total = total.Add(t.weightOf(n))
		fine.Unit = fine.Unit.Mul(t.weightOf(n).Mul(num.Of(int64(len(objectives)))).Add(num.One))
	}
	fine.Unit = fine.Unit.Mul(total).Mul(total)
	return fine
}

// Scale returns the factor between a real and its image.
func (t *Scaled) Scale() num.Int { return t.scale() }

// Split writes the optimum of a real objective as the bound that it approaches, in the
// same unit, and the number of infinitesimals by which it lies above that.
func (t *Scaled) Split(optimum num.Int) (bound, epsilons num.Int) {
	bound = optimum.Add(t.subdivision.Div(num.Of(2))).Div(t.subdivision).Mul(t.subdivision)
	return bound, optimum.Sub(bound)
}

// ReadModel makes m the model of the source that the Engine's stands for.
func (t *Scaled) ReadModel(m *term.Model) {
	m.Clear()
	m.Scale = t.scale()
	for _, id := range t.variables {
		if t.from.Kind(id) == term.BoolVar {
			m.SetBool(id, t.Engine.Model().Holds(t.formula(id.Ref())))
		} else {
			m.SetInt(id, t.Engine.Model().Value(t.images[id].value))
		}
	}
}

// Variables yields each one that has been copied, with its image.
func (t *Scaled) Variables(yield func(variable, image term.ID) bool) {
	for _, id := range t.variables {
		image := t.images[id].value.Plus
		if t.from.Kind(id) == term.BoolVar {
			image = term.Ref(image).ID()
		}
		if !yield(id, image) {
			return
		}
	}
}

// Core returns that of the Engine, among the source's tracked assertions and the given assumptions.
func (t *Scaled) Core(assumptions []term.Ref) []term.Ref {
	needed := map[term.Ref]bool{}
	for _, r := range t.Engine.Core() {
		needed[r] = true
	}
	take := func(r term.Ref) bool {
		defer delete(needed, t.formula(r))
		return needed[t.formula(r)]
	}
	var given, tracked, assumed []term.Ref
	for i := range t.source.Len() {
		if r, isTracked := t.source.Assertion(i); !isTracked {
			given = append(given, r)
		} else if take(r) {
			tracked = append(tracked, r)
		}
	}
	for _, r := range assumptions {
		if take(r) {
			assumed = append(assumed, r)
		}
	}
	return slices.Concat(tracked, t.Lacking(append(given, tracked...), assumed), assumed)
}
