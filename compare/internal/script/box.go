package script

import (
	"bytes"
	"math/big"

	"github.com/idlsmt/idlsmt/compare/internal/results"
)

// Z3 solves a box of several objectives at one check, and gives the first one's model. Each further
// check gives the next one's model, whatever it asks. After the last comes unsat, and then Z3
// starts again. idlsmt gives the first one's model every time. Both are accepted.

// restartList changes no formula, but makes Z3 drop the models that it has yet to list.
const restartList = "(assert true)"

// modelList follows the checks at which Z3 may be listing the models of a box or a Pareto front.
type modelList struct {
	question string // the order and the last check, if that began or continued a list
}

// next takes the text of a check. It reports whether that asks for the same box
// as the one before, and whether Z3 would answer from a list for another question.
func (l *modelList) next(text []byte, stack *scope, objectives int) (repeats, stale bool) {
	listing := l.question != "" && stack.unchanged
	question := ""
	if (stack.order == box || stack.order == pareto) && objectives > 1 {
		question = stack.order + string(bytes.TrimSpace(text))
	}
	same := question == l.question
	l.question = question
	return listing && same && stack.order == box, listing && !same
}

// endsBox reports whether unsat, as the answer to a check, follows a model for each objective.
func (t *Transcript) endsBox(index int) bool {
	models := 0
	for ; t.repeats[index] && t.Checks[index-1].Answer != results.Unsat; index-- {
		if t.Checks[index-1].Answer == results.Unknown {
			return true // it is open where the list began
		}
		models++
	}
	return models > 1 && models == t.listed
}

// servesLaterObjective reports whether a model with these values misses
// the first optimum of a box, but can be the model of another.
func servesLaterObjective(check *results.Check, values []*big.Rat) bool {
	for i, value := range values {
		o := check.Objectives[i]
		if o.Value.Infinite() || o.Open || o.Value == results.Number(value.RatString()) {
			return i > 0
		}
	}
	return false
}
