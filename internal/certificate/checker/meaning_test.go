package checker_test

import (
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/idlsmt/idlsmt/internal/certificate/checker"
)

func TestForgeriesAreRejected(t *testing.T) {
	paths, err := filepath.Glob("testdata/forgeries/*.cert")
	require.NoError(t, err)
	require.NotEmpty(t, paths)
	for _, path := range paths {
		name := strings.TrimSuffix(strings.TrimPrefix(path, "testdata/"), "cert")
		claims, err := check(read(t, name+"smt2"), read(t, name+"cert"))
		assert.ErrorAs(t, err, new(*checker.Invalid), name)
		for _, claim := range claims {
			assert.Positive(t, claim.Objective, "only the optima before the false claim hold")
		}
	}
}

// Each script would assert false, if it were read in a way that some solver does not.
func TestNothingRestsOnADoubtfulReading(t *testing.T) {
	const zero = "(define-fun t () Int 0)"
	for _, script := range []string{
		"(define-fun t () Int (* x y))" + zero + "(assert (> t 0))",
		"(define-fun t () Int (* (ite p 1 2) x))" + zero + "(assert (> t 0))",
		"(define-fun t () Int (ite (< (+ u v) 0) 0 0))(define-fun t () Int 1)(assert (> t 0))",
		"(define-fun-rec t () Int 1)" + zero + "(assert (> t 0))",
		"(assert (> (* x y) (! z :named t)))" + zero + "(assert (> t 0))",
		"(check-sat-using smt)(get-value ((! z :named t)))" + zero + "(assert (> t 0))",
		zero + "(reset-assertions)(define-fun t () Int other)(assert (> t 0))",
		zero + "(reset-assertions)(define-fun t () Int t)(assert (> t 0))",
		zero + "(reset-assertions)(define-fun t () Int (+ #z 1))(assert (> t 0))",
		"(define-fun t () Int x)(reset-assertions)(declare-const x Bool)(reset-assertions)(declare-const x Int)(assert (< t x))",
		"(define-fun f ((a Int)) Int other)(define-fun f ((a Int)) Int 1)(assert (< 0 (f 0)))(assert (< 1 (f 0) other))",
		"(define-fun f ((a Int)) Int (abs a))(define-fun abs ((a Int)) Int 0)(assert (> (abs 1) 0))",
		"(set-logic QF_BV)(set-logic QF_LIA)(define-fun abs ((a Int)) Int 0)(assert (> (abs 1) 0))",
		"(set-option |:global-declarations| true)(push)" + zero + "(pop)(declare-const t Int)(assert (> t 0))",
		"(define-fun let () Int 0)(declare-const |let| Int)(assert (> |let| 0))",
		"(push 18446744073709551616)(push)(assert false)(pop)",
		"(assert (! false :named))", "(assert (let () false))", "(assert (> (mod 0 2 2) 0))", "(assert (match x ((a false))))",
	} {
		certificate := "idlcert 1\ncheck " + []string{"1", "2"}[strings.Count(script, "check-sat")] + "\na 0:-1\nqed\n"
		_, err := check(declarations+script+"(check-sat)", certificate)
		assert.ErrorContains(t, err, "does not assert", script)
	}
}

func TestFrontsAndCongruenceGoByMeaning(t *testing.T) {
	const (
		front    = "check 1;best 1;a 0:-1;qed;check 2;front 1;a 0:-1;qed"
		function = "(declare-fun f (Int) Int)(declare-fun g (Int) Int)(assert (< (f x) (f y) (g y)))"
		// The names 11 to 13 say that x = y, f(x) = f(y) and f(x) = g(y), and 14 that x ≤ y.
		equalities = names + "v 8 i |f 1 0 1;v 9 i |f 2 0 1;v 10 i |g 2 0 1;& 11 4:0 -4:0;+ 12 0 1 8 1 -9;& 12 12:0 -12:0;+ 13 0 1 8 1 -10;& 13 13:0 -13:0;& 14 4:0;"
	)
	for _, c := range [][3]string{
		{"(minimize 0)(check-sat (<= x 0))(check-sat (< x 1))", front, ""},
		{"(minimize 0)(check-sat)(push)(assert p)(pop)(check-sat)", front, ""},
		{"(minimize 0)(push)(define-fun t () Bool (<= x 0))(check-sat t)(pop)(define-fun t () Bool (> x 0))(check-sat t)", front, "another problem"},
		{"(minimize 0)(check-sat)(assert (> (* x y) 0))(check-sat)", front, "was not read"},
		{"(define-fun-rec t () Int (+ t 1))(minimize 0)", "check 1;best 1", "was not read"},
		{"(declare-const t Int (assert false))(minimize 0)", "check 1;best 1", "was not read"},
		{"(declare-rel t ())(minimize 0)", "check 1;best 1", "was not read"},
		{function, equalities + "& 15 11 -12;a -15;abandon", "there is no certificate"},
		{function, equalities + "& 15 11 -13;a -15", "does not assert"},
		{function, equalities + "& 15 14 -12;a -15", "does not assert"},
		{function, equalities + "& 15 11 -12;a 15", "does not assert"},
	} {
		if _, err := check(textOf(c)); c[2] == "" {
			assert.NoError(t, err, "%v", c)
		} else {
			assert.ErrorContains(t, err, c[2], "%v", c)
		}
	}
}
