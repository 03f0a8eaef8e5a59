package flows_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/idlsmt/idlsmt/internal/improve/flows"
	"github.com/idlsmt/idlsmt/internal/improve/jobtest"
	"github.com/idlsmt/idlsmt/internal/term/termtest"
)

// route has 100 arrivals at least 10 apart, each of which is wanted at a time that is 8 after the last.
func route(constraint, cost string) (text, goal string) {
	fill := func(format string, i int) string {
		return strings.NewReplacer("T", fmt.Sprint("t", i), "V", fmt.Sprint("v", i), "K", fmt.Sprint(8*i)).Replace(format)
	}
	for i := range 100 {
		text += fmt.Sprintf("(<= (+ t%d 10) t%d)", i, i+1) + fill(constraint, i)
		goal += " " + fill(cost, i)
	}
	return text, "(+" + goal + ")"
}

func TestProvesAConvexCostHoweverItIsSpelt(t *testing.T) {
	for _, spelling := range [][2]string{
		{"(>= V (- K T)) (>= V (- T K))", "V"},
		{"(>= V (- K T)) (>= V (- T K)) (<= 0 V) (<= V 5000)", "V"},
		{"", "(ite (< T K) (- K T) (- T K))"},
		{"", "(ite (< T K) (- K T) (ite (> T K) (- T K) 0))"},
		{"", "(ite (< T K) (- K T) 0) (ite (> T K) (- T K) 0)"},
	} {
		for _, total := range []string{"", "(= total %s)", "(>= total %s)"} {
			text, goal := route(spelling[0], spelling[1])
			if total != "" {
				text, goal = text+fmt.Sprintf(total, goal), "total"
			}
			best, bound, counts := jobtest.Minimize(t, text, goal, 1000, flows.Kind)
			assert.Equal(t, []float64{5000, 5000}, []float64{best, bound}, "%v %s", spelling, total)
			assert.Less(t, counts["conflicts"], uint64(100))
		}
	}
}

// nest returns a random piecewise linear function of d.
func nest(r *rand.Rand, d string, depth int) string {
	line := fmt.Sprintf("(+ (* %d %s) %d)", r.IntN(7)-3, d, r.IntN(9)-4)
	if depth == 0 {
		return line
	}
	return fmt.Sprintf("(ite (%s %s 0) %s %s)", []string{"<", "<=", ">"}[r.IntN(3)], line, nest(r, d, depth-1), nest(r, d, r.IntN(depth)))
}

func TestAgainstBruteForce(t *testing.T) {
	for seed := range uint64(1000) {
		r, b := rand.New(rand.NewPCG(seed, 0)), termtest.New(t)
		text, goal := "(<= 0 x) (<= x 5) (<= 0 y) (<= y 5) (<= 0 v) (<= v 5) (<= 0 w) (<= w 5)", "(+"
		for range 3 {
			text += fmt.Sprintf("(>= %s (+ (* %d %s) %d))", []string{"v", "w"}[r.IntN(2)], r.IntN(7)-3, []string{"x", "(- x y)", "(- x y)", "(+ x y)", "(- w y)"}[r.IntN(5)], r.IntN(5)-4)
		}
		for _, name := range []string{"x", "y", "v", "w"} {
			goal += fmt.Sprintf(" (* %d %s)", r.IntN(8)-3, name)
		}
		goal += " " + nest(r, []string{"x", "(- x y)", "(- y v)"}[r.IntN(3)], r.IntN(3))
		formula, cost, least := b.Formula(text), b.Integer(goal+")"), math.Inf(1)
		for m := range b.Assignments(0, 5) {
			if m.Holds(formula) {
				least = min(least, m.Value(cost).Float())
			}
		}
		best, bound, _ := jobtest.Minimize(t, text, goal+")", 0, flows.Kind)
		require.Equal(t, []float64{least, least}, []float64{best, bound}, text+goal)
	}
}

func TestProvesASumOfLengthsWithSeveralEnds(t *testing.T) {
	text, goal := "", "(+"
	for i := range 100 {
		text += fmt.Sprintf("(<= (+ t%d 3) t%d) (>= v%[1]d (- t%[2]d t%[1]d)) (>= v%[1]d (- t%[3]d t%[1]d)) (<= 0 v%[1]d)", i, i+1, min(i+2, 100))
		goal += fmt.Sprint(" v", i)
	}
	best, bound, counts := jobtest.Minimize(t, text, goal+")", 1000, flows.Kind)
	assert.Equal(t, []float64{597, 597}, []float64{best, bound})
	assert.Less(t, counts["conflicts"], uint64(100))
}
