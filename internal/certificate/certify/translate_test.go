package certify_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/idlsmt/idlsmt"
	"github.com/idlsmt/idlsmt/internal/certificate/checker"
	"github.com/idlsmt/idlsmt/smtlib"
)

// Each script has one kind of term that has to be built just as the checker reads it.
func TestTheCheckerReadsEachTermAlike(t *testing.T) {
	const prelude = "(declare-const x Int)(declare-const y Int)(declare-const p Bool)(declare-const q Bool)(declare-const r Real)(declare-const s Real)"
	for name, script := range map[string]string{
		"connectives": "(assert (and (xor p q (< x y)) (ite p (= x y) (distinct x y 0)) p q))",
		"either-or":   "(assert (and (xor (< x y) (< y x)) (= x y)))",
		"sums":        "(assert (and (<= 0 x) (<= 0 y) (< (+ (* 2 x) (* 3 y) (ite p 1 0)) 0)))",
		"quotients":   "(assert (and (= (mod x 4) 1) (= (div x 2) (* 2 y)) (= (mod (+ x 1) 2) 1)))",
		"timestamps":  "(assert (and (<= 1797724800000000000 x) (< x y) (<= y 1797724800000000001) (distinct y 1797724800000000001)))",
		"reals":       "(assert (and (< 0.25 (- r s) (/ 1 3)) (< (ite p r (+ r 1)) s)))",
		"tables": `(define-fun a () Int (ite p 0 (ite q 1 2)))(define-fun b () Int (ite (= a 0) 5 (ite (= a 1) 7 a)))
			(define-fun c () Int (ite (= b 5) 1 (ite (= b 7) (+ a 2) b)))(assert (or (= c 0) (< 3 c) (= (+ c 1) a)))`,
		"cumulative":  "(assert (and (<= 0 x 2) (<= 0 y 2) (cumulative 3 x 3 2 y 3 2 p) p))",
		"stock":       "(assert (and (<= 1 x) (stock 0 0 5 x 3 0 (- 2) q) q))",
		"functions":   "(declare-fun f (Int) Int)(assert (and (= x y) (< (f x) (f y))))",
		"enumeration": "(declare-datatype C ((red) (green)))(declare-const c C)(assert (distinct c red green))",
		"optimum":     "(assert (and (<= 1 x) (< (+ x 2) y) (<= (* 3 r) 1)))(minimize y)(maximize r)",
		"front":       "(set-option :opt.priority pareto)(assert (and (<= 0 x 1) (= (+ x y) 1)))(minimize x)(minimize y)(check-sat)(check-sat)",
	} {
		var certificates strings.Builder
		text, claims := prelude+script+"(check-sat)", 0
		in, err := smtlib.New(smtlib.Config{Options: idlsmt.Options{Proof: &certificates}})
		require.NoError(t, err)
		require.NoError(t, in.Run(t.Context(), strings.NewReader(text)))
		assert.NoError(t, checker.Check(strings.NewReader(text), strings.NewReader(certificates.String()), func(checker.Claim) { claims++ }), name)
		assert.Positive(t, claims, name)
	}
}
