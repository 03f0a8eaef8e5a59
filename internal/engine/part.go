package engine

import (
	"context"
	"errors"
	"math"
	"sync"

	"github.com/idlsmt/idlsmt/dpllt"
	"github.com/idlsmt/idlsmt/internal/plan"
	"github.com/idlsmt/idlsmt/internal/propagators"
	"github.com/idlsmt/idlsmt/internal/propagators/theories"
	"github.com/idlsmt/idlsmt/internal/term"
)

// Part is the searches for some facts that share no variable with the others.
type Part struct {
	Plan plan.Plan

	instance *instance
	threads  []*propagators.Search
	counted  uint64 // the work of the first thread that the Engine has counted

	// In the current check, it is open until one of these has answered.
	winner  *propagators.Search
	offered Values
	spent   uint64 // conflicts

	outright []term.ID // the facts that are Boolean variables or equalities, once an offer has needed them
}

// IsOpen reports whether the current check still lacks a model of the part.
func (p *Part) IsOpen() bool { return p.winner == nil && p.offered == nil }

// firstTurn is the conflicts that each of several parts gets at first. An easy
// refutation of one then never waits long for a hard model of another.
const firstTurn = 1000

// solve goes on until a part is refuted, all have models, or the conflicts since Begin reach stop.
func (e *Engine) solve(ctx context.Context, in *instance, stop uint64) (bool, error) {
	for {
		p, open := in.leastSearched()
		switch {
		case p == nil:
			return true, nil
		case e.spent >= stop || p.threads[0].Relaxation.IsSpent():
			return false, dpllt.ErrConflictLimit
		}
		budget, before := min(stop-e.spent, math.MaxInt64), p.conflicts()
		if open > 1 {
			budget = min(budget, firstTurn+p.spent)
		}
		sat, err := p.race(ctx, budget, e.Progress)
		used := p.conflicts() - before
		p.spent += used
		in.conflicts += used
		e.spent += used
		e.conflicts += used
		e.countWork(p)
		if !sat && !errors.Is(err, dpllt.ErrConflictLimit) {
			in.refuted = p
			return false, err
		}
	}
}

// leastSearched returns one of the open parts, or nil, and their number.
func (in *instance) leastSearched() (least *Part, open int) {
	for _, p := range in.parts {
		if p.IsOpen() {
			open++
			if least == nil || p.spent < least.spent {
				least = p
			}
		}
	}
	return least, open
}

func (e *Engine) countWork(p *Part) {
	work := p.threads[0].Work()
	e.work += work - p.counted
	p.counted = work
}

func (p *Part) start(ctx context.Context, threads int) error {
	solvers := make([]*dpllt.Solver, threads)
	for i := range solvers {
		s, err := theories.All.NewSearch(ctx, p.Plan.Variant(i))
		if err != nil {
			return err
		}
		p.threads, solvers[i] = append(p.threads, s), s.Sat
	}
	dpllt.Share(solvers...)
	return nil
}

func (p *Part) conflicts() (total uint64) {
	for _, s := range p.threads {
		total += s.Sat.Stats().Conflicts
	}
	return total
}

// race runs the threads side by side until the first has an answer, or they have used up the budget of conflicts.
func (p *Part) race(ctx context.Context, budget uint64, progress func(string)) (sat bool, err error) {
	budget = max(1, budget/uint64(len(p.threads)))
	if len(p.threads) == 1 {
		sat, err = p.threads[0].Solve(ctx, budget, progress)
		if err == nil {
			p.winner = p.threads[0]
		}
		return sat, err
	}

	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	var running sync.WaitGroup
	var first sync.Once
	var ender int
	errs := make([]error, len(p.threads))
	for i, s := range p.threads {
		report := progress
		progress = nil
		running.Go(func() {
			var answer bool
			answer, errs[i] = s.Solve(ctx, budget, report)
			// Where one thread has given up on sums, another may not. Any other error would only wait for their whole budget.
			if !errors.Is(errs[i], dpllt.ErrConflictLimit) && !errors.Is(errs[i], propagators.ErrIncomplete) {
				first.Do(func() { ender, sat = i, answer })
				cancel()
			}
		})
	}
	running.Wait()
	if errs[ender] == nil {
		p.winner = p.threads[ender]
	}
	return sat, errs[ender]
}

func (p *Part) readModel(m *term.Model) {
	if p.offered != nil {
		p.setValues(m, p.offered)
		return
	}
	p.winner.ReadModel(m)
}

// premises asks every thread, since the winner may have used their clauses.
func (p *Part) premises(need func(term.Why)) {
	for _, s := range p.threads {
		s.Premises(need)
	}
}
