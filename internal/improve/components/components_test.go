package components_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/idlsmt/idlsmt/internal/base/build"
	"github.com/idlsmt/idlsmt/internal/improve/components"
	"github.com/idlsmt/idlsmt/internal/improve/jobtest"
	"github.com/idlsmt/idlsmt/internal/term/termtest"
)

// group returns a random problem over X and Y, and its least cost by brute force.
func group(t *testing.T, r *rand.Rand) (text, cost string, least float64) {
	t.Helper()
	text = fmt.Sprintf("(<= 0 X) (<= X 7) (<= 0 Y) (<= Y 7) (or (<= (+ X %d) Y) (<= (+ Y %d) X))", 1+r.IntN(6), 1+r.IntN(6))
	cost = fmt.Sprintf("(* %d X) (ite (< X %d) 6 0) (ite (> Y %d) 4 0) (* 2 Y)", 2*r.IntN(3)-2, r.IntN(8), r.IntN(8))
	b, named := termtest.New(t), strings.NewReplacer("X", "x", "Y", "y")
	formula, sum, least := b.Formula(named.Replace(text)), b.Integer(named.Replace("(+ "+cost+")")), math.Inf(1)
	for m := range b.Assignments(0, 7) {
		if m.Holds(formula) {
			least = min(least, m.Value(sum).Float())
		}
	}
	return text, cost, least
}

func groups(t *testing.T, seed uint64, n int) (text, cost string, least float64) {
	t.Helper()
	r := rand.New(rand.NewPCG(seed, 0))
	for i := range n {
		ownText, ownCost, ownLeast := group(t, r)
		named := strings.NewReplacer("X", fmt.Sprint("x", i), "Y", fmt.Sprint("y", i))
		text, cost, least = text+named.Replace(ownText), cost+" "+named.Replace(ownCost), least+ownLeast
	}
	return text, cost, least
}

func TestTheOptimumIsTheSumOfThoseOfTheGroups(t *testing.T) {
	for seed := range uint64(10) {
		text, cost, least := groups(t, seed, 60)
		best, bound, counts := jobtest.Minimize(t, text, "(+ 5"+cost+")", 20000, components.Kind)
		require.Equal(t, []float64{least + 5, least + 5}, []float64{best, bound})
		assert.Positive(t, counts["components-gains"])
	}
}

func skipIfSlow(t *testing.T) {
	t.Helper()
	if build.Checked || testing.Short() {
		t.Skip("this build takes a minute for so many conflicts")
	}
}

func TestOneSearchDoesNotProveIt(t *testing.T) {
	skipIfSlow(t)
	text, cost, least := groups(t, 0, 60)
	_, bound, _ := jobtest.Minimize(t, text, "(+"+cost+")", 20000)
	assert.Less(t, bound, least)
}

func TestAHardComponentIsLeftToTheOtherJobs(t *testing.T) {
	skipIfSlow(t)
	shop := jobtest.Shop(8, 8, "(+ %s %d)")
	makespan, _, _ := jobtest.Minimize(t, shop, "end", 0)
	text, cost, least := groups(t, 0, 30)
	best, bound, _ := jobtest.Minimize(t, shop+text, "(+ end"+cost+")", 50000, components.Kind)
	assert.Equal(t, []float64{makespan + least, makespan + least}, []float64{best, bound})
}
