package smtlib_test

import (
	"errors"
	"fmt"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/idlsmt/idlsmt"
	"github.com/idlsmt/idlsmt/internal/certificate/checker"
	"github.com/idlsmt/idlsmt/smtlib"
)

// certify returns the replies to a script, and what its certificates prove.
func certify(t *testing.T, script string) (replies string, claims []string) {
	t.Helper()
	var certificates strings.Builder
	replies = runWith(t, smtlib.Config{Options: idlsmt.Options{Proof: &certificates}}, strings.NewReader(script))
	if strings.Contains(certificates.String(), "qed") {
		require.NoError(t, checker.Check(strings.NewReader(script), strings.NewReader(certificates.String()), func(c checker.Claim) {
			claims = append(claims, fmt.Sprintf("%d: %s", c.Check, c.Text))
		}), script)
	}
	return replies, claims
}

func TestScriptsWithCertificates(t *testing.T) {
	for _, path := range scriptFiles(t) {
		if script := readFile(t, path); !strings.Contains(script, "block-model-values") {
			t.Run(filepath.Base(path), func(t *testing.T) {
				replies, claims := certify(t, script)
				assert.Equal(t, runWith(t, smtlib.Config{}, strings.NewReader(script)), replies)
				assert.GreaterOrEqual(t, len(claims), strings.Count("\n"+replies, "\nunsat\n"))
			})
		}
	}
}

// The checker has its own reader, which has to take all that this one does.
func TestCertifiedSpellings(t *testing.T) {
	for _, script := range []string{
		"(assert (and (implies p q (< x y)) p q (>= x y x)))",
		"(assert (or (not and) or))",
		"(assert (and (xor p q (= p q)) (distinct p q (= x -3))))",
		"(assert (let ((x y) (y x)) (and (< x y) (let ((x y)) (distinct x y)))))",
		"(assert (! (< x y) :weight 2 :named less))(assert (not less))",
		"(define-sort Same (T) T)(define-sort Time () (Same Int))(declare-const |a b%| Time)(define-const one Time 1)(assert (< (as |a b%| Int) (- |a b%| one one)))",
		"(define-fun abs ((a Int)) Int a)(assert (and (< x 0) (> (abs x) 0)))",
		"(define-fun f ((a Int) (b Bool)) Int (ite b (+ a x) a))(assert (let ((x y)) (> (f x false) y)))",
		"(assert (and (= (div x (- 3) 2) 1) ((_ divisible 4) x) (< x -8)))",
		"(assert (and (= (mod (* 3 x 2) (- 4)) 1)))",
		"(assert (and ((_ at-least 2) p q (< x y)) ((_ pbeq 1 1 2 -3) p q (< x y))))",
		"(assert (and ((_ pble 2 2 2) p q) (not ((_ at-most 1) p q))))",
		"(declare-datatypes () ((C red green)))(declare-const c C)(assert (not (or (is-red c) ((_ is (green () C)) c))))",
		"(declare-datatypes ((C 0) (D 0)) (((red) (green)) ((only))))(declare-const c C)(declare-const d C)(assert (distinct c d red))",
		"(declare-datatype C ((red) (green) (blue)))(declare-const c C)(assert (= 4 (match c ((red 1) (blue 2) (green 3)))))",
		"(declare-datatype C ((red) (green)))(declare-fun f (C Int) C)(assert (distinct (f red 1) (f green 1) (f red 2)))",
		"(declare-fun f (Int) Bool)(assert (and (<= 1 x 2) (f 1) (f 2) (not (f x))))",
		"(declare-fun f (Bool Real) Real)(declare-const r Real)(assert (and (= p q) (= r 0.5) (< (f p r) (f q (/ 1 2)))))",
		"(declare-const r Real)(assert (< (to_real 1) (/ r -4) (- 1.25 (/ r 4) (- (/ r 4)) 0.5)))",
		"(declare-const r Real)(assert (and (< 0 (* 3 r) 1) (< 0.5 (ite p r (- r (/ 1 7))))))",
		"(assert (and (<= 0 x 2) (<= 0 y 2) (cumulative 3 x 3 2 y 3 2 p) p))",
		"(assert (and (<= 1 x) (stock 0 0 5 x 3 0 (- 2) q) q))",
		"(set-option :global-declarations true)(push 1)(define-fun less () Bool (< x y))(assert (= x y))(pop 1)(assert (and less (> x y)))",
		"(push 3)(assert (< x y))(pop 2)(push)(declare-const z Int)(pop)(declare-const z Bool)(assert (and z (not z)))",
		"(assert p)(reset-assertions)(declare-const x Bool)(assert (and x (< y y)))",
		"(assert (< x))(assert (> (* x y) 0))(declare-const x Bool)(pop 1)(echo #)(assert (< x x))",
	} {
		replies, claims := certify(t, prelude+script+"(check-sat)")
		assert.True(t, strings.HasSuffix(replies, "unsat\n"), "%s: %s", script, replies)
		assert.Equal(t, []string{"1: unsat"}, claims, script)
	}
}

func TestCertifiedClaims(t *testing.T) {
	const box = "(assert (and (<= 0 x 3) (<= 0 y 3) (<= (+ x y) 4)))"
	for script, want := range map[string][]string{
		"(check-sat)(check-sat z)(check-sat-using smt)(reset)(check-sat-assuming (false))": {"4: unsat"},
		box + "(maximize x)(maximize y)(check-sat)":                                        {"1: objective 1 is 3 at best", "1: objective 2 is 1 at best while objective 1 is 3 or better"},
		box + "(set-option :opt.priority box)(maximize x)(maximize y)(check-sat)":          {"1: objective 1 is 3 at best", "1: objective 2 is 3 at best"},
		"(assert-soft p :weight 2.5 :id a)(assert-soft (not p) :id a)(check-sat)":          {"1: objective 1 is 1 at best"},
		"(declare-const r Real)(assert (<= (* 3 r) 1))(maximize r)(check-sat)":             {"1: objective 1 is 1/3 at best"},
		"(declare-fun f (Int) Int)(assert (< 0 (f x) (f 2)))(minimize (f 2))(check-sat)":   {"1: objective 1 is 2 at best"},
		"(declare-const r Real)(assert (< r 1))(maximize r)(check-sat)":                    nil,
		"(minimize x)(check-sat)":                             nil,
		box + "(assert (> (* x y) 0))(minimize x)(check-sat)": nil,
	} {
		_, claims := certify(t, prelude+script)
		assert.Equal(t, want, claims, script)
	}
}

func TestAnswersWithoutCertificates(t *testing.T) {
	for script, why := range map[string]string{
		"(assert (and (> x 0) (< (* (ite p 1 2) x) 0)))(check-sat)":                                                 "product",
		"(assert (cumulative (ite true 0 (* (ite p 1 2) x)) x 1 1))(check-sat)":                                     "product",
		"(declare-const r Real)(declare-const s Real)(assert (and (<= 0 r) (<= 0 s)))(minimize (+ r s))(check-sat)": "not one difference",
	} {
		var certificates, notes strings.Builder
		config := smtlib.Config{Options: idlsmt.Options{Proof: &certificates}, Stderr: &notes}
		assert.Equal(t, "unknown\n(:reason-unknown incomplete)\n", runWith(t, config, strings.NewReader(prelude+script+"(get-info :reason-unknown)")))
		assert.Contains(t, notes.String(), why)
	}
	replies, _ := certify(t, prelude+"(check-sat)(block-model-values (x))")
	assert.Contains(t, replies, "cannot be used with certificates")
}

type fullDisk struct{}

func (fullDisk) Write([]byte) (int, error) { return 0, errors.New("the disk is full") }

func TestUnwrittenCertificateIsAnError(t *testing.T) {
	replies := runWith(t, smtlib.Config{Options: idlsmt.Options{Proof: fullDisk{}}}, strings.NewReader("(assert false)(check-sat)"))
	assert.Equal(t, "(error \"1:15: writing the certificate: the disk is full\")\n", replies)
}

func TestAConflictBesideWhatNoCertificateCanState(t *testing.T) {
	const declarations = prelude + reals + "(declare-fun f (Int) Int)(assert (= r 1.0))"
	for _, formula := range []string{
		"(> (* x y) 0)",
		"(=> false (> (* x y) 0))",
		"(> (f (* x y)) 0)",
		"(> (* x (ite p 1 2)) 0)",
		"(distinct (+ r s) 0 1)",
		"(=> false (< (+ r s) 0))",
		"(> (+ x y (ite (< (+ r s) 0) x 2)) 0)",
	} {
		_, claims := certify(t, declarations+"(assert "+formula+")(assert (< x 0 x))(check-sat)")
		assert.Equal(t, []string{"1: unsat"}, claims, formula)
	}
}
