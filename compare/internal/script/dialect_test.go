package script

import (
	"io"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/idlsmt/idlsmt/compare/internal/results"
)

func TestIncremental(t *testing.T) {
	for text, want := range map[string]bool{
		"(assert true)(check-sat)(get-value (x))(declare-const y Int)": false,
		"(check-sat-using smt)":                             false,
		"(check-sat p)":                                     true,
		"(check-sat (not p))":                               true,
		"(check-sat\n)":                                     false,
		"(reset-assertions)(check-sat)":                     true,
		"(check-sat)(assert true)":                          true,
		"(check-sat)(define-fun-rec f ((a Int)) Int (f a))": true,
		"(pop 0)(check-sat)":                                true,
		"(check-sat-using smt)(check-sat)":                  true,
	} {
		s, err := Prepare(io.Discard, strings.NewReader(text), true)
		require.NoError(t, err)
		assert.Equal(t, want, s.Incremental, text)
	}
}

func TestTighten(t *testing.T) {
	for text, want := range map[string]string{
		"(set-logic QF_IDL) (push 2)":                            "(set-logic QF_IDL) (push 2)",
		produceModels + "\n(push)\n(pop)":                        produceModels + fallbackLogic + "\n(push 1)\n(pop 1)",
		"(set-logic ALL) (reset) (check-sat)":                    "(set-logic ALL) (reset)" + fallbackLogic + " (check-sat)",
		"(reset) (set-logic ALL)":                                "(reset) (set-logic ALL)",
		"(push 1)\n(set-logic ALL)\n(pop 1)":                     fallbackLogic + " (push 1)\n\n(pop 1)",
		"(set-option\n:produce-unsat-cores true)(set-logic ALL)": "(set-logic ALL)",
	} {
		var out strings.Builder
		require.NoError(t, Tighten(&out, strings.NewReader(text)))
		assert.Equal(t, want, strings.TrimSpace(out.String()))
		assert.Equal(t, strings.Count(text, "\n")+1, strings.Count(out.String(), "\n"), text)
	}
}

func TestPrepareTakesZ3Commands(t *testing.T) {
	var out strings.Builder
	s, err := Prepare(&out, strings.NewReader("(check-sat-using smt)(model-add k () Int\n3)(minimize (- x y) :id\ngap)(maximize x :id |a b|)\n(check-sat-using smt)(eval x)"), true)
	require.NoError(t, err)
	assert.Equal(t, produceModels+" (check-sat-using smt)(get-model)\n (minimize (- x y)\n) (maximize x)\n(check-sat)(get-model)(get-objectives)\n", out.String())
	assert.Equal(t, []results.Check{{}, {Objectives: []results.Objective{{}, {Maximize: true}}}}, s.Checks)
}

func TestZ3Terms(t *testing.T) {
	for term, want := range map[string]results.Verdict{
		"and": results.Valid, "(and)": results.Valid, "(implies or p)": results.Valid,
		"or": results.Invalid, "(or)": results.Invalid, "(implies p (not and))": results.Invalid,
	} {
		check := replay(t, constants+"(assert "+term+")(check-sat-using (then simplify smt))", "sat\n"+model).Checks[0]
		assert.Equal(t, want, check.Model, "%s: %s", term, check.Why)
	}
}

func TestObjectivesAfterUnsatMeanNothing(t *testing.T) {
	transcript := replay(t, constants+"(minimize x :id low)(check-sat-assuming ((not p)))(check-sat)",
		"unsat\n(error \"no model\")\n(objectives\n (low 0)\n)\nsat\n"+model+"(objectives\n (low (- 7))\n)")
	assert.Equal(t, []results.Check{
		{Answer: results.Unsat, Objectives: []results.Objective{{}}},
		{Answer: results.Sat, Model: results.Valid, Optimal: true, Objectives: []results.Objective{{Value: "-7"}}},
	}, transcript.Checks)
	assert.Empty(t, transcript.Error)
}

func TestBlockedModels(t *testing.T) {
	const text = constants + "(push 1)(check-sat)(block-model-values (x p))(check-sat)(check-sat)(pop 1)(check-sat)"
	other := strings.Replace(model, "true", "false", 1)
	var verdicts []results.Verdict
	var blocked []bool
	for _, check := range replay(t, text, "sat\n"+model+"sat\n"+other+"sat\n"+model+"sat\n"+model).Checks {
		verdicts, blocked = append(verdicts, check.Model), append(blocked, check.Blocked)
	}
	assert.Equal(t, []results.Verdict{"valid", "valid", "invalid", "valid"}, verdicts)
	assert.Equal(t, []bool{false, true, true, false}, blocked)

	withoutFirst := replay(t, text, "sat\n(error \"no model\")\nsat\n"+model).Checks[1]
	assert.Empty(t, withoutFirst.Model)
	assert.Contains(t, withoutFirst.Why, "block-model-values")

	skipped := replay(t, text, "sat\n"+model+"unsupported\nsat\n"+model)
	assert.Equal(t, 1, skipped.Answered)
	assert.Contains(t, skipped.Error, "does not support blocking")
}

func TestPrepareSpellsAssumptionsInTheStandardForm(t *testing.T) {
	for text, want := range map[string]string{
		"(check-sat p q)":               "(check-sat-assuming (p q))",
		"\n(check-sat\n(not p)\n|a b|)": "\n(check-sat-assuming (\n(not p)\n|a b|))",
		"(\n|check-sat| |check-sat|)":   "\n(check-sat-assuming (|check-sat|))",
		"(|check-sat|)":                 " (|check-sat|)",
	} {
		var out strings.Builder
		_, err := Prepare(&out, strings.NewReader(text), false)
		require.NoError(t, err)
		assert.Equal(t, want+"\n", out.String())
	}
}

func TestModelsMustSatisfyAssumptions(t *testing.T) {
	for query, want := range map[string]results.Verdict{
		"(check-sat p (< x 0))":             results.Valid,
		"(check-sat p (> x 0))":             results.Invalid,
		"(check-sat (not p))":               results.Invalid,
		"(check-sat-assuming (p (> x 0)))":  results.Invalid,
		"(check-sat-assuming false)":        "",
		"(check-sat-using smt :mbqi false)": results.Valid,
	} {
		check := replay(t, constants+query, "sat\n"+model).Checks[0]
		assert.Equal(t, want, check.Model, "%s: %s", query, check.Why)
	}
}

func TestHintsConstrainNothing(t *testing.T) {
	const text = constants + "(set-initial-value x 3)(check-sat)(load-objective-model 0)(check-sat)"
	for _, check := range replay(t, text, "unsupported\nsat\n"+model+"sat\n"+model).Checks {
		assert.Equal(t, results.Valid, check.Model, check.Why)
	}
	var out strings.Builder
	_, err := Prepare(&out, strings.NewReader(text), true)
	require.NoError(t, err)
	assert.Contains(t, out.String(), "(set-initial-value x 3)")
	assert.NotContains(t, out.String(), "load-objective-model")
}

func TestRecursiveDefinitions(t *testing.T) {
	const (
		sum    = "(define-fun-rec f ((n Int)) Int (ite (<= n 0) 0 (+ n (f (- n 1)))))"
		parity = "(define-funs-rec ((even ((n Int)) Bool) (odd ((n Int)) Bool)) ((ite (= n 0) true (odd (- n 1))) (ite (= n 0) false (even (- n 1)))))"
	)
	for text, want := range map[string]results.Verdict{
		"(define-fun-rec f ((n Int)) Int (+ n x))(assert (= (f 7) 0))": results.Valid,
		"(define-fun-rec f ((n Int)) Int (+ n x))(assert (= (f 7) 1))": results.Invalid,
		"(define-fun-rec c () Int (- x))(assert (= c 7))":              results.Valid,
		sum + "(assert (= (f (- x)) 27))":                              results.Invalid,
		sum + "(assert (= (f (- x)) 28))":                              "",
		parity + "(assert (even (- x)))":                               results.Invalid,
		parity + "(assert (even x))":                                   "",
		"(define-fun-rec f ((n Int)) Int (+ (f n) 1))":                 "",
		"(define-fun-rec c () Int (+ c 1))":                            "",
		"(push 1)" + sum + "(pop 1)":                                   results.Valid,
	} {
		check := replay(t, constants+text+"(check-sat)", "sat\n"+model).Checks[0]
		assert.Equal(t, want, check.Model, "%s: %s", text, check.Why)
	}
}

func TestParametersOfAModelMayHaveAnyNames(t *testing.T) {
	for _, name := range []string{"x", "f", "x!0", "_arg_1", "|a b|", "|let|", "|7|", "||", "true", "red"} {
		replies := "sat ((define-fun x () Int 1) (define-fun f ((" + name + " Int) (other Int)) Int (- " + name + " other)))"
		for result, want := range map[string]results.Verdict{"4": results.Valid, "0": results.Invalid} {
			text := "(declare-datatype C ((red)))(declare-const x Int)(declare-fun f (Int Int) Int)(assert (= (f 5 x) " + result + "))(check-sat)"
			check := replay(t, text, replies).Checks[0]
			assert.Equal(t, want, check.Model, "%s: %s", name, check.Why)
		}
	}
}
