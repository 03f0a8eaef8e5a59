package script

import (
	"bytes"
	"compress/gzip"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/idlsmt/idlsmt/compare/internal/results"
	"github.com/idlsmt/idlsmt/internal/oracle/evaluate"
)

func replay(t *testing.T, text, output string) *Transcript {
	t.Helper()
	var prepared bytes.Buffer
	s, err := Prepare(&prepared, strings.NewReader(text), true)
	require.NoError(t, err)
	transcript := s.Read(strings.NewReader(output))
	require.NoError(t, transcript.Validate(t.Context(), &prepared))
	return transcript
}

func TestPrepare(t *testing.T) {
	var packed, out bytes.Buffer
	zip := gzip.NewWriter(&packed)
	_, err := zip.Write([]byte("(set-info :source |a\nb|) ; sat\n(set-info\n:status unsat)\n(assert (< |x y|\n -5))(check-sat)(get-value (x))\n" +
		"(push 1)(maximize x)(check-sat)(pop 1)(set-info :status sat)(check-sat)(exit)(check-sat)"))
	require.NoError(t, err)
	require.NoError(t, zip.Close())
	s, err := Prepare(&out, &packed, false)
	require.NoError(t, err)
	assert.Equal(t, " (set-info :source |a\nb|)\n\n\n(assert (< |x y|\n-5)) (check-sat)\n"+
		"(push 1) (maximize x) (check-sat)(get-objectives) (pop 1) (check-sat)\n", out.String())
	assert.Equal(t, &Script{Incremental: true, Optimises: true, Checks: []results.Check{
		{Status: results.Unsat}, {Objectives: []results.Objective{{Maximize: true}}}, {Status: results.Sat},
	}}, s)
}

func TestPrepareNamesTheFault(t *testing.T) {
	for text, want := range map[string]string{
		"":                     "1:1: the file has no check-sat",
		"(check-sat)\n(assert": "2:",
		"(check-sat) x":        "1:13: expected (",
		"(push 1)\n(pop 2)":    "2:1: pop without",
		"(push x)":             "1:1: push needs a count",
		"(check-sat))":         "1:12:",
	} {
		_, err := Prepare(new(bytes.Buffer), strings.NewReader(text), true)
		assert.ErrorContains(t, err, want, text)
	}
}

const (
	constants = "(declare-const x Int)(declare-fun |y y| () Int)(declare-const p Bool)(declare-const absent Int)"
	model     = "((define-fun x () Int (- 7))(define-fun |y y| () Int 100000000000000000000)(define-fun p () Bool true))\n"
)

func TestTermsAndTheirNegations(t *testing.T) {
	const macros = "(define-fun f ((a Int)) Int (+ a x))(define-sort T () Int)(declare-const u T)(define-const c Int 3)"
	for _, term := range []string{
		"(= x -7 (- 7) (- 0 3 4))", "(> |y y| 99999999999999999999)", "(< x absent 1)", "(not (< 1 2 2))", "(<= 1 2 2)", "(>= 2 2 1)",
		"(distinct 3 1 2)", "(not (distinct 1 2 1))", "(distinct p false)", "(not (distinct p false p))", "(= p true p)",
		"(=> false true false)", "(not (=> p p false))", "(xor p p p)", "(and p (or false p))", "(= (ite p (abs x) 0) 7)",
		"(= (div x 2) -4)", "(= (mod x (- 2)) 1)", "(= (* 2 x c) -42)", "(let ((x 1) (z x)) (= z (- x 8)))",
		"(and (let ((x 1)) (= x 1)) (< x 0))", "(let ((x 100)) (= (f 1) -6))", "(and (! p :named n) n)", "(= (as u Int) 0)",
		"(= (rem x 2) 1)", "(= (rem x (- 2)) (- 1))", "(= (rem 7 (- 3)) (- 1))", "(= (rem 6 (- 3)) 0)",
		"(= (+ p p false x) -5)", "(= (- p) -1)", "(= (- 3 p) 2)", "(= (* p 3) 3)", "(< false p 2)", "(<= p p)", "(> p false)", "(>= 1 p)",
		"(= p 1 true)", "(= 0 (not p))", "(distinct p 2 false)", "(not (distinct 1 p))",
	} {
		for formula, want := range map[string]results.Verdict{term: results.Valid, "(not " + term + ")": results.Invalid} {
			check := replay(t, constants+macros+"(assert "+formula+")(check-sat)", "sat\n"+model).Checks[0]
			assert.Equal(t, want, check.Model, "%s: %s", formula, check.Why)
		}
	}
}

func TestWhatCannotBeEvaluatedIsNoFault(t *testing.T) {
	deep := strings.Repeat("(not ", evaluate.MaxDepth+1) + "p" + strings.Repeat(")", evaluate.MaxDepth+1)
	for _, term := range []string{"(= (div x 0) 1)", "(= (rem x 0) 1)", "(= (rem 1.5 1) x)", "(= (div p 1) 1)", "(g x)", "(< x #b1)", "(= (mod 1.5 1) x)", "((_ pble 1 1) p p)", "(and p x)", "()", "(let (a) p)", "x", deep} {
		check := replay(t, constants+"(assert "+term+")(check-sat)", "sat\n"+model).Checks[0]
		assert.Empty(t, check.Model)
		assert.Contains(t, check.Why, "line 1")
	}
}

func TestModelsFollowScopes(t *testing.T) {
	transcript := replay(t, constants+`(push 4000000000)(assert (> x 0))(check-sat)(check-sat)(pop 1)(check-sat)
		(check-sat-assuming ((not p)))(assert false)(reset-assertions)(check-sat)(check-sat)
		(set-option :global-declarations true)(push)(define-const k Bool true)(assert false)(pop)(assert k)(check-sat)`,
		"unsat\n(error \"no model\")\n"+strings.Repeat("sat\n"+model, 4)+"sat\n(model (define-fun x () Int 0.5))\nsat\n()")
	var verdicts []results.Verdict
	for _, check := range transcript.Checks {
		verdicts = append(verdicts, check.Model)
	}
	assert.Equal(t, []results.Verdict{"", "invalid", "valid", "invalid", "valid", "invalid", "valid"}, verdicts)
	assert.Empty(t, transcript.Error)
}

func TestAnswersAfterAnErrorDoNotCount(t *testing.T) {
	transcript := replay(t, "(check-sat)(assert oops)(check-sat)", "c sat solver\nsat\n()\n(error \"oops\")\nsat\n()")
	assert.Equal(t, 1, transcript.Answered)
	assert.Equal(t, "error: oops", transcript.Error)
}

func TestObjectives(t *testing.T) {
	for _, c := range []struct {
		sense, answer, model, value string
		want                        results.Objective
		verdict                     results.Verdict
		optimal                     bool
	}{
		{"minimize", "sat", model, "(- 7)", results.Objective{Value: "-7"}, results.Valid, true},
		{"minimize", "sat", model, "(- 8)", results.Objective{Value: "-8"}, results.Invalid, true},
		{"minimize", "sat", model, "(* (- 1) oo)", results.Objective{Value: "-oo"}, results.Valid, true},
		{"minimize", "unknown", model, "(interval (- 9) (- 7))", results.Objective{Value: "-7", Bound: "-9", Ordered: true}, results.Valid, false},
		{"maximize", "unknown", model, "(interval (- 7) oo)", results.Objective{Maximize: true, Value: "-7", Bound: "oo", Ordered: true}, results.Valid, false},
		{"minimize", "unknown", "(error \"none\")", "(interval (- 9) oo)", results.Objective{Bound: "-9", Ordered: true}, "", false},
		{"minimize", "unknown", "()", "(interval (- 9) 0)", results.Objective{Bound: "-9", Ordered: true}, "", false},
		{"maximize", "unknown", model, "(interval 3 (- 7))", results.Objective{Maximize: true, Value: "-7"}, results.Valid, false},
		{"minimize", "unknown", model, "(interval 3 (- 7))", results.Objective{Value: "-7"}, results.Valid, false},
		{"maximize", "sat", "(error \"none\")", "(interval 347 228)", results.Objective{Maximize: true}, "", false},
	} {
		check := replay(t, constants+"(assert p)("+c.sense+" x)(check-sat)", c.answer+"\n"+c.model+"(objectives\n (x "+c.value+")\n)").Checks[0]
		assert.Equal(t, []any{c.want, c.verdict, c.optimal}, []any{check.Objectives[0], check.Model, check.Optimal}, c.value)
	}
}

func TestWholeModels(t *testing.T) {
	const (
		script = `(declare-datatypes ((C 0)) (((red) (blue))))(declare-datatypes () ((D d e)))(declare-const c C)(declare-const r Real)
			(declare-fun f (C) Int)(declare-fun absent (Int) D)(assert-soft (= c red) :weight 2.5 :id g)(minimize r)(assert-soft false :id g)`
		replies = `sat
			((define-fun c () C blue)(define-fun r () Real (/ 1.0 3.0))(define-fun f ((x!0 C)) Int (ite (= x!0 red) 4 6)))
			(objectives (g (/ 7.0 2.0)) (r (+ 0.25 (* 2.0 epsilon))))`
	)
	for _, term := range []string{
		"(< 0.3 r (/ 1 2))", "((_ is blue) c)", "(is-d (absent 1))", "((_ divisible 3) (f c))", "(= (match c ((red 1) (other (f other)))) 6)",
		"((_ pbeq 1 3 -2 7) true (distinct c red) false)", "((_ at-most 1) true false)", "((_ at-least 2) true true)",
	} {
		check := replay(t, script+"(assert "+term+")(check-sat)", replies).Checks[0]
		assert.Equal(t, results.Valid, check.Model, term, check.Why)
		assert.Equal(t, []results.Objective{{Value: "7/2"}, {Value: "1/4", Open: true}}, check.Objectives)
		assert.Equal(t, results.Invalid, replay(t, script+"(assert (not "+term+"))(check-sat)", replies).Checks[0].Model, term)
	}
}

func TestObjectivesKeepTheirMeaning(t *testing.T) {
	const model = "sat ((define-fun p () Bool true)(define-fun x () Int 0))"
	for text, replies := range map[string]string{
		"(declare-const p Bool)(assert-soft p :id a)(assert-soft (not p) :weight (+ 2 3) :id b)(assert-soft p :id a)(check-sat)": model + "(objectives (a 0) (b 5))",
		"(set-option :objectives box)(declare-const x Int)(assert (<= 0 x 2))(minimize x)(maximize x)(check-sat)":                model + "(objectives (x 0) (x 2))",
		"(push 1)(declare-const p Int)(reset-assertions)(declare-const p Bool)(minimize 1)(minimize 2)(check-sat)":               model + "(objectives (1 1) (2 2))",
	} {
		check := replay(t, text, replies).Checks[0]
		assert.Equal(t, results.Valid, check.Model, "%s: %s", text, check.Why)
		assert.Len(t, check.Objectives, 2, text)
	}
}
