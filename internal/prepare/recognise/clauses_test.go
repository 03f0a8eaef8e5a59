package recognise_test

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/idlsmt/idlsmt/internal/prepare/recognise"
	"github.com/idlsmt/idlsmt/internal/term"
	"github.com/idlsmt/idlsmt/internal/term/termtest"
)

func TestClausesOverShortRanges(t *testing.T) {
	b := termtest.New(t)
	const own = "(<= 0 x) (< x y) (<= y 9) (or (= z 2) (= z 5)) (or p (distinct x z)) (or (not p) (= x y)) (distinct y z) (or q (< z x))"
	const rest = "(or q (and (< x y) (< y z))) (< x unbounded)"
	p := recognise.FindClauses(t.Context(), b.Store, term.Zero, b.Facts(own+rest))
	require.NotNil(t, p)
	assert.Equal(t, b.Facts(rest), p.Rest)
	for name, want := range map[string][2]int32{"x": {0, 8}, "y": {1, 9}, "z": {2, 5}, "p": {0, 1}} {
		v := slices.Index(p.IDs, b.ID(name))
		assert.Equal(t, want, [2]int32{p.Low[v], p.High[v]}, name)
	}
	assert.Nil(t, recognise.FindClauses(t.Context(), b.Store, term.Zero, b.Facts("(<= 0 x) (<= x 1000) (<= 0 y) (< y x)")), "long ranges")
	assert.Nil(t, recognise.FindClauses(t.Context(), b.Store, term.Zero, b.Facts("(<= 0 x) (< x y) (<= y 0)")), "an empty range")
}
