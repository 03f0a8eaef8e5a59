package difference_test

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/idlsmt/idlsmt/internal/plan"
	"github.com/idlsmt/idlsmt/internal/plan/technique"
	"github.com/idlsmt/idlsmt/internal/propagators"
	"github.com/idlsmt/idlsmt/internal/propagators/difference"
	"github.com/idlsmt/idlsmt/internal/propagators/searchtest"
	"github.com/idlsmt/idlsmt/internal/term/termtest"
)

var table = propagators.Table{difference.Kind}

func randomClauses(r *rand.Rand) (text string) {
	atom := func() string {
		return fmt.Sprintf("(%s (- x%d x%d) %d)", []string{"<=", "<=", "=", "distinct"}[r.IntN(4)], r.IntN(2), 2+r.IntN(2), r.IntN(7)-3)
	}
	for i := range 4 {
		text += fmt.Sprintf("(>= x%d 0) (<= x%[1]d 3)", i)
	}
	for range 10 {
		text += "(or " + atom() + " (not " + atom() + "))"
	}
	return text + atom() + atom()
}

func TestWithAndWithoutBounds(t *testing.T) {
	config := plan.Config{Techniques: technique.Bounds | technique.Phases}
	for _, hard := range []bool{false, true} {
		results := searchtest.Subject{Table: table, Config: config, Feedback: plan.Feedback{Hard: hard}}.AgainstBruteForce(t, 3, randomClauses)
		assert.Equal(t, hard, results[0].Plan.Global)
	}
}

func TestEachModeRunsItsOwnStages(t *testing.T) {
	for mode, want := range map[plan.Mode][3]bool{
		plan.SMT: {true, false, false}, plan.Separate: {false, false, true}, plan.Hybrid: {true, false, true}, plan.Global: {true, true, false},
	} {
		b, config := termtest.New(t), plan.Config{Mode: mode, Level: 3}
		if mode == plan.Separate {
			config.Level = 0
		}
		r := searchtest.Subject{Table: table, Config: config}.Solve(t, b, b.Facts("(<= 0 x) (<= 0 y) (<= 0 z) (<= z 9) (< x y) (< y z)"))
		assert.True(t, r.Sat)
		assert.Equal(t, want, [3]bool{r.Counts["graph-runs"] > 0, r.Counts["bounds-runs"] > 0, r.Counts["separate-runs"] > 0}, mode)
	}
}

func TestLongPathsOverflow(t *testing.T) {
	b := termtest.New(t)
	r := searchtest.Subject{Table: table, Config: searchtest.Auto}.Solve(t, b, b.Facts("(<= (+ x 500000000000000000) y)"))
	assert.ErrorIs(t, r.Err, plan.ErrOverflow)
}
