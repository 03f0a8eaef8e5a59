package matrix_test

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/idlsmt/idlsmt/internal/plan/technique"
	"github.com/idlsmt/idlsmt/internal/propagators"
	"github.com/idlsmt/idlsmt/internal/propagators/matrix"
	"github.com/idlsmt/idlsmt/internal/propagators/searchtest"
	"github.com/idlsmt/idlsmt/internal/term/termtest"
)

var subject = searchtest.Subject{Table: propagators.Table{matrix.Kind}, Config: searchtest.Auto}

// dense has no either-or pair, since the two atoms of a clause are on different variables.
func dense(r *rand.Rand, unit int) (text string) {
	for range 22 {
		v := r.Perm(4)
		text += fmt.Sprintf("(or (<= (- x%d x%d) %d) (<= (- x%d x%d) %d))", v[0], v[1], unit*(r.IntN(6)-2), v[2], v[3], unit*(r.IntN(6)-2))
	}
	return text
}

func TestAgainstBruteForce(t *testing.T) {
	var implied uint64
	for _, r := range subject.AgainstBruteForce(t, 7, func(r *rand.Rand) string { return dense(r, 1) }) {
		implied += r.Counts["implied-edges"]
	}
	assert.Positive(t, implied)
}

func TestStepsAsideForLargeWeights(t *testing.T) {
	b := termtest.New(t)
	r := subject.Solve(t, b, b.Facts(dense(rand.New(rand.NewPCG(0, 0)), 1<<26)))
	assert.Equal(t, technique.UnfitError(technique.Matrix), r.Err)
}
