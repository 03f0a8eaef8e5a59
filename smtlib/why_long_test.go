//go:build !checked

package smtlib_test

import (
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/idlsmt/idlsmt"
)

// The checking build would take quadratic time to confirm this cycle.
func TestWhyOnLongInput(t *testing.T) {
	const n = 100_000
	chain := numbered(n+1, "(declare-const v%d Int)") + "(assert " + repeat(n, func(i int) string {
		return "(let ((a (< v" + strconv.Itoa(n-i-1) + " v" + strconv.Itoa(n-i) + "))) (and a "
	}) +
		"(< v" + strconv.Itoa(n) + " v0)" + strings.Repeat("))", n) + ")(check-sat)"
	reasons := why(t, idlsmt.Options{}, chain)
	assert.Len(t, places(reasons), n+1)
	assert.Contains(t, reasons, "misses by 100001.")
}
