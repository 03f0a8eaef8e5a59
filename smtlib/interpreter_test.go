package smtlib_test

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
	"testing/iotest"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/idlsmt/idlsmt"
	"github.com/idlsmt/idlsmt/sexpr"
	"github.com/idlsmt/idlsmt/smtlib"
)

// prelude takes line 1, so a script after it starts at 2:1.
const prelude = "(declare-const x Int)(declare-const y Int)(declare-const p Bool)(declare-const q Bool)\n"

func runWith(t testing.TB, config smtlib.Config, input io.Reader) string {
	t.Helper()
	var out strings.Builder
	config.Stdout = &out
	in, err := smtlib.New(config)
	require.NoError(t, err)
	require.NoError(t, in.Run(t.Context(), input))
	return out.String()
}

// run returns the replies to a script after the prelude, on one line.
func run(t testing.TB, script string) string {
	t.Helper()
	return strings.Join(strings.Fields(runWith(t, smtlib.Config{Version: "1.2"}, strings.NewReader(prelude+script))), " ")
}

func repeat(n int, item func(i int) string) string {
	var text strings.Builder
	for i := range n {
		text.WriteString(item(i))
	}
	return text.String()
}

// numbered repeats a format whose only argument is the count so far.
func numbered(n int, format string) string {
	return repeat(n, func(i int) string { return fmt.Sprintf(format, i) })
}

// pigeons is unsatisfiable, and takes mode smt for ever.
func pigeons() string {
	return numbered(31, "(declare-const h%[1]d Int)(assert (<= 1 h%[1]d 30))") + "(assert (distinct" + numbered(31, " h%d") + "))"
}

// canonical leaves out the text of errors, and the order inside a core or a model.
func canonical(e sexpr.Expr) string {
	if e.Kind != sexpr.Open {
		return fmt.Sprintf("%d:%s", e.Kind, e.Text)
	}
	var items []string
	unordered := true
	for _, item := range e.List {
		items = append(items, canonical(item))
		unordered = unordered && (item.Kind == sexpr.Symbol || len(item.List) > 0 && item.List[0].Text == "define-fun")
	}
	if len(items) > 0 && e.List[0].Text == "error" {
		return "error"
	}
	if unordered {
		slices.Sort(items)
	}
	return "(" + strings.Join(items, " ") + ")"
}

func parseReplies(t *testing.T, text string) (replies []string) {
	t.Helper()
	for r := sexpr.NewReader(strings.NewReader(text)); ; {
		e, err := r.Read()
		if errors.Is(err, io.EOF) {
			return replies
		}
		require.NoError(t, err, text)
		replies = append(replies, canonical(e))
	}
}

func readFile(t testing.TB, path string) string {
	t.Helper()
	text, err := os.ReadFile(path)
	require.NoError(t, err)
	return string(text)
}

func scriptFiles(t testing.TB) []string {
	paths, err := filepath.Glob("testdata/scripts/*.smt2")
	require.NoError(t, err)
	require.NotEmpty(t, paths)
	return paths
}

func TestScripts(t *testing.T) {
	for _, path := range scriptFiles(t) {
		t.Run(filepath.Base(path), func(t *testing.T) {
			want := parseReplies(t, readFile(t, strings.TrimSuffix(path, "smt2")+"expected"))
			got := runWith(t, smtlib.Config{}, iotest.OneByteReader(strings.NewReader(readFile(t, path))))
			assert.Equal(t, want, parseReplies(t, got))
		})
	}
}

func TestPrintModel(t *testing.T) {
	got := runWith(t, smtlib.Config{PrintModel: true}, strings.NewReader("(declare-const a Int)(assert (= a -1))(check-sat)(check-sat false)"))
	assert.Equal(t, "sat\n(\n  (define-fun a () Int (- 1))\n)\nunsat\n", got)
}

func TestInteractivePromptsAndTrustsTheUserToSeeErrors(t *testing.T) {
	var prompts strings.Builder
	lines := io.MultiReader(strings.NewReader("(assert\n"), strings.NewReader("z)\n"), strings.NewReader("(check-sat)\n"))
	got := runWith(t, smtlib.Config{Interactive: true, Stderr: &prompts}, lines)
	assert.Equal(t, "(error \"2:1: unknown symbol z\")\nsat\n", got)
	assert.Equal(t, "idlsmt> idlsmt> idlsmt> ", prompts.String())
}

func TestChannels(t *testing.T) {
	var stderr strings.Builder
	stdout := runWith(t, smtlib.Config{Stderr: &stderr}, strings.NewReader(`(echo "a")
		(set-option :regular-output-channel "stderr")(echo "b")(reset)
		(set-option :diagnostic-output-channel "stdout")(set-option :verbosity 1)(check-sat)`))
	assert.Regexp(t, `^"a"\n(; .*\n)+sat\n$`, stdout)
	assert.Equal(t, "\"b\"\n", stderr.String())
}

func TestBadConfig(t *testing.T) {
	_, err := smtlib.New(smtlib.Config{Options: idlsmt.Options{Mode: "other"}})
	assert.ErrorContains(t, err, "mode")
}

func TestRunReportsFailingStreams(t *testing.T) {
	broken := errors.New("broken")
	in, err := smtlib.New(smtlib.Config{})
	require.NoError(t, err)
	assert.ErrorIs(t, in.Run(t.Context(), io.MultiReader(strings.NewReader("(assert (and "), iotest.ErrReader(broken))), broken)

	reader, writer := io.Pipe()
	reader.CloseWithError(broken)
	in, err = smtlib.New(smtlib.Config{Stdout: writer})
	require.NoError(t, err)
	assert.ErrorIs(t, in.Run(t.Context(), strings.NewReader("(check-sat)")), broken)
}

func TestErrorsAreCounted(t *testing.T) {
	in, err := smtlib.New(smtlib.Config{})
	require.NoError(t, err)
	require.NoError(t, in.Run(t.Context(), strings.NewReader("(pop)(get-proof)(nothing)")))
	assert.Equal(t, 2, in.Errors())
}

func TestLimitedChecksLeaveTheSolverUsable(t *testing.T) {
	for option, reason := range map[string]string{":timeout": "timeout", ":reproducible-resource-limit": "resourceout", ":memory": "memout"} {
		got := run(t, "(set-option :mode smt)(push)"+pigeons()+"(set-option "+option+" 20)(check-sat)(get-info :reason-unknown)(pop)"+
			"(set-option "+option+" 0)(check-sat)")
		assert.Equal(t, "unknown (:reason-unknown "+reason+") sat", got)
	}
}

func TestInterrupt(t *testing.T) {
	var out strings.Builder
	in, err := smtlib.New(smtlib.Config{Stdout: &out, Options: idlsmt.Options{Mode: idlsmt.ModeSMT}})
	require.NoError(t, err)
	assert.False(t, in.Interrupt())
	go func() {
		for !in.Interrupt() && t.Context().Err() == nil {
			time.Sleep(time.Millisecond)
		}
	}()
	require.NoError(t, in.Run(t.Context(), strings.NewReader("(push)"+pigeons()+"(check-sat)(get-info :reason-unknown)(pop)(check-sat)")))
	assert.Equal(t, "unknown\n(:reason-unknown interrupted)\nsat\n", out.String())
}

func TestStoppedOptimisationKeepsTheBestModel(t *testing.T) {
	got := run(t, "(set-option :mode smt)(set-option :reproducible-resource-limit 3000)(assert (<= 0 x 100))"+
		numbered(14, "(declare-const h%[1]d Int)(assert (<= 1 h%[1]d x))")+"(assert (distinct"+numbered(14, " h%d")+"))"+
		"(minimize x)(check-sat)(get-objectives)(get-value (x))")
	match := regexp.MustCompile(`^unknown \(objectives \(x \(interval .+ (\d+)\)\) \) \(\(x (\d+)\)\)$`).FindStringSubmatch(got)
	require.NotNil(t, match, got)
	assert.Equal(t, match[1], match[2])
}

func TestInputThatIsCutOffGetsAnError(t *testing.T) {
	for _, command := range []string{
		"(declare-datatypes (A) ((List nil (cons (head A)))))", "(declare-datatypes ((Box 1)) ((par (A) ((box (item A))))))",
		"(declare-datatype Pair ((pair (first Int))))", "(define-fun-rec f ((n Int)) Int (f n))", "(push 1)",
	} {
		for end := strings.Index(command, " "); end < len(command); end++ {
			assert.Regexp(t, `^\(error "1:1: the input ends`, runWith(t, smtlib.Config{}, strings.NewReader(command[:end])), command[:end])
		}
	}
}

// FuzzInterpreter checks that any input gets well-formed replies, and no model that breaks an assertion.
func FuzzInterpreter(f *testing.F) {
	for _, path := range scriptFiles(f) {
		if script := readFile(f, path); len(script) < 2000 {
			f.Add(script)
		}
	}
	for _, c := range slices.Concat(commandCases, optionCases, errorCases) {
		f.Add(prelude + c.script)
	}
	f.Fuzz(func(t *testing.T, script string) {
		// The context holds even where the script lifts its own limits.
		ctx, cancel := context.WithTimeout(t.Context(), time.Second)
		defer cancel()
		var out strings.Builder
		in, err := smtlib.New(smtlib.Config{Stdout: &out, Options: idlsmt.Options{ResourceLimit: 1000, Timeout: 200 * time.Millisecond}})
		require.NoError(t, err)
		if err := in.Run(ctx, strings.NewReader(script)); err != nil {
			require.Regexp(t, "compressed input|UTF-32|packed with", err.Error())
		}
		require.NotRegexp(t, `(?m)^\(error "\d+:\d+: internal error`, out.String())
		require.GreaterOrEqual(t, len(errorReply.FindAllString(out.String(), -1)), in.Errors())
		parseReplies(t, out.String())
	})
}

var errorReply = regexp.MustCompile(`(?m)^\(error "\d+:\d+: [^"\n]+"\)$`)

// BenchmarkRead reads and builds terms, and never checks.
func BenchmarkRead(b *testing.B) {
	const variables = 1000
	script := numbered(variables, "(declare-fun start_%d () Int)\n") + repeat(50_000, func(i int) string {
		return fmt.Sprintf("(assert (or (<= (- start_%d start_%d) (- %d)) (>= (- start_%[1]d start_%[2]d) %[3]d)))\n", i%variables, i*7919%997, i%89)
	})
	b.SetBytes(int64(len(script)))
	for b.Loop() {
		require.Empty(b, runWith(b, smtlib.Config{}, strings.NewReader(script)))
	}
}
