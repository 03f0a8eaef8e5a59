package relaxed_test

import (
	"bytes"
	"fmt"
	"maps"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/idlsmt/idlsmt/internal/base/build"
	"github.com/idlsmt/idlsmt/internal/improve/jobtest"
	"github.com/idlsmt/idlsmt/internal/improve/relaxed"
	"github.com/idlsmt/idlsmt/smtlib"
)

// assignment gives each of some tasks one of a few workers, who have limited time. It returns the least cost by dynamic programming.
func assignment(seed uint64, tasks int) (text, cost string, least float64) {
	const workers = 3
	r, capacity := rand.New(rand.NewPCG(seed, 0)), max(20, tasks*3/2)
	var loads [workers]string
	costs := map[[workers]int]float64{{}: 0} // by the loads so far
	for task := range tasks {
		next, chosen := map[[workers]int]float64{}, ""
		for w := range workers {
			time := 1 + r.IntN(9)
			price := 40 - 4*time + r.IntN(9)
			chosen += fmt.Sprintf(" (ite p%d_%d 1 0)", task, w)
			loads[w] += fmt.Sprintf(" (ite p%d_%d %d 0)", task, w, time)
			cost += fmt.Sprintf(" (ite p%d_%d %d 0)", task, w, price)
			for used, paid := range costs {
				used[w] += time
				if old, known := next[used]; used[w] <= capacity && (!known || paid+float64(price) < old) {
					next[used] = paid + float64(price)
				}
			}
		}
		text, costs = text+"(= (+"+chosen+") 1)", next
	}
	for _, load := range loads {
		text += fmt.Sprintf("(<= (+%s) %d)", load, capacity)
	}
	return text, "(+" + cost + ")", slices.Min(slices.Collect(maps.Values(costs)))
}

func TestTheOptimumIsThatOfADynamicProgram(t *testing.T) {
	tasks, gains := build.Threshold(22, 8), uint64(0)
	for seed := range uint64(4) {
		text, cost, least := assignment(seed, tasks)
		best, bound, counts := jobtest.Minimize(t, text, cost, 30_000, relaxed.Kind)
		require.Equal(t, []float64{least, least}, []float64{best, bound}, "seed %d", seed)
		gains += counts["relaxation-gains"]
	}
	assert.Positive(t, gains)
}

func TestTheDescentAloneDoesNotProveIt(t *testing.T) {
	if build.Checked || testing.Short() {
		t.Skip("this build takes a minute for so many conflicts")
	}
	text, cost, least := assignment(0, 22)
	_, bound, _ := jobtest.Minimize(t, text, cost, 30_000)
	assert.Less(t, bound, least)
}

// Reduced costs may fix a Boolean only if its bound in the sum is the natural one. The checking build's thresholds lead to the other case.
func TestABooleanThatARowBoundsIsNotFixedTheOtherWay(t *testing.T) {
	script, err := os.ReadFile("testdata/bounded-boolean.smt2")
	require.NoError(t, err)
	var replies strings.Builder
	in, err := smtlib.New(smtlib.Config{Stdout: &replies})
	require.NoError(t, err)
	require.NoError(t, in.Run(t.Context(), bytes.NewReader(script)))
	assert.Contains(t, replies.String(), " (- 5))\n")
}
