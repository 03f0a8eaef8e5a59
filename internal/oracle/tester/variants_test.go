package tester_test

import (
	"math/rand/v2"
	"regexp"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/idlsmt/idlsmt"
	"github.com/idlsmt/idlsmt/internal/certificate/checker"
	"github.com/idlsmt/idlsmt/internal/oracle/tester"
	"github.com/idlsmt/idlsmt/smtlib"
)

var (
	// A script without these has an answer for each check that rests on its assertions alone.
	beyondAssertions = regexp.MustCompile(`(?m)^\((minimize|maximize|assert-soft|set-option).*\n`)
	numerals         = regexp.MustCompile(`[ :,*-]\d+\b`)
)

// solve returns the answer to each check. Every sat among them has had its model evaluated.
func solve(t *testing.T, problem string, options idlsmt.Options) (answers []string) {
	t.Helper()
	var out strings.Builder
	options.Timeout = time.Second
	in, err := smtlib.New(smtlib.Config{Options: options, Stdout: &out})
	require.NoError(t, err)
	require.NoError(t, in.Run(t.Context(), strings.NewReader(problem)))
	for line := range strings.Lines(out.String()) {
		if strings.HasPrefix(line, "(error") {
			return nil
		}
		answers = append(answers, strings.TrimSpace(line))
	}
	return answers
}

// vary drops a line or changes a number in it, among the lines with the given start.
func vary(random *rand.Rand, text, start string) string {
	lines := strings.SplitAfter(text, "\n")
	for range 100 {
		line := &lines[random.IntN(len(lines))]
		if !strings.HasPrefix(*line, start) {
			continue
		}
		if places := numerals.FindAllStringIndex(*line, -1); len(places) == 0 || random.IntN(3) == 0 {
			*line = ""
		} else {
			at := places[random.IntN(len(places))]
			n, _ := strconv.Atoi((*line)[at[0]+1 : at[1]])
			*line = (*line)[:at[0]+1] + strconv.Itoa(max(0, n+[]int{-1, 1, 1, 2, -5, 50}[random.IntN(6)])) + (*line)[at[1]:]
		}
		break
	}
	return strings.Join(lines, "")
}

// mend makes the lines of a certificate that the checker stops at vanish or change, as a forger would try.
func mend(random *rand.Rand, certificate string, err error) string {
	lines := strings.SplitAfter(certificate, "\n")
	bad, _ := strconv.Atoi(strings.Split(err.Error(), ":")[0])
	if bad > len(lines) {
		return certificate
	}
	lines[bad-1] = vary(random, lines[bad-1], "")
	return strings.Join(lines, "")
}

func TestSatisfiableVariantsAreRejected(t *testing.T) {
	for _, shape := range tester.Shapes() {
		t.Run(shape.Name, func(t *testing.T) {
			t.Parallel()
			pairs := 0
			for seed := *firstSeed; seed < *firstSeed+scriptsOf(shape)/8; seed++ {
				pairs += tryVariants(t, rand.New(rand.NewPCG(seed, 0)), beyondAssertions.ReplaceAllString(tester.Generate(shape, seed, nil).String(), ""))
			}
			t.Logf("%d certificates with satisfiable variants", pairs)
			if shape.Name == "mixed" {
				assert.Positive(t, pairs)
			}
		})
	}
}

// tryVariants returns how often it has paired a certificate with a variant in which that check has a model.
func tryVariants(t *testing.T, random *rand.Rand, problem string) (pairs int) {
	t.Helper()
	var written strings.Builder
	solve(t, problem, idlsmt.Options{Proof: &written})
	certificates := strings.Split(written.String(), "check ")[1:]
	for i := 0; i < 12 && len(certificates) > 0; i++ {
		variant := problem
		for range 1 + i/3 {
			variant = vary(random, variant, "(assert")
		}
		answers := solve(t, variant, idlsmt.Options{})
		for _, steps := range certificates {
			check, _ := strconv.Atoi(strings.Fields(steps)[0])
			if check > len(answers) || answers[check-1] != "sat" {
				continue
			}
			pairs++
			for certificate, tries := "idlcert 1\ncheck "+steps, 0; tries < 10; tries++ {
				err := checker.Check(strings.NewReader(variant), strings.NewReader(certificate), func(c checker.Claim) {
					require.NotEqual(t, "sat", answers[c.Check-1], "%s\n%s", variant, certificate)
				})
				if err == nil { // the damage has made it one for another check
					break
				}
				certificate = mend(random, certificate, err)
				if random.IntN(3) == 0 {
					certificate = vary(random, certificate, "")
				}
			}
		}
	}
	return pairs
}
