// Package report lays a comparison out as tables and plots.
package report

import (
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/dustin/go-humanize"

	"github.com/idlsmt/idlsmt/compare/internal/plain"
	"github.com/idlsmt/idlsmt/compare/internal/score"
)

const virtualBest = "virtual best"

// Report is a comparison, ready to be written in any format.
type Report struct {
	files         []score.File
	solvers       []string // best first
	baseline      string
	clock         string
	effects       []score.Effect
	facts         []string
	disagreements []string
	standings     []table // all files, then each family
}

// table is a grid whose first labels columns hold text, and the others numbers.
type table struct {
	Title  string
	Header []string
	Rows   [][]string
	Labels int
}

// New builds the report. An empty baseline means the best solver.
func New(m *score.Matrix, baseline string, cpuClock bool) (*Report, error) {
	ranked, _ := score.Standings(m.Files, m.Solvers, baseline)
	if len(ranked) == 0 {
		return nil, errors.New("there is no run to report on")
	}
	r := &Report{baseline: baseline, clock: "wall", disagreements: m.Disagreements}
	if cpuClock {
		r.clock = "CPU"
	}
	for _, s := range ranked {
		r.solvers = append(r.solvers, s.Solver)
	}
	if baseline == "" {
		r.baseline = r.solvers[0]
	} else if !slices.Contains(r.solvers, baseline) {
		return nil, fmt.Errorf("the baseline '%s' is none of the solvers: %s", baseline, plain.Shorten(strings.Join(r.solvers, ", "), 400))
	}
	families := map[string][]score.File{}
	for _, f := range m.Files {
		if f.Best(r.solvers) != nil {
			r.files, families[f.Family] = append(r.files, f), append(families[f.Family], f)
		}
	}
	r.standings = []table{r.standingsTable("All files", r.files)}
	if len(families) > 1 {
		for _, family := range slices.Sorted(maps.Keys(families)) {
			r.standings = append(r.standings, r.standingsTable("Family "+family, families[family]))
		}
	}
	r.effects = score.Effects(r.files, r.solvers, r.baseline)
	r.describe(m.Outdated)
	return r, nil
}

func (r *Report) entries(yield func(*score.Entry) bool) {
	for _, f := range r.files {
		for _, solver := range r.solvers {
			if e := f.Entries[solver]; e != nil && !yield(e) {
				return
			}
		}
	}
}

// describe states the conditions, and whatever makes the comparison uneven.
func (r *Report) describe(outdated int) {
	limits, machines, mixed := map[string]bool{}, map[string]bool{}, map[string]bool{}
	builds := map[string]string{}
	runs, valid, unvalidated := 0, 0, 0
	proofs, certified, uncertified := false, 0, 0
	for e := range r.entries {
		runs++
		limit := fmt.Sprintf("%g s", e.Timeout)
		if e.Memory > 0 {
			limit += " and " + humanize.IBytes(e.Memory)
		}
		limits[limit], machines[e.Machine] = true, true
		if build, seen := builds[e.Solver]; seen && build != e.Build+e.Command {
			mixed[e.Solver] = true
		}
		builds[e.Solver] = e.Build + e.Command
		v, u := e.CountModels()
		valid, unvalidated = valid+v, unvalidated+u
		v, u = e.CountCertificates()
		if e.Proofs {
			proofs, certified, uncertified = true, certified+v, uncertified+u
		}
	}
	list := func(set map[string]bool) string { return strings.Join(slices.Sorted(maps.Keys(set)), "; ") }
	say := func(when bool, format string, args ...any) {
		if when {
			r.facts = append(r.facts, fmt.Sprintf(format, args...))
		}
	}
	missing := len(r.files)*len(r.solvers) - runs
	say(true, "Solvers: %d. Files: %d. Limits: %s. Clock: %s time.", len(r.solvers), len(r.files), list(limits), r.clock)
	say(true, "Machine: %s.", list(machines))
	say(true, "Models validated: %d. Sat answers not validated: %d. Disagreements: %d.", valid, unvalidated, len(r.disagreements))
	say(proofs, "Answers certified: %d. Unsat answers and optima of those runs without a valid certificate: %d.", certified, uncertified)
	say(true, "The baseline of 'Time ratio' and 'Points vs base' is %s.", r.baseline)
	say(len(limits) > 1, "Caution: the runs had different limits.")
	say(len(mixed) > 0, "Caution: runs of different builds or commands share a name: %s.", plain.Shorten(list(mixed), 200))
	say(missing > 0, "Caution: runs missing: %d. Each row covers only the files that its solver ran.", missing)
	say(outdated > 0, "Caution: runs left out because their file has changed since: %d.", outdated)
}

func (r *Report) standingsTable(title string, files []score.File) table {
	t := table{Title: title, Labels: 1, Header: []string{
		"Solver", "Files", "Solved", "Unique", "Wrong", "PAR-2 (s)", "Time ratio", "Points", "Points vs base", "Peak (MiB)",
	}}
	row := func(name, unique, points string, s score.Standing) {
		t.Rows = append(t.Rows, []string{
			name, strconv.Itoa(s.Runs), strconv.Itoa(s.Solved), unique, strconv.Itoa(s.Wrong),
			decimal(s.PAR2, 3), decimal(s.Ratio, 2), points, decimal(s.Duel, 1), decimal(float64(s.Peak)/humanize.MiByte, 0),
		})
	}
	ranked, best := score.Standings(files, r.solvers, r.baseline)
	for _, s := range ranked {
		row(s.Solver, strconv.Itoa(s.Unique), decimal(s.Points, 1), s)
	}
	if len(ranked) > 1 {
		row(virtualBest, "", "", best)
	}
	return t
}

func (r *Report) effectsTable() table {
	t := table{Title: "Effect of each option", Labels: 3, Header: []string{
		"Option", "Value", "Against", "Pairs", "Gained", "Lost", "Time ratio",
	}}
	for _, e := range r.effects {
		t.Rows = append(t.Rows, []string{
			e.Option, e.Value, e.Reference, strconv.Itoa(e.Pairs), strconv.Itoa(e.Gained), strconv.Itoa(e.Lost),
			decimal(score.GeometricMean(e.Ratios), 2),
		})
	}
	return t
}

// failuresTable counts the runs that ended in an error, with one example for each solver.
func (r *Report) failuresTable() table {
	t := table{Title: "Errors", Labels: 3, Header: []string{"Solver", "First file", "Message", "Runs"}}
	failed := map[string][]*score.Entry{}
	for e := range r.entries {
		if e.Failed() {
			failed[e.Solver] = append(failed[e.Solver], e)
		}
	}
	for _, solver := range r.solvers {
		if all := failed[solver]; len(all) > 0 {
			t.Rows = append(t.Rows, []string{solver, all[0].File, plain.Shorten(all[0].Note, 80), strconv.Itoa(len(all))})
		}
	}
	return t
}

// tables lists the tables that have rows.
func (r *Report) tables() []table {
	all := slices.Concat(r.standings, []table{r.effectsTable(), r.failuresTable()})
	return slices.DeleteFunc(all, func(t table) bool { return len(t.Rows) == 0 })
}

func decimal(x float64, places int) string {
	if math.IsNaN(x) {
		return ""
	}
	return strconv.FormatFloat(x, 'f', places, 64)
}
