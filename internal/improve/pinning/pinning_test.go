// The checking build and the race detector take minutes on shops of this size. The tester covers the job there.

//go:build !checked && !race

package pinning_test

import (
	"fmt"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/idlsmt/idlsmt/internal/improve/jobtest"
	"github.com/idlsmt/idlsmt/internal/improve/pinning"
)

// Each task takes longer unless its Boolean holds, and those of the first two jobs exclude each other.
func TestFindsThePlainShopUnderTheChoices(t *testing.T) {
	text := jobtest.Shop(25, 6, "(+ %s (ite p%[1]s %d 40))")
	for step := range 6 {
		text += fmt.Sprintf("(not (and ps0_%d ps1_%[1]d))", step)
	}
	with, _, counts := jobtest.Minimize(t, text, "end", 8000, pinning.Kind)
	without, _, _ := jobtest.Minimize(t, text, "end", 8000)
	assert.Less(t, with, without)
	assert.Positive(t, counts["pinning-gains"])
}
