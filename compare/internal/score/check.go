package score

import (
	"fmt"
	"slices"
	"strings"

	"github.com/idlsmt/idlsmt/compare/internal/results"
)

// crossCheck describes the disagreements on one check, and marks the entries at fault.
func crossCheck(entries []*Entry, index int) []string {
	var found []string
	var feasible, infeasible []*Entry
	for _, e := range entries {
		switch c := e.Checks[index]; {
		case c.Certificate == results.Invalid:
			e.Wrong = true
			found = append(found, fmt.Sprintf("%s gives an invalid certificate: %s", e.Solver, c.Why))
		case c.Model == results.Invalid:
			e.Wrong = true
			found = append(found, fmt.Sprintf("%s gives an invalid model: %s", e.Solver, c.Why))
		case c.Answer == results.Sat || c.Model == results.Valid:
			feasible = append(feasible, e)
		case c.Answer == results.Unsat && !c.Stepped:
			infeasible = append(infeasible, e)
		}
	}
	status := entries[0].Checks[index].Status
	if slices.ContainsFunc(entries, func(e *Entry) bool { return e.Checks[index].Blocked }) {
		// Each run has excluded its own models, so none is evidence against another.
		for _, e := range feasible {
			found = append(found, checkAnswers(status, []*Entry{e}, nil, index)...)
		}
		return append(found, checkAnswers(status, nil, infeasible, index)...)
	}
	found = append(found, checkAnswers(status, feasible, infeasible, index)...)
	// A later model of a box does not have the values that come with it. They were compared at the first.
	feasible = slices.DeleteFunc(feasible, func(e *Entry) bool { return e.Checks[index].Stepped })
	return append(found, checkObjectives(feasible, index)...)
}

// checkAnswers trusts a validated model first, a certificate second, and :status third.
func checkAnswers(status results.Answer, feasible, infeasible []*Entry, index int) []string {
	var found []string
	witness := slices.IndexFunc(feasible, func(e *Entry) bool { return e.Checks[index].Model == results.Valid })
	if witness >= 0 && status == results.Unsat {
		found = append(found, fmt.Sprintf(":status is unsat, but %s has a valid model", feasible[witness].Solver))
	}
	certified := slices.IndexFunc(infeasible, func(e *Entry) bool { return e.Checks[index].Certificate == results.Valid })
	if certified >= 0 && status == results.Sat {
		found = append(found, fmt.Sprintf(":status is sat, but %s has a valid certificate", infeasible[certified].Solver))
	}
	switch {
	case witness >= 0 && len(infeasible) > 0:
		found = append(found, fmt.Sprintf("unsat from %s, but %s has a valid model", blame(infeasible), feasible[witness].Solver))
	case certified >= 0 && len(feasible) > 0:
		found = append(found, fmt.Sprintf("sat from %s, but %s has a valid certificate", blame(feasible), infeasible[certified].Solver))
	case witness >= 0 || certified >= 0:
	case status == results.Sat && len(infeasible) > 0:
		found = append(found, fmt.Sprintf("unsat from %s, but :status is sat", blame(infeasible)))
	case status == results.Unsat && len(feasible) > 0:
		found = append(found, fmt.Sprintf("sat from %s, but :status is unsat", blame(feasible)))
	case len(feasible) > 0 && len(infeasible) > 0:
		found = append(found, fmt.Sprintf("sat from %s, but unsat from %s", blame(feasible), blame(infeasible)))
	}
	return found
}

func blame(entries []*Entry) string {
	names := make([]string, len(entries))
	for i, e := range entries {
		e.Wrong, names[i] = true, e.Solver
	}
	return strings.Join(names, ", ")
}

// checkObjectives finds claims of an optimum or a bound that some solution beats.
func checkObjectives(feasible []*Entry, index int) []string {
	costs := make([]cost, len(feasible))
	for i, e := range feasible {
		costs[i] = costOf(e.Checks[index])
	}
	var found []string
	for i, e := range feasible {
		c := e.Checks[index]
		claim, wording := costs[i], "the optimum "+Values(c)
		if !c.Optimal {
			if len(c.Objectives) == 0 || !claimsBound(c.Objectives[0]) {
				continue
			}
			first := c.Objectives[0]
			claim, wording = cost{signed(first.Bound, first.Maximize)}, "the bound "+string(first.Bound)
		}
		var rivals []*Entry
		witness := -1
		for j, rival := range feasible {
			if costs[j].compare(claim) < 0 {
				// No single model shows that an objective is unbounded.
				if rival.Checks[index].Model == results.Valid && !costs[j][len(costs[j])-1].IsInf() {
					witness = len(rivals)
				}
				rivals = append(rivals, rival)
			}
		}
		if len(rivals) == 0 {
			continue
		}
		e.Wrong = e.Wrong || witness >= 0 || c.Certificate != results.Valid
		if witness < 0 {
			blame(rivals)
		}
		rival := rivals[max(witness, 0)]
		found = append(found, fmt.Sprintf("%s claims %s, but %s reaches %s", e.Solver, wording, rival.Solver, Values(rival.Checks[index])))
	}
	return found
}

// claimsBound reports whether the solver can be held to the bound. Earlier releases stored the wrong
// end of a reversed interval, which shows as a bound that the run's own value meets or beats.
func claimsBound(o results.Objective) bool {
	return o.Bound != "" && (o.Ordered || o.Value == "" || againstBound(o) > 0)
}

// againstBound is negative, zero or positive as the value is better than the bound, equal or worse.
func againstBound(o results.Objective) int {
	return signed(o.Value, o.Maximize).Cmp(signed(o.Bound, o.Maximize))
}

// Values spells the values that a check reached for its objectives.
func Values(c results.Check) string {
	var values []string
	for _, o := range c.Objectives {
		values = append(values, string(o.Value))
	}
	return strings.TrimSpace(strings.Join(values, " "))
}
