package linear_test

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/idlsmt/idlsmt/internal/plan"
	"github.com/idlsmt/idlsmt/internal/propagators"
	"github.com/idlsmt/idlsmt/internal/propagators/difference"
	"github.com/idlsmt/idlsmt/internal/propagators/exact"
	"github.com/idlsmt/idlsmt/internal/propagators/linear"
	"github.com/idlsmt/idlsmt/internal/propagators/searchtest"
)

func totals(t *testing.T, config plan.Config, lessons plan.Feedback, high int64, generate func(*rand.Rand) string) propagators.Counts {
	t.Helper()
	total, subject := propagators.Counts{}, searchtest.Subject{Table: propagators.Table{exact.Kind, difference.Kind, linear.Kind}, Config: config, Feedback: lessons}
	for _, r := range subject.AgainstBruteForce(t, high, generate) {
		for name, count := range r.Counts {
			total[name] += count
		}
	}
	return total
}

func counts(r *rand.Rand) (text string) {
	for range 4 {
		sum := ""
		for range 6 {
			sum += fmt.Sprintf(" (ite (or p%d (not p%d)) %d 0)", r.IntN(8), r.IntN(8), r.IntN(7)-2)
		}
		text += fmt.Sprintf("(%s (+%s) %d)", []string{"<=", ">=", "="}[r.IntN(3)], sum, 2+r.IntN(5))
	}
	return text
}

func TestCounts(t *testing.T) {
	flat := totals(t, searchtest.Auto, plan.Feedback{}, 0, counts)
	assert.Positive(t, flat["sum-booleans"])
	assert.Greater(t, totals(t, searchtest.Auto, plan.Feedback{Hard: true}, 0, counts)["sum-bounds"], flat["sum-bounds"], "partial sums have bounds too")
}

func sums(r *rand.Rand) string {
	text := ""
	for range 4 {
		v := r.Perm(3)
		text += fmt.Sprintf("(or (= (+ x%d x%d x%[2]d) (+ x%d %d)) (< (+ x%[1]d (ite p x%[2]d 2) %d) x%[3]d))", v[0], v[1], v[2], r.IntN(9), r.IntN(4))
	}
	return "(<= 0 x0) (<= x0 6) (<= 0 x1) (<= x1 6) (<= 0 x2) (<= x2 6)" + text
}

func TestSums(t *testing.T) {
	total := totals(t, searchtest.Auto, plan.Feedback{}, 6, sums)
	assert.Positive(t, total["sum-edges"])
	assert.Positive(t, total["bound-decisions"])
	assert.Zero(t, totals(t, plan.Config{Mode: plan.Separate}, plan.Feedback{}, 6, sums)["sum-edges"])
	assert.Positive(t, totals(t, searchtest.Auto, plan.Feedback{Exact: true}, 6, sums)["simplex-runs"])
}
