package smtlib_test

import (
	"errors"
	"io"
	"strconv"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/idlsmt/idlsmt"
	"github.com/idlsmt/idlsmt/smtlib"
)

// why returns what a script after the prelude has on standard error. Its replies must be as without Why.
func why(t *testing.T, options idlsmt.Options, script string) string {
	t.Helper()
	var reasons strings.Builder
	replies := runWith(t, smtlib.Config{Options: options, Why: true, Name: "f", Stderr: &reasons}, strings.NewReader(prelude+script))
	assert.Equal(t, runWith(t, smtlib.Config{Options: options}, strings.NewReader(prelude+script)), replies)
	return reasons.String()
}

func places(reasons string) (lines []string) {
	for line := range strings.Lines(reasons) {
		if !strings.HasPrefix(line, ";") {
			lines = append(lines, strings.TrimSpace(line))
		}
	}
	return lines
}

func TestWhyQuotesTheScript(t *testing.T) {
	for script, want := range map[string][]string{
		"(assert (and p (and (< x  y)\n (> x 0))))\n(assert (< y x))(check-sat)":                       {"f:2:21: (< x y)", "f:4:9: (< y x)"},
		"(assert (! (< x y) :named a))(assert (! (and q (< y x)) :named b))(check-sat)":                {"f:2:9: (! (< x y) :named a)", "f:2:48: (< y x)"},
		"(assert (let ((a (< x y))) (let ((b (and a p))) (and q b))))(assert (< y x))(check-sat)":      {"f:2:18: (< x y)", "f:2:69: (< y x)"},
		"(define-fun f ((a Int)) Bool (and p (< a 0)))\n(assert (f x))(check-sat q (> x 0))":           {"f:3:9: (f x)", "f:3:28: (> x 0)"},
		"(push)(assert (< x 0))(pop)(assert p)\n(assert (and))(assert (not p))(check-sat)":             {"f:2:36: p", "f:3:23: (not p)"},
		"(assert (and p (not p)))(check-sat)":                                                          {"f:2:14: p", "f:2:16: (not p)"},
		"(assert p)(assert (< x x))(check-sat)":                                                        {"f:2:19: (< x x)"},
		"(assert (= x 1))(check-sat)(block-model-values (x))(check-sat)":                               {"f:2:9: (= x 1)", "f:2:28: (or (distinct x 1))"},
		"(declare-fun |let| (Int) Bool)(assert (|let| 1))\n(assert (not (|let| 1)))(check-sat)":        {"f:2:39: (|let| 1)", "f:3:9: (not (|let| 1))"},
		"(assert (and p (< x z)))(assert (as p Bool))(assert (not p))(check-sat)":                      {"f:2:33: (as p Bool)", "f:2:53: (not p)"},
		"(declare-const |a\n\x1b[2J| Bool)(assert |a\n\x1b[2J|)(assert (not |a\n\x1b[2J|))(check-sat)": {"f:3:20: |a  [2J|", "f:4:15: (not |a  [2J|)"},
		"(assert p)(check-sat)": nil,
	} {
		assert.Equal(t, want, places(why(t, idlsmt.Options{}, script)), script)
	}
	assert.NotContains(t, why(t, idlsmt.Options{}, "(assert (let ((d 1)) (and (>= x 0) (< x 0))))(check-sat)"), "which is")
	assert.Contains(t, why(t, idlsmt.Options{}, "(assert (let ((d (- x y))) (and (< d 0) (> d 0))))(check-sat)"), "(> d 0)\n;   which is (<= (- y x) (- 1))")
}

func TestWhyAddsUp(t *testing.T) {
	const ends = "(declare-const ex Int)(declare-const ey Int)(declare-const d Int)(declare-const z Int)"
	const reals = "(declare-const u Real)(declare-const v Real)"
	const windows = "(assert (and (<= 0 x 3) (<= 0 y 3)))"
	for script, want := range map[string]string{
		"(assert (>= x 2))(assert (<= (+ x 3) y))(assert (<= y 4))":                                              "2 <= x\n;   x + 3 <= y\n;   y <= 4\n; Along it, 2 + 3 = 5 must fit in 4. That misses by 1.",
		"(assert p)(assert (=> p (< x y)))(assert (= q p))(assert (or (not q) (<= y x)))":                        "x + 1 <= y\n;   y <= x\n",
		ends + "(assert (= ex (+ x d)))(assert (<= 3 d 5))(assert (<= ex (+ x 1)))":                              "x + 3 <= ex, with d >= 3",
		reals + "(assert (< u v))(assert (<= v u))":                                                              "misses only because a bound is strict",
		reals + "(assert (<= (+ u 1.5) v))(assert (< v (+ u (/ 1 3))))":                                          "1.5 must fit in 1/3. That misses by 7/6.",
		"(assert (< 100000000000000000000 x 5))":                                                                 "misses by 99999999999999999997.",
		"(declare-fun f (Int) Int)(assert (< (f 1) (f 2) (f 1)))":                                                "(f 1) + 1 <= (f 2)",
		windows + "(assert (or (<= (+ x 4) y) (<= (+ y 4) x)))":                                                  "Between 0 and 7, their work of 4 + 4 = 8 must fit in 7. That misses by 1.",
		windows + "(assert (= p (<= (+ x 4) y)))(assert (=> (not p) (<= (+ y 4) x)))":                            "x runs for 4, between 0 and 7",
		windows + "(assert q)(assert (no-overlap x 5 y 5 q))":                                                    "5 + 5 = 10 must fit in 8. That misses by 2.",
		windows + "(assert (cumulative 3 x 5 2 y 5 2))":                                                          "demand of 2 + 2 = 4 must fit in 3. That misses by 1.",
		windows + ends + "(assert (<= 0 z 3))(assert (cumulative 4 x 3 3 y 3 3 z 3 3))":                          "3*3 + 3*3 + 3*3 = 27 must fit in 4*6 = 24. That misses by 3.",
		windows + ends + "(assert (<= 4 d))(assert (no-overlap x d y d))":                                        "y runs for 4, between 0 and 7",
		ends + "(assert (and (<= 1 x 2) (<= 1 y 2) (<= 1 z 2) (distinct x y z)))":                                "z lies between 1 and 2\n; Between 1 and 2, their number of 3 must fit in 2.",
		windows + ends + "(assert (and (= ex (+ x 4)) (= ey (+ y 5)) (or (<= ex y) (<= ey x))))":                 "4 + 5 = 9 must fit in 8.",
		"(assert (and (>= x 0) (>= y (+ x (ite p 4 6))) (<= y 3)))":                                              "x + 4 <= y",
		ends + "(assert (and (>= x 0) (>= y (+ x 4)) (= z (ite (> (+ x 4) (+ y 3)) (+ x 4) (+ y 3))) (<= z 6)))": "4 + 3 = 7 must fit in 6.",
		ends + "(assert (and (<= 0 x 7) (<= 0 y 7) (<= 0 z 7) (cumulative 3 x 4 2 y 4 2 z 4 2)))":                "no two of these tasks fit together",
		windows + "(assert (no-overlap (+ x 1) 5 y 5))":                                                          "x + 1 runs for 5, between 1 and 9",
		"(assert (! (and p (< x y)) :named order))(assert (< y x))":                                              "(< x y)\n;   in order\n",

		"(assert (>= x 2))(assert (or (<= (+ x 3) y) (<= y (- 9))))(assert (> y 0))(minimize y)":           "2 <= x\n;   x + 3 <= y\n; Along it, 5 <= y.",
		"(assert (<= (+ x 3) y 10))(maximize x)":                                                           "x + 3 <= y\n;   y <= 10\n; Along it, x <= 7.",
		"(assert (and (>= x 2) (>= y 1)))(minimize (ite (> x y) x y))":                                     "x <= the objective\n; Along it, 2 <= the objective.",
		"(assert (and (>= x 2) (>= y 7)))(minimize (+ x (* 2 y)))":                                         "7 <= y.\n; No step of this chain has slack:\n;   2 <= x",
		reals + "(assert (and (> u 0.5) (>= v (+ u 2))))(minimize v)":                                      "is ever closer to 2.5, and this is its critical chain",
		"(assert-soft p :id g)(assert (not p))":                                                            "objective g is 1, and these wishes fail\nf:2:14: p\n",
		"(minimize x)":                                                                                     "objective x is unbounded, and has no critical chain",
		"(assert (>= x 1))(minimize (+ x y))":                                                              "is unbounded, and has no critical chain",
		"(assert (>= x 4))(minimize (+ x 3))":                                                              "x + 3 <= the objective\n; Along it, 7 <= the objective.",
		"(assert (and (>= x 0) (<= (+ y 3) x)))(minimize x)(maximize y)":                                   "y + 3 <= x\n;   x <= 0, by objective 1",
		ends + "(assert (>= x 0))(assert (<= 4 d 9))(assert (<= (+ x d) y))(minimize y)":                   "(<= 4 d 9)",
		"(set-option :objectives box)" + windows + "(assert (no-overlap x 2 y 2))(minimize x)(minimize y)": "objective y is 0, and has no critical chain",
	} {
		assert.Contains(t, why(t, idlsmt.Options{}, script+"(check-sat)"), want, script)
	}
}

func TestWhyKeepsToTheLimits(t *testing.T) {
	// Counting refutes it at once, and the models without one assertion take some search.
	script := "(assert (and" + numbered(8, " (<= 0 (h %[1]d) 6)") + "))" + repeat(8, func(i int) string {
		return numbered(i, "(assert (distinct (h "+strconv.Itoa(i)+") (h %d)))")
	}) + "(check-sat)"
	script = "(declare-fun h (Int) Int)" + script
	assert.Contains(t, why(t, idlsmt.Options{}, script), "these 36 assertions conflict, and each is needed")
	assert.Contains(t, why(t, idlsmt.Options{ResourceLimit: 3}, script), "these 36 assertions conflict, but a limit ended the search, so the set may not be minimal")
}

func TestWhyBesideCertificates(t *testing.T) {
	assert.Equal(t, []string{"f:2:16: (< x 0)", "f:2:24: (> x 0)"}, places(why(t, idlsmt.Options{Proof: io.Discard}, "(assert (and p (< x 0) (> x 0)))(check-sat)")))
}

type sheet struct {
	strings.Builder
	failure error
}

func (s *sheet) Close() error { return s.failure }

func TestPageAfterEachCheck(t *testing.T) {
	var pages []*sheet
	config := smtlib.Config{Page: func() io.WriteCloser {
		pages = append(pages, new(sheet))
		return pages[len(pages)-1]
	}}
	runWith(t, config, strings.NewReader(prelude+"(assert (and (<= 0 x) (<= 0 y) (no-overlap x 2 y 3)))(minimize (+ x y))(check-sat)(assert (< x 0))(check-sat)"))
	require.Len(t, pages, 2)
	assert.Contains(t, pages[0].String(), `"Name":"y","Start":"2","End":"5"`)
	assert.Contains(t, pages[0].String(), `"Best":2,"Bound":2`)
	assert.Contains(t, pages[1].String(), `"Ring":true`)

	full := errors.New("disk full")
	in, err := smtlib.New(smtlib.Config{Page: func() io.WriteCloser { return &sheet{failure: full} }})
	require.NoError(t, err)
	assert.ErrorIs(t, in.Run(t.Context(), strings.NewReader("(check-sat)")), full)
}

// screen is a terminal that notes a reply written over a status line.
type screen struct {
	sync.Mutex
	line, replies string
}

func (s *screen) Write(p []byte) (int, error) {
	s.Lock()
	defer s.Unlock()
	s.replies += s.line + string(p)
	return len(p), nil
}

func TestStatusLineGivesWayToTheReply(t *testing.T) {
	var s screen
	var in *smtlib.Interpreter
	var lines []string
	in, err := smtlib.New(smtlib.Config{Options: idlsmt.Options{Mode: idlsmt.ModeSMT, Timeout: time.Minute}, Stdout: &s, Status: func(line string) {
		s.Lock()
		defer s.Unlock()
		s.line, lines = line, append(lines, line)
		if len(lines) == 2 {
			in.Interrupt()
		}
	}})
	require.NoError(t, err)
	require.NoError(t, in.Run(t.Context(), strings.NewReader("(check-sat)"+pigeons()+"(check-sat)")))
	assert.Equal(t, "sat\nunknown\n", s.replies)
	assert.Regexp(t, `^[1-9][0-9.]+ s, [1-9]\d* conflicts$`, lines[1])
	assert.Empty(t, lines[len(lines)-1])
}
