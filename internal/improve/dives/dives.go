// Package dives keeps most of the Booleans that sums count as the best model has them, and searches the rest
// briefly with the linear relaxation. That gives the integers their best values too.
package dives

import (
	"context"
	"math/rand/v2"

	"github.com/idlsmt/idlsmt/internal/improve"
	"github.com/idlsmt/idlsmt/internal/plan/technique"
	"github.com/idlsmt/idlsmt/internal/term"
)

// Kind describes the job.
var Kind = improve.Kind{Technique: technique.Define("dives"), ForObjective: func(o *improve.Objective) *improve.Job {
	if !o.Allows(technique.Relaxation) || !o.Store().HasSums() {
		return nil
	}
	d := &diver{Objective: o, random: rand.New(rand.NewPCG(o.Seed(), 6)), size: firstSize}
	return &improve.Job{Turn: d.turn, Floor: share, Wait: o.Pass() + 2*improve.HeadStart}
}}

const (
	// Its gains come singly after many failures, so it has to keep trying between them.
	share = 0.2
	// The size grows when a neighbourhood is searched through and shrinks when a limit strikes, so that half of them are.
	firstSize, growth, largestSize = 0.2, 1.15, 0.95
	// Many short searches find more than a few long ones.
	conflicts = 50
	// With fewer Booleans, a neighbourhood is hardly easier than the whole.
	fewestBooleans = 10
)

type diver struct {
	*improve.Objective
	booleans []term.Ref
	random   *rand.Rand
	size     float64 // the fraction of them that is freed
}

func (d *diver) turn(ctx context.Context, budget uint64) (improve.Report, error) {
	if d.booleans == nil {
		d.findBooleans()
	}
	if len(d.booleans) < fewestBooleans {
		return improve.Report{Outcome: improve.Exhausted}, nil
	}
	q := d.Query(append(d.allButSome(), d.AtMost(d.Below(1)))...).Within(conflicts)
	q.Relaxes = 2 * budget
	sat, err := d.Check(ctx, q)
	switch {
	case sat:
	case err != nil:
		d.size = max(d.size/growth, 2/float64(len(d.booleans)))
	default:
		d.size = min(d.size*growth, largestSize)
	}
	return improve.Report{Outcome: improve.OutcomeOf(sat, err, false), Work: uint64(len(d.booleans))}, err
}

func (d *diver) findBooleans() {
	for id, counted := range d.Store().Counted() {
		if counted && d.Store().Kind(term.ID(id)) == term.BoolVar {
			d.booleans = append(d.booleans, term.ID(id).Ref())
		}
	}
}

// allButSome leaves out scattered ones, or a stretch in the order of their declarations, which mostly follows the model's arrays.
func (d *diver) allButSome() (kept []term.Ref) {
	first, scattered := d.random.IntN(len(d.booleans)), d.random.IntN(2) == 0
	for i, r := range d.booleans {
		draw := float64((i+first)%len(d.booleans)) / float64(len(d.booleans))
		if scattered {
			draw = d.random.Float64()
		}
		if !d.Model().Holds(r) {
			r = r.Not()
		}
		if draw > d.size {
			kept = append(kept, r)
		}
	}
	return kept
}
