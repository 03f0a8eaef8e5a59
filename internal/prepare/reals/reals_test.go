package reals_test

import (
	"context"
	"math/big"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/idlsmt/idlsmt/internal/base/num"
	"github.com/idlsmt/idlsmt/internal/engine"
	"github.com/idlsmt/idlsmt/internal/plan"
	"github.com/idlsmt/idlsmt/internal/prepare/reals"
	"github.com/idlsmt/idlsmt/internal/term"
)

func TestTheScaleFollowsWhatIsStrict(t *testing.T) {
	store, config := term.NewStore(), plan.Config{Threads: 1}
	source := engine.New(store, config)
	scaled := reals.New(source, config)
	x, y, third := store.NewReal(), store.NewReal(), store.Fraction(term.Int{K: 1}, num.Of(3))
	atMost := func(a, b term.Int) term.Ref {
		r, err := store.CompareReals(term.Le, a, b)
		require.NoError(t, err)
		return r
	}
	check := func(assumptions ...term.Ref) bool {
		images, _, err := scaled.Follow(t.Context(), assumptions, nil)
		require.NoError(t, err)
		sat, err := scaled.Engine.Check(t.Context(), engine.Query{Assumptions: images})
		require.NoError(t, err)
		if sat {
			require.NoError(t, source.Adopt(engine.Query{Assumptions: assumptions}, scaled.ReadModel))
		}
		return sat
	}

	source.Assert(atMost(y, third), true)
	require.True(t, check(atMost(third, y)))
	assert.Equal(t, num.Of(3), scaled.Scale())
	assert.Zero(t, source.Model().Rat(y).Cmp(big.NewRat(1, 3)))

	source.Push()
	source.Assert(store.And2(atMost(x, term.Int{}).Not(), atMost(y, x).Not()), false)
	assert.True(t, check(atMost(third, y).Not()))
	assert.False(t, check(atMost(third, x)))
	assert.ElementsMatch(t, []term.Ref{atMost(y, third), atMost(third, x)}, scaled.Core([]term.Ref{atMost(third, x)}))

	source.Pop()
	scaled.PopTo(0)
	assert.True(t, check(atMost(third, x)))
}

// problem builds comparisons of reals, and checks them on a scaled copy.
type problem struct {
	*term.Store
	t      *testing.T
	source *engine.Engine
	scaled *reals.Scaled
}

func newProblem(t *testing.T) *problem {
	t.Helper()
	p, config := &problem{Store: term.NewStore(), t: t}, plan.Config{Threads: 1}
	p.source = engine.New(p.Store, config)
	p.scaled = reals.New(p.source, config)
	return p
}

func (p *problem) compare(kind term.Kind, a, b term.Int) term.Ref {
	r, err := p.CompareReals(kind, a, b)
	require.NoError(p.t, err)
	return r
}

func (p *problem) sum(terms ...term.Int) term.Int {
	total, err := p.RealSum(terms, len(terms))
	require.NoError(p.t, err)
	return total
}

// check also has the source confirm a model.
func (p *problem) check(assumptions ...term.Ref) bool {
	images, _, err := p.scaled.Follow(p.t.Context(), assumptions, nil)
	require.NoError(p.t, err)
	sat, err := p.scaled.Engine.Check(p.t.Context(), engine.Query{Assumptions: images})
	require.NoError(p.t, err)
	if sat {
		require.NoError(p.t, p.source.Adopt(engine.Query{Assumptions: assumptions}, p.scaled.ReadModel))
	}
	return sat
}

func TestEqualitiesTurnASumIntoADifference(t *testing.T) {
	p := newProblem(t)
	start, length, end := p.NewReal(), p.NewReal(), p.NewReal()
	half := p.Fraction(term.Int{K: 1}, num.Of(2))
	ends := p.compare(term.Le, p.sum(start, length), end)
	_, err := reals.Define(p.Store, []term.Ref{ends}, nil, nil)
	require.ErrorIs(t, err, term.ErrRealSum)

	p.source.Assert(p.compare(term.Eq, length, half), false)
	p.source.Assert(ends, false)
	p.source.Assert(p.compare(term.Le, term.Int{}, start), false)
	assert.True(t, p.check(p.compare(term.Le, end, half)))
	assert.False(t, p.check(p.compare(term.Le, half, end).Not()))
}

func TestAVariableMayNameADifference(t *testing.T) {
	p := newProblem(t)
	x, y, gap := p.NewReal(), p.NewReal(), p.NewReal()
	p.source.Assert(p.compare(term.Eq, p.sum(x, gap), y), false)
	p.source.Assert(p.compare(term.Le, gap, term.Int{}).Not(), false)
	assert.True(t, p.check(p.compare(term.Le, term.Int{K: 1}, gap).Not()))
	assert.False(t, p.check(p.compare(term.Le, y, x)))
}

func TestIntegersAndChoicesKeepTheirMeaning(t *testing.T) {
	p := newProblem(t)
	x, n, flag := p.NewReal(), p.NewInt(), p.NewBool()
	third := p.Fraction(term.Int{K: 1}, num.Of(3))
	step, err := p.RealIte(flag, third, term.Int{K: 1})
	require.NoError(t, err)
	p.source.Assert(p.compare(term.Eq, x, p.sum(n, step)), false)
	p.source.Assert(p.compare(term.Le, x, term.Int{K: 4}).Not(), false)
	p.source.Assert(p.compare(term.Le, term.Int{K: 5}, x).Not(), false)
	require.True(t, p.check())
	assert.Zero(t, p.source.Model().Rat(x).Cmp(big.NewRat(13, 3)))
	assert.False(t, p.check(flag.Not()))
}

func TestSplitTellsAStrictOptimumFromAnAttainedOne(t *testing.T) {
	p := newProblem(t)
	x := p.NewReal()
	p.source.Assert(p.compare(term.Le, x, term.Int{K: 2}).Not(), false)
	_, _, err := p.scaled.Follow(t.Context(), nil, []term.Int{x})
	require.NoError(t, err)
	two := p.scaled.Scale().Mul(num.Of(2))
	for _, above := range []num.Int{{}, num.One} {
		bound, epsilons := p.scaled.Split(two.Add(above))
		assert.Equal(t, []num.Int{two, above}, []num.Int{bound, epsilons})
	}
}

// Only the end of that search would show that the sum is no difference.
func TestAnInterruptEndsTheSearchForDefinitions(t *testing.T) {
	p := newProblem(t)
	x, y, z := p.NewReal(), p.NewReal(), p.NewReal()
	p.source.Assert(p.compare(term.Eq, z, term.Int{K: 1}), false)
	p.source.Assert(p.compare(term.Le, p.sum(x, y), z), false)
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	_, _, err := p.scaled.Follow(ctx, nil, nil)
	require.ErrorIs(t, err, context.Canceled)
	_, _, err = p.scaled.Follow(t.Context(), nil, nil)
	assert.ErrorIs(t, err, term.ErrRealSum)
}
