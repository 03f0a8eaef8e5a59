package script

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/idlsmt/idlsmt/compare/internal/results"
)

const wishes = "(assert-soft (not p) :weight 2 :id g)(assert-soft p :weight 9 :id g)"

func TestObjectivesOfOptiMathSAT(t *testing.T) {
	least := func(n results.Number) results.Objective { return results.Objective{Value: n} }
	most := func(n results.Number) results.Objective { return results.Objective{Maximize: true, Value: n} }
	const later = "(assert-soft false :weight 3 :id g)"
	for text, want := range map[string][]results.Objective{
		"(minmax x (+ x 9) 1 :id worst)":                      {least("2")},
		"(maxmin 3 x absent)(minmax x)":                       {most("-7"), least("-7")},
		wishes + "(minimize g)":                               {least("2")},
		wishes + "(minimize x)(minimize g :id total)" + later: {least("5"), least("-7")},
		wishes + "(maximize g)" + later:                       {most("2")},
		wishes + "(minimize x)(minimize (+ g g x))" + later:   {least("-7"), least("-3")},
		wishes + "(assert-soft false :id h)(minmax g 1)":      {least("1"), least("2")},
		wishes + "(maximize g)(minimize g)":                   {most("2"), least("2")},
		wishes + "(push 1)(maximize g)(pop 1)":                {least("2")},
		wishes + "(minimize (let ((g 4)) g))":                 {least("2"), least("4")},
		wishes + "(minimize (let ((g (+ g 1))) g))":           {least("3")},
		"(define-const g Int 8)" + wishes + "(minimize g)":    {least("2"), least("8")},
		"(declare-const g Int)" + wishes + "(maximize (- g))": {least("2"), most("0")},
	} {
		var entries []string
		for _, o := range want {
			entries = append(entries, "(name "+string(o.Value)+")")
		}
		answer := func() results.Check {
			return replay(t, constants+text+"(check-sat)", "sat\n"+model+"(objectives "+strings.Join(entries, " ")+")").Checks[0]
		}
		assert.Equal(t, results.Check{Answer: results.Sat, Model: results.Valid, Optimal: true, Objectives: want}, answer(), text)
		entries[len(entries)-1] = "(name 99)"
		assert.Equal(t, results.Invalid, answer().Model, text)
	}
}

func TestUnclearObjectivesAreNoFault(t *testing.T) {
	for _, text := range []string{
		"(minmax)", "(minimize)", "(minimize g)", "(assert-soft)", "(minimize x x)",
		"(assert (< (! 3 :named g) 4))" + wishes + "(minimize g)",
		"(assert (< (! 3 :named g) 4))" + wishes + "(maximize g)",
	} {
		check := replay(t, constants+text+"(check-sat)", "sat\n"+model+"(objectives (name 99))").Checks[0]
		assert.Empty(t, check.Model, text)
		assert.Contains(t, check.Why, "line 1", text)
	}
}
