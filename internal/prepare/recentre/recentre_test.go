package recentre_test

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/idlsmt/idlsmt/internal/plan/technique"
	"github.com/idlsmt/idlsmt/internal/prepare/passtest"
	"github.com/idlsmt/idlsmt/internal/term/termtest"
)

func TestHugeConstantsGo(t *testing.T) {
	for _, text := range []string{
		"(= o 1797724800000000000) (<= o x) (<= o y) (or (< (+ x 1) y) (< y x))",
		"(>= x 0) (>= x 99999999999999999990) (or (< x 99999999999999999991) (< (+ x 1) y))",
		"(or (= x -5000000000) (= x -5000000002)) (< x y)",
		"(<= 0 x) (<= x 9223372036854775807) (< x y)",
	} {
		b := termtest.New(t)
		facts := b.Facts(text)
		p := passtest.Run(t, b, facts)
		assert.NotRegexp(t, `\d{3}`, passtest.Show(p))
		assert.True(t, p.Used.Has(technique.Recentring))
		assert.True(t, passtest.Extends(t, b, p, facts, -3, 3), text)
	}
	b := termtest.New(t)
	assert.Len(t, passtest.Run(t, b, b.Facts("(<= (- y x) 5000000000) (or p (>= (- y x) 5000000002))")).Facts, 2, "a bound that matters stays")
}
