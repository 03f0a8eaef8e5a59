package smtlib_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
)

type scriptCase struct{ name, script, want string }

const (
	cores   = "(set-option :produce-unsat-cores true)"
	reals   = "(declare-const r Real)(declare-const s Real)\n"
	colours = "(declare-datatypes ((Colour 0)) (((red) (green) (blue))))\n"
	realSum = ": not a difference constraint: only integers can be in sums, and it has Real variables"
)

var commandCases = []scriptCase{
	{"assuming", "(assert (=> p (< x x)))(check-sat-assuming (p))(check-sat-assuming ((not p) (< x y)))(check-sat p)", "unsat sat unsat"},
	{"unsat assumptions", "(set-option :produce-unsat-assumptions true)(assert p)(check-sat-assuming (q (not  |p|)))(get-unsat-assumptions)", "unsat ((not |p|))"},
	{"core", cores + "(assert (! (< x y) :named a))(assert (! p :named b))(assert (! (< y x) :named |c d|))(check-sat)(get-unsat-core)", "unsat (a |c d|)"},
	{"core of a name under let", cores + "(assert (let ((r (! p :named inner))) (! (and r (not r)) :named a)))(check-sat)(get-unsat-core)", "unsat (a)"},
	{"core ignores named parts", cores + "(assert (! (not (! p :named a)) :weight 1))(assert p)(check-sat)(get-unsat-core)", "unsat ()"},
	{"core after pop", cores + "(push)(assert (! false :named a))(pop)(assert (! false :named b))(check-sat)(get-unsat-core)", "unsat (b)"},
	{"minimal core", cores + "(set-option :minimal-cores true)(assert (! p :named a))(assert (! (and p (not q)) :named b))(assert (=> p q))(check-sat)(get-unsat-core)", "unsat (b)"},
	{"assignment", "(set-option :produce-assignments true)(assert (not (! (< (! x :named n) y) :named a)))(check-sat)(get-assignment)", "sat ((a false))"},
	{"assertions", "(set-option :produce-assertions true)(assert  (< x y))(push)(assert p)(get-assertions)(pop)(get-assertions)", "((< x y) p) ((< x y))"},
	{"model", "(reset)(declare-const |let| Int)(declare-fun |-1| () Bool)(define-const d Int 2)(assert (and |-1| (= |let| d)))(check-sat)(get-model)",
		"sat ( (define-fun |let| () Int 2) (define-fun |-1| () Bool true) )"},
	{"declaring keeps the model", "(assert (= x 3))(check-sat)(declare-const z Int)(get-value (x (- z z)))", "sat ((x 3) ((- z z) 0))"},
	{"levels", "(push 4000000000)(assert false)(pop 3999999999)(push 0)(pop 0)(get-info :assertion-stack-levels)(check-sat)", "(:assertion-stack-levels 1) sat"},
	{"pop across pushes", "(push 2)(assert false)(push 2)(pop 2)(check-sat)(push 3)(pop 4)(check-sat)", "unsat sat"},
	{"pop frees names", "(push)(declare-const z Int)(define-sort S () Int)(pop)(define-sort S () Bool)(declare-const z S)(check-sat z)", "sat"},
	{"global declarations", "(set-option :global-declarations true)(push)(declare-const z Int)(define-const d Bool (< z z))(pop)(check-sat d)", "unsat"},
	{"reset-assertions", "(assert false)(push)(reset-assertions)(declare-const x Bool)(assert (and x (= y 1)))(check-sat)(get-model)",
		"sat ( (define-fun x () Bool true) (define-fun y () Int 1) )"},
	{"sorts after reset-assertions", "(define-sort S () Int)(reset-assertions)(declare-const a S)(define-sort S () Bool)(declare-const b S)(check-sat b (< a 0))", "sat"},
	{"reset", "(set-logic ALL)(set-option :print-success true)(assert false)(reset)(set-logic ALL)(declare-const x Bool)(check-sat)", "success success success sat"},
	{"sort parameters", "(define-sort Second (A B) B)(declare-const z (Second Int (Second Int Bool)))(check-sat z)", "sat"},
	{"macro scope", "(define-fun f ((a Int)) Int (- x a))(assert (= x 5))(check-sat)(get-value ((let ((x 1)) (f x))))", "sat (((let ((x 1)) (f x)) 4))"},
	{"exit", "(set-option :print-success true)(exit)(check-sat)", "success success"},
	{"info", "(get-info :name)(get-info :version)(get-info :error-behavior)(get-info :other)", `(:name "idlsmt") (:version "1.2") (:error-behavior continued-execution) unsupported`},
	{"status is ignored", "(set-info :status unsat)(set-info :a)(set-info :b (c (d)))(check-sat)", "sat"},
	{"logics", "(set-logic QF_BV)(set-logic QF_UFLIA)(check-sat)", "unsupported sat"},
	{"unsupported", "(declare-sort U 0)(declare-datatypes ((L 1)) ((par (T) ((nil)))))(declare-datatype D ((d) (e (f Int))))(define-fun-rec f () Int 1)(define-funs-rec () ())(get-proof)", strings.TrimSpace(strings.Repeat("unsupported ", 6))},
	{"own abs", "(set-logic QF_IDL)(define-fun abs ((a Int)) Int 7)(declare-const mod Int)(declare-const implies Bool)(check-sat implies (= mod (abs 1) 7))", "sat"},
	{"a macro keeps its numeral", "(define-fun f ((a Int)) Int (+ a -5))(declare-const -5 Int)(check-sat (distinct (f 5) 0))", "unsat"},
	{"a macro keeps its names", "(define-fun g ((a Int)) Int x)(define-fun f ((a Int)) Int (g a))(reset-assertions)" +
		"(assert (= x 1))(reset-assertions)(define-fun g ((a Int)) Int (+ (f a) 1))(check-sat (= (f 0) (g 0)))", "unsat"},
	{"sort parameter", "(declare-sort-parameter T)(check-sat)", "unsupported sat"},
	{"reserved words in a model", "(reset)(declare-const lambda Bool)(declare-const NUMERAL Bool)(declare-const define-const Bool)(check-sat)(get-model)",
		"sat ( (define-fun |lambda| () Bool false) (define-fun |NUMERAL| () Bool false) (define-fun |define-const| () Bool false) )"},
	{"model converter", "(assert (= x 1))(model-add z () Int (+ x 1))(model-del k!0)(check-sat)(eval (- x))", "sat (- 1)"},
	{"blocked model", "(assert (= p (not q)))(push)(check-sat)(block-model-values (p))(check-sat)(block-model-values (q))(check-sat)(pop)(check-sat)", "sat sat unsat sat"},
	{"objective by its id", "(assert (< x 3))(maximize x :id |the end|)(check-sat)(get-objectives)", "sat (objectives (|the end| 2) )"},
	{"objectives after unsat", "(assert false)(minimize x)(check-sat)(get-objectives)", "unsat (objectives (x (interval (* (- 1) oo) oo)) )"},
	{"pinned afterwards", cores + "(assert (! (= (+ x y) 9) :named a))(declare-const z Int)(assert (= y z))(assert (! (= z 4) :named b))" +
		"(check-sat)(get-value (x (< (+ x y) 10)))(check-sat (< x 5))(get-unsat-core)", "sat ((x 5) ((< (+ x y) 10) true)) unsat (a b)"},
}

var optionCases = []scriptCase{
	{"print-success", "(get-option :print-success)(set-option :print-success true)(push)(echo \"a\")(set-option :print-success false)(pop)", `false success success "a"`},
	{"unknown", "(set-option :other (1 2))(get-option :other)", "unsupported unsupported"},
	{"no files", `(set-option :regular-output-channel "out")(get-option :regular-output-channel)`, `unsupported "stdout"`},
	{"a refused value changes nothing", "(set-option :produce-models 1)(get-option :produce-models)", `(error "2:29: :produce-models takes true or false, not 1") true`},
}

var errorCases = []scriptCase{
	{"unknown symbol", "(assert z)", "2:9: unknown symbol z"},
	{"quotes in the message", `(assert |"a"|)`, "2:9: unknown symbol |'a'|"},
	{"upper case", "(CHECK-SAT)", "2:2: unknown command CHECK-SAT: names are case-sensitive, so write check-sat in lower case"},
	{"version 1.2", "(benchmark b :formula true)", "2:2: this is an SMT-LIB 1.2 benchmark: convert it to SMT-LIB 2"},
	{"text between commands", "one two", "2:1: expected ( to start a command, found one"},
	{"decimal", "(assert (< (mod x 1.5) 1))", "2:12: argument 2 of mod must be Int, not Real"},
	{"bits", "(assert (< x #b1))", "2:14: #b1 is a bit-vector literal, and bit-vectors are not supported"},
	{"not equal", "(assert (!= x y))", "2:10: unknown function !=: write distinct"},
	{"no difference", reals + "(assert (< (+ r s) 1))", "3:9: (< (+ r s) 1)" + realSum},
	{"by zero", "(assert (< (div 1 0) 1))", "2:12: (div 1 0): not a difference constraint: it divides by zero"},
	{"quantifier", "(assert (forall ((a Int)) p))", "2:10: quantifiers (forall) are not supported"},
	{"integer assertion", "(assert x)", "2:9: an assertion must be Bool, not Int"},
	{"argument sort", "(assert (and p x))", "2:9: argument 2 of and must be Bool, not Int"},
	{"arity", "(assert (not p q))", "2:9: not takes 1 argument, not 2"},
	{"applied constant", "(assert (p))", "2:10: p is not a function: write it without parentheses"},
	{"bound twice", "(assert (let ((a p) (a q)) a))", "2:26: a is bound twice in one list"},
	{"qualified", "(assert (as p Int))", "2:15: p is Bool, not Int"},
	{"declared twice", "(declare-const x Bool)", "2:16: x is already declared"},
	{"built in", "(declare-const and Bool)", "2:16: and is built in, and cannot be declared"},
	{"array", "(declare-const r (Array Int Int))", "2:19: the sort Array is not supported: use Int, Real, Bool or an enumeration"},
	{"function", "(declare-fun f (Int) Int)(assert (= (f p) 1))", "2:37: argument 1 of f must be Int, not Bool"},
	{"body sort", "(define-const d Int p)", "2:21: the body of d is Bool, not Int"},
	{"recursion", "(define-fun f ((a Int)) Int (f a))", "2:30: unknown function f"},
	{"macro arity", "(define-fun f ((a Int)) Bool p)\n(assert (f 1 2))", "3:9: f takes 1 argument, not 2"},
	{"inside a macro", reals + "(define-fun f ((a Real)) Bool (< (+ a r) 1))\n(assert (f s))", "4:9: (< (+ r s) 1)" + realSum + ", in the expansion of (f s)"},
	{"under let", reals + "(assert (let ((?v_1 (+ r s)) (?v_2 3)) (< ?v_1 ?v_2)))", "3:40: (< ?v_1 ?v_2), which is (< (+ r s) 3)" + realSum},
	{"long atom", reals + "(assert (>= (+ r" + strings.Repeat(" s", 70) + ") 0))", "3:9: (>= (+ r (* 70 s)) 0)" + realSum},
	{"one pair of many", reals + "(assert (distinct" + numbered(70, " %d") + " (- r) s))", "3:9: (distinct (- r) s)" + realSum},
	{"defined objective", "(define-const sum Int (+ x y))\n(minimize (div sum x))", "3:11: (div sum x), which is (div (+ x y) x): not a difference constraint: it divides by a variable"},
	{"variable divisor", "(assert (< (div x y) 1))", "2:12: (div x y): not a difference constraint: it divides by a variable"},
	{"too few weights", "(assert ((_ pble 1 2) p q))", "2:9: pble needs 3 indices here, not 2"},
	{"count of integers", "(assert ((_ at-most 1) p x))", "2:9: argument 2 of at-most must be Bool, not Int"},
	{"variable weight", "(assert-soft p :weight x)", "2:24: a weight must be a number"},
	{"two enumerations", colours + "(declare-datatype D (d))(assert (= d red))", "3:33: argument 2 of = must be D, not Colour"},
	{"constructor twice", "(declare-datatype D ((d) (d)))", "2:27: d is already declared"},
	{"missing case", colours + "(assert (match red ((red p) (green q))))", "3:9: match has no case for some constructor of Colour"},
	{"wide scale", reals + "(push)(assert (< r (/ 1 1" + strings.Repeat("0", 20_000) + ")))\n(check-sat)(pop)", "4:1: formula too large: the common denominator of the reals is wider than the limit of 65536 bits"},
	{"indexed operator", "(assert ((_ extract 1 0) p))", "2:9: the operator (_ extract 1 0) is not supported"},
	{"doubled parentheses", "(assert ((< x y)))", "2:9: (< x y) stands in place of an operator: one is missing, or a ( is too many"},
	{"applied numeral", "(assert (< x (5)))", "2:14: 5 is not a function: write it without parentheses"},
	{"operator of the logic", "(set-logic QF_LIA)\n(define-fun div ((a Int) (b Int)) Int a)", "3:13: div is an operator, and cannot be redefined"},
	{"operator in use", "(define-fun f ((a Int)) Int (mod a 2))\n(define-fun mod ((a Int)) Int a)", "3:13: mod is an operator, and cannot be redefined"},
	{"objective attribute", "(minimize x :lower 1)", "2:13: expected ) or :id, found :lower"},
	{"no tactic", "(check-sat-using)", "2:17: expected a tactic, found )"},
	{"sort defined twice", "(define-sort S () Int)(define-sort S () Int)", "2:36: the sort S is already defined"},
	{"sort parameter twice", "(define-sort S (A A) A)", "2:19: A is bound twice in one list"},
	{"pop too far", "(push)(pop 2)", "2:7: cannot pop 2 of 1 levels"},
	{"huge push", "(push 18446744073709551616)", "2:7: the number of levels must be below 2^64"},
	{"second logic", "(set-logic ALL)(set-logic ALL)", "2:16: the logic is already set"},
	{"no model", "(get-model)", "2:1: no model: the last check found none, or the assertions have changed since"},
	{"no core option", "(get-unsat-core)", "2:1: this command needs (set-option :produce-unsat-cores true)"},
	{"late option", "(assert (! p :named a))" + cores, "2:57: :produce-unsat-cores must be set before the first named assertion"},
	{"no reason", "(get-info :reason-unknown)", "2:1: no reason: the last check did not answer unknown"},
	{"Boolean objective", "(minimize p)", "2:1: an objective must be Int or Real, not Bool"},
	{"extra argument", "(exit 0)", "2:7: expected ), found 0"},
}

func TestCommands(t *testing.T) {
	for _, c := range commandCases {
		t.Run(c.name, func(t *testing.T) { assert.Equal(t, c.want, run(t, c.script)) })
	}
}

func TestOptions(t *testing.T) {
	for _, c := range optionCases {
		t.Run(c.name, func(t *testing.T) { assert.Equal(t, c.want, run(t, c.script)) })
	}
}

func TestOptionsReadBack(t *testing.T) {
	for option, value := range map[string]string{
		":produce-models": "false", ":produce-unsat-cores": "true", ":produce-unsat-assumptions": "true",
		":produce-assignments": "true", ":produce-assertions": "true", ":global-declarations": "true",
		":incremental": "true", ":smtlib2_compliant": "true", ":random-seed": "7", ":verbosity": "2",
		":reproducible-resource-limit": "9", ":timeout": "1500", ":diagnostic-output-channel": `"stdout"`,
		":mode": "gp+s", ":minimal-cores": "true", ":threads": "2", ":memory": "4096", ":disable": `"bounds,matrix"`,
	} {
		assert.Equal(t, value, run(t, "(set-option "+option+" "+value+")(get-option "+option+")"), option)
	}
}

func TestErrorsNameThePlaceAndTheSessionGoesOn(t *testing.T) {
	for _, c := range errorCases {
		t.Run(c.name, func(t *testing.T) {
			assert.Equal(t, `(error "`+c.want+`") unsat`, run(t, c.script+"(check-sat (< x x))"))
		})
	}
}

func TestFailedCommandsChangeNothing(t *testing.T) {
	for _, failing := range []string{
		"(assert (and (! false :named z) other))", "(declare-const z Bool extra)", "(define-fun z ((x Bool)) Bool other)",
		"(push 1 1)", "(minimize x y)", "(assert (let ((x p)) other))", "(reset 1)", "(reset-assertions 1)",
	} {
		got := run(t, "(set-option :print-success true)(assert (= x 1))(check-sat)"+failing+
			"(get-value (x))(declare-const z Int)(get-info :assertion-stack-levels)(check-sat)")
		assert.Regexp(t, `^success success sat \(error "[^"]+"\) \(\(x 1\)\) success \(:assertion-stack-levels 0\) sat$`, got, failing)
	}
}

func TestLostAssertionsTurnSatIntoUnknown(t *testing.T) {
	for _, lost := range []string{
		"(assert other)", "(ASSERT false)", "(asert false)", "(assert-soft false :wait 1)", "assert false", "(< x x)", "(assert (< x −1))",
		"(declare-const z Int (assert false))", "(push (assert false))", "(check-sat (assert false))", "(declare-const z (assert false))",
		"(minimize (div x y))", "(maximize x y)", "(MINIMIZE x)", "minimize x", "(push (maximize x))", "(add-constraint false)", "(block-model-values (x))",
	} {
		got := run(t, "(push)"+lost+"(check-sat)(get-info :reason-unknown)(check-sat false)(pop)(check-sat)")
		assert.Regexp(t, `^\(error "[^"]+"\) unknown \(:reason-unknown incomplete\) unsat sat$`, got, lost)
	}
	assert.Regexp(t, `\) sat$`, run(t, "(assert p)(get-value (other))(check-sat)"), "other errors lose nothing")
	assert.Regexp(t, `\) sat$`, run(t, "(get-other x)(check-sat)"), "an unknown query loses nothing")
	assert.Equal(t, "unsupported unknown", run(t, "(declare-sort U 0 (assert false))(check-sat)"))
}

func TestRefusedPriorityTurnsSatIntoUnknown(t *testing.T) {
	const two = "(assert (<= 0 x y 1))(minimize x)(check-sat)(maximize y)(check-sat)"
	for _, order := range []string{"boxed", "1"} {
		ask := "(push)(set-option :opt.priority " + order + ")(pop)"
		assert.Equal(t, "unsupported sat unknown sat", run(t, ask+two+"(set-option :opt.priority lex)(check-sat)"))
		assert.Regexp(t, `unsupported .* sat$`, run(t, "(set-option :print-success true)"+ask+two))
	}
}

func TestOtherSolversOptionNames(t *testing.T) {
	for theirs, c := range map[string]struct{ value, ours, want string }{
		":opt.timeout": {"15", ":timeout", "15"}, ":tlimit-per": {"15", ":timeout", "15"},
		":rlimit": {"9", ":resource-limit", "9"}, ":smt.max_conflicts": {"9", ":resource-limit", "9"},
		":smt.random_seed": {"7", ":seed", "7"}, ":sat.random-seed": {"7", ":seed", "7"},
		":smt.core.minimize": {"true", ":minimal-cores", "true"}, ":minimal-unsat-cores": {"true", ":minimal-cores", "true"},
		":smt.threads": {"2", ":threads", "2"}, ":memory_max_size": {"2", ":memory", "2097152"},
		":model": {"false", ":produce-models", "false"}, ":unsat_core": {"true", ":produce-unsat-cores", "true"},
	} {
		got := run(t, "(set-option "+theirs+" "+c.value+")(get-option "+theirs+")(get-option "+c.ours+")")
		assert.Equal(t, c.value+" "+c.want, got, theirs)
	}
}

func TestTerms(t *testing.T) {
	for term, want := range map[string]string{
		"(+ x y 1)": "6", "(- x)": "(- 7)", "(- x y 1)": "8", "(* 2 x 3)": "42", "(abs y)": "2", "-5": "(- 5)", "007": "7",
		"(div -7 2)": "(- 4)", "(mod -7 2)": "1", "(ite p x y)": "7", "(as x Int)": "7", "(! x :other (1 2) :flag)": "7",
		"(* 4294967296 4294967296)": "18446744073709551616",
		"(and)":                     "true", "(or)": "false", "(=> p q q)": "true", "(xor p p p)": "true", "(= p p q)": "false",
		"(distinct x y 7)": "false", "(distinct p q)": "true", "(< y 0 x)": "true", "(>= x 7 8)": "false",
		"(<= (* 2 x) (* 2 y))": "false", "(= (+ x y) (+ y 7))": "true", "(let ((x y) (y x)) (< x y))": "true",
	} {
		got := run(t, "(assert (and (= x 7) (= y -2) p (not q)))(check-sat)(get-value ("+term+"))")
		assert.Equal(t, "sat (("+term+" "+want+"))", got)
	}
}

func TestRecursiveDefinitionHidesAnOperator(t *testing.T) {
	for _, definition := range []string{"(define-fun-rec abs ((a Int)) Int (- 1))", "(define-funs-rec ((f ((a Int)) Int) (abs ((a Int)) Int)) ((div a 2) (- 1)))"} {
		assert.Regexp(t, `^unsupported \(error ".*abs has a recursive definition.*"\) unknown sat$`,
			run(t, "(push)"+definition+"(assert (< (div x 2) 0))(assert (< (abs x) 0))(check-sat)(pop)(assert (> (abs x) 0))(check-sat)"))
	}
}
