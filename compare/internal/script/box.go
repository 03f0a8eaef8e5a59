package script

import (
	"bytes"
	"math/big"

	"github.com/idlsmt/idlsmt/compare/internal/results"
)

// Z3 solves a box of several objectives at one check, and gives the first one's model. Each further
// check gives the next one's model, whatever it asks. After the last comes unsat, and then Z3
// starts again. idlsmt gives the first one's model every time. Both are accepted.

// restartBox changes no formula, but makes Z3 drop the models that it has yet to list.
const restartBox = "(assert true)"

// boxList follows the checks at which Z3 may be listing the models of a box.
type boxList struct {
	question string // the last check, if it was of such a box
}

// next takes the text of a check. If Z3 would answer it from its list, then
// either it repeats the check before it, or the list is stale.
func (l *boxList) next(text []byte, stack *scope, objectives int) (repeats, stale bool) {
	listing := l.question != "" && stack.unchanged
	question := ""
	if stack.order == box && objectives > 1 {
		question = string(bytes.TrimSpace(text))
	}
	repeats = listing && question == l.question
	l.question = question
	return repeats, listing && !repeats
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
