// The checking build and the race detector take minutes on shops of this size. The tester covers the job there.

//go:build !checked && !race

package ranking_test

import (
	"fmt"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/idlsmt/idlsmt/internal/improve/jobtest"
	"github.com/idlsmt/idlsmt/internal/improve/ranking"
)

func TestLowersASumOfTimes(t *testing.T) {
	text, goal := jobtest.Shop(20, 3, "(+ %s %d)"), "(+"
	for job := range 20 {
		goal += fmt.Sprintf(" s%d_2", job)
	}
	with, _, counts := jobtest.Minimize(t, text, goal+")", 200, ranking.Kind)
	without, _, _ := jobtest.Minimize(t, text, goal+")", 200)
	assert.Less(t, with, without)
	assert.Positive(t, counts["ranking-gains"])
}

func TestLeavesAMakespanToTabuSearch(t *testing.T) {
	_, _, counts := jobtest.Minimize(t, jobtest.Shop(8, 8, "(+ %s %d)"), "end", 100, ranking.Kind)
	assert.Zero(t, counts["ranking-gains"])
}
