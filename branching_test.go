package idlsmt_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/idlsmt/idlsmt"
)

// threeVariables have ranges of different sizes, and add up to 12.
func threeVariables(t *testing.T, options idlsmt.Options) (*idlsmt.Solver, []idlsmt.Term) {
	t.Helper()
	s, err := idlsmt.New(options)
	require.NoError(t, err)
	var xs []idlsmt.Term
	for _, r := range [][2]int64{{2, 8}, {0, 9}, {3, 6}} {
		xs = append(xs, s.IntVar())
		require.NoError(t, s.Assert(s.Le(s.Int(r[0]), xs[len(xs)-1]), s.Le(xs[len(xs)-1], s.Int(r[1]))))
	}
	require.NoError(t, s.Assert(s.Eq(s.Add(xs...), s.Int(12))))
	return s, xs
}

func valuesOf(t *testing.T, s *idlsmt.Solver, xs []idlsmt.Term) (values []int64) {
	t.Helper()
	for _, x := range xs {
		value, err := s.Value(x)
		require.NoError(t, err)
		values = append(values, value.Int64())
	}
	return values
}

func TestAStrictBranchingDictatesTheFirstModel(t *testing.T) {
	for words, want := range map[[2]string][]int64{
		{"", ""}:                         {2, 4, 6},
		{"input_order", "max"}:           {8, 1, 3},
		{"input_order", "split"}:         {2, 4, 6},
		{"input_order", "reverse_split"}: {8, 1, 3},
		{"input_order", "middle"}:        {5, 2, 5},
		{"first_fail", "min"}:            {2, 7, 3},
		{"anti_first_fail", "max"}:       {2, 7, 3},
		{"smallest", "min"}:              {8, 0, 4},
		{"largest", "min"}:               {2, 4, 6},
	} {
		s, xs := threeVariables(t, idlsmt.Options{})
		s.Push()
		require.NoError(t, s.Branch(idlsmt.Branching{Variables: xs, Select: words[0], Try: words[1], Strict: true}))
		status, err := s.Check(t.Context())
		require.NoError(t, err)
		require.Equal(t, idlsmt.Sat, status)
		assert.Equal(t, want, valuesOf(t, s, xs), words)

		require.NoError(t, s.Pop())
		before := s.Stats().Counts["branching-decisions"]
		_, err = s.Check(t.Context())
		require.NoError(t, err)
		assert.Equal(t, before, s.Stats().Counts["branching-decisions"], "a pop ends it")
	}
}

func TestBranchRefusesWhatItCannotFollow(t *testing.T) {
	s, xs := threeVariables(t, idlsmt.Options{})
	require.ErrorContains(t, s.Branch(idlsmt.Branching{Variables: xs, Select: "best"}), "choose from input_order")
	require.ErrorIs(t, s.Branch(idlsmt.Branching{Variables: []idlsmt.Term{s.RealVar()}}), idlsmt.ErrSort)
}

func TestImprovedSeesEachBetterModel(t *testing.T) {
	for _, withReals := range []bool{false, true} {
		var s *idlsmt.Solver
		var goal idlsmt.Term
		var seen []int64
		s, xs := threeVariables(t, idlsmt.Options{Improved: func() { seen = append(seen, valuesOf(t, s, []idlsmt.Term{goal})...) }})
		if withReals {
			require.NoError(t, s.Assert(s.Lt(s.RealVar(), xs[0])))
		}
		goal = s.Mul(xs[0], s.Mul(xs[1], xs[2]))
		require.NoError(t, s.Maximize(goal))
		_, err := s.Check(t.Context())
		require.NoError(t, err)
		assert.IsIncreasing(t, seen)
		assert.Equal(t, int64(64), seen[len(seen)-1])
	}
}
