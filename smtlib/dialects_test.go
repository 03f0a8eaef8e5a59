package smtlib_test

import (
	"fmt"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/idlsmt/idlsmt"
	"github.com/idlsmt/idlsmt/smtlib"
)

func TestDialectScripts(t *testing.T) {
	paths, err := filepath.Glob("testdata/dialects/*.smt2")
	require.NoError(t, err)
	require.NotEmpty(t, paths)
	for _, path := range paths {
		want := parseReplies(t, readFile(t, strings.TrimSuffix(path, "smt2")+"expected"))
		assert.Equal(t, want, parseReplies(t, runWith(t, smtlib.Config{}, strings.NewReader(readFile(t, path)))), path)
	}
}

const (
	box    = "(set-option :opt.priority box)(assert (and (<= 0 x 5) (= y (+ x 1))))(minimize x)(maximize y)(check-sat)"
	wishes = "(assert (<= 0 x 9))(assert-soft (> x 5) :weight 3 :id late)(assert-soft (< x 2) :weight 2 :id late)"
	spans  = reals + "(declare-const d Real)"
)

var dialectCases = []scriptCase{
	{"tuning options", "(set-option :print-success true)(set-option :smt.arith.solver 2)(set-option :AUTO_CONFIG false)(set-option :smt. 1)(set-option :parser.x 1)",
		"success success success unsupported unsupported"},
	{"decimal timeout", "(set-option :timeout 1500.0)(get-option :timeout)(set-option :timeout 0.2)(get-option :timeout)", "1500 1"},
	{"formulas in sums", "(assert (= (+ p q (* 3 (< x 0))) 4))(assert (= (- p) (- 1)))(check-sat)(get-value (p q (< x 0)))", "sat ((p true) (q false) ((< x 0) true))"},
	{"rem", "(assert (= x (- 7)))(check-sat)(eval (rem x 3))(eval (rem x (- 3)))(eval (rem 7 (- 3)))", "sat 2 (- 2) (- 1)"},

	{"hints choose the model", "(assert (< 0 x y 100))(set-initial-value x 5)(set-initial-value x 40)(set-initial-value y 77)(set-initial-value p true)(check-sat)(get-value (x y p))",
		"sat ((x 40) (y 77) (p true))"},
	{"a wrong hint is dropped", "(assert (< 0 x y 100))(set-initial-value x (- 3))(set-initial-value y 77)(check-sat)(eval y)(check-sat (< y x))", "sat 77 unsat"},
	{"hints are scoped", "(assert (<= 0 x 9))(set-initial-value x 4)(push)(set-initial-value x 6)(check-sat)(eval x)(pop)(check-sat)(eval x)", "sat 6 sat 4"},
	{"a real hint", reals + "(assert (< 0 r 1))(set-initial-value r (/ 2 7))(check-sat)(eval r)", "sat (/ 2.0 7.0)"},
	{"faulty hints lose nothing", "(set-initial-value x y)(check-sat)", `(error "2:1: term of the wrong sort: a hint gives a variable a constant of its sort") sat`},

	{"model index", box + "(get-value (x) :model_index 1)(get-value (x))", "sat ((x 5)) ((x 0))"},
	{"loaded model", box + "(load-objective-model -1)(eval x)(get-value (x) :model_index 0)(eval x)(check-sat)(eval x)", "sat 5 ((x 0)) 5 sat 0"},
	{"no such model", box + "\n(load-objective-model 2)", `sat (error "3:23: expected the number of an objective: there are 2, and they count from 0")`},
	{"real box", reals + "(set-option :opt.priority box)(assert (<= 0.5 r 2.5))(minimize r)(maximize r)(check-sat)(get-value (r) :model_index 1)", "sat ((r (/ 5.0 2.0)))"},
	{"function in a box", "(declare-fun f (Int) Int)(assert (= (f x) y))" + box + "(get-value ((f 5)) :model_index 1)(get-value ((f 5) (f 0)))", "sat (((f 5) 6)) (((f 5) 0) ((f 0) 1))"},

	{"minmax", "(assert (= (+ x y) 7))(minmax x y 2)" + objectives, "sat (objectives ((max x y 2) 4) )"},
	{"maxmin", "(assert (= (+ x y) 7))(maxmin x y :id least)" + objectives, "sat (objectives (least 3) )"},
	{"a group takes the place of its objective", wishes + "(minimize x)(minimize late)" + objectives, "sat (objectives (x 0) (late 3) )"},
	{"a group in a term", wishes + "(push)(minimize (+ x late))" + objectives + "(eval late)(pop)" + objectives, "sat (objectives ((+ x late) 3) ) 3 sat (objectives (late 2) )"},
	{"a group that is used is closed", wishes + "(minimize late)\n(assert-soft p :id late)(check-sat)",
		`(error "3:1: an objective has used the group late, so its wishes have to come before that") unknown`},

	{"a pin after its use", spans + "(assert (<= (+ r d) s))(assert (and (= d 2.5) (<= 0 r)))(minimize s)" + objectives, "sat (objectives (s (/ 5.0 2.0)) )"},
	{"a pin that is popped", spans + "(push)(assert (= d 1))(assert (< (+ r d) s))(check-sat)(pop)\n(assert (< (+ r d) s))(check-sat)",
		`sat (error "4:9: (< (+ r d) s)` + realSum + `") unknown`},
	{"a pin in a core", cores + spans + "(assert (! (= d 0) :named a))(assert (! (< 0 (+ r d d) (+ s d) 1) :named b))(assert (! (>= (+ r d) 1) :named c))(check-sat)(get-unsat-core)", "unsat (a b c)"},
	{"a name off the grid", spans + "(assert (= d (- s r)))(assert (< 0 (* 3 d) 1))(maximize d)" + objectives, "sat (objectives (d (+ (/ 1.0 3.0) (* (- 1.0) epsilon))) )"},
	{"a name for an integer term", spans + "(assert (= d (to_real (+ x y))))(assert (and (<= 0 x 3) (<= 0 y 3) (< 4.5 d) (<= (+ r d) s 5.5) (<= 0 r)))(maximize r)" + objectives,
		"sat (objectives (r (/ 1.0 2.0)) )"},
	{"integers beside a real", reals + "(check-sat (< x r (+ x 1)))(check-sat (< 0 r 1) (= x r))", "sat unsat"},
	{"an assumed sum", reals + "(check-sat (< (+ r s) 1))", `(error "3:12: (< (+ r s) 1)` + realSum + `")`},

	{"a constructor like a parameter", "(reset)(declare-datatype E ((x!0) (b)))(declare-fun f (E) Int)(assert (= (f x!0) 1))(check-sat)(get-model)",
		"sat ( (define-fun f ((x!!0 E)) Int (ite (= x!!0 x!0) 1 0)) )"},
	{"a global recursive definition", "(set-option :global-declarations true)(push)(define-fun-rec f () Int (+ f 1))(pop)(check-sat)(reset)(check-sat)", "unsupported unknown sat"},
	{"the end of a front after a lost objective", "(set-option :opt.priority pareto)(assert (<= 0 x y))(minimize x)(minimize y)(check-sat)\n(minimize z)(check-sat)",
		`sat (error "3:11: unknown symbol z") unknown`},
}

func TestDialects(t *testing.T) {
	for _, c := range dialectCases {
		t.Run(c.name, func(t *testing.T) { assert.Equal(t, c.want, run(t, c.script)) })
	}
}

func TestParameters(t *testing.T) {
	config := smtlib.Config{Parameters: []string{"timeout=250", "smt.relevancy=0", "UNSAT_CORE=true", "smtlib2_compliant=true"}}
	assert.Equal(t, "250\ntrue\n", runWith(t, config, strings.NewReader("(reset)(get-option :timeout)(get-option :produce-unsat-cores)")))
	for _, faulty := range []string{"other=1", "timeout=soon", "timeout", "global-decls=true"} {
		_, err := smtlib.New(smtlib.Config{Parameters: []string{faulty}})
		assert.ErrorContains(t, err, faulty)
	}
}

func TestAHintIsAWarmStart(t *testing.T) {
	const queens = 40 // without the hints, the few conflicts give no model
	script := numbered(queens, "(declare-const h%[1]d Int)(assert (<= 0 h%[1]d 40))")
	for _, form := range []string{" h%d", " (+ h%[1]d %[1]d)", " (- h%[1]d %[1]d)"} {
		script += "(assert (distinct" + numbered(queens, form) + "))"
	}
	hints := repeat(queens, func(i int) string { return fmt.Sprintf("(set-initial-value h%d %d)", i, 2*i%41) })
	config := smtlib.Config{Options: idlsmt.Options{Mode: idlsmt.ModeSMT, ResourceLimit: 5}}
	ask := "(minimize h0)(check-sat)(get-objectives)"
	assert.Equal(t, "unknown\n(objectives\n (h0 (interval 0 oo))\n)\n", runWith(t, config, strings.NewReader(script+ask)))
	assert.Equal(t, "sat\n(objectives\n (h0 0)\n)\n", runWith(t, config, strings.NewReader(script+hints+ask)))
}

func TestALimitLeavesTheVerdictOfACore(t *testing.T) {
	// Counting refutes it at once, and the models without one assertion take some search.
	script := cores + "(set-option :minimal-cores true)(set-option :rlimit 3)" + numbered(9, "(declare-const h%[1]d Int)(assert (<= 0 h%[1]d 7))") + repeat(9, func(i int) string {
		return numbered(i, fmt.Sprintf("(assert (! (distinct h%d h%%[1]d) :named a%[1]d_%%[1]d))", i))
	})
	assert.Regexp(t, `^unsat \((a\d_\d ?){36}\)$`, run(t, script+"(check-sat)(get-unsat-core)"))
}
