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

// x is in more assertions than any constant, which would make it the origin.
func TestAStrictBranchingDecidesTheVariableThatOthersHangOn(t *testing.T) {
	for try, want := range map[string]int64{"min": 2, "middle": 5, "max": 8} {
		s, err := idlsmt.New(idlsmt.Options{})
		require.NoError(t, err)
		x := s.IntVar()
		require.NoError(t, s.Assert(s.Le(s.Int(2), x), s.Le(x, s.Int(8))))
		for range 5 {
			require.NoError(t, s.Assert(s.Lt(s.IntVar(), x)))
		}
		require.NoError(t, s.Branch(idlsmt.Branching{Variables: []idlsmt.Term{x}, Try: try, Strict: true}))
		_, err = s.Check(t.Context())
		require.NoError(t, err)
		assert.Equal(t, []int64{want}, valuesOf(t, s, []idlsmt.Term{x}), try)
	}
}

func TestAStrictBranchingStartsFromAHugeBound(t *testing.T) {
	for _, c := range []struct {
		try             string
		low, high, want int64
	}{
		{"max", 2, 1 << 30, 1 << 30},
		{"min", -1 << 30, 8, -1 << 30},
		{"split", -1 << 31, 1 << 31, -1 << 31},
		{"max", 2, 1 << 32, 1 << 32},
	} {
		s, err := idlsmt.New(idlsmt.Options{})
		require.NoError(t, err)
		x, y, wide := s.IntVar(), s.IntVar(), s.IntVar()
		// The upper bound reaches x through y. That of wide would cost the search its machine words.
		require.NoError(t, s.Assert(s.Le(s.Int(c.low), x), s.Le(x, y), s.Le(y, s.Int(c.high)), s.Le(wide, s.Int(1<<62))))
		for _, strict := range []bool{false, true} {
			s.Push()
			require.NoError(t, s.Branch(idlsmt.Branching{Variables: []idlsmt.Term{x}, Try: c.try, Strict: strict}))
			_, err = s.Check(t.Context())
			require.NoError(t, err)
			if strict {
				assert.Equal(t, []int64{c.want}, valuesOf(t, s, []idlsmt.Term{x}), c)
			}
			require.NoError(t, s.Pop())
		}
	}
}

// Bounds refute each value of x by itself. Only the free search finds the cycles that refute them all.
func TestAStrictBranchingDoesNotCrawlThroughAWideDomain(t *testing.T) {
	for highest, want := range map[int64]idlsmt.Status{1 << 30: idlsmt.Unsat, 1 << 41: idlsmt.Sat, 0: idlsmt.Sat} {
		s, err := idlsmt.New(idlsmt.Options{ResourceLimit: 100_000})
		require.NoError(t, err)
		x, y := s.IntVar(), s.IntVar()
		never := s.Lt(s.Abs(s.Sub(x, y)), s.Int(-5))
		require.NoError(t, s.Assert(s.Le(s.Int(0), x), s.Or(never, s.Lt(s.Int(1<<40), x))))
		if highest > 0 {
			require.NoError(t, s.Assert(s.Le(x, s.Int(highest))))
		}
		require.NoError(t, s.Branch(idlsmt.Branching{Variables: []idlsmt.Term{x}, Strict: true}))
		status, err := s.Check(t.Context())
		require.NoError(t, err, "up to %d", highest)
		assert.Equal(t, want, status, "up to %d", highest)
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
