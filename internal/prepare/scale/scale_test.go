package scale_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/idlsmt/idlsmt/internal/plan/technique"
	"github.com/idlsmt/idlsmt/internal/prepare/passtest"
	"github.com/idlsmt/idlsmt/internal/term/termtest"
)

func TestACommonFactorGoes(t *testing.T) {
	b := termtest.New(t)
	facts := b.Facts("(>= x 1797724800000000007) (>= y 1797724800000000007) (or (>= (- y x) 7200000000000) (>= (- x y) 3600000000000))")
	p := passtest.Run(t, b, facts)
	assert.True(t, p.Used.Has(technique.Scaling))
	assert.NotRegexp(t, `\d{7}`, passtest.Show(p))

	p.Push()
	_, err := p.Rewrite(t.Context(), b.Formula("(< (- y x) 7200000000000) (< (- y x) 5)"))
	require.NoError(t, err, "one edge may be rounded")
	p.Pop()
	_, err = p.Rewrite(t.Context(), b.Formula("(< x y)"))
	require.NoError(t, err)
	_, err = p.Rewrite(t.Context(), b.Formula("(< y (+ x 2))"))
	assert.Equal(t, technique.UnfitError(technique.Scaling), err)
}
