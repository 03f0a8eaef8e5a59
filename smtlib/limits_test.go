package smtlib_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
)

func nest(n int, before, core, after string) string {
	return strings.Repeat(before, n) + core + strings.Repeat(after, n)
}

// doubling defines f0 as given, and up to f60, each as two calls of the one before.
func doubling(first, next string) string {
	return "(define-fun f0 ((a Int)) Int " + first + ")" + repeat(60, func(i int) string {
		return fmt.Sprintf("(define-fun f%d ((a Int)) Int "+next+")", i+1, i)
	})
}

func TestLargeInputWithinTheLimits(t *testing.T) {
	n := 1_000_000
	if testing.Short() {
		n = 10_000
	}
	digits := strings.Repeat("9", 10_000)
	for name, contradiction := range map[string]string{
		"not":      "(assert p)(assert " + nest(n+1, "(not ", "p", ")") + ")",
		"and":      "(assert p)(assert " + nest(n, "(and q ", "(not p)", ")") + ")",
		"let":      "(assert (< x y))(assert " + nest(n, "(let ((x (+ x 1))) ", "(< x y)", ")") + ")(assert (= y (+ x 5)))",
		"ite":      "(assert p)(assert " + nest(n, "(ite p ", "false", " q)") + ")",
		"plus":     fmt.Sprintf("(assert (distinct (+ x %d) %s))", n, nest(n, "(+ 1 ", "x", ")")),
		"names":    "(assert " + strings.Repeat("(! ", n/5) + "p" + numbered(n/5, " :named n%d)") + ")(assert (not n0))",
		"numerals": "(assert (= (- x y) " + digits + "))(assert (> (- x y) " + digits + "))",
		"sharing":  doubling("a", "(ite p (f%[2]d a) (f%[2]d a))") + "(assert (< x (f60 x)))",
	} {
		t.Run(name, func(t *testing.T) { assert.Equal(t, "unsat", run(t, contradiction+"(check-sat)")) })
	}
}

func TestInputPastALimitIsRefused(t *testing.T) {
	if testing.Short() {
		t.Skip("reaching the limits takes seconds")
	}
	integers := numbered(4097, "(declare-const v%d Int)")
	for _, c := range []scriptCase{
		{"nesting", "(assert " + nest(1<<22, "(or ", "p", ")") + ")", "nesting is deeper than the limit of 4194304"},
		{"numeral", "(assert (< x " + strings.Repeat("1", 100_001) + "))", "limit of 100000 digits"},
		{"squaring", "(assert (let ((a 10)) " + nest(40, "(let ((a (* a a))) ", "(< x a)", ")") + "))", "a product is wider than the limit"},
		{"arguments", "(assert (and" + strings.Repeat(" p", 1<<23+1) + "))", "limit of 8388608 arguments"},
		{"distinct", integers + "(assert (distinct" + numbered(4097, " v%d") + "))", "limit of 4096 arguments"},
		{"macros", doubling("(+ a 1"+strings.Repeat(" 0", 500)+")", "(f%[2]d (f%[2]d a))") + "(assert (< x (f60 y)))", "macros expand past the limit"},
		{"distinct in macros", doubling("(ite (distinct"+numbered(100, " %d")+") (+ a 1) a)", "(f%[2]d (f%[2]d a))") + "(assert (< x (f60 y)))", "macros expand past the limit"},
		{"sorts", "(define-sort S (A) A)(declare-const z " + nest(1002, "(S ", "Int", ")") + ")", "limit of 1000"},
		{"levels", "(push 18446744073709551615)(push 1)", "below 2\\^64"},
	} {
		t.Run(c.name, func(t *testing.T) {
			assert.Regexp(t, `^\(error "[^"]*`+c.want+`[^"]*"\) unsat$`, run(t, c.script+"(check-sat (< x y) (< y x))"))
		})
	}
}
