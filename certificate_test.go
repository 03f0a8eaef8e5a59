package idlsmt_test

import (
	"bytes"
	"context"
	"fmt"
	"io"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/idlsmt/idlsmt"
	"github.com/idlsmt/idlsmt/internal/certificate/checker"
)

func claimsOf(t *testing.T, problem, certificates *bytes.Buffer) (claims []checker.Claim) {
	t.Helper()
	require.NoError(t, checker.Check(bytes.NewReader(problem.Bytes()), certificates, func(c checker.Claim) { claims = append(claims, c) }), problem.String())
	return claims
}

func ExampleOptions_proof() {
	var problem, certificate strings.Builder // idlcheck takes them as two files
	s, _ := idlsmt.New(idlsmt.Options{Proof: &certificate, ProofProblem: &problem})
	x := s.Name(s.IntVar(), "x")
	_ = s.Assert(s.Lt(x, s.Int(0)), s.Gt(x, s.Int(5)))
	fmt.Println(s.Check(context.Background()))
	fmt.Print(certificate.String())
	// Output:
	// unsat <nil>
	// idlcert 1
	// check 1
	// v 1 i |x
	// a 1:-1
	// a -1:-6
	// c 0 0 s0,1,-1
	// qed
}

func TestCertificatesAboutTheCallersScript(t *testing.T) {
	var certificates bytes.Buffer
	s, err := idlsmt.New(idlsmt.Options{Proof: &certificates})
	require.NoError(t, err)
	x, y := s.Name(s.IntVar(), "x"), s.Name(s.IntVar(), "y")
	less, more := s.Lt(x, y), s.Gt(x, s.Add(y, s.Int(0)))
	require.NoError(t, s.AssertTracked(less))
	for _, assumptions := range [][]idlsmt.Term{nil, {more}} {
		_, err = s.Check(t.Context(), assumptions...)
		require.NoError(t, err)
	}
	core, err := s.Core()
	require.NoError(t, err)
	assert.ElementsMatch(t, []idlsmt.Term{less, more}, core)
	assert.Equal(t, "(> (- y x) 0)", s.Format(less, func(v idlsmt.Term) string { return map[idlsmt.Term]string{x: "x", y: "y"}[v] }))

	problem := bytes.NewBufferString("(declare-const y Int)(declare-const x Int)(assert (> y x))(check-sat)(check-sat-assuming ((> x y)))")
	assert.Equal(t, []checker.Claim{{Check: 2, Text: "unsat"}}, claimsOf(t, problem, &certificates))
}

func TestProofProblemHasEnumerationsAndFunctions(t *testing.T) {
	var problem, certificates bytes.Buffer
	s, err := idlsmt.New(idlsmt.Options{Proof: &certificates, ProofProblem: &problem})
	require.NoError(t, err)
	colours := s.Enumeration(2)
	a, b := s.EnumVar(colours[0]), s.EnumVar(colours[0])
	cost := s.Name(s.IntVar(), "cost", a)
	require.NoError(t, s.Assert(s.Distinct(a, b), s.Ge(cost, s.Ite(s.Eq(b, colours[0]), s.Int(4), s.Int(7)))))
	require.NoError(t, s.Minimize(cost))
	for _, assumptions := range [][]idlsmt.Term{nil, {s.Distinct(a, b, colours[1])}} {
		_, err = s.Check(t.Context(), assumptions...)
		require.NoError(t, err)
	}
	assert.Equal(t, []checker.Claim{{Check: 1, Objective: 1, Value: "4", Text: "objective 1 is 4 at best"}, {Check: 2, Text: "unsat"}}, claimsOf(t, &problem, &certificates))
}

func TestProofMisuse(t *testing.T) {
	_, err := idlsmt.New(idlsmt.Options{ProofProblem: io.Discard})
	require.ErrorContains(t, err, "without Proof")
	s, err := idlsmt.New(idlsmt.Options{})
	require.NoError(t, err)
	require.ErrorContains(t, s.SetOptions(idlsmt.Options{Proof: io.Discard}), "cannot be changed")

	s, err = idlsmt.New(idlsmt.Options{Proof: io.Discard})
	require.NoError(t, err)
	require.NoError(t, s.SetOptions(idlsmt.Options{Proof: io.Discard, Seed: 1}))
	require.Error(t, s.SetOptions(idlsmt.Options{Proof: new(bytes.Buffer)}))
	for _, named := range []idlsmt.Term{s.Name(s.IntVar(), "a|b"), s.Name(s.Int(1), "one"), s.Name(s.Not(s.BoolVar()), "p")} {
		assert.ErrorIs(t, named.Err(), idlsmt.ErrSort)
	}
	x := s.IntVar()
	status, err := s.Check(t.Context(), s.Gt(x, s.Int(0)), s.Lt(s.Mul(s.Ite(s.BoolVar(), s.Int(1), s.Int(2)), x), s.Int(0)))
	assert.Equal(t, idlsmt.Unknown, status)
	require.ErrorIs(t, err, idlsmt.ErrNoCertificate)
	_, err = s.Core()
	assert.ErrorIs(t, err, idlsmt.ErrNoCore)
}

func TestCoreSurvivesTheCertificateAndARejectedCheck(t *testing.T) {
	s, err := idlsmt.New(idlsmt.Options{Proof: io.Discard, ProofProblem: io.Discard, MinimalCores: true})
	require.NoError(t, err)
	s.EnumVar(s.Enumeration(2)[0])
	x := s.RealVar()
	assumptions := []idlsmt.Term{s.Le(x, s.Int(0)), s.Ge(x, s.Int(1))}
	status, err := s.Check(t.Context(), assumptions...)
	require.NoError(t, err)
	require.Equal(t, idlsmt.Unsat, status)
	_, err = s.Check(t.Context(), new(idlsmt.Solver).BoolVar())
	require.ErrorIs(t, err, idlsmt.ErrForeignTerm)
	core, err := s.Core()
	require.NoError(t, err)
	assert.ElementsMatch(t, assumptions, core)
}
