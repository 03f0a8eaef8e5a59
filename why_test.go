package idlsmt_test

import (
	"context"
	"fmt"
	"io"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/idlsmt/idlsmt"
)

func ExampleSolver_Why() {
	var s idlsmt.Solver
	bake, ice := s.IntVar(), s.IntVar()
	names := map[idlsmt.Term]string{bake: "bake", ice: "ice"}
	_ = s.Assert(s.Ge(bake, s.Int(9)), s.Ge(ice, s.Int(0)), s.Le(s.Add(bake, s.Int(2)), ice), s.Le(ice, s.Int(10)))
	status, _ := s.Check(context.Background())
	reason, _ := s.Why(context.Background(), func(variable idlsmt.Term) string { return names[variable] })
	fmt.Println(status, len(reason.Parts), reason.Minimal)
	for _, line := range reason.Arithmetic {
		fmt.Println(line)
	}
	// Output:
	// unsat 3 true
	// They form a cycle:
	//   9 <= bake
	//   bake + 2 <= ice
	//   ice <= 10
	// Along it, 9 + 2 = 11 must fit in 10. That misses by 1.
}

func TestWhyListsTheCallersTerms(t *testing.T) {
	for _, proof := range []io.Writer{nil, io.Discard} {
		s, err := idlsmt.New(idlsmt.Options{Proof: proof})
		require.NoError(t, err)
		_, err = s.Why(t.Context(), nil)
		require.ErrorIs(t, err, idlsmt.ErrNoCore)

		colours := s.Enumeration(2)
		c, p := s.EnumVar(colours[0]), s.BoolVar()
		notFirst, notSecond := s.Distinct(c, colours[0]), s.Distinct(c, colours[1])
		both := s.And(p, notFirst)
		require.NoError(t, s.Assert(both, s.BoolVar()))
		status, err := s.Check(t.Context(), notSecond)
		require.NoError(t, err)
		require.Equal(t, idlsmt.Unsat, status)

		reason, err := s.Why(t.Context(), nil)
		require.NoError(t, err)
		want := idlsmt.Reason{Parts: []idlsmt.Part{{Assertion: both, Conjunct: notFirst}, {Assertion: notSecond, Conjunct: notSecond}}, Minimal: true}
		if proof != nil {
			want.Parts[0].Conjunct = both
		}
		assert.Equal(t, want, reason)
		core, err := s.Core()
		require.NoError(t, err)
		assert.Equal(t, []idlsmt.Term{notSecond}, core)

		over, cancel := context.WithCancel(t.Context())
		cancel()
		reason, err = s.Why(over, nil)
		require.NoError(t, err)
		assert.False(t, reason.Minimal)
		assert.Subset(t, reason.Parts, want.Parts)
	}
}

func TestWhyGivesTheChainOfAnOptimum(t *testing.T) {
	var s idlsmt.Solver
	x, y := s.IntVar(), s.IntVar()
	release, order := s.Ge(x, s.Int(4)), s.Lt(x, y)
	require.NoError(t, s.Assert(order, s.Ge(y, s.Int(0)), release))
	require.NoError(t, s.Minimize(y))
	_, err := s.Check(t.Context())
	require.NoError(t, err)
	reason, err := s.Why(t.Context(), nil)
	require.NoError(t, err)
	assert.Equal(t, []idlsmt.Part{{Assertion: release, Conjunct: release}, {Assertion: order, Conjunct: order}}, reason.Parts)
	value, err := s.Value(y)
	require.NoError(t, err)
	assert.EqualValues(t, 5, value.Int64())
}
