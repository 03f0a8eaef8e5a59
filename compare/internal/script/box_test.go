package script

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

const boxed = "(set-option :opt.priority box)(declare-const x Int)(assert (<= 0 x 5))(maximize x)(minimize x)"

func TestRepeatedChecksOfABox(t *testing.T) {
	const again = "(check-sat)"
	// An answer is unsat, or the value of x in a model. An outcome is the verdict, with + for a step.
	for _, c := range []struct{ checks, answers, outcomes string }{
		{strings.Repeat(again, 6), "5 0 unsat 5 0 unsat", "valid valid+ + valid valid+ +"},
		{strings.Repeat(again, 4), "5 5 5 5", "valid valid valid valid"},
		{again + "(push 1)(declare-const y Int)(pop 0)" + again, "5 0", "valid valid+"},
		{again, "0", "invalid"},
		{again + again, "5 3", "valid invalid"},
		{again + again, "5 9", "valid invalid"},
		{again + again, "5 unsat", "valid "},
		{strings.Repeat(again, 4), "5 5 5 unsat", "valid valid valid "},
		{strings.Repeat(again, 4), "5 0 unsat unsat", "valid valid+ + "},
		{again + "(assert (< x 9))" + again, "5 0", "valid invalid"},
		{again + again + "(push 1)(pop 1)" + again, "5 0 unsat", "valid valid+ "},
		{again + "(check-sat (< x 9))", "5 0", "valid invalid"},
		{"(set-option :opt.priority lex)" + again + again, "5 0", "invalid invalid"},
	} {
		var replies strings.Builder
		for answer := range strings.FieldsSeq(c.answers) {
			if answer == "unsat" {
				replies.WriteString("unsat (error \"no model\")")
			} else {
				fmt.Fprintf(&replies, "sat ((define-fun x () Int %s))", answer)
			}
			replies.WriteString("(objectives (x 5) (x 0))\n")
		}
		var outcomes []string
		for _, check := range replay(t, boxed+c.checks, replies.String()).Checks {
			outcome := string(check.Model)
			if check.Stepped {
				outcome += "+"
			}
			outcomes = append(outcomes, outcome)
		}
		assert.Equal(t, c.outcomes, strings.Join(outcomes, " "), "%s: %s", c.checks, c.answers)
	}
}

func TestAnotherQuestionRestartsTheList(t *testing.T) {
	for checks, want := range map[string]int{
		"(set-option :opt.priority pareto)(check-sat)(check-sat)(check-sat true)(check-sat true)": 1,
		"(check-sat)(check-sat)":                                               0,
		"(check-sat true)\n(check-sat true)":                                   0,
		"(check-sat)(assert false)(check-sat true)":                            0,
		"(check-sat)(check-sat true)(check-sat)":                               2,
		"(check-sat)(set-option :opt.priority lex)(check-sat)(check-sat true)": 1,
	} {
		var out strings.Builder
		_, err := Prepare(&out, strings.NewReader(boxed+checks), true)
		require.NoError(t, err)
		assert.Equal(t, want, strings.Count(out.String(), restartList), checks)
	}
}
