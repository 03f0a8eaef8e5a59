package bounds_test

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/idlsmt/idlsmt/dpllt"
	"github.com/idlsmt/idlsmt/theory/bounds"
	"github.com/idlsmt/idlsmt/theory/idl"
)

func TestEliminationSparesTheGuards(t *testing.T) {
	const tasks = 8 // in one slot fewer
	for _, separate := range []bool{false, true} {
		sat := dpllt.New(dpllt.Config{Inprocessing: dpllt.Elimination})
		var theory interface {
			Attach()
			Add(...idl.Edge)
		} = idl.New(sat, idl.Config{})
		if separate {
			theory = bounds.NewSeparate(sat, bounds.Lifted)
		}
		theory.Attach()
		origin := sat.NewInt()
		sat.AddImplication(dpllt.True, dpllt.Bound{View: origin})
		sat.AddImplication(dpllt.True, dpllt.Bound{View: origin.Neg()})
		for i := idl.Node(1); i <= tasks; i++ {
			sat.NewInt()
			theory.Add(idl.Edge{Guard: dpllt.True, To: i}, idl.Edge{Guard: dpllt.True, From: i, Weight: tasks - 2})
			for j := idl.Node(1); j < i; j++ {
				a, b := sat.NewVar().Lit(), sat.NewVar().Lit()
				sat.AddClause(a, b)
				theory.Add(idl.Edge{Guard: a, From: i, To: j, Weight: -1}, idl.Edge{Guard: b, From: j, To: i, Weight: -1})
			}
		}
		found, err := sat.Solve(t.Context(), 0)
		require.NoError(t, err)
		require.False(t, found)
	}
}

func TestAttachingAfterALongTrailAndAPop(t *testing.T) {
	sat := dpllt.New(dpllt.Config{})
	x := sat.NewInt()
	for i := range int64(70_000) {
		sat.AddImplication(dpllt.True, dpllt.Bound{View: x, Max: -i})
	}
	_, err := sat.Push(t.Context())
	require.NoError(t, err)
	sat.Pop()
	bounds.NewSeparate(sat, bounds.Lifted).Attach()
	found, err := sat.Solve(t.Context(), 0)
	require.NoError(t, err)
	require.True(t, found)
}
