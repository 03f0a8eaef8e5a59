package branchings_test

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/idlsmt/idlsmt/internal/engine"
	"github.com/idlsmt/idlsmt/internal/improve"
	"github.com/idlsmt/idlsmt/internal/improve/branchings"
	"github.com/idlsmt/idlsmt/internal/improve/jobtest"
	"github.com/idlsmt/idlsmt/internal/term"
	"github.com/idlsmt/idlsmt/internal/term/termtest"
)

// Every clause has a positive literal, which the strategy tries first.
func TestAGoodStrategySavesTheSearch(t *testing.T) {
	conflicts := func(jobs ...improve.Kind) uint64 {
		b, r := termtest.New(t), rand.New(rand.NewPCG(1, 1))
		var text string
		for range 1300 {
			literal := func() string { return fmt.Sprintf([]string{"p%d", "(not p%d)"}[r.IntN(2)], r.IntN(250)) }
			text += fmt.Sprintf("(or p%d %s %s)(or (not p%d) %s p%d)", r.IntN(250), literal(), literal(), r.IntN(250), "(not p"+fmt.Sprint(r.IntN(250))+")", r.IntN(250))
		}
		e, strategy := jobtest.Engine(b, text, 0), term.Branching{Try: term.Greatest}
		for i := range 250 {
			strategy.Variables = append(strategy.Variables, b.Integer(fmt.Sprintf("(ite p%d 1 0)", i)))
		}
		e.SetStrategy([]term.Branching{strategy})
		sat, err := improve.Table(jobs).Check(t.Context(), e, engine.Query{})
		require.NoError(t, err)
		require.True(t, sat)
		return e.Counts()["conflicts"]
	}
	assert.Zero(t, conflicts(branchings.Kind))
	assert.Positive(t, conflicts())
}
