package idlsmt_test

import (
	"math/big"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/idlsmt/idlsmt"
)

func TestALaterDefinitionOfABranchOfARealObjective(t *testing.T) {
	s := newSolver()
	x, y, v, p := s.RealVar(), s.RealVar(), s.RealVar(), s.BoolVar()
	require.NoError(t, s.Assert(p, s.Lt(x, s.Int(1)), s.Lt(y, s.Int(1))))
	require.NoError(t, s.Maximize(s.Ite(p, v, x)))
	require.Equal(t, idlsmt.Sat, verdict(t, s))

	require.NoError(t, s.Assert(s.Eq(v, s.Mul(s.Real(big.NewRat(1000, 1)), s.Add(x, y)))))
	require.Equal(t, idlsmt.Sat, verdict(t, s))
	optima, err := s.Optima()
	require.NoError(t, err)
	assert.Equal(t, "2000", optima[0].Real.Upper.RatString())
	assert.Negative(t, optima[0].Real.Epsilon.Sign())
}

func TestACheckTakesTheDefinitionsThatWereAdmitted(t *testing.T) {
	s := newSolver()
	a, b, c, d, p := s.RealVar(), s.RealVar(), s.RealVar(), s.RealVar(), s.BoolVar()
	require.NoError(t, s.Assert(s.Eq(s.Add(a, c), b)))
	require.NoError(t, s.Assert(s.Lt(s.Ite(p, d, b), s.Add(c, a))))
	assert.Equal(t, idlsmt.Sat, verdict(t, s))
}
