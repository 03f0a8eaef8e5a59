package smtlib_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
)

const retiredZero = "(define-fun t () Int 0)(reset-assertions)"

func TestAFailedBindingEndsAnEarlierMeaning(t *testing.T) {
	for _, script := range []string{
		retiredZero + "(define-fun t () Int (div x y))(assert (> t 0))",
		retiredZero + "(define-fun t () Int other)(assert (> t 0))",
		retiredZero + "(declare-const t (Array Int Int))(assert (> t 0))",
		retiredZero + "(get-value ((! x :named t)))(assert (> t 0))",
		retiredZero + "(check-sat (< other (! x :named t)))(assert (> t 0))",
		retiredZero + "(declare-datatype D ((d (e Int)) (t)))(assert (> t 0))",
		"(declare-datatype D ((d)))(reset-assertions)(declare-sort D 0)(declare-const a D)(declare-const b D)(assert (distinct a b))",
		"(define-fun abs ((a Int)) Int other)(assert (< (abs x) 0))",
	} {
		assert.Regexp(t, `has no meaning.* unknown$`, run(t, script+"(check-sat)"), script)
	}
}

func TestNamesThatAreBoundAgain(t *testing.T) {
	const function = "(declare-fun f (Int) Int)(define-fun old () Int (f 1))(reset-assertions)(declare-fun f (Int) Int)"
	for script, want := range map[string][]string{
		function + "(assert (< old (f 1)))(check-sat)":                                          nil,
		function + "(assert (< 0 old (f 1) 2))(check-sat)":                                      {"1: unsat"},
		function + "(assert (< 0 old (f 1)))(minimize (f 1))(check-sat)":                        {"1: objective 1 is 2 at best"},
		"(define-fun old () Int x)(reset-assertions)(declare-const x Int)(check-sat (< old x))": {"1: unsat"},
		"(define-fun old () Int x)(reset-assertions)(declare-const x Bool)(reset-assertions)(declare-const x Int)" +
			"(assert (< 0 old x))(minimize x)(check-sat)": {"1: objective 1 is 2 at best"},
		retiredZero + "(assert (= x t))(define-fun t () Int 1)(check-sat (= x t))":                          {"1: unsat"},
		"(define-fun t () Int other)(define-fun t () Int 0)(check-sat (> t 0))":                             {"1: unsat"},
		"(define-fun f ((a Int)) Int other)(define-fun f ((a Int)) Int 0)(check-sat (> (f 1) 0))":           {"1: unsat"},
		"(define-fun f ((a Int)) Int (abs a))(define-fun abs ((a Int)) Int (- 1))(check-sat (< (abs x) 0))": {"1: unsat"},
		"(check-sat-assuming (q (not q) (> (* (ite p 2 1) x) 5)))":                                          {"1: unsat"},
		"(assert (<= 0 x))\x7f(minimize x)(check-sat)":                                                      {"1: objective 1 is 0 at best"},
		"(assert (and (<= 0 x 9) (= (+ x y p) 7)))(minmax x y (rem x (- 2)))(check-sat)":                    {"1: objective 1 is 3 at best"},
		wishes + "(minimize (+ x late))(check-sat)":                                                         {"1: objective 1 is 3 at best"},
		reals + "(check-sat (< 0 r 1) (= x r))":                                                             {"1: unsat"},
		"(assert " + nest(300_000, "(let ((a p)) ", "(and a (not p))", ")") + ")(check-sat)":                {"1: unsat"},
		"(declare-datatype D ((d) (e)))(declare-const c D)(define-fun f ((a D)) Bool (and (is-d (as a D)) (is-e a)))" +
			"(reset-assertions)(declare-datatype D ((d)))(check-sat (f c))": {"1: unsat"},
	} {
		_, claims := certify(t, prelude+script)
		assert.Equal(t, want, claims, "%.300s", script)
	}
}

func TestAPatternIsNoUseOfAnOperator(t *testing.T) {
	const script = "(declare-datatype D ((d) (e)))(define-fun f ((a D)) Int (match a ((d 1) (abs 2))))(define-fun abs ((a Int)) Int (- 1))"
	replies, claims := certify(t, prelude+script+"(check-sat (< (abs x) 0))(check-sat (= (abs x) (f e)))")
	assert.Equal(t, "sat\nunsat\n", replies)
	assert.Equal(t, []string{"2: unsat"}, claims)
}

func TestAGroupMayHaveTheNameOfAnOperator(t *testing.T) {
	_, claims := certify(t, prelude+"(assert (<= 1 x))(assert-soft (< x 0) :weight 2 :id stock)(minimize (+ x stock))(check-sat)")
	assert.Equal(t, []string{"1: objective 1 is 3 at best"}, claims)
}

func TestNoCertificateRestsOnACorrectedDefinition(t *testing.T) {
	const script = "(define-fun t () Int (div x y))(define-fun t () Int 0)(assert (> t 0))(check-sat)"
	assert.Regexp(t, `\) unsat$`, run(t, script))
	replies, claims := certify(t, prelude+script)
	assert.Contains(t, replies, "a certificate cannot rest on another")
	assert.True(t, strings.HasSuffix(replies, "unknown\n"))
	assert.Empty(t, claims)
}

// The lemmas for all pairs of so many applications would not fit in a certificate.
func TestCertificatesTakeLemmasOfFunctionsOnDemand(t *testing.T) {
	if testing.Short() {
		t.Skip("it takes minutes with every invariant verified")
	}
	script := "(declare-fun f (Int) Int)" + numbered(6000, "(declare-const t%[1]d Int)(assert (< 0 (f t%[1]d)))")
	_, claims := certify(t, prelude+script+"(assert (and (= x t5999) (< (f x) 0)))(check-sat)")
	assert.Equal(t, []string{"1: unsat"}, claims)
}

func TestAFailedDatatypeEndsTheRetiredMeaningOfEachSymbol(t *testing.T) {
	for _, datatype := range []string{"x ((a (b Int)))", "d ((x (b Int)))", "d ((a (x Int)))", "d ((a (b x)))"} {
		script := prelude + "(reset-assertions)(assert (< x 0))(declare-datatype " + datatype + ")(declare-const x Int)(assert (> x 0))(check-sat)"
		replies, claims := certify(t, script)
		assert.True(t, strings.HasSuffix(replies, "\nsat\n"), replies)
		assert.Empty(t, claims)
	}
}
