package idlsmt_test

import (
	"bytes"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/idlsmt/idlsmt"
)

func TestApplyTakesOneSignature(t *testing.T) {
	s := newSolver()
	f, x := s.IntVar(), s.IntVar()
	assert.Equal(t, s.Apply(f, x), s.Apply(f, x))
	for _, misuse := range []idlsmt.Term{
		s.Apply(f), s.Apply(f, x, x), s.Apply(f, s.BoolVar()), s.Apply(s.IntVar(), s.RealVar()), s.Apply(s.Add(f, s.Int(1)), x), s.Apply(s.Not(s.BoolVar()), x),
		s.Apply(s.Apply(f, x), x),
	} {
		assert.ErrorIs(t, misuse.Err(), idlsmt.ErrSort)
	}
	assert.ErrorIs(t, s.Apply(f, idlsmt.Term{}).Err(), idlsmt.ErrForeignTerm)
}

func TestAFunctionIntoAnEnumerationIsCertified(t *testing.T) {
	var problem, certificates bytes.Buffer
	s := solverWith(t, idlsmt.Options{Proof: &certificates, ProofProblem: &problem})
	f, x := s.Name(s.EnumVar(s.Enumeration(2)[0]), "f"), s.IntVar()
	require.Equal(t, idlsmt.Unsat, verdict(t, s, s.Distinct(s.Apply(f, x), s.Apply(f, s.Int(0)), s.Apply(f, s.Int(1)))))
	assert.Len(t, claimsOf(t, &problem, &certificates), 1)
}

func TestAFunctionMayGetItsNameAfterItIsApplied(t *testing.T) {
	var problem, certificates bytes.Buffer
	s := solverWith(t, idlsmt.Options{Proof: &certificates, ProofProblem: &problem})
	f, x := s.IntVar(), s.IntVar()
	before := s.Apply(f, x)
	require.NoError(t, s.Name(f, "f").Err())
	require.Equal(t, idlsmt.Unsat, verdict(t, s, s.Lt(before, s.Apply(f, x))))
	assert.Len(t, claimsOf(t, &problem, &certificates), 1)
}

func TestASumOfRealsNeedsItsPinFirst(t *testing.T) {
	s := newSolver()
	start, duration, end := s.RealVar(), s.RealVar(), s.RealVar()
	fits := s.Le(s.Add(start, duration), end)
	require.ErrorIs(t, fits.Err(), idlsmt.ErrNotDifference)
	require.ErrorIs(t, s.Assert(fits), idlsmt.ErrNotDifference)
	require.NoError(t, s.Assert(fits, s.Eq(duration, s.Int(2))))
	assert.Equal(t, idlsmt.Unsat, verdict(t, s, s.Le(end, start)))
}
