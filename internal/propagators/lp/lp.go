// Package lp is the linear relaxation of a search: its sums, its active edges, and the clauses over the literals of sums.
// The simplex method only suggests multipliers. The constraints are added up by those in exact integers, and that one sum propagates.
//
// It runs while a job has the search Relax, and then makes the decisions too. In a plan without a graph it runs throughout.
package lp

import (
	"context"

	"github.com/idlsmt/idlsmt/dpllt"
	"github.com/idlsmt/idlsmt/internal/base/simplex"
	"github.com/idlsmt/idlsmt/internal/encode"
	"github.com/idlsmt/idlsmt/internal/plan/technique"
	"github.com/idlsmt/idlsmt/internal/propagators"
	"github.com/idlsmt/idlsmt/internal/term"
)

// Kind describes the propagator.
var Kind = propagators.Kind{New: newPropagator}

type theory struct {
	*propagators.Host
	id       dpllt.TheoryID
	attached bool
	alone    bool // it stands in for the graph

	record
	*program // nil until it is needed
	saved    []checkpoint
	sums
	used map[dpllt.Var]bool // by the clauses and cuts in explanations, for cores

	steps, pivots, conflicts, implied, cuts, decisions uint64
}

type checkpoint struct {
	recorded             sizes
	place                place
	undo, addends, notes int
}

func newPropagator(h *propagators.Host) propagators.Propagator {
	alone := h.Plan.Techniques.Has(technique.Simplex)
	if !alone && !h.Plan.Encoding.KeepClauses {
		return nil
	}
	return &theory{Host: h, alone: alone, used: map[dpllt.Var]bool{}}
}

// Load attaches the theory at the first batch, and so behind the cheaper ones.
func (t *theory) Load(_ context.Context, b *encode.Batch) error {
	if !t.attached {
		t.id, t.attached = t.Sat.AddTheory(t), true
		t.AuditWith(t.refutes)
		if t.alone {
			t.standIn()
		}
	}
	t.Sat.Rewind()
	t.keep(b, t.Plan.Encoding.Sums == encode.Linear)
	return nil
}

func (t *theory) Save() {
	c := checkpoint{recorded: t.sizes(), addends: len(t.addends), notes: len(t.notes)}
	if t.program != nil {
		c.place, c.undo = t.place, len(t.undo)
	}
	t.saved = append(t.saved, c)
}

func (t *theory) Restore(height int) {
	to := t.saved[height]
	t.saved, t.addends, t.notes = t.saved[:height], t.addends[:to.addends], t.notes[:to.notes]
	t.truncate(to.recorded)
	switch {
	case t.program == nil:
	case height < t.root:
		t.program = nil // a scope has ended that it was read in
	default:
		t.takeBack(to)
	}
}

func (t *theory) isOn() bool { return t.alone || t.Relaxation.Done < t.Relaxation.Allowed }

func (t *theory) Propagate() bool {
	if !t.isOn() {
		return true
	}
	before := t.Work()
	ok := t.run()
	t.steps, t.pivots = t.steps+t.lp.Steps, t.pivots+t.lp.Pivots
	t.lp.Steps, t.lp.Pivots = 0, 0
	t.Relaxation.Done += t.Work() - before
	if !ok {
		t.conflicts++
		t.Relaxation.Conflicts++
	}
	return ok
}

func (t *theory) run() bool {
	if t.program == nil || t.read != t.sizes() {
		t.readRecord()
	}
	t.root = max(t.root, t.Relaxation.Scopes) // a scope may have added nothing to read
	if !t.follow() {
		return false
	}
	if len(t.saved) == t.root && !t.alone {
		t.aim()
	}
	// Before the last assumption, only a chance of cuts is worth a solution.
	seeksCuts := len(t.saved) == t.root && t.rounds < maxRounds
	if !t.changed || t.hasStalled() || len(t.saved) < t.root+len(t.Relaxation.Given) && !seeksCuts {
		return true
	}
	t.status = t.lp.Solve(t.shouldStop)
	for len(t.saved) == t.root && t.status == simplex.Optimal && !t.alone && t.separate() {
		if !t.follow() {
			return false
		}
		t.status = t.lp.Solve(t.shouldStop)
	}
	t.changed = t.status == simplex.Unfinished
	if t.lp.Pivots > 0 {
		t.next = 0 // the point may be fractional again
	}
	t.notePseudoCost()
	if t.status == simplex.Infeasible {
		return t.concludeFrom(t.lp.Ray(t.multipliers[:0]))
	}
	return t.boundGoal()
}

func (t *theory) shouldStop() bool {
	return t.Sat.Interrupted() || !t.alone && (t.Relaxation.Done+t.lp.Steps/stepsPerWork >= t.Relaxation.Allowed || len(t.saved) > t.root && t.gap() < -margin)
}

// Premises names those of the clauses that a sum has used. Their literals may have cancelled, and so be in no explanation.
func (t *theory) Premises(need func(term.Why)) {
	t.Encoder.PremisesOf(func(v dpllt.Var) bool { return t.used[v] }, need)
}

func (t *theory) Count(c propagators.Counts) {
	if t.steps > 0 {
		c["lp-pivots"] += t.pivots
		c["lp-conflicts"] += t.conflicts
		c["lp-implications"] += t.implied
		c["lp-cuts"] += t.cuts
		c["lp-decisions"] += t.decisions
	}
}

// So many steps take the time of one propagation.
const stepsPerWork = 8

func (t *theory) Work() uint64 { return t.steps / stepsPerWork }
