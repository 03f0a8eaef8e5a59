package improve

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/idlsmt/idlsmt/internal/engine"
	"github.com/idlsmt/idlsmt/internal/plan/technique"
)

// scheduler shares out time among jobs, by what each has lately gained for its work.
//
// A job's share is its Floor, plus a starting share that lasts for its first few turns after a model, plus a
// part of the bonus. That part is its portion of all jobs' rates of gain, and fades while it gains nothing.
// Gains grow rarer as a run goes on, so "lately" is relative to the run: what happened when a
// fraction f of the work so far was done counts f².
type scheduler struct {
	engine   *engine.Engine
	accounts []*account
	total    float64 // all work so far
}

const (
	// A job that finds all the better models gets most of the time, and leaves the complete search about a tenth.
	bonus = 8
	// A job whose turns are long must not be judged by one. After n turns without a model, it has 1/(1+n²) of this.
	startingShare = 1
	// leastFloor keeps a job alive, and costs a proof next to nothing.
	leastFloor = 0.05
	// A search whose conflicts take so much work each, a quarter of a millisecond, seldom ends within
	// minutes. A heuristic then has as much time as it has, and more by the square, up to a limit.
	// The figure is fitted to job shops of 100 to 500 tasks.
	slowConflict, highestFloor = 8000, 4
	// minorGain is the worth of a higher bound, or of a step towards a first model, where a better model has 1.
	// Small ones come endlessly, and more time for them mostly delays the proof.
	minorGain = 0.025

	// A turn has to pay for reading and checking a model, which takes some work for each term.
	leastPerTerm, mostPerTerm = 1, 20
	// Turns start at about a millisecond, and grow to about a tenth of a second.
	shortestTurn, longestTurn = 25_000, 2_000_000
	// turnOverhead keeps a job that does nothing from having every turn.
	turnOverhead = 200
)

type account struct {
	*Job
	name  string
	clock float64 // its work so far, each turn divided by its share then
	spent uint64
	idle  float64 // turns since its last model
	// These fade.
	gain, work float64
	freshness  float64 // the worth of its last gain
}

func (a *account) rate() float64 { return a.gain / (1 + a.work) }

// add takes a job, unless it is nil.
func (s *scheduler) add(name technique.Set, job *Job) {
	if job != nil {
		s.accounts = append(s.accounts, &account{Job: job, name: name.String(), clock: float64(job.Wait)})
	}
}

// next returns the job that is furthest behind.
func (s *scheduler) next() *account {
	return slices.MinFunc(s.accounts, func(a, b *account) int { return cmp.Compare(a.clock, b.clock) })
}

// budget returns the length of a job's next turn, which has no limit if that is alone.
func (s *scheduler) budget(a *account) uint64 {
	if len(s.accounts) == 1 && a.name == "" {
		return math.MaxUint64
	}
	terms, first := uint64(s.engine.Store().Len()), uint64(shortestTurn)
	first += leastPerTerm * terms
	if a.OnThreads {
		first /= uint64(s.engine.Threads())
	}
	return min(first+a.spent/2, max(longestTurn, mostPerTerm*terms))
}

// turn gives a job one. The Report has all its work.
func (s *scheduler) turn(ctx context.Context, a *account) (Report, error) {
	before := s.engine.Work()
	report, err := a.Turn(ctx, s.budget(a))
	report.Work += s.engine.Work() - before + turnOverhead
	if report.Outcome == Exhausted || report.Outcome == LastModel {
		s.accounts = slices.DeleteFunc(s.accounts, func(other *account) bool { return other == a })
	}
	if err == nil || s.engine.IsOwnLimit(err) {
		err = context.Cause(ctx)
	}
	return report, err
}

// charge follows a turn, which has gained a model or something less.
func (s *scheduler) charge(a *account, work uint64, gain float64, isModel bool) {
	fade := math.Pow(s.total/(s.total+float64(work)+1), 2)
	s.total += float64(work)
	for _, other := range s.accounts {
		other.gain *= fade
		other.work *= fade
		other.freshness *= fade
	}
	a.spent += work
	a.work += float64(work)
	a.idle++
	gain = min(gain, math.MaxFloat32)
	switch { // a wide objective must not make the sums infinite
	case gain > 0 && isModel:
		a.gain += gain
		a.freshness, a.idle = 1, 0
	case gain > 0:
		a.gain += minorGain * gain
		a.freshness = max(a.freshness, minorGain)
	}
	a.clock += float64(work) / s.share(a)
	if a.name != "" {
		s.engine.Count(a.name+"-work", int(work))
		s.engine.Count(a.name+"-gains", int(math.Ceil(min(gain, 1))))
	}
}

func (s *scheduler) share(a *account) float64 {
	rates := math.SmallestNonzeroFloat64
	for _, other := range s.accounts {
		rates += other.rate()
	}
	floor := max(a.Floor, leastFloor)
	if slowness := s.engine.WorkPerConflict() / slowConflict; a.Heuristic {
		floor = max(floor, min(slowness*slowness, highestFloor))
	}
	return floor + startingShare/(1+a.idle*a.idle) + bonus*a.freshness*min(a.rate()/rates, 1)
}
