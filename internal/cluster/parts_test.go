package cluster

import (
	"context"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/idlsmt/idlsmt"
	"github.com/idlsmt/idlsmt/internal/cluster/handover"
	"github.com/idlsmt/idlsmt/smtlib"
)

// A case that named a colour would leave the parts to try the others' permutations.
func TestTheCasesOfAColouringKeepItsSymmetry(t *testing.T) {
	text := generated(t, "colouring", map[string]int{"nodes": 150, "colours": 6, "clique": 5, "density": 15})
	require.NoError(t, runToCheck(t.Context(), smtlib.Config{}, strings.NewReader(text), func(ctx context.Context, check handover.Check) error {
		cubes, err := check.Split(ctx, 4, false)
		require.Len(t, cubes, 4)
		for _, cube := range cubes {
			for _, c := range cube {
				assert.Regexp(t, `^\(= [a-z]\w* [a-z]\w*\)$`, c.Formula)
			}
		}
		return err
	}))
}

func TestAnOptimisationIsSplitForABetterModel(t *testing.T) {
	text := generated(t, "jobshop", map[string]int{"jobs": 12, "machines": 12})
	config := smtlib.Config{Options: idlsmt.Options{ResourceLimit: 200}}
	require.NoError(t, runToCheck(t.Context(), config, strings.NewReader(text), func(ctx context.Context, check handover.Check) error {
		spy := &lastAnswer{Check: check}
		require.NoError(t, aim(ctx, spy))
		require.True(t, spy.HasModel)
		_, err := check.Cost(spy.Model)
		assert.Error(t, err, "the model of the short search is ruled out")
		return nil
	}))
}

// The optimum is not attained, so the short search stops with a model, whose value no formula can beat.
func TestAnObjectiveThatIsASumOfRealsCanBeSplit(t *testing.T) {
	f := newFixture(t, `(declare-const u Real)(declare-const v Real)(declare-const p Bool)
		(assert (< 0 u))(assert (ite p (< 1 v) (< 2 v)))(minimize (+ u (* 2 v)))(check-sat)`)
	written, err := WriteParts(t.Context(), f.Path, idlsmt.Options{}, 2, f.Dir)
	require.NoError(t, err)
	assert.Equal(t, 2, written)
}

type lastAnswer struct {
	handover.Check
	handover.Answer
}

func (l *lastAnswer) Solve(ctx context.Context, improved func(handover.Solution)) (_ handover.Answer, err error) {
	l.Answer, err = l.Check.Solve(ctx, improved)
	return l.Answer, err
}
