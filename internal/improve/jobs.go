package improve

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"github.com/idlsmt/idlsmt/internal/plan/technique"
)

// job is one way to close the gap. The next turn goes to the one that has had least
// time for its share. Time is counted in work, so that a run can be repeated.
type job struct {
	// turn does a little. It returns a better model, or over if there is none.
	turn  func(context.Context, *job) (sat, over bool, err error)
	share float64 // zero once it has nothing more to give
	used  float64
	extra uint64 // work of this turn that the engine has not counted
}

func (d *descent) newJobs() []*job {
	patience := uint64(easyConflicts)
	jobs := []*job{{share: 1, turn: func(ctx context.Context, _ *job) (bool, bool, error) {
		const longest = 2000 // conflicts
		if len(d.jobs) == 1 {
			patience = 0
		}
		sat, err := d.descend(ctx, patience)
		if !sat {
			patience = min(patience+patience/4, longest)
		}
		return sat, !sat && err == nil, err
	}}}
	if d.Allows(technique.Tabu) {
		d.tabu = &job{share: 1, turn: d.reorder()}
		jobs = slices.Insert(jobs, 0, d.tabu)
		if d.budget > 0 { // the parent has the others
			return jobs[:1]
		}
		jobs = append(jobs, &job{share: 1, turn: (&pinning{descent: d}).turn, used: headStart})
	}
	if c := d.newCores(); c != nil {
		jobs = append(jobs, &job{share: 1, turn: c.turn, used: headStart / 100})
	}
	if d.Allows(technique.LowerBounds) {
		d.ascent = &job{share: boundShare, turn: (&ascent{descent: d}).turn, used: headStart / 10}
		jobs = append(jobs, d.ascent)
	}
	if d.Allows(technique.Neighbourhoods) {
		jobs = append(jobs, &job{share: leastShare, turn: d.newNeighbourhoods().turn, used: headStart})
	}
	return jobs
}

// errSpent ends a descent with a budget, when that or its only job is used up.
var errSpent = errors.New("the budget is spent")

// improve finds a better model, or proves that there is none.
func (d *descent) improve(ctx context.Context) (bool, error) {
	for !d.isClosed() {
		if len(d.jobs) == 0 || d.budget > 0 && d.worked > d.budget {
			return false, errSpent
		}
		j := slices.MinFunc(d.jobs, func(a, b *job) int { return cmp.Compare(a.used, b.used) })
		before := d.Work()
		sat, over, err := j.turn(ctx, j)
		if sat {
			j.extra += uint64(d.Store().Len()) // to read, check and polish it
		}
		const perTurn = 200
		work := d.Work() - before + j.extra + perTurn
		if j.used, j.extra, d.worked = j.used+float64(work)/j.share, 0, d.worked+work; j.share == 0 {
			d.jobs = slices.DeleteFunc(d.jobs, func(other *job) bool { return other == j })
		}
		if sat || over || err != nil && !d.lostPatience(err) {
			return sat, err
		}
	}
	return false, nil
}

// reorder gives tabu search, or else ranking, turns that grow up to
// about a tenth of a second or to twenty times the cost of a model.
func (d *descent) reorder() func(context.Context, *job) (bool, bool, error) {
	work := uint64(d.Store().Len()) + headStart/4
	return func(ctx context.Context, j *job) (sat, _ bool, err error) {
		const longest, perTerm = 2_000_000, 20
		if !d.ranks {
			sat, j.share, err = d.Reorder(ctx, d.query(), d.atMost(d.below(1)), work)
			d.ranks = j.share == 0 && err == nil
		}
		if d.ranks {
			sat, j.share, err = d.Rerank(ctx, d.query(), d.Term, work)
		}
		for _, other := range d.jobs {
			// One pass through a large shop takes seconds, which tabu search should have first.
			if other != j && j.used == 0 && other != d.ascent && !d.ranks {
				other.used += max(j.share-1, 0) * perTerm * float64(d.Store().Len())
			}
		}
		j.extra, work = work, min(2*work, max(longest, perTerm*uint64(d.Store().Len())))
		return sat, false, err
	}
}
