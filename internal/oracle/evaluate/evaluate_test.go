package evaluate_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/idlsmt/idlsmt/internal/oracle/evaluate"
	"github.com/idlsmt/idlsmt/sexpr"
)

func read(t *testing.T, text string) sexpr.Expr {
	t.Helper()
	e, err := sexpr.NewReader(strings.NewReader(text)).Read()
	require.NoError(t, err)
	return e
}

func TestFormulasUnderAModel(t *testing.T) {
	ev := evaluate.New(t.Context(), read(t, "((define-fun x () Int (- 7)) (define-fun r () Real 0.5) (define-fun c () C green) (define-fun f ((a Int)) Int (* 2 a)))"))
	for _, command := range read(t, `((declare-const x Int) (declare-const p Bool) (declare-fun r () Real) (declare-datatype C ((red) (green)))
		(declare-const c C) (declare-fun f (Int) Int) (define-fun g ((a Int)) Int (+ a x)) (define-fun-rec h ((n Int)) Int (ite (= n 0) 0 (+ 2 (h (- n 1))))))`).List {
		require.NoError(t, ev.Define(command))
	}
	assert.Error(t, ev.Doubt, "a recursive definition cannot be confirmed")
	for _, formula := range read(t, `((= (div x 2) (- 4)) (= (mod x 2) 1) (= (rem x (- 2)) (- 1)) (< x (/ r 2) r (abs x)) (=> p false) (xor p true) (distinct x 1 2)
		(= (f x) (g x)) (= (h 3) 6) (let ((x 1)) (= (g x) (- 6))) (= (match c ((red 1) (other 2))) 2) ((_ is green) c) (= (+ p true) 1)
		((_ pble 3 2 3) p true) ((_ divisible 7) x) (! (or p (and true)) :named n) n
		(no-overlap 0 2 2 1 1 5 p) (not (cumulative 3 0 2 2 1 1 2)) (stock 0 0 5 (- 1) 5 3 (- 5)) (not (stock 0 0 5 3 (- 1))))`).List {
		assert.NoError(t, ev.Require(formula, "formula"))
	}
	assert.ErrorAs(t, ev.Require(read(t, "(> x 0)"), "formula"), new(evaluate.Refutation))
	for _, open := range []string{"(= (div x 0) 1)", "(bvult x x)", "y"} {
		err := ev.Require(read(t, open), "formula")
		require.Error(t, err, open)
		assert.NotErrorAs(t, err, new(evaluate.Refutation), open)
	}
}
