package idlsmt_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/idlsmt/idlsmt"
	"github.com/idlsmt/idlsmt/smtlib"
)

func TestProductsInEveryMode(t *testing.T) {
	const declarations = "(declare-const x Int)(declare-const y Int)(declare-const z Int)"
	for script, want := range map[string]string{
		"(assert (and (< 1 x y 100) (= (* x y) 391)))(check-sat)(get-value (x y))":                                     "sat ((x 17) (y 23))",
		"(assert (and (< 1 x 20) (< 1 y 20) (= (* x y) 127)))(check-sat)":                                              "unsat",
		"(assert (and (= x 100000000000000000000) (< 1 y 4) (= (* x y y) z) (> z (* 5 x))))(check-sat)(get-value (z))": "sat ((z 900000000000000000000))",
		"(assert (and (> x 0) (> y 0) (< (* x y) 0)))(check-sat)":                                                      "unsat",
		"(assert (and (> x 0) (> y 0) (= (* x x) (* 2 y y))))(check-sat)(get-info :reason-unknown)":                    "unknown (:reason-unknown incomplete)",
	} {
		for _, mode := range []idlsmt.Mode{idlsmt.ModeAuto, idlsmt.ModeSMT, idlsmt.ModeSeparate, idlsmt.ModeSimplified} {
			var out strings.Builder
			in, err := smtlib.New(smtlib.Config{Options: idlsmt.Options{Mode: mode}, Stdout: &out})
			require.NoError(t, err)
			require.NoError(t, in.Run(t.Context(), strings.NewReader(declarations+script)))
			assert.Equal(t, want, strings.Join(strings.Fields(out.String()), " "), "%s in mode %s", script, mode)
		}
	}
}

func TestRepeatedSquaringIsRefused(t *testing.T) {
	s := new(idlsmt.Solver)
	power := s.IntVar()
	for range 20 {
		power = s.Mul(power, s.Add(power, s.Int(1)))
	}
	require.ErrorIs(t, power.Err(), idlsmt.ErrTooLarge)
}

func TestAnObjectiveThatAProductMakesUnboundedEnds(t *testing.T) {
	s := new(idlsmt.Solver)
	x, y := s.IntVar(), s.IntVar()
	require.NoError(t, s.Assert(s.Lt(s.Int(0), x), s.Lt(x, y)))
	require.NoError(t, s.Maximize(s.Mul(x, y)))
	_, err := s.Check(t.Context())
	require.ErrorIs(t, err, idlsmt.ErrIncomplete)
}
