package score

import (
	"math"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/idlsmt/idlsmt/compare/internal/results"
)

func run(file, solver string, seconds float64, check results.Check) results.Run {
	return results.Run{
		Setup: results.Setup{File: file, Solver: solver, Timeout: 10},
		End:   results.Finished, Wall: seconds, CPU: seconds / 2, Checks: []results.Check{check},
	}
}

var (
	sat     = results.Check{Answer: results.Sat}
	proved  = results.Check{Answer: results.Sat, Model: results.Valid}
	unsat   = results.Check{Answer: results.Unsat}
	unknown = results.Check{Answer: results.Unknown}
)

func reaching(answer results.Check, objectives ...results.Objective) results.Check {
	answer.Objectives, answer.Optimal = objectives, answer.Answer == results.Sat
	return answer
}

func blocked(answer results.Check) results.Check {
	answer.Blocked = true
	return answer
}

func TestBlame(t *testing.T) {
	type o = results.Objective
	best := results.Check{Answer: results.Unknown, Model: results.Valid}
	stepped := results.Check{Answer: results.Sat, Model: results.Valid, Stepped: true}
	most := func(value, bound results.Number) o { return o{Maximize: true, Value: value, Bound: bound} }
	for name, c := range map[string]struct {
		status        results.Answer
		a, b          results.Check
		wrong         string
		disagreements int
	}{
		"agreement":            {"sat", sat, unknown, "", 0},
		"against status sat":   {"sat", sat, unsat, "b", 1},
		"against status unsat": {"unsat", sat, unsat, "a", 1},
		"unsettled":            {"", sat, unsat, "ab", 1},
		"model settles":        {"", proved, unsat, "b", 1},
		"model beats status":   {"unsat", proved, unsat, "b", 2},
		"invalid model":        {"", results.Check{Answer: results.Sat, Model: results.Invalid}, sat, "a", 1},
		"own models blocked":   {"", blocked(proved), blocked(unsat), "", 0},
		"blocked, with status": {"sat", blocked(proved), blocked(unsat), "b", 1},
		"end of a box":         {"sat", proved, results.Check{Answer: results.Unsat, Stepped: true}, "", 0},
		"later model of a box": {"", reaching(proved, o{Value: "5"}), reaching(stepped, o{Value: "4"}), "", 0},
		"unsat against a step": {"", unsat, stepped, "a", 1},
		"worse incumbent":      {"", reaching(proved, o{Value: "5"}), reaching(best, o{Value: "6", Bound: "5"}), "", 0},
		"optimum beaten":       {"", reaching(proved, o{Value: "10"}), reaching(best, o{Value: "9"}), "a", 1},
		"certified optimum":    {"", reaching(results.Check{Answer: results.Sat, Certificate: results.Valid}, o{Value: "3"}), reaching(sat, o{Value: "2"}), "b", 1},
		"bound beaten":         {"", reaching(proved, o{Value: "5"}), reaching(best, o{Value: "7", Bound: "6"}), "b", 1},
		"upper bound beaten":   {"", reaching(proved, most("300", "")), reaching(best, most("228", "299")), "b", 1},
		"own bound beaten":     {"", unknown, reaching(best, o{Value: "4", Bound: "5", Ordered: true}), "b", 1},
		"met bound beaten":     {"", reaching(proved, o{Value: "4"}), reaching(best, o{Value: "5", Bound: "5", Ordered: true}), "b", 1},
		"stored reversed":      {"", reaching(proved, most("300", "")), reaching(best, most("228", "228")), "", 0},
		"reversed, bettered":   {"", reaching(proved, most("300", "")), reaching(best, most("230", "228")), "", 0},
		"reversed, no model":   {"", reaching(proved, most("300", "")), results.Check{Answer: results.Sat, Objectives: []o{most("347", "228")}}, "", 0},
		"maximum beaten":       {"", reaching(proved, o{Maximize: true, Value: "5"}), reaching(proved, o{Maximize: true, Value: "6"}), "a", 1},
		"second objective":     {"", reaching(proved, o{Value: "1"}, o{Value: "2"}), reaching(proved, o{Value: "1"}, o{Value: "3"}), "b", 1},
		"unbounded":            {"", reaching(proved, o{Value: "-oo"}), reaching(proved, o{Value: "0"}), "ab", 1},
		"huge": {
			"", reaching(proved, o{Value: "1000000000000000000000000000001"}), reaching(proved, o{Value: "1000000000000000000000000000000"}), "a", 1,
		},
	} {
		c.a.Status, c.b.Status = c.status, c.status
		m := New([]results.Run{run("f", "a", 1, c.a), run("f", "b", 1, c.b)}, false)
		wrong := ""
		for _, solver := range m.Solvers {
			if e := m.Files[0].Entries[solver]; e.Wrong && !e.Solved {
				wrong += solver
			}
		}
		assert.Equal(t, c.wrong, wrong, name)
		assert.Len(t, m.Disagreements, c.disagreements, name)
	}
}

func TestStandings(t *testing.T) {
	runs := []results.Run{
		run("both", "a", 1, sat), run("both", "b", 3, sat),
		run("one", "a", 2, unsat), run("one", "b", 1, unknown),
		run("neither", "a", 9, reaching(unknown, results.Objective{Value: "8"})),
		run("neither", "b", 9, reaching(unknown, results.Objective{Value: "7"})),
	}
	m := New(runs, false)
	ranked, best := Standings(m.Files, m.Solvers, "a")
	assert.Equal(t, Standing{Solver: "a", Runs: 3, Solved: 2, Unique: 1, PAR2: 23.0 / 3, Ratio: 1, Points: 1.75, Duel: 1.5}, ranked[0])
	assert.InDelta(t, math.Sqrt(3*5), ranked[1].Ratio, 1e-9)
	assert.Equal(t, []float64{43.0 / 3, 1.25, 1.25}, []float64{ranked[1].PAR2, ranked[1].Points, ranked[1].Duel})
	assert.Equal(t, Standing{Runs: 3, Solved: 2, PAR2: 23.0 / 3, Ratio: 1, Duel: 2}, best)
	assert.Equal(t, 0.5, New(runs, true).Files[0].Entries["a"].Time)
}

func TestOnlyTheNewestRunsOnTheNewestFileCount(t *testing.T) {
	newer := run("f", "a", 2, unsat)
	newer.Started, newer.SHA256 = time.Unix(1, 0), "changed"
	m := New([]results.Run{newer, run("f", "a", 1, sat), run("f", "b", 1, sat)}, false)
	assert.Empty(t, m.Disagreements)
	assert.Equal(t, []string{"a"}, m.Solvers)
	assert.Equal(t, 1, m.Outdated)
}

func TestEffectsCompareLikeWithLike(t *testing.T) {
	var runs []results.Run
	add := func(name string, seconds float64, check results.Check, options map[string]string) {
		r := run("f", name, seconds, check)
		r.Options, r.Defaults = options, map[string]string{"level": "3", "incimp": "off"}
		runs = append(runs, r)
	}
	add("base", 1, sat, map[string]string{"mode": "gp"})
	add("level", 2, sat, map[string]string{"mode": "gp", "level": "1"})
	add("both", 2, unknown, map[string]string{"mode": "gp", "level": "1", "incimp": "on"})
	m := New(runs, false)
	effects := Effects(m.Files, m.Solvers, "base")
	require.Equal(t, []Effect{
		{Option: "incimp", Value: "on", Reference: "off", Pairs: 1, Lost: 1, Ratios: []float64{5}},
		{Option: "level", Value: "1", Reference: "3", Pairs: 1, Ratios: []float64{2}},
	}, effects)
}

func TestTheWrongEndOfAStoredIntervalEarnsNothing(t *testing.T) {
	m := New([]results.Run{
		run("f", "a", 9, reaching(unknown, results.Objective{Maximize: true, Value: "300", Bound: "350"})),
		run("f", "b", 9, reaching(unknown, results.Objective{Maximize: true, Value: "347", Bound: "228"})),
	}, false)
	entries := m.Files[0].Entries
	assert.Equal(t, 1.0, points(entries["a"], entries["b"]))
}
