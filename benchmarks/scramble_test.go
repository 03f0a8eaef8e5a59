package benchmarks

import (
	"io"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// tangled has macros, shadowing, a label that a later term uses, and a variable named like a sort.
const tangled = `(set-logic QF_IDL)
(set-info :source |two
lines|)
(set-info :category "say ""x""")
(define-sort Time () Int)
(declare-const |first one| Time)
(declare-fun Time () Time)
(define-fun before ((a Time) (v0 Time)) Bool (< (- a v0) 0))
(assert (and (! (before |first one| Time) :named early) (or early false)))
(declare-const v1 Int)
(assert (let ((Time v1) (v1 Time)) (and early (before v1 Time))))
(assert (distinct v1 Time |first one|))
(assert (<= (- v1 |first one|) GAP))
(check-sat)
(exit)
`

func scrambled(t *testing.T, script string, seed uint64) string {
	t.Helper()
	var out strings.Builder
	require.NoError(t, Scramble(&out, strings.NewReader(script), seed))
	return out.String()
}

func TestScrambleKeepsTheAnswer(t *testing.T) {
	t.Parallel()
	for want, originals := range map[string][]string{
		"sat":   {strings.Replace(tangled, "GAP", "2", 1), generated(t, "queens", values{"size": 5})},
		"unsat": {strings.Replace(tangled, "GAP", "1", 1), generated(t, "fischer", values{"processes": 2})},
	} {
		var copies []string
		for _, original := range originals {
			for seed := range uint64(6) {
				copies = append(copies, scrambled(t, original, seed))
			}
		}
		for i, output := range z3(t, copies...) {
			assert.Equal(t, want+"\n", output, copies[i])
		}
	}
}

func TestScrambleKeepsTheOptimum(t *testing.T) {
	original := converted(t, "jobshop", sampleJobShop, nil)
	assert.Equal(t, 6, optimum(t, z3(t, scrambled(t, original, 1))[0]))
}

func TestScrambleDependsOnTheSeedAlone(t *testing.T) {
	const script = "(declare-const p Bool)(declare-const q Bool)(declare-const x Int) ; gone\n" +
		"(assert (or p q (< x 1)))(assert (=> p q))(assert p)(check-sat)(get-value (x))"
	assert.Equal(t, `(declare-const v2 Int)
(declare-const v1 Bool)
(declare-const v0 Bool)
(assert (or v1 v0 (< v2 1)))
(assert (=> v1 v0))
(assert v1)
(check-sat)
(get-value (v2))
`, scrambled(t, script, 3))
	assert.NotEqual(t, scrambled(t, script, 1), scrambled(t, script, 2))
}

func TestScrambleTakesZ3AndCvc5Commands(t *testing.T) {
	const script = "(declare-const smt Int)(model-add k () Int smt)(assert (implies and (< 0 smt)))(minimize smt :id low)" +
		"(check-sat-using smt)(eval smt)(block-model-values (smt))"
	assert.Equal(t, `(declare-const v0 Int)
(assert (implies and (< 0 v0)))
(minimize v0 :id low)
(check-sat-using smt)
(eval v0)
(block-model-values (v0))
`, scrambled(t, script, 1))
}

func TestScrambleRejects(t *testing.T) {
	for script, want := range map[string]string{
		"":                                        "the script has no check-sat",
		"(check-sat)\n(check-sat)":                "2:1: a script with a second check-sat",
		"(push 1)(check-sat)":                     "1:1: a script with push",
		"sat":                                     "1:1: expected a command",
		"(check-sat)(assert (and":                 "1:",
		"(declare-fun x Int)(check-sat)":          "1:1: declare-fun takes 3 arguments, not 2",
		"(declare-const 1 Int)(check-sat)":        "1:16: expected a symbol",
		"(assert (let (x) x))(check-sat)":         "1:15: expected a binding",
		"(assert (let ((x true))))(check-sat)":    "1:9: let takes",
		"(assert " + deeplyNested + "(check-sat)": "nested more than",
	} {
		var out strings.Builder
		assert.ErrorContains(t, Scramble(&out, strings.NewReader(script), 1), want)
		assert.Empty(t, out.String())
	}
}

var deeplyNested = strings.Repeat("(", maxScrambleDepth+1) + strings.Repeat(")", maxScrambleDepth+2)

func FuzzScramble(f *testing.F) {
	f.Add(tangled, uint64(1))
	f.Fuzz(func(t *testing.T, script string, seed uint64) {
		var out strings.Builder
		if err := Scramble(&out, strings.NewReader(script), seed); err != nil {
			require.Empty(t, out.String())
			return
		}
		require.NoError(t, Scramble(io.Discard, strings.NewReader(out.String()), seed), out.String())
	})
}

func TestScrambleKeepsWeightsAndTheOrderOfObjectives(t *testing.T) {
	text := scrambled(t, "(declare-const x Int)(define-const w Int 3)(assert-soft (> x 0) :weight w)(minimize x)(maximize (! x :named g))(assert (< g 4))(check-sat)", 1)
	assert.Regexp(t, `(?s):weight v\d.*minimize.*maximize`, text)
}

func TestScrambleRenamesAssumptionsAndHints(t *testing.T) {
	const script = "(declare-const x Int)(set-initial-value x 1)(minmax x 2 :id x)(check-sat (< x 0))"
	assert.Equal(t, "(declare-const v0 Int)\n(set-initial-value v0 1)\n(minmax v0 2 :id x)\n(check-sat (< v0 0))\n", scrambled(t, script, 1))
}
