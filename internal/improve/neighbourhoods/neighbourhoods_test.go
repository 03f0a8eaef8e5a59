// The checking build and the race detector take minutes on shops of this size. The tester covers the job there.

//go:build !checked && !race

package neighbourhoods_test

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/idlsmt/idlsmt/internal/improve/jobtest"
	"github.com/idlsmt/idlsmt/internal/improve/neighbourhoods"
)

func TestImprovesOnTheDescent(t *testing.T) {
	text := jobtest.Shop(15, 15, "(+ %s %d)")
	with, _, counts := jobtest.Minimize(t, text, "end", 1500, neighbourhoods.Kind)
	without, _, _ := jobtest.Minimize(t, text, "end", 1500)
	assert.Less(t, with, without)
	assert.Positive(t, counts["neighbourhoods-gains"])
}
