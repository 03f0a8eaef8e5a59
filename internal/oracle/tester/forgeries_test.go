package tester_test

import (
	"fmt"
	"math/rand/v2"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/idlsmt/idlsmt"
	"github.com/idlsmt/idlsmt/internal/certificate/checker"
	"github.com/idlsmt/idlsmt/sexpr"
	"github.com/idlsmt/idlsmt/smtlib"
)

// Scripts here have few names, which they bind again and again, and terms that the solver or the
// checker cannot take. Each capital letter stands for a random choice from its list.
var plainGrammar = map[byte][]string{
	'C': {
		"(assert B)", "(assert B)", "(assert (! B :named P))", "(assert (and (<= 0 N) (<= N 2)))", "(assert (< I I))", "K", "K",
		"(declare-fun N () Int)", "(declare-fun P () Bool)", "(declare-fun N () Bool)", "(declare-fun F (Int) Int)",
		"(define-fun N () Int I)", "(define-fun N () Int I)", "(define-fun P () Bool B)", "(define-fun F ((a Int)) Int (+ a I))",
		"(push)", "(pop)", "(reset-assertions)", "(reset-assertions)", "(minimize I)", "(maximize N)",
		"(set-option :global-declarations true)", "(set-option :opt.priority pareto)",
	},
	'K': {"(check-sat)", "(check-sat)", "(check-sat B)", "(check-sat P (not P) B)", "(check-sat (< I I))"},
	'B': {"P", "(not P)", "(< I I)", "(<= I I)", "(< N N)", "(and B B)", "(or P (< N 1))", "(< 0 0)"},
	'I': {"N", "N", "N", "0", "1", "(F 1)", "(F N)", "(+ N I)", "(* (ite P 1 2) N)", "(* N N)", "(ite P I 2)", "(* 2 N)"},
	'N': {"x", "x", "y", "t"},
	'P': {"p", "p", "q"},
	'F': {"f", "f", "g"},
}

// richGrammar adds what only the solver is an oracle for.
var richGrammar = extend(plainGrammar, map[byte][]string{
	'C': {
		"(declare-datatype D ((E) (E)))", "(declare-datatypes () ((D E E)))", "(declare-datatype D ((E (e Int))))", "(declare-sort D 0)",
		"(declare-const N S)", "(declare-const c D)", "(define-sort D () S)", "(define-sort D (a) a)", "(declare-fun F (S) S)",
		"(define-fun F ((a S)) Bool B)", "(define-fun-rec F ((a Int)) Int I)", "(define-const N Real I)", "(get-value ((! I :named N)))",
		"(get-value (N))", "(set-logic L)", "(assert-soft B :id G)", "(assert-soft B :weight I)", "(minimize (+ G N))", "(minmax I I I)",
		"(maxmin N I :id G)", "(set-initial-value N 1)", "(set-option :opt.priority box)", "(push 2)", "(pop 2)", "(reset)", "#",
		"(set-option :global-declarations false)", "(assert (= N I))", "(assert (< (F N) (F N)))",
	},
	'K': {"(check-sat-assuming (B B))", "(check-sat-using smt)"},
	'B': {
		"(= c E)", "(is-E c)", "((_ is E) c)", "(distinct c E E)", "(let ((N I)) B)", "(= (F N) (F N))", "((_ at-most 1) P P)", "(F N)",
		"(no-overlap N 1 N 2)", "(cumulative I N 2 1 N 2 1)", "((_ divisible 2) N)", "(as P Bool)", "(implies P B)", "(< (+ N N) 0.5)", "(= I I)",
	},
	'I': {"(match c ((E 0) (E I)))", "(div N I)", "(rem N (- 2))", "(+ P P)", "(abs N)", "(as N S)", "-1", "0.5", "(- N N)", "(! I :named N)"},
	'F': {"abs"},
	'S': {"Int", "Real", "Real", "Bool", "D", "(D Int)"},
	'D': {"day", "Real"},
	'E': {"mon", "tue", "t"},
	'L': {"ALL", "QF_IDL", "QF_BV"},
	'G': {"late", "t"},
})

func extend(base, more map[byte][]string) map[byte][]string {
	for symbol, choices := range base {
		more[symbol] = append(more[symbol], choices...)
	}
	return more
}

var placeholder = regexp.MustCompile(`\b[A-Z]\b`)

type writer struct {
	*rand.Rand
	grammar map[byte][]string
}

func (w writer) expand(template string) string {
	return placeholder.ReplaceAllStringFunc(template, func(symbol string) string {
		choices := w.grammar[symbol[0]]
		return w.expand(choices[w.IntN(len(choices))])
	})
}

func (w writer) script() []string {
	commands := []string{"(declare-fun x () Int)", "(declare-fun p () Bool)", "(declare-fun f (Int) Int)"}
	starts := [][]string{
		{"(define-fun t () Int I)", "(reset-assertions)"},
		{"(declare-fun y () Int)", "(assert (and (<= 0 x) (<= x 1)))", "(assert (<= 0 y))", "(set-option :opt.priority pareto)", "(minimize y)", "(maximize x)", "K", "K"},
		{"(declare-fun y () Int)", "(declare-fun q () Bool)", "(assert (<= 0 x))", "(minimize x)"},
		{"(declare-fun y () Int)", "(declare-fun t () Int)"},
		{"(declare-datatype day ((mon) (tue)))", "(declare-const c day)", "(declare-const y Real)", "(declare-const t S)"},
	}
	if w.grammar['S'] == nil {
		starts = starts[:len(starts)-1]
	}
	for _, template := range slices.Concat(starts[w.IntN(len(starts))], slices.Repeat([]string{"C"}, 2+w.IntN(9)), []string{"K"}) {
		commands = append(commands, w.expand(template))
	}
	return commands
}

var word = regexp.MustCompile(`[^\s()]+`)

// change inserts, drops, moves or replaces a command, or does so to a word of one.
func (w writer) change(script []string) []string {
	script = slices.Clone(script)
	i, j := w.IntN(len(script)), w.IntN(len(script))
	words := word.FindAllStringIndex(script[i], -1)
	at := words[w.IntN(len(words))]
	switch w.IntN(8) {
	case 0, 1:
		return slices.Insert(script, i, w.expand("C"))
	case 2:
		return slices.Insert(script, i, script[j])
	case 3:
		return slices.Delete(script, i, i+1)
	case 4:
		script[i], script[j] = script[j], script[i]
	case 5:
		script[i] = w.expand("C")
	default:
		if at[0] > 1 { // a command keeps its name, and so a check its number
			script[i] = script[i][:at[0]] + w.expand([]string{"N", "N", "P", "I", "B", "F", "", "N N", ":named"}[w.IntN(9)]) + script[i][at[1]:]
		}
	}
	return script
}

// outcome is what the solver makes of a check. The optimum is that of the first objective, if that stands alone.
type outcome struct{ verdict, optimum string }

var firstOptimum = regexp.MustCompile(`^\(objectives\n \(.* (\d+|\(- \d+\))\)\n\)\n$`)

func outcomesOf(t *testing.T, script []string, options idlsmt.Options) (outcomes []outcome) {
	t.Helper()
	var out strings.Builder
	options.ResourceLimit = 2000
	in, err := smtlib.New(smtlib.Config{Options: options, Stdout: &out})
	require.NoError(t, err)
	ask := func(command string) string {
		out.Reset()
		require.NoError(t, in.Run(t.Context(), strings.NewReader(command)))
		require.NotContains(t, out.String(), "internal error", strings.Join(script, "\n"))
		return out.String()
	}
	for _, command := range script {
		reply := ask(command)
		if !strings.HasPrefix(command, "(check-sat") {
			continue
		}
		o := outcome{verdict: strings.TrimSpace(reply)}
		if match := firstOptimum.FindStringSubmatch(ask("(get-objectives)")); match != nil && o.verdict == "sat" {
			o.optimum = strings.NewReplacer("(- ", "-", ")", "").Replace(match[1])
		}
		outcomes = append(outcomes, o)
	}
	return outcomes
}

// hunt counts what it has tried.
type hunt struct {
	*testing.T
	scripts, claims, referred int
}

// certificatesOf returns the solver's own, which must prove each of its refutations.
func (h *hunt) certificatesOf(script []string) []string {
	var written strings.Builder
	outcomes, text := outcomesOf(h.T, script, idlsmt.Options{Proof: &written}), strings.Join(script, "\n")
	proved := map[int]bool{}
	err := checker.Check(strings.NewReader(text), strings.NewReader(written.String()), func(c checker.Claim) { proved[c.Check] = true })
	if strings.Contains(written.String(), "qed") {
		require.NoError(h, err, "%s\n%s", text, &written)
	}
	for i, o := range outcomes {
		require.True(h, o.verdict != "unsat" || proved[i+1], "check %d has no certificate:\n%s", i+1, text)
	}
	return strings.Split(written.String(), "\ncheck ")[1:]
}

// pair tries each certificate on each check of a script, and then all of them as they are.
func (h *hunt) pair(script, certificates []string) {
	h.scripts++
	text, outcomes := strings.Join(script, "\n"), outcomesOf(h.T, script, idlsmt.Options{})
	var commands []sexpr.Expr
	for _, command := range script {
		e, _ := sexpr.NewReader(strings.NewReader(command)).Read()
		commands = append(commands, e)
	}
	questions := questionsOf(commands)
	try := func(steps string) {
		var earlier []checker.Claim
		_ = checker.Check(strings.NewReader(text), strings.NewReader("idlcert 1\ncheck "+steps+"\n"), func(c checker.Claim) {
			h.claims++
			fault := judgeBySolver(c, outcomes[c.Check-1])
			if q := questions[c.Check-1]; q != nil {
				h.referred++
				fault += judgeByReference(c, earlier, q)
			}
			require.Empty(h, fault, "check %d: %s\n%s\ncheck %s", c.Check, c.Text, text, steps)
			earlier = append(earlier, c)
		})
	}
	for check := range outcomes {
		for _, steps := range append(slices.Clip(certificates), "1\na 0:-1\nqed") {
			try(strconv.Itoa(check+1) + strings.TrimLeft(steps, "0123456789"))
		}
	}
	try(strings.Join(certificates, "\ncheck "))
}

func judgeBySolver(c checker.Claim, o outcome) string {
	switch {
	case c.Text == "unsat" && o.verdict == "sat":
		return "the solver has a model. "
	case c.Objective > 0 && o.optimum != "" && o.optimum != c.Value:
		return "the solver's optimum is " + o.optimum + ". "
	}
	return ""
}

var (
	goalValue = regexp.MustCompile(`objective (\d+) is (-?\d+)`)
	frontSize = regexp.MustCompile(`last (\d+) optima`)
)

// pointOf returns the values in a claim, by goal, as those of terms to minimise.
func pointOf(c checker.Claim, signs []int) map[int]int {
	point := map[int]int{}
	for _, match := range goalValue.FindAllStringSubmatch(c.Text, -1) {
		goal, _ := strconv.Atoi(match[1])
		value, _ := strconv.Atoi(match[2])
		point[goal-1] = signs[goal-1] * value
	}
	return point
}

func judgeByReference(c checker.Claim, earlier []checker.Claim, q *question) string {
	for values := range q.models {
		isWithin := func(point map[int]int, sign int) bool {
			for goal, value := range point {
				if sign*values[goal] > sign*value {
					return false
				}
			}
			return true
		}
		refutes := true
		if c.Objective > 0 {
			point := pointOf(c, q.signs)
			refutes = isWithin(point, 1) && values[c.Objective-1] < point[c.Objective-1]
		} else if match := frontSize.FindStringSubmatch(c.Text); match != nil {
			size, _ := strconv.Atoi(match[1])
			optima := slices.DeleteFunc(slices.Clone(earlier), func(c checker.Claim) bool { return c.Objective == 0 })
			refutes = !slices.ContainsFunc(optima[len(optima)-size:], func(c checker.Claim) bool { return isWithin(pointOf(c, q.signs), -1) })
		}
		if refutes {
			return fmt.Sprint("the reference has a model, with the goals ", values)
		}
	}
	return ""
}

func TestChangedScriptsGetNoFalseClaimAccepted(t *testing.T) {
	for name, grammar := range map[string]map[byte][]string{"plain": plainGrammar, "rich": richGrammar} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			h := &hunt{T: t}
			for seed := *firstSeed; seed < *firstSeed+scripts(250); seed++ {
				w := writer{rand.New(rand.NewPCG(seed, 0)), grammar}
				script := w.script()
				certificates := h.certificatesOf(script)
				for i, changed := 0, script; i < 12 && len(certificates) > 0; i++ {
					if i%3 == 0 {
						changed = script
					}
					changed = w.change(changed)
					h.certificatesOf(changed)
					h.pair(changed, certificates)
				}
			}
			t.Logf("%d changed scripts, %d accepted claims, of which the reference has judged %d", h.scripts, h.claims, h.referred)
			assert.Positive(t, h.referred)
		})
	}
}
