package fixing_test

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/idlsmt/idlsmt/internal/base/build"
	"github.com/idlsmt/idlsmt/internal/improve"
	"github.com/idlsmt/idlsmt/internal/improve/descent"
	"github.com/idlsmt/idlsmt/internal/improve/fixing"
	"github.com/idlsmt/idlsmt/internal/improve/jobtest"
	"github.com/idlsmt/idlsmt/internal/term"
	"github.com/idlsmt/idlsmt/internal/term/termtest"
)

// Each of 70 variables has a cost for each value, and neighbours have to differ.
func TestFindsBetterModelsThanTheDescentAlone(t *testing.T) {
	conflicts := build.Threshold[uint64](8000, 2000) // the checking build verifies each lemma, which is slow
	best := func(jobs ...improve.Kind) (float64, map[string]uint64) {
		b, r := termtest.New(t), rand.New(rand.NewPCG(1, 1))
		text, goal, strategy := "", "(+", term.Branching{}
		for i := range 70 {
			text += fmt.Sprintf("(<= 0 x%d) (<= x%[1]d 5) ", i)
			for range min(i, 4) {
				text += fmt.Sprintf("(distinct x%d x%d)", i, r.IntN(i))
			}
			for value := range 6 {
				goal += fmt.Sprintf(" (ite (= x%d %d) %d 0)", i, value, 1+r.IntN(99))
			}
			strategy.Variables = append(strategy.Variables, b.Integer(fmt.Sprint("x", i)))
		}
		e := jobtest.Engine(b, text, conflicts)
		e.SetStrategy([]term.Branching{strategy})
		optima, hasModel, _ := append(improve.Table(jobs), descent.Kind).Minimize(t.Context(), e, improve.Request{Goals: []improve.Goal{{Term: b.Integer(goal + ")")}}})
		require.True(t, hasModel)
		return optima[0].Upper.Float(), e.Counts()
	}
	with, counts := best(fixing.Kind)
	without, _ := best()
	assert.Positive(t, counts["fixing-gains"])
	assert.Less(t, with, without)
}
