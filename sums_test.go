package idlsmt_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/idlsmt/idlsmt"
)

func TestASumIsTakenWhileItsVariableIsPinned(t *testing.T) {
	s := newSolver()
	start, length, end := s.IntVar(), s.IntVar(), s.IntVar()
	sum, pin, late := s.Eq(s.Add(start, length), end), s.Eq(length, s.Int(5)), s.Lt(s.Sub(end, start), s.Int(5))
	assert.ErrorIs(t, sum.Err(), idlsmt.ErrNotDifference)
	require.ErrorIs(t, s.Assert(sum), idlsmt.ErrNotDifference)
	assert.Equal(t, idlsmt.Unsat, verdict(t, s, sum, late, pin))

	s.Push()
	require.NoError(t, s.AssertTracked(pin, s.Ge(start, s.Int(2))))
	require.NoError(t, s.AssertTracked(sum))
	require.Equal(t, idlsmt.Unsat, verdict(t, s, late))
	core, err := s.Core()
	require.NoError(t, err)
	assert.ElementsMatch(t, []idlsmt.Term{pin, sum, late}, core)
	require.NoError(t, s.Minimize(s.Add(start, length)))
	require.Equal(t, idlsmt.Sat, verdict(t, s))
	value, err := s.Value(end)
	require.NoError(t, err)
	assert.EqualValues(t, 7, value.Int64())
	require.NoError(t, s.Pop())

	assert.ErrorIs(t, s.Assert(sum), idlsmt.ErrNotDifference)
}

func TestThePapersModesTakeNoSum(t *testing.T) {
	s := solverWith(t, idlsmt.Options{Mode: idlsmt.ModeGlobal})
	x, n := s.IntVar(), s.IntVar()
	assert.ErrorIs(t, s.Assert(s.Eq(n, s.Int(5)), s.Lt(s.Add(x, n), s.IntVar())), idlsmt.ErrNotDifference)
}
