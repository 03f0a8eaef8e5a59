package tester_test

import (
	"fmt"
	"io"
	"math/big"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/idlsmt/idlsmt"
	"github.com/idlsmt/idlsmt/internal/oracle/tester"
	"github.com/idlsmt/idlsmt/smtlib"
)

// operand is a number, a name, or an application whose parentheses nest up to six deep.
var operand = `([^ ,()\n]+|` + strings.Repeat(`\((?:[^()]|`, 5) + `\([^()]*\)` + strings.Repeat(`)*\)`, 5) + `)`

var (
	declarations = regexp.MustCompile(`(?m)^\(declare-const .*\n|\(declare-fun .*\n`)
	limits       = regexp.MustCompile(`\(set-option :(timeout|resource-limit) \d+\)`)
	quoted       = regexp.MustCompile(`(?m)^<stdin>:(\d+):(\d+): `)
	link         = regexp.MustCompile(strings.ReplaceAll(`(?m)^;   WORD(?: \+ WORD)? <=? WORD(?: \+ WORD)?`, "WORD", operand))
	miss         = regexp.MustCompile(`misses by (.*)\.\n`)
)

type discarded struct{ io.Writer }

func (discarded) Close() error { return nil }

func TestExplanations(t *testing.T) {
	for _, shape := range tester.Shapes() {
		t.Run(shape.Name, func(t *testing.T) {
			t.Parallel()
			tally := map[string]int{}
			for seed := *firstSeed; seed < *firstSeed+scriptsOf(shape)/6; seed++ {
				verifyExplanations(t, limits.ReplaceAllString(tester.Generate(shape, seed, &idlsmt.Options{}).String(), ""), tally)
			}
			t.Log(tally)
			if kind := map[string]string{"mixed": "cycle", "reals": "cycle", "shop": "overload", "plant": "critical chain"}[shape.Name]; kind != "" && !testing.Short() {
				assert.Positive(t, tally[kind])
			}
		})
	}
}

func verifyExplanations(t *testing.T, script string, tally map[string]int) {
	t.Helper()
	var reasons strings.Builder
	in, err := smtlib.New(smtlib.Config{Why: true, Stderr: &reasons, Page: func() io.WriteCloser { return discarded{io.Discard} }})
	require.NoError(t, err)
	require.NoError(t, in.Run(t.Context(), strings.NewReader(script)))
	declared := strings.Join(slices.Compact(slices.Sorted(slices.Values(declarations.FindAllString(script, -1)))), "")
	for _, reason := range strings.Split(strings.NewReplacer("; unsat: ", "\x00unsat: ", "; objective ", "\x00").Replace(reasons.String()), "\x00") {
		for _, kind := range []string{"unsat", "cycle", "overload", "critical chain", "may not be minimal"} {
			if strings.Contains(reason, kind) {
				tally[kind]++
			}
		}
		if !strings.HasPrefix(reason, "unsat: th") || strings.Contains(reason, "Pareto") {
			continue
		}
		parts := partsOf(script, reason)
		answer := func(parts []string) string {
			return strings.Join(solve(t, declared+"(assert (and "+strings.Join(parts, " ")+"))(check-sat)", idlsmt.Options{}), "")
		}
		require.Contains(t, []string{"unsat", "unknown"}, answer(parts), "%s\n%s", script, reason)
		for i := 0; !strings.Contains(reason, "may not be minimal") && i < len(parts); i += 1 + len(parts)/10 {
			require.Contains(t, []string{"sat", "unknown"}, answer(slices.Delete(slices.Clone(parts), i, i+1)), "%s\n%s\nwithout %s", script, reason, parts[i])
		}
		if strings.Contains(reason, "a cycle") {
			verifyCycle(t, reason)
		}
	}
}

// partsOf reads the terms at the places that a reason lists.
func partsOf(script, reason string) (parts []string) {
	lines := strings.Split(script, "\n")
	for _, place := range quoted.FindAllStringSubmatch(reason, -1) {
		line, _ := strconv.Atoi(place[1])
		column, _ := strconv.Atoi(place[2])
		text, depth := lines[line-1][column-1:], 0
		end := strings.IndexFunc(text, func(c rune) bool {
			depth += map[rune]int{'(': 1, ')': -1}[c]
			return depth < 0 || depth == 0 && c == ' '
		})
		parts = append(parts, text[:end])
	}
	return parts
}

// verifyCycle adds up its lines: the variables must cancel, and leave what it misses by.
func verifyCycle(t *testing.T, reason string) {
	t.Helper()
	total, uses := new(big.Rat), map[string]int{}
	for _, words := range link.FindAllStringSubmatch(reason, -1) {
		for i, text := range words[1:] {
			sign := 1 - i/2*2
			if n, isNumber := new(big.Rat).SetString(text); isNumber {
				total.Add(total, n.Mul(n, big.NewRat(int64(sign), 1)))
			} else if text != "" {
				uses[text] += sign
			}
		}
	}
	for name, balance := range uses {
		require.Zero(t, balance, "%s in %s", name, reason)
	}
	stated := new(big.Rat)
	if found := miss.FindStringSubmatch(reason); found != nil {
		stated.SetString(found[1])
	}
	require.Equal(t, fmt.Sprint(stated), fmt.Sprint(total), reason)
	require.True(t, total.Sign() > 0 || total.Sign() == 0 && strings.Contains(reason, " < "), reason)
}
