package shop

import (
	"context"
	"math/rand/v2"
	"slices"

	"github.com/idlsmt/idlsmt/internal/base/num"
	"github.com/idlsmt/idlsmt/internal/term"
)

// Ranking serves objectives that have no critical path, such as tardiness. It gives the last
// task of each job a due date of its own, dispatches by those, and keeps each change that does no harm.
type Ranking struct {
	*schedule
	random  *rand.Rand
	last    []int32
	urgency []int64 // by node: its due date, negated
	horizon int64

	best []int32
	// Cost is that of the best schedule, or nil while none has met the deadlines.
	Cost *num.Int
	late int64
	// Trials counts the schedules so far.
	Trials uint64
}

// Cost evaluates a schedule, which passes on each variable as its distance from the reference.
type Cost func(values func(set func(term.ID, int64))) num.Int

// Rank returns a Ranking in which all jobs are due at once, or nil if p is.
func (p *Problem) Rank(seed uint64) *Ranking {
	if p == nil {
		return nil
	}
	r := &Ranking{schedule: newSchedule(p), random: rand.New(rand.NewPCG(seed, 3)), urgency: slices.Clone(p.sides[1].base)}
	leadsToTask := make([]bool, len(p.ids))
	for _, v := range slices.Backward(p.sorted()) {
		leadsToTask[v] = slices.ContainsFunc(p.sides[1].arcsOf(v), func(a arc) bool { return leadsToTask[a.from] || p.machineOf[a.from] != none })
		if p.machineOf[v] != none && !leadsToTask[v] {
			r.last = append(r.last, v)
			r.setDue(v, 0)
		}
	}
	r.best = p.dispatch(r.urgency)
	r.load(r.best)
	starts := r.views[0].distance
	r.horizon, r.late = slices.Max(starts)-slices.Min(starts)+1, max(r.lateness, 0)
	return r
}

func (r *Ranking) setDue(v int32, due int64) { r.urgency[v] = max(r.sides[1].base[v], -due) }

// Run goes on for about as long as so many propagations take.
func (r *Ranking) Run(ctx context.Context, work uint64, cost Cost) {
	const workPerNode = 2
	for done := uint64(0); done < work && ctx.Err() == nil; done += workPerNode * uint64(len(r.ids)) {
		u, v := r.last[r.random.IntN(len(r.last))], r.last[r.random.IntN(len(r.last))]
		ofU, ofV := r.urgency[u], r.urgency[v]
		r.Trials++
		switch r.Trials % 4 {
		case 0:
			r.setDue(u, -ofV)
			r.setDue(v, -ofU)
		case 1:
			r.setDue(u, r.random.Int64N(r.horizon))
		default:
			reach := 1 + r.horizon>>r.random.IntN(6)
			r.setDue(u, max(-r.horizon, min(r.random.Int64N(2*reach+1)-reach-ofU, 2*r.horizon)))
		}
		if !r.try(cost) {
			r.urgency[v], r.urgency[u] = ofV, ofU
		}
	}
}

// try reports whether the due dates give a schedule that is as good as the best.
func (r *Ranking) try(cost Cost) bool {
	r.load(r.dispatch(r.urgency))
	if r.lateness > r.late {
		return false
	}
	r.late = max(r.lateness, 0)
	if r.late == 0 {
		value := cost(r.values)
		if r.Cost != nil && value.Cmp(*r.Cost) > 0 {
			return false
		}
		r.Cost = &value
	}
	r.best = append(r.best[:0], r.order...)
	return true
}

// Values passes on the best schedule.
func (r *Ranking) Values(set func(term.ID, int64)) {
	r.load(r.best)
	r.values(set)
}
