package tester

import "slices"

// maxShrinkRuns keeps the report of a failure from taking minutes.
const maxShrinkRuns = 1500

// shrink removes steps and simplifies formulas for as long as the script still fails.
func shrink(script Script, fails func(Script) bool) Script {
	runs := 0
	attempt := func(steps []step) bool {
		runs++
		if runs > maxShrinkRuns || !fails(Script{steps, script.hasSums}) {
			return false
		}
		script.steps = steps
		return true
	}
	for size := len(script.steps) / 2; size > 0; size /= 2 {
		for end := len(script.steps); end-size > 0; end -= size {
			attempt(slices.Delete(slices.Clone(script.steps), end-size, end))
		}
	}
	for i := range script.steps {
		for j := range script.steps[i].exprs {
			for slices.ContainsFunc(simpler(script.steps[i].exprs[j]), func(e *expr) bool {
				steps := slices.Clone(script.steps)
				steps[i].exprs = slices.Replace(slices.Clone(steps[i].exprs), j, j+1, e)
				return attempt(steps)
			}) {
				continue
			}
		}
	}
	return wellFormed(script)
}

// simpler returns the formulas that have a subformula in place of one of its parents.
func simpler(e *expr) (forms []*expr) {
	for i, arg := range e.args {
		if !e.isBool() || !arg.isBool() || e.isResource() {
			continue
		}
		forms = append(forms, arg)
		for _, form := range simpler(arg) {
			forms = append(forms, apply(e.op, slices.Replace(slices.Clone(e.args), i, i+1, form)...))
		}
	}
	return forms
}

// wellFormed leaves out the steps that a run would skip.
func wellFormed(script Script) (kept Script) {
	var now state
	for _, st := range script.steps {
		if now.admits(st) {
			now.advance(st, len(kept.steps))
			kept.steps = append(kept.steps, st)
		}
	}
	return kept
}
