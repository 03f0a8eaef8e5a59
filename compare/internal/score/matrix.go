// Package score checks runs against each other and computes their standings.
package score

import (
	"cmp"
	"fmt"
	"maps"
	"math/big"
	"slices"

	"github.com/idlsmt/idlsmt/compare/internal/results"
)

// Entry is a run with the judgement on it.
type Entry struct {
	*results.Run
	Wrong  bool    // refuted, or in a dispute that nothing settles
	Solved bool    // every check is decided, and every objective optimal
	Time   float64 // seconds on the chosen clock

	cost cost // of the last check
}

// File holds the entries for one benchmark, by solver.
type File struct {
	Name, Family string
	Entries      map[string]*Entry
}

// Matrix is a comparison.
type Matrix struct {
	Files         []File   // by name
	Solvers       []string // by name
	Disagreements []string
	Outdated      int // runs left out because their file has changed since
}

// New judges the newest run of each solver on each file.
func New(runs []results.Run, cpuClock bool) *Matrix {
	byFile := map[string][]*results.Run{}
	for key, r := range results.Latest(runs) {
		byFile[key.File] = append(byFile[key.File], r)
	}
	m := &Matrix{}
	solvers := map[string]bool{}
	for _, name := range slices.Sorted(maps.Keys(byFile)) {
		runs := byFile[name]
		slices.SortFunc(runs, func(a, b *results.Run) int { return cmp.Compare(a.Solver, b.Solver) })
		newest := slices.MaxFunc(runs, func(a, b *results.Run) int { return a.Started.Compare(b.Started) })
		file := File{name, newest.Family, map[string]*Entry{}}
		var entries []*Entry
		for _, r := range runs {
			if r.SHA256 != newest.SHA256 || len(r.Checks) != len(newest.Checks) {
				m.Outdated++
				continue
			}
			e := &Entry{Run: r, Time: r.Wall}
			if cpuClock {
				e.Time = r.CPU
			}
			entries, file.Entries[r.Solver], solvers[r.Solver] = append(entries, e), e, true
		}
		for index := range newest.Checks {
			where := name
			if len(newest.Checks) > 1 {
				where = fmt.Sprintf("%s, check %d", name, index+1)
			}
			for _, what := range crossCheck(entries, index) {
				m.Disagreements = append(m.Disagreements, where+": "+what)
			}
		}
		for _, e := range entries {
			e.Solved = !e.Wrong && e.End == results.Finished && !slices.ContainsFunc(e.Checks, open)
			if !e.Wrong {
				e.cost = costOf(e.Checks[len(e.Checks)-1])
			}
		}
		m.Files = append(m.Files, file)
	}
	m.Solvers = slices.Sorted(maps.Keys(solvers))
	return m
}

func open(c results.Check) bool {
	return !c.Answer.Decided() || c.Answer == results.Sat && len(c.Objectives) > 0 && !c.Optimal
}

// Outcome sums an entry up in one word.
func (e *Entry) Outcome() string {
	switch {
	case e.Wrong:
		return "wrong"
	case e.Solved:
		return "solved"
	case e.cost != nil:
		return "feasible"
	case e.End == results.Finished:
		return "unknown"
	}
	return string(e.End)
}

// Failed reports whether the solver crashed or refused the file.
func (e *Entry) Failed() bool { return e.End == results.Failed }

// CountModels counts the valid models, and the sat answers whose model was not validated.
func (e *Entry) CountModels() (valid, unvalidated int) {
	for _, c := range e.Checks {
		switch {
		case c.Model == results.Valid:
			valid++
		case c.Model == "" && c.Answer == results.Sat:
			unvalidated++
		}
	}
	return valid, unvalidated
}

// CountCertificates counts the checks with valid certificates, and the other answers of unsat or of an optimum.
func (e *Entry) CountCertificates() (valid, uncertified int) {
	for _, c := range e.Checks {
		switch {
		case c.Certificate == results.Valid:
			valid++
		case c.Answer == results.Unsat || c.Optimal:
			uncertified++
		}
	}
	return valid, uncertified
}

// Capped is the time of a solved entry, and otherwise the limit.
func (e *Entry) Capped() float64 {
	if e.Solved {
		return max(e.Time, resolution)
	}
	return max(e.Timeout, resolution)
}

// cost holds the values reached for the objectives, signed so that less is better.
type cost []*big.Float

func signed(n results.Number, maximize bool) *big.Float {
	x := n.Exact()
	if maximize {
		x.Neg(x)
	}
	return x
}

func costOf(c results.Check) cost {
	var values cost
	for _, o := range c.Objectives {
		if o.Value == "" {
			break
		}
		// Unless a model gave it, a value beyond its own bound is the wrong end of a reversed interval.
		if c.Model != results.Valid && o.Bound != "" && againstBound(o) < 0 {
			break
		}
		values = append(values, signed(o.Value, o.Maximize))
	}
	return values
}

// compare is lexicographic over the objectives that both have reached.
func (c cost) compare(d cost) int {
	n := min(len(c), len(d))
	return slices.CompareFunc(c[:n], d[:n], (*big.Float).Cmp)
}
