package values_test

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/idlsmt/idlsmt/internal/plan/technique"
	"github.com/idlsmt/idlsmt/internal/propagators"
	"github.com/idlsmt/idlsmt/internal/propagators/difference"
	"github.com/idlsmt/idlsmt/internal/propagators/searchtest"
	"github.com/idlsmt/idlsmt/internal/propagators/values"
)

func TestAgainstBruteForce(t *testing.T) {
	s := searchtest.Subject{Table: propagators.Table{values.Kind, difference.Kind}, Config: searchtest.Auto}
	s.Config.Techniques &^= technique.Domains
	var skipped uint64
	for _, r := range s.AgainstBruteForce(t, 3, func(r *rand.Rand) (text string) {
		for i := range 4 {
			text += fmt.Sprintf("(<= 0 x%d) (<= x%[1]d 3)", i)
		}
		for range 12 {
			a, b, c := r.IntN(4), r.IntN(4), r.IntN(4)
			text += fmt.Sprintf([]string{"(distinct x%d (+ x%d (- %d 1)))", "(or (distinct x%d x%d) (= x%[1]d %[3]d))", "(or (distinct x%d %d) (< x%d x%[1]d))"}[r.IntN(3)], a, b, c)
		}
		return text + "(or (< x0 x1) (= x2 x3))"
	}) {
		skipped += r.Counts["skipped-values"]
	}
	assert.Positive(t, skipped)
}
