package exact_test

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/idlsmt/idlsmt/internal/plan"
	"github.com/idlsmt/idlsmt/internal/propagators"
	"github.com/idlsmt/idlsmt/internal/propagators/exact"
	"github.com/idlsmt/idlsmt/internal/propagators/searchtest"
	"github.com/idlsmt/idlsmt/internal/term/termtest"
)

var subject = searchtest.Subject{Table: propagators.Table{exact.Kind}, Feedback: plan.Feedback{Exact: true}}

func TestAgainstBruteForce(t *testing.T) {
	subject.AgainstBruteForce(t, 6, func(r *rand.Rand) (text string) {
		for range 14 {
			text += fmt.Sprintf("(or (<= (- x%d x%d) %d) (< x%d x%d))", r.IntN(4), r.IntN(4), r.IntN(3)-2, r.IntN(4), r.IntN(4))
		}
		return text
	})
}

func TestOneUnitDecidesBeyondAWord(t *testing.T) {
	for last, want := range map[string]bool{"200000000000000000000": true, "199999999999999999999": false} {
		b := termtest.New(t)
		facts := b.Facts("(>= (- y x) 100000000000000000000) (>= (- z y) 100000000000000000000) (<= (- z x) " + last + ")")
		assert.Equal(t, want, subject.Solve(t, b, facts).Sat)
	}
}
