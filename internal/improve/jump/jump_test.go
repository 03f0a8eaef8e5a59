package jump_test

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/idlsmt/idlsmt/internal/base/build"
	"github.com/idlsmt/idlsmt/internal/engine"
	"github.com/idlsmt/idlsmt/internal/improve"
	"github.com/idlsmt/idlsmt/internal/improve/jobtest"
	"github.com/idlsmt/idlsmt/internal/improve/jump"
	"github.com/idlsmt/idlsmt/internal/term/termtest"
)

// grid asks for a square of zeros and ones with about half of each row and column set, and no four in a line.
func grid(n int) string {
	var text strings.Builder
	for _, cell := range []string{" x%[1]d_%[2]d", " x%[2]d_%[1]d"} {
		for i := range n {
			var line []string
			for j := range n {
				line = append(line, fmt.Sprintf(cell, i, j))
				fmt.Fprintf(&text, "(<= 0%s) (<=%[1]s 1)", line[j])
				if j >= 3 {
					fmt.Fprintf(&text, "(<= (+%s) 3)", strings.Join(line[j-3:], ""))
				}
			}
			fmt.Fprintf(&text, "(= (+%s) %d)", strings.Join(line, ""), n/2+i%5-2)
		}
	}
	return text.String()
}

// skipIfSlow leaves out a comparison with a long search.
func skipIfSlow(t *testing.T) {
	t.Helper()
	if build.Checked || testing.Short() {
		t.Skip("this build takes minutes for so many conflicts")
	}
}

func TestFindsAModelOfTightCounts(t *testing.T) {
	skipIfSlow(t)
	var conflicts [2]uint64
	for i, jobs := range []improve.Table{{jump.Kind}, {}} {
		b := termtest.New(t)
		e := jobtest.Engine(b, grid(40), 30000)
		sat, _ := jobs.Check(t.Context(), e, engine.Query{})
		require.True(t, sat || i > 0)
		conflicts[i] = e.Spent()
	}
	assert.Less(t, 2*conflicts[0], conflicts[1])
}

func TestImprovesOnACover(t *testing.T) {
	skipIfSlow(t)
	r, text, goal := rand.New(rand.NewPCG(1, 1)), "", "(+"
	for i := range 300 {
		text += fmt.Sprintf("(<= 0 x%d) (<= x%[1]d 1)", i)
		goal += fmt.Sprintf(" (* %d x%d)", 1+r.IntN(9), i)
		for range 4 {
			text += fmt.Sprintf("(or (= x%d 1) (> x%d 0))", i, r.IntN(300))
		}
	}
	with, _, counts := jobtest.Minimize(t, text, goal+")", 20000, jump.Kind)
	without, _, _ := jobtest.Minimize(t, text, goal+")", 20000)
	assert.Less(t, with, without)
	assert.Positive(t, counts["jumps-gains"])
}
