package checker_test

import (
	"bytes"
	"errors"
	"fmt"
	"go/build"
	"io"
	"os"
	"runtime"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/idlsmt/idlsmt/internal/certificate/checker"
)

func check(problem, certificates string) (claims []checker.Claim, err error) {
	err = checker.Check(strings.NewReader(problem), strings.NewReader(certificates), func(c checker.Claim) { claims = append(claims, c) })
	return claims, err
}

func read(t testing.TB, name string) string {
	t.Helper()
	text, err := os.ReadFile("testdata/" + name)
	require.NoError(t, err)
	return string(text)
}

func TestSharesOnlyTheTokeniser(t *testing.T) {
	const module = "github.com/idlsmt/idlsmt"
	for folder, allowed := range map[string][]string{
		".": {module + "/sexpr"}, "../../../cmd/idlcheck": {module + "/internal/certificate/checker"}, "../../../sexpr": nil,
	} {
		p, err := build.ImportDir(folder, 0)
		require.NoError(t, err)
		for _, path := range p.Imports {
			// The tokeniser has libraries for encodings and compression.
			if first, _, _ := strings.Cut(path, "/"); strings.HasPrefix(path, module) || strings.Contains(first, ".") && p.Name != "sexpr" {
				assert.Contains(t, allowed, path, "%s imports it", folder)
			}
		}
	}
}

// The two files stay as they are, since later releases check earlier certificates.
func TestVersion1(t *testing.T) {
	claims, err := check(read(t, "version1.smt2"), read(t, "version1.cert"))
	require.NoError(t, err)
	require.Len(t, claims, 13)
	assert.Equal(t, checker.Claim{Check: 8, Text: "unsat"}, claims[7])
	assert.Equal(t, checker.Claim{Check: 9, Objective: 1, Value: "1", Text: "objective 1 is 1 at best while objective 2 is 0 or better"}, claims[8])
	assert.Equal(t, checker.Claim{Check: 11, Text: "the Pareto front has no point beyond those of the last 4 optima"}, claims[12])
}

func TestCutOff(t *testing.T) {
	problem, whole := read(t, "version1.smt2"), read(t, "version1.cert")
	for end := range len(whole) {
		claims, err := check(problem, whole[:end])
		assert.Len(t, claims, strings.Count(whole[:end], "qed"), "at %d", end)
		assert.Equal(t, strings.HasSuffix(strings.TrimSpace(whole[:end]), "qed"), err == nil, "at %d: %v", end, err)
	}
}

const (
	declarations = "(declare-const x Int)(declare-const y Int)(declare-const z Int)(declare-const p Bool)(declare-const u Real)(declare-const v Real)"
	// The names are x, y, z, x - y, y - z, x - z and p.
	names   = "check 1;v 1 i |x;v 2 i |y;v 3 i |z;+ 4 0 1 1 1 -2;+ 5 0 1 2 1 -3;+ 6 0 1 1 1 -3;v 7 b |p;"
	reals   = "v 1 r |u;v 2 r |v;+ 3 0 1 1 1 -2;"
	shop    = "(assert (and (<= 0 x 3) (<= 0 y 3) (<= 0 z 3) (no-overlap x 2 y 2 z 2)))"
	machine = "a 1:3;a 2:3;a 3:3;a -1:0;a -2:0;a -3:0;& 8 4:1 -4:1;& 9 5:1 -5:1;& 10 6:1 -6:1;a -8;a -9;a -10;" +
		"c 1 4:-2 -4:-2 0 g8;c 2 6:-2 -6:-2 0 g10;c 3 5:-2 -5:-2 0 g9;"
)

// Each case is the commands before one check, the steps, and the fault or nothing.
var cases = [][3]string{
	{"(assert (< x y z x))", names + "a 4:-1;a 5:-1;a -6:-1;c 0 0 s0,4,5,-6;qed", ""},
	{"(assert (< x y z x))", names + "a 4:-1;a 5:-1;a -6:-1;c 0 0 s0,4,5;qed", "13: the hints end"},
	{"(assert (< x y z x))", names + "a 4:-2", "does not assert"},
	{"(assert (< x y z x))", names + "a 4:-1;a 5:-1;a -6:-1;c 0 0 s0,4,5,6*-1", "a factor must be positive"},
	{"(assert (< x y z x))", names + "a 4:-1;a 5:-1;a -6:-1;c 0 0 s0*0,4,5,-6", "a factor must be positive"},
	{"(assert (< x y z x))", names + "qed", "has not been derived"},
	{"(assert (<= x y z x))", names + "a 4:0;a 5:0;a -6:0;c 0 0 s0,4,5,-6", "the hints end"},
	{"(assert (or p (< x x)))", names + "a 7;a -7", "does not assert"},
	{"(assert (not (and p (< x y))))", names + "a 7", "does not assert"},
	{"(push 2)(assert false)(pop 1)", names + "a 0:-1", "does not assert"},
	{"(push 1)(assert false)(pop 2)", names + "a 0:-1;qed", ""},
	{"(assert false)(reset-assertions)", names + "a 0:-1", "does not assert"},
	{"(assert false)(reset)", names + "a 0:-1", "does not assert"},
	{"(check-sat-assuming (false))", "check 1;a 0:-1;qed;check 2;a 0:-1", "6: the problem does not assert"},
	{"(check-sat-assuming (p (not p)))", "check 1;v 1 b |p;a 1;a -1;qed;check 2;v 1 b |p;c 0 1 0", "the hints end"},
	{"(assert false)(exit)", "check 1", "no such check"},
	{"(define-fun f ((a Int)) Bool (< a x))(assert (let ((x y)) (f y)))", names + "a 0:-1", "does not assert"},
	{"(define-fun f ((a Int)) Bool (and false (f a)))(assert (f x))", names + "a 0:-1", "does not assert"},
	{"(assert (let ((x y) (y x)) (< x y)))", names + "a 4:-1", "does not assert"},
	{"(define-fun x () Int y)(assert (< x y))", names + "a 0:-1", "does not assert"},
	{"(assert (= (* x y) (* x y) 1 2))", names + "a 0:-1", "does not assert"},
	{"(define-fun || ((a Bool)) Bool false)(assert ((_ at-most 1) p))", names + "a 0:-1", "does not assert"},
	{"(declare-const Bool Bool)(define-fun |as| ((a Bool) (b Bool)) Bool false)(assert (as p Bool))", names + "a 0:-1", "does not assert"},
	{"(define-fun-rec stock ((a Int) (b Int) (c Int)) Bool true)(assert (stock 0 1 2))", names + "a 0:-1", "does not assert"},
	{"(define-funs-rec ((implies ((a Bool) (b Bool)) Bool)) (true))(assert (implies true false))", names + "a 0:-1", "does not assert"},
	{"(assert (* false))", names + "a 0:-1", "does not assert"},
	{"(assert (let ((a true) (a false)) a))", names + "a 0:-1", "does not assert"},
	{"(define-fun f ((a Int) (a Int)) Bool false)(assert (f 1 1))", names + "a 0:-1", "does not assert"},
	{"(check-sat-assuming (1abc))(assert false)", "check 2;a 0:-1;qed", ""},
	{"(minimize 0)(check-sat-assuming ((to_int u)))", "check 1;best 1", "with an error"},
	{"(minimize 0)(block-model-values (x))", "check 1;best 1", "with an error"},
	{"(minimize 0)(check-sat)", "check 1;best 1;a 0:-1;qed;check 2;front 1;a 0:-1;qed", ""},
	{"(minimize 0)(check-sat)(assert p)", "check 1;best 1;a 0:-1;qed;check 2;front 1", "another problem"},
	{"(minimize 0)(check-sat true)", "check 1;best 1;a 0:-1;qed;check 2;front 1", "another problem"},

	{"", names + "c 1 7 4:0 0", "the hints end"},
	{"", names + "c 1 7 -7 0;c 0 7 0 1", "the hints end"},
	{"", names + "c 2 7 -7 0", "refers to nothing"},
	{"", names + "c 0 7 -7 0", "the number 0"},
	{"", names + "c 0 7 0 0", "no clause 0"},
	{"", names + "c 0 7", "lacks the 0"},
	{"", names + "c 0 1 0", "expected a formula"},
	{"", names + "+ 8 0 1 7", "expected a term"},
	{"", names + "+ 0 5", "the name 0"},
	{"", names + "+ 9 5", "refers to nothing"},
	{"", names + "/ 8 1 0 0", "a divisor must be positive"},
	{"", names + "/ 8 1 0 3;c 0 9:2 0 g8;c 0 9:1 0 g8", "12: the hints end"},
	{"", names + "i 8 7 1 0 2 0;c 1 -7 9:0 0 g8;c 1 -7 10:0 0 g8", "12: the hints end"},
	{"", names + "& 8 7 4:0;c 1 -8 7 0 g8.1;c 1 -8 7 0 g8.2", "12: the hints end"},
	{"", names + "x 8", "unknown step"},
	{"", names + "v 8 i x", "expected a symbol"},
	{"", names + "a 0:0 7", "too many parts"},
	{"", names + "check 1", "from check to qed"},
	{"", "a 0:0", "from check to qed"},
	{"", names + "abandon", "there is no certificate"},
	{"(assert false)", "check 1;a 0:-1", "cut off"},

	{shop, names + machine + "m 0 2 1 0 2 2 0 2 3 0 0 1 2 3;c 0 0 e0,0,1,2;qed", ""},
	{shop, names + machine + "m 0 2 1 0 2 2 0 2 3 0 0 1 2 3;c 0 0 r0,2,1,0;qed", ""},
	{shop, names + machine + "m 0 2 1 0 2 2 0 2 3 0 0 1 2 3;c 0 0 e0,0,1 r0,1,2", "the hints end"},
	{shop, names + machine + "m 0 2 1 0 2 2 0 2 3 0 0 1 2 3;c 0 0 e0,0,1,1", "listed twice"},
	{shop, names + machine + "m 0 3 1 0 2 2 0 0 1", "lets two tasks overlap"},
	{shop, names + machine + "m 0 2 1 1 2 2 0 0 1", "lets two tasks overlap"},
	{shop, names + machine + "m 0 2 1 0 2 2 0 0 2", "lets two tasks overlap"},
	{shop, names + machine + "m 0 -2 1 0 0", "a duration must be positive"},

	{"(assert (< 0 u 1))", "check 1 1 1", "out of range"},
	{"(assert (< 0 u v 1))", "check 1 1 2;" + reals + "a -1:-1;a 3:-1", "too coarse"},
	{"(assert (< 0 u v 1))", "check 1 1 3;" + reals + "a -1:-1;a 3:-1;a 2:2;c 0 0 s0,-1,3,2", "the hints end"},
	{"(assert (< 0 u 0.5))", "check 1 1 2;" + reals + "a 1:0", "does not assert"},
	{"(assert (< 0 (* 2 u) 1))", "check 1 1 2;" + reals + "a 1:0", "does not assert"},
	{"(assert (and (= (+ u v) 1) (= u v)))", "check 1 1 3;" + reals + "+ 4 0 1 1 1 2;a 4:3", "does not assert"},
	{"(assert (< 0 (ite p (* 2 u) v) 1))", "check 1 1 3;" + reals + "v 4 b |p;+ 5 0 2 1;i 6 4 5 0 2 0;a 6:2", "does not assert"},

	{"(assert (<= 3 x))(minimize x)", names + "= 1 3;best 1;a 1:2;a -1:-3;qed", ""},
	{"(assert (<= 3 x))(minimize x)", names + "= 1 2;best 1", "violates an assertion"},
	{"(assert (<= 3 x))(minimize x)", names + "= 1 4;best 1;a 1:2", "does not assert"},
	{"(assert (<= 3 x))(maximize x)", names + "= 1 3;best 1;a 1:2", "does not assert"},
	{"(assert (<= 3 x))(minimize x)", names + "= 1 3;best 1;best 1", "has a claim already"},
	{"(assert (<= 3 x))(minimize x)", names + "= 1 3;best 0", "count from 1"},
	{"(assert (<= 3 x))(minimize x)", names + "front 1", "refers to nothing"},
	{"(assert (<= 3 x))(assert (> (* x x) 99))(minimize x)", names + "= 1 3;best 1", "with an error"},
	{"(assert p)(minimize x)", names + "= 7 2;best 1", "outside its sort"},
	{"(assert (not (< (+ u v) 1)))(minimize x)", names + "best 1", "does not fit the grid"},
	{"(declare-fun f (Int) Int)(assert (< (f x) (f y)))(minimize x)", names + "v 8 i |f 2 0 1;= 8 1;best 1", "two values at one point"},
}

func textOf(c [3]string) (problem, certificate string) {
	return declarations + c[0] + "(check-sat)", "idlcert 1\n" + strings.ReplaceAll(c[1], ";", "\n") + "\n"
}

func TestSteps(t *testing.T) {
	for _, c := range cases {
		switch claims, err := check(textOf(c)); {
		case c[2] == "":
			assert.NoError(t, err, "%v", c)
			assert.Len(t, claims, strings.Count(c[1], "qed"), "%v", c)
		case assert.ErrorAs(t, err, new(*checker.Invalid), "%v", c):
			assert.ErrorContains(t, err, c[2], "%v", c)
		}
	}
}

func TestHeader(t *testing.T) {
	for text, want := range map[string]string{"": "1: there is no certificate", "idlcert 3": "1: this version", "(assert false)": "1: this is no certificate"} {
		_, err := check("(check-sat)", text)
		assert.ErrorContains(t, err, want)
	}
}

func TestFailureToReadIsNoVerdict(t *testing.T) {
	broken := errors.New("broken")
	err := checker.Check(strings.NewReader("(check-sat)"), iotest.ErrReader(broken), nil)
	assert.ErrorIs(t, err, broken)
	assert.NotErrorAs(t, err, new(*checker.Invalid))
}

// endless writes steps that use the same names and numbers again, and notes the heap on the way.
type endless struct {
	bytes.Buffer
	rounds int
	heaps  []uint64
}

func (e *endless) Read(p []byte) (int, error) {
	const rounds = 200_000
	if e.Len() == 0 && e.rounds < rounds {
		e.rounds++
		fmt.Fprintf(e, "+ 8 0 %d 1 1 2\n& 9 8:0 7\nc 1 -9 8:%[1]d 0 g9\n", e.rounds)
		if e.rounds == rounds/10 || e.rounds == rounds {
			var stats runtime.MemStats
			runtime.GC()
			runtime.ReadMemStats(&stats)
			e.heaps = append(e.heaps, stats.HeapAlloc)
		}
	}
	return e.Buffer.Read(p)
}

func TestMemoryFollowsLiveClauses(t *testing.T) {
	problem, start := textOf([3]string{"(assert (< x y z x))", strings.TrimSuffix(names, ";")})
	middle, end := new(endless), "a 4:-1\na 5:-1\na -6:-1\nc 0 0 s0,4,5,-6\nqed\n"
	require.NoError(t, checker.Check(strings.NewReader(problem), io.MultiReader(strings.NewReader(start), middle, strings.NewReader(end)), func(checker.Claim) {}))
	assert.Less(t, middle.heaps[1], middle.heaps[0]+1<<20)
}

// satisfiable has a model in which x is 0, and none in which it is less.
const satisfiable = declarations + `(declare-fun f (Int) Int)(assert (and (<= 0 x 4) (<= 0 y 4) (<= 0 z 4) (no-overlap x 2 y 2 z 2) (< 0 u v 1)))
	(assert (and (xor p (< x y)) (<= x y z) (distinct (f x) (f (mod y 3)))))(minimize x)(check-sat)`

func FuzzCertificate(f *testing.F) {
	for _, c := range cases {
		_, certificate := textOf(c)
		f.Add(certificate)
	}
	f.Add(read(f, "version1.cert"))
	f.Fuzz(func(t *testing.T, certificate string) {
		claims, _ := check(satisfiable, certificate)
		for _, c := range claims {
			assert.True(t, strings.HasPrefix(c.Text, "objective 1 is 0 at best") || strings.Contains(c.Text, "Pareto"), c.Text)
		}
	})
}

func FuzzProblem(f *testing.F) {
	for _, c := range cases {
		problem, _ := textOf(c)
		f.Add(problem)
	}
	f.Add(read(f, "version1.smt2"))
	f.Fuzz(func(t *testing.T, problem string) {
		claims, _ := check(problem, "idlcert 1\ncheck 1\nabandon\ncheck 2 3 5\nbest 1\nabandon\ncheck 99\n")
		assert.Empty(t, claims)
	})
}
