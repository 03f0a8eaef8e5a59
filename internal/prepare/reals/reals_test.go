package reals_test

import (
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
