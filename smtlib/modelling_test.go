package smtlib_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
)

const objectives = "(check-sat)(get-objectives)"

var modellingCases = []scriptCase{
	{"counts", "(assert ((_ pbeq 1 3 -2) p q))(check-sat)(get-value (p q ((_ at-most 1) p q) ((_ at-least 2) p q) ((_ pbge 5 2 3) p q)))",
		"sat ((p true) (q true) (((_ at-most 1) p q) false) (((_ at-least 2) p q) true) (((_ pbge 5 2 3) p q) true))"},
	{"divisible", "(assert (and ((_ divisible 7) x) (= (mod x -5) 1) (< -20 x 0)))(check-sat)(eval x)(eval (div x -5))", "sat (- 14) 3"},
	{"product with a choice", "(assert (= (* x (+ (ite p 3 2) (ite q 4 0))) 35))(assert (< 1 x 7))(check-sat)(get-value (p q x))", "sat ((p true) (q true) (x 5))"},
	{"wide wishes", "(assert-soft p :weight 100000000000000000000000000000000000001)(assert-soft (not p) :weight 100000000000000000000000000000000000000)" +
		"(assert-soft q :weight 7)(assert-soft (xor p q) :weight 5)" + objectives, "sat (objectives ( 100000000000000000000000000000000000001) )"},
	{"count in a macro", "(define-fun one ((a Bool) (b Bool)) Bool ((_ pbeq 1 1 1) a b))(assert (one p q))(check-sat p q)", "unsat"},

	{"real values", reals + "(assert (and (= r -2.50) (= (- s r) (/ 17 6))))(check-sat)(get-value (r s (* 3 s) (to_real x)))",
		"sat ((r (- (/ 5.0 2.0))) (s (/ 1.0 3.0)) ((* 3 s) 1.0) ((to_real x) 0.0))"},
	{"integers beside reals", reals + "(define-const k Real 2)(assert (< 0 r s 1))(check-sat)(eval k)(check-sat (< 0.0 x 1.0))", "sat 2.0 unsat"},
	{"count beside a real", reals + "(assert (= (* 3 r) (+ (ite p 0.5 0) (ite q 1 0) (ite (< x 0) 2 0) (ite (< y 0) 4 0))))(assert (< 1 r))(minimize r)" + objectives,
		"sat (objectives (r (/ 7.0 6.0)) )"},
	{"not attained", reals + "(assert (< 0 r s 2.5))(set-option :opt.priority box)(minimize r)(minimize s)(maximize s)" + objectives,
		"sat (objectives (r epsilon) (s (* 2.0 epsilon)) (s (+ (/ 5.0 2.0) (* (- 1.0) epsilon))) )"},
	{"real sum as an objective", reals + "(assert (<= 0.5 r (- s 1)))(minimize (+ r s))(maximize (ite p 0.5 r))" + objectives, "sat (objectives ((+ r s) 2) ((ite p 0.5 r) (/ 1.0 2.0)) )"},
	{"a script's own names", "(define-sort Real () Int)(define-fun to_real ((a Real)) Real a)(declare-const / Real)(check-sat (< 0 (to_real /) 1))", "unsat"},

	{"wishes are scoped", "(assert-soft p)(push)(assert-soft (not p) :weight 2.5)(assert-soft q :id other :weight (- 1))" + objectives + "(pop)" + objectives,
		"sat (objectives ( 1) (other (- 1)) ) sat (objectives ( 0) )"},
	{"front", "(set-option :opt.priority pareto)(assert (and (<= 0 x 1) (= y x)))(minimize x)(maximize y)" + objectives + objectives + "(check-sat)(check-sat)",
		"sat (objectives (x 0) (y 0) ) sat (objectives (x 1) (y 1) ) unsat sat"},

	{"indexed sort", "(declare-const w (_ BitVec 3))", `(error "2:21: the sort BitVec is not supported: use Int, Real, Bool or an enumeration")`},
	{"older enumeration", "(reset)(declare-datatypes () ((Day mon (tue))))(declare-const d Day)(assert (not (is-mon d)))(check-sat)(get-model)", "sat ( (define-fun d () Day tue) )"},
	{"match", colours + "(declare-const c Colour)(define-fun f ((a Colour)) Int (match a ((red 1) (other (ite ((_ is green) other) 2 3)))))" +
		"(assert (= (f c) 3))(check-sat)(get-value (c (f (as green Colour))))", "sat ((c blue) ((f (as green Colour)) 2))"},
	{"popped enumeration", "(push)" + colours + "(pop)(declare-datatype Colour ((red)))(declare-const c Colour)(check-sat (distinct c red))", "unsat"},
	{"global enumeration", "(set-option :global-declarations true)(push)" + colours + "(declare-const c Colour)(check-sat)(pop)(check-sat (distinct c red green blue))", "sat unsat"},

	{"machine", "(assert (no-overlap x 3 y 2 p 0 1))(assert (<= 0 x y 3))(check-sat p)(check-sat (= x y))(eval p)", "unsat sat false"},
	{"cumulative", "(define-fun crew ((n Int)) Bool (cumulative n x 3 2 y 3 1 0 9 1))(assert (<= 0 x y 2))(check-sat (crew 4))(check-sat (crew 3))", "sat unsat"},
	{"stock", "(assert (stock 0 0 5 0 2 x (- 4) y 3))(check-sat (<= 0 x y))(eval (= x y))(check-sat (< (- 1) x y))(check-sat (< x y))", "sat true unsat sat"},
	{"endless search beside a sum", "(set-option :rlimit 5000)(declare-const z Int)(declare-const e Int)(assert (and (<= z x (- e 250)) (<= z y (- e 150)) (<= e (+ z 650))))" +
		"(assert (stock (- z 1) 0 2 (+ x 1) 2 (+ z 1) (- 2) y 1))(assert (= z (- 1729382256910270464)))(minimize (- e z))" + objectives, "sat (objectives ((- e z) 250) )"},
	{"huge durations", "(set-option :rlimit 5000)(assert (cumulative 2 x 2305843009213693952 1 y 2305843009213693953 1 0 2305843009213693955 1))(check-sat (<= 0 x y))", "sat"},
	{"no upper limit", "(check-sat (stock 0 (- 9223372036854775808) 9223372036854775807 x 5))(check-sat (stock 0 1 9223372036854775807 x 5) (> x 0))", "sat unsat"},
	{"no room at all", "(check-sat (cumulative (- 1)))(check-sat (stock 0 3 5 x 1))(check-sat (cumulative 0 x 1 1))(check-sat (cumulative 0 x y 1))", "unsat unsat unsat sat"},
	{"faulty resources", "(assert (no-overlap x))(assert (cumulative x))(assert (stock 0 0 1 p 1))(assert (not (no-overlap x 1 y 1)))",
		`(error "2:9: no-overlap lacks a duration at its end") (error "2:32: argument 1 of cumulative must be a constant: it is a capacity") ` +
			`(error "2:55: argument 4 of stock must be Int, not Bool: it is a time") (error "2:73: ` +
			`a resource constraint can only be required: it cannot be negated, counted, wished for or used as a condition")`},
	{"a script's own stock", "(declare-const stock Int)(define-fun cumulative ((a Int)) Int a)(check-sat (< (cumulative stock) stock))", "unsat"},

	{"function", "(reset)" + colours + "(declare-fun f (Colour Int) Int)(assert (= (f red (+ 1 1)) 5))(check-sat)(get-model)(get-value ((f red 2) (f red 3)))",
		"sat ( (define-fun f ((x!0 Colour) (x!1 Int)) Int (ite (and (= x!0 red) (= x!1 2)) 5 0)) ) (((f red 2) 5) ((f red 3) 0))"},
	{"function of variables", "(declare-fun f (Int) Real)(assert (< (f x) (f 1) (f y)))(check-sat)(check-sat (= x y))(check-sat (= y 1))", "sat unsat unsat"},
	{"popped application", "(declare-fun f (Int) Bool)(push)(assert (f 1))(pop)(assert (and (f 2) (bad)))(check-sat (f 1) (not (f 1)))(check-sat (f 2) (not (f 2)))",
		`(error "2:72: unknown function bad") unsat unsat`},
	{"global application", "(set-option :global-declarations true)(declare-fun f (Int) Bool)(push)(assert (f 1))(pop)(assert (not (f 1)))(check-sat)", "sat"},
}

func TestModelling(t *testing.T) {
	for _, c := range modellingCases {
		t.Run(c.name, func(t *testing.T) { assert.Equal(t, c.want, run(t, c.script)) })
	}
}

func TestParetoFrontOverTheRealsEndsOnlyIfItIsFinite(t *testing.T) {
	const start = "(set-option :opt.priority pareto)(declare-const u Real)(declare-const v Real)(minimize u)(maximize v)"
	const checks = "(check-sat)(check-sat)(check-sat)"
	assert.Equal(t, "sat sat unsat", run(t, start+"(assert (and (= u v) (or (= u 0) (= u 1))))"+checks))
	assert.Equal(t, "sat sat unknown (:reason-unknown incomplete)", run(t, start+"(assert (and (= u v) (<= 0 u 1)))"+checks+"(get-info :reason-unknown)"))
}
