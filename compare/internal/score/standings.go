package score

import (
	"cmp"
	"math"
	"slices"
)

// resolution is the shortest time that counts, in seconds. Below it a ratio
// would measure only the noise of starting a process.
const resolution = 0.01

// Standing is a solver's result on a set of files.
type Standing struct {
	Solver         string
	Runs           int
	Solved, Unique int
	Wrong          int
	PAR2           float64 // mean seconds, with twice the limit for an unsolved file
	Ratio          float64 // geometric mean of time over the baseline's, or NaN
	Points         float64 // against all other solvers
	Duel           float64 // points against the baseline
	Peak           uint64
}

// Standings ranks the solvers on files, and gives the virtual best solver,
// which takes the best run on each file.
func Standings(files []File, solvers []string, baseline string) (ranked []Standing, best Standing) {
	for _, solver := range solvers {
		s := tally(files, baseline, func(f File) *Entry { return f.Entries[solver] })
		s.Solver = solver
		for _, f := range files {
			e := f.Entries[solver]
			if e == nil {
				continue
			}
			alone := e.Solved
			for _, name := range solvers {
				if rival := f.Entries[name]; rival != nil && rival != e {
					s.Points += points(e, rival)
					alone = alone && !rival.Solved
				}
			}
			if alone {
				s.Unique++
			}
		}
		if s.Runs > 0 {
			ranked = append(ranked, s)
		}
	}
	slices.SortStableFunc(ranked, func(a, b Standing) int {
		return cmp.Or(cmp.Compare(b.Solved, a.Solved), cmp.Compare(a.PAR2, b.PAR2))
	})
	return ranked, tally(files, baseline, func(f File) *Entry { return f.Best(solvers) })
}

// Best returns the entry of the virtual best of solvers, or nil if none ran.
func (f File) Best(solvers []string) *Entry {
	var best *Entry
	for _, solver := range solvers {
		if e := f.Entries[solver]; e != nil && (best == nil || points(e, best) > 0.5) {
			best = e
		}
	}
	return best
}

func tally(files []File, baseline string, pick func(File) *Entry) Standing {
	var s Standing
	var ratios []float64
	for _, f := range files {
		e, base := pick(f), f.Entries[baseline]
		if e == nil {
			continue
		}
		s.Runs++
		s.Peak = max(s.Peak, e.Peak)
		if e.Wrong {
			s.Wrong++
		}
		if e.Solved {
			s.Solved++
			s.PAR2 += e.Time
		} else {
			s.PAR2 += 2 * e.Timeout
		}
		if base != nil {
			s.Duel += points(e, base)
			ratios = appendRatio(ratios, e, base)
		}
	}
	s.PAR2 /= float64(s.Runs)
	s.Ratio = GeometricMean(ratios)
	return s
}

// appendRatio leaves out a file that neither solves, since it says nothing about speed.
func appendRatio(ratios []float64, e, base *Entry) []float64 {
	if e.Solved || base.Solved {
		return append(ratios, e.Capped()/base.Capped())
	}
	return ratios
}

// GeometricMean is NaN for no values.
func GeometricMean(values []float64) float64 {
	sum := 0.0
	for _, v := range values {
		sum += math.Log(v)
	}
	return math.Exp(sum / float64(len(values)))
}

// points scores e against rival as the MiniZinc challenge does.
func points(e, rival *Entry) float64 {
	switch {
	case e.Solved && rival.Solved:
		if total := e.Time + rival.Time; total > 0 {
			return rival.Time / total
		}
		return 0.5
	case e.Solved:
		return 1
	case rival.Solved || e.cost == nil:
		return 0
	case rival.cost == nil:
		return 1
	}
	return float64(1-e.cost.compare(rival.cost)) / 2
}
