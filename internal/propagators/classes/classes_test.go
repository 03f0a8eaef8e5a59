package classes_test

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/idlsmt/idlsmt/internal/plan/technique"
	"github.com/idlsmt/idlsmt/internal/propagators"
	"github.com/idlsmt/idlsmt/internal/propagators/classes"
	"github.com/idlsmt/idlsmt/internal/propagators/difference"
	"github.com/idlsmt/idlsmt/internal/propagators/searchtest"
)

func TestAgainstBruteForce(t *testing.T) {
	always := propagators.Kind{New: func(h *propagators.Host) propagators.Propagator {
		h.Plan.Techniques |= technique.Classes
		return classes.Kind.New(h)
	}}
	subject := searchtest.Subject{Table: propagators.Table{always, difference.Kind}, Config: searchtest.Auto}
	var implied uint64
	for _, result := range subject.AgainstBruteForce(t, 4, func(r *rand.Rand) (text string) {
		atom := func() string {
			x := r.IntN(4)
			return fmt.Sprintf("(%s x%d (+ x%d %d))", []string{"=", "=", "=", "<", "distinct"}[r.IntN(5)], x, (x+1+r.IntN(3))%4, r.IntN(2))
		}
		for range 5 {
			text += fmt.Sprintf("(or (and %s %s) (and %s %s))", atom(), atom(), atom(), atom())
		}
		return text
	}) {
		implied += result.Counts["class-implications"]
	}
	assert.Positive(t, implied)
}
