package smtlib_test

import (
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/idlsmt/idlsmt"
	"github.com/idlsmt/idlsmt/internal/certificate/checker"
	"github.com/idlsmt/idlsmt/smtlib"
)

const definedReals = "(declare-const n Real)(declare-const a Real)(declare-const b Real)(declare-const c Real)(declare-const d Real)" +
	"(declare-const e Real)(declare-const m Real)(declare-const k Real)(declare-const x Int)(declare-const y Int)(declare-const p Bool)"

// withDefinitions returns formulas over the times a, b and c, the pinned d and e, and the names n, m and k, in any order.
func withDefinitions(r *rand.Rand) []string {
	pick := func(choices ...string) string { return choices[r.IntN(len(choices))] }
	constant := func() string { return pick("0.0", "1.0", "0.5", "(/ 1.0 3.0)", "2.0", "(- 0.25)") }
	time := func() string { return pick("a", "b", "c") }
	atom := func() string {
		return "(" + pick("<", "<", "<=", ">", ">=", "distinct") + " " + pick(
			"(+ "+time()+" "+pick("d", "e", "k", "(ite p d e)", "d e")+") "+time(), time()+" "+constant(),
			pick("n", "(* 3.0 n)", "(+ n d)", "m", "k", "(- k "+time()+")")+" "+constant(),
		) + ")"
	}
	formulas := []string{
		"(= d " + constant() + ")", "(= e (+ d " + constant() + "))", "(= n (- a b))", "(= (* 2.0 (- b c)) (- m e))",
		"(= k (to_real (+ x y)))", "(and (<= 0 x 2) (<= (- 1) y 1))",
	}
	for range 3 + r.IntN(6) {
		formulas = append(formulas, pick(atom(), atom(), "(or "+atom()+" "+atom()+")"))
	}
	r.Shuffle(len(formulas), func(i, j int) { formulas[i], formulas[j] = formulas[j], formulas[i] })
	return formulas
}

var (
	coreName    = regexp.MustCompile(`f(\d+)`)
	realOptimum = regexp.MustCompile(`\(goal (.*)\)\n`)
	approached  = regexp.MustCompile(`^\(\+ (.*) (\(\* .* epsilon\)|epsilon)\)$`)
)

// claimsAbout returns formulas, each with the verdict that the replies claim for it.
func claimsAbout(formulas []string, goal, replies string) map[string]string {
	all := "(and " + strings.Join(formulas, " ")
	if strings.HasPrefix(replies, "unsat") {
		core := "(and true"
		for _, name := range coreName.FindAllStringSubmatch(replies, -1) {
			var i int
			_, _ = fmt.Sscan(name[1], &i)
			core += " " + formulas[i]
		}
		return map[string]string{core + ")": "unsat"}
	}
	compared := func(relation, value string) string { return fmt.Sprintf("%s (%s %s %s))", all, relation, goal, value) }
	optimum := realOptimum.FindStringSubmatch(replies)[1]
	if strings.Contains(optimum, "oo") {
		return map[string]string{compared("<", "(- 1000.0)"): "sat"}
	}
	if !strings.Contains(optimum, "epsilon") {
		return map[string]string{compared("<", optimum): "unsat", compared("=", optimum): "sat"}
	}
	bound := "0.0"
	if match := approached.FindStringSubmatch(optimum); match != nil {
		bound = match[1]
	}
	return map[string]string{compared("<=", bound): "unsat", compared("<", "(+ 0.00001 "+bound+")"): "sat"}
}

func TestDefinedRealsAgainstZ3(t *testing.T) {
	if _, err := exec.LookPath("z3"); err != nil && os.Getenv("CI") == "" {
		t.Skip("z3 is not on PATH")
	}
	var questions, want, scripts []string
	for seed := range uint64(600) {
		r := rand.New(rand.NewPCG(seed, 0))
		formulas, goal := withDefinitions(r), []string{"n", "m", "a", "(+ n k)"}[r.IntN(4)]
		script := cores + definedReals + repeat(len(formulas), func(i int) string { return fmt.Sprintf("\n(assert (! %s :named f%d))", formulas[i], i) })
		script += "(minimize " + goal + " :id goal)(check-sat)(get-objectives)"
		replies := runWith(t, smtlib.Config{}, strings.NewReader(script))
		require.Regexp(t, `^(un)?sat\n`, replies, script)
		if strings.HasPrefix(replies, "unsat") {
			replies = runWith(t, smtlib.Config{}, strings.NewReader(script+"(get-unsat-core)"))
		}
		for formula, verdict := range claimsAbout(formulas, goal, replies) {
			questions = append(questions, "(push)(assert "+formula+")(check-sat)(pop)")
			want, scripts = append(want, verdict), append(scripts, script+"\n"+replies)
		}
	}
	z3 := exec.CommandContext(t.Context(), "z3", "-in")
	z3.Stdin = strings.NewReader(definedReals + strings.Join(questions, "\n"))
	out, err := z3.Output()
	require.NoError(t, err, "%s", out)
	verdicts := strings.Fields(string(out))
	require.Len(t, verdicts, len(want))
	for i := range want {
		require.Equal(t, want[i], verdicts[i], scripts[i])
	}
	assert.Contains(t, want, "sat")
	assert.Contains(t, want, "unsat")
}

func TestASumOfRealsThatIsRefusedLateChangesNothing(t *testing.T) {
	const sum = "(<= (+ a d) b)"
	for script, want := range map[string]string{
		"(assert (= x 2))(check-sat)(assert " + sum + ")(get-value (x))":                               `^sat \(error "[^"]*"\) \(\(x 2\)\)$`,
		"(assert (! " + sum + " :named w))(define-fun w () Bool (< a a))(assert w)(check-sat)":         `^\(error "[^"]*sums[^"]*"\) unsat$`,
		"(assert (! " + sum + " :named w))(echo \"\")(declare-const w Int)(assert (< w w))(check-sat)": `^\(error "[^"]*sums[^"]*"\) "" unsat$`,
		"(assert (! " + sum + " :named w))(assert (= d 1.0))(declare-const w Int)(check-sat)":          `^\(error "[^"]*already declared"\) sat$`,
	} {
		var out strings.Builder
		in, err := smtlib.New(smtlib.Config{Stdout: &out})
		require.NoError(t, err)
		require.NoError(t, in.Run(t.Context(), strings.NewReader(definedReals+script)))
		assert.Regexp(t, want, strings.Join(strings.Fields(out.String()), " "), script)
	}
}

func TestAConflictBesideASumOfRealsIsCertified(t *testing.T) {
	script := definedReals + "(assert (= d 1.0))(assert (<= (+ a d) b))(check-sat-assuming ((< b a)))(assert (< 0 x 1))(check-sat)"
	var out, certificate strings.Builder
	in, err := smtlib.New(smtlib.Config{Options: idlsmt.Options{Proof: &certificate}, Stdout: &out})
	require.NoError(t, err)
	require.NoError(t, in.Run(t.Context(), strings.NewReader(script)))
	assert.Equal(t, "unknown\nunsat\n", out.String())
	var claims []checker.Claim
	require.NoError(t, checker.Check(strings.NewReader(script), strings.NewReader(certificate.String()), func(c checker.Claim) { claims = append(claims, c) }))
	assert.Equal(t, []checker.Claim{{Check: 2, Text: "unsat"}}, claims)
}
