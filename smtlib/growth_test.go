//go:build !checked

package smtlib_test

import (
	"context"
	"fmt"
	"io"
	"regexp"
	"runtime/debug"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/idlsmt/idlsmt"
	"github.com/idlsmt/idlsmt/smtlib"
)

func times(n, horizon int) string {
	return numbered(n, "(declare-const t%[1]d Int)(assert (<= 0 t%[1]d "+strconv.Itoa(horizon)+"))")
}

func crew(n int, duration func(i int) string) string {
	return "(assert (cumulative 10" + repeat(n, func(i int) string { return fmt.Sprintf(" t%d %s %d", i, duration(i), 1+i*3%5) }) + "))"
}

func fixedDuration(i int) string { return strconv.Itoa(1 + i*7%9) }

// work returns the first reply to a script, and its counters.
func work(t *testing.T, options idlsmt.Options, script string) (verdict string, counts map[string]int) {
	t.Helper()
	var out strings.Builder
	in, err := smtlib.New(smtlib.Config{Options: options, Stdout: &out})
	require.NoError(t, err)
	require.NoError(t, in.Run(t.Context(), strings.NewReader(script+"(check-sat)")))
	counts = map[string]int{}
	for _, match := range regexp.MustCompile(`:(\S+) (\d+)`).FindAllStringSubmatch(in.Statistics(), -1) {
		counts[match[1]], _ = strconv.Atoi(match[2])
	}
	return strings.TrimSpace(out.String()), counts
}

func TestEasyProblemsTakeLinearWork(t *testing.T) {
	const n = 3000
	for name, script := range map[string]string{
		"cumulative": times(n, 10*n) + crew(n, fixedDuration),
		"durations":  times(n, 10*n) + numbered(n, "(declare-const d%[1]d Int)(assert (<= 2 d%[1]d 9))") + crew(n, func(i int) string { return fmt.Sprint("d", i) }),
		"functions":  "(declare-fun f (Int) Int)" + times(n, 10*n) + repeat(n, func(i int) string { return fmt.Sprintf("(assert (> (f t%d) t%d))", i, (i+1)%n) }),
		"wishes":     times(n, 9) + numbered(n, "(assert-soft (> t%[1]d 4) :id g%[1]d)"),
		"objectives": times(n, 9) + "(assert (< t7 t8))" + numbered(n, "(maximize t%d)"),
		"abs":        times(1, 1_000_000) + "(assert (= 1 " + nest(n, "(abs (- ", "t0", " 3))") + "))",
	} {
		verdict, counts := work(t, idlsmt.Options{}, script)
		assert.Equal(t, "sat", verdict, name)
		assert.Less(t, counts["decisions"]+counts["propagations"]+counts["bound-changes"]+counts["function-lemmas"], 100*n, name)
	}
}

func TestDispatchingWaitsForAStock(t *testing.T) {
	const n = 3000
	events := repeat(n, func(i int) string {
		if i < n/2 {
			return fmt.Sprintf(" t%d (- %d)", i, 1+i%5)
		}
		return fmt.Sprintf(" (+ t%d %d) %d", i, i%7, 1+i%5)
	})
	verdict, counts := work(t, idlsmt.Options{}, times(n, 10*n)+"(assert (stock 0 0 12"+events+"))")
	assert.Equal(t, "sat", verdict)
	assert.Equal(t, n, counts["dispatched-tasks"])
	assert.Zero(t, counts["timetable-steps"])
}

func TestAHugeResourceMovesOneTaskAtATime(t *testing.T) {
	const n = 2500
	verdict, counts := work(t, idlsmt.Options{Disable: []string{"dispatch"}}, times(n, 10*n)+crew(n, fixedDuration))
	assert.Equal(t, "sat", verdict)
	assert.Zero(t, counts["dispatched-tasks"])
	assert.Less(t, counts["bound-changes"], n*n/20)
}

func TestDispatchingGivesWay(t *testing.T) {
	const n = 300
	verdict, counts := work(t, idlsmt.Options{}, times(n, 10*n)+crew(n, fixedDuration)+"(assert (and (<= t3 0) (<= t8 0) (<= t6 0)))")
	assert.Equal(t, "unsat", verdict)
	assert.Positive(t, counts["dispatched-tasks"])
	assert.Positive(t, counts["overloads"])
}

func TestAFunctionOfRealsIsRefusedPastItsLimit(t *testing.T) {
	if testing.Short() {
		t.Skip("reaching the limit takes seconds")
	}
	script := "(declare-fun f (Real) Bool)" + numbered(2001, "(declare-const r%[1]d Real)(assert (f r%[1]d))")
	assert.Regexp(t, `^\(error "[^"]*limit of 2000 applications[^"]*"\)$`, run(t, script))
}

// A smaller stack stands in for deeper terms.
func TestDeepObjectivesNeedLittleStack(t *testing.T) {
	defer debug.SetMaxStack(debug.SetMaxStack(64 << 20))
	goal := nest(200_000, "(ite p x (+ 1 ", "y", "))")
	got := run(t, "(set-option :rlimit 10)(assert (<= 0 x y))"+pigeons()+"(set-option :mode gp)(minimize "+goal+" :id goal)(check-sat)(get-objectives)")
	assert.Regexp(t, `^unknown \(objectives \(goal \(interval`, got)
}

// The run ends at the first line of progress about an objective, and none of the others may then start.
func TestALimitEndsAllObjectives(t *testing.T) {
	const n = 3000
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	var out strings.Builder
	page, lines := new(sheet), 0
	options := idlsmt.Options{Progress: func(line string) {
		if strings.HasPrefix(line, "objective") {
			lines++
			cancel()
		}
	}}
	in, err := smtlib.New(smtlib.Config{Options: options, Stdout: &out, Page: func() io.WriteCloser { return page }})
	require.NoError(t, err)
	script := times(n, 9) + repeat(n, func(i int) string { return fmt.Sprintf("(assert (distinct t%d t%d))(maximize t%[1]d)", i, (i+1)%n) })
	require.NoError(t, in.Run(ctx, strings.NewReader(script+"(check-sat)")))
	assert.Equal(t, "unknown\n", out.String())
	assert.Equal(t, 1, lines)
	assert.Contains(t, page.String(), `"Verdict":"unknown"`)
}

func TestNestedApplicationsTakeALemmaForEachLevel(t *testing.T) {
	const depth = 300
	verdict, counts := work(t, idlsmt.Options{}, "(declare-fun f (Int) Int)"+times(2, 9)+"(assert (= t0 t1))"+
		"(assert (distinct "+nest(depth, "(f ", "t0", ")")+nest(depth, "(f ", "t1", ")")+"))")
	assert.Equal(t, "unsat", verdict)
	assert.Equal(t, depth, counts["function-lemmas"])
}

func TestATableLookupTakesFewRounds(t *testing.T) {
	const n = 3000
	verdict, counts := work(t, idlsmt.Options{}, "(declare-fun f (Int) Int)"+times(1, n-1)+
		numbered(n, "(assert (= (f %[1]d) (+ 1 %[1]d)))")+"(assert (< (f t0) 0))")
	assert.Equal(t, "unsat", verdict)
	assert.Less(t, counts["function-rounds"], 10)
	assert.Positive(t, counts["function-rounds"])
}
