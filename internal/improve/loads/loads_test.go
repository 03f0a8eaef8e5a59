package loads_test

import (
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/idlsmt/idlsmt/internal/base/build"
	"github.com/idlsmt/idlsmt/internal/improve/ascent"
	"github.com/idlsmt/idlsmt/internal/improve/jobtest"
	"github.com/idlsmt/idlsmt/internal/improve/loads"
	"github.com/idlsmt/idlsmt/internal/improve/relaxed"
)

// crew has equal tasks and two workers, who take 3 and 6 for each. The first should do two thirds of them.
func crew(tasks int, choice, duration, together string) (text string) {
	for i := range tasks {
		own := choice + duration + "(<= 0 s%i) (<= e%i end)"
		for j := range i {
			own += strings.ReplaceAll(strings.ReplaceAll(together, "APART", "(or (<= e%i s%j) (<= e%j s%i))"), "%j", strconv.Itoa(j))
		}
		text += strings.ReplaceAll(own, "%i", strconv.Itoa(i))
	}
	return text
}

func TestTheWorkProvesTheOptimumInEachSpelling(t *testing.T) {
	const (
		byValue = "(<= 0 w%i) (<= w%i 1)"
		same    = "(or (not (= w%i w%j)) APART)"
		both    = "(or (not p%i) (not p%j) APART) (or (not q%i) (not q%j) APART)"
	)
	tasks := build.Threshold(18, 6)
	for _, text := range []string{
		crew(tasks, byValue, "(or (not (= w%i 0)) (= e%i (+ s%i 3))) (or (not (= w%i 1)) (= e%i (+ s%i 6)))", same),
		crew(tasks, byValue, "(<= (+ s%i (ite (<= w%i 0) 3 6)) e%i)", same),
		crew(tasks, "(or p%i q%i)", "(= e%i (+ s%i (ite p%i 3 0) (ite q%i 6 0)))", both),
	} {
		best, bound, counts := jobtest.Minimize(t, text, "end", 20_000, loads.Kind, relaxed.Kind)
		assert.Equal(t, []float64{2 * float64(tasks), 2 * float64(tasks)}, []float64{best, bound}, text[:150])
		assert.Positive(t, counts["load-sums"])
	}
}

func TestTheSearchAloneDoesNotProveIt(t *testing.T) {
	if build.Checked || testing.Short() {
		t.Skip("this build takes a minute for so many conflicts")
	}
	text := crew(18, "(or p%i q%i)", "(= e%i (+ s%i (ite p%i 3 0) (ite q%i 6 0)))", "(or (not p%i) (not p%j) APART) (or (not q%i) (not q%j) APART)")
	_, bound, _ := jobtest.Minimize(t, text, "end", 20_000, ascent.Kind, relaxed.Kind)
	assert.Less(t, bound, 36.0)
}
