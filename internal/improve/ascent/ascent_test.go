// The checking build and the race detector take minutes on shops of this size. The tester covers the job there.

//go:build !checked && !race

package ascent_test

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/idlsmt/idlsmt/internal/improve/ascent"
	"github.com/idlsmt/idlsmt/internal/improve/jobtest"
)

func TestRaisesTheBoundAboveTheRelaxation(t *testing.T) {
	text := jobtest.Shop(15, 10, "(+ %s %d)")
	best, with, counts := jobtest.Minimize(t, text, "end", 1000, ascent.Kind)
	_, without, _ := jobtest.Minimize(t, text, "end", 1000)
	assert.Greater(t, with, without)
	assert.LessOrEqual(t, with, best)
	assert.Positive(t, counts["lower-bounds-gains"])
}
