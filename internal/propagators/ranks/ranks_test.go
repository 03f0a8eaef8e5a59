package ranks_test

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/idlsmt/idlsmt/internal/engine"
	"github.com/idlsmt/idlsmt/internal/improve/jobtest"
	"github.com/idlsmt/idlsmt/internal/propagators"
	"github.com/idlsmt/idlsmt/internal/propagators/ranks"
	"github.com/idlsmt/idlsmt/internal/propagators/searchtest"
	"github.com/idlsmt/idlsmt/internal/propagators/theories"
	"github.com/idlsmt/idlsmt/internal/term/termtest"
)

var subject = searchtest.Subject{Table: theories.All, Config: searchtest.Auto}

// loop has three atoms that support each other, and p3 for a way in.
const loop = `(or (not p0) (and p1 (> x0 x1)) (and p2 (> x0 x2)))
	(or (not p1) (and p2 (> x1 x2)) (and p0 (> x1 x0)))
	(or (not p2) (and p0 (> x2 x0)) p3)`

func TestAgainstBruteForce(t *testing.T) {
	const atoms = 3
	var sets uint64
	for _, result := range subject.AgainstBruteForce(t, atoms, func(r *rand.Rand) (text string) {
		for head := range atoms {
			text += fmt.Sprintf("(or (not p%d)", head)
			for range 1 + r.IntN(2) {
				needed := (head + 1 + r.IntN(atoms-1)) % atoms
				text += fmt.Sprintf(" (and p%d (> x%d x%d))", []int{needed, needed, atoms}[r.IntN(3)], head, needed)
			}
			text += []string{")", ")", " (not p3))"}[r.IntN(3)]
		}
		return text + "(or p0 p1) (or p3 p2)"
	}) {
		sets += result.Counts["unfounded-sets"]
	}
	assert.Positive(t, sets)
}

func TestALoopWithoutOutsideSupportFailsWithoutSearch(t *testing.T) {
	b := termtest.New(t)
	alone := searchtest.Subject{Table: propagators.Table{ranks.Kind}, Config: searchtest.Auto}
	result := alone.Solve(t, b, b.Tracked(loop+"(not p3) (or p0 p1) (or p4 p5)"))
	require.NotNil(t, result.Plan.Ranks)
	assert.False(t, result.Sat)
	assert.Zero(t, result.Counts["decisions"])
	assert.Len(t, result.Core, 5)
}

func TestOtherUsesOfAnIntegerKeepTheGraph(t *testing.T) {
	for _, more := range []string{"(< x0 2)", "(or p4 (>= x0 x1))", "(or (> x0 x1) (> x1 x2))", "(or p4 (= x0 x2))"} {
		b := termtest.New(t)
		result := subject.Solve(t, b, b.Facts(loop+more))
		assert.Nil(t, result.Plan.Ranks, more)
		assert.True(t, result.Sat, more)
	}
}

func TestALaterFormulaAboutARank(t *testing.T) {
	b := termtest.New(t)
	e := jobtest.Engine(b, loop+"(or p1 p4) (or p1 (not p4))", 0)
	for _, step := range []struct {
		more, plan string
		sat        bool
	}{{"(or p3 p5)", "ranks", true}, {"(< y z)", "ranks", true}, {"(<= x1 x2) (<= x1 x0)", "phases", false}} {
		e.Assert(b.Formula(step.more), false)
		sat, err := e.Check(t.Context(), engine.Query{})
		require.NoError(t, err)
		assert.Equal(t, step.sat, sat, step.more)
		assert.Contains(t, e.Summary(), step.plan, step.more)
	}
}
