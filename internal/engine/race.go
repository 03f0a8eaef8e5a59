package engine

import (
	"context"
	"errors"
	"math"
	"sync"

	"github.com/idlsmt/idlsmt/dpllt"
	"github.com/idlsmt/idlsmt/internal/plan"
	"github.com/idlsmt/idlsmt/internal/term"
)

// part is the searches for facts that share no variable with the others.
type part struct {
	plan    plan.Plan
	threads []*search
	team    team
	winner  *search // the one that has answered the current check, if any
}

// firstTurn is the conflicts that each of several parts gets at first. An easy
// refutation of one then never waits long for a hard model of another.
const firstTurn = 1000

// solve gives the parts turns until one is refuted, all have models, or stop conflicts are spent.
func (e *Engine) solve(ctx context.Context, in *instance, stop uint64) (bool, error) {
	for _, p := range in.parts {
		p.winner = nil
	}
	for open, turn := len(in.parts), uint64(firstTurn); open > 0; turn *= 2 {
		for _, p := range in.parts {
			if p.winner != nil {
				continue
			}
			if e.spent >= stop {
				return false, dpllt.ErrConflictLimit
			}
			budget := stop - e.spent
			if open > 1 {
				budget = min(budget, turn)
			}
			before := p.conflicts()
			sat, err := p.race(ctx, budget, e.Progress)
			used := p.conflicts() - before
			e.spent, in.conflicts = e.spent+used, in.conflicts+used
			switch {
			case sat:
				open--
			case err == nil:
				in.refuted = p
				return false, nil
			case !errors.Is(err, dpllt.ErrConflictLimit):
				return false, err
			}
		}
	}
	return true, nil
}

func (p *part) start(ctx context.Context, store *term.Store, threads int) error {
	solvers := make([]*dpllt.Solver, threads)
	for i := range solvers {
		s := newSearch(store, p.plan.Variant(i))
		p.threads, solvers[i] = append(p.threads, s), s.Sat
		if err := s.state(ctx); err != nil {
			return err
		}
	}
	dpllt.Share(solvers...)
	return nil
}

func (p *part) conflicts() (total uint64) {
	for _, s := range p.threads {
		total += s.Sat.Stats().Conflicts
	}
	return total
}

// race runs the threads side by side until the first has an answer, or they have used up the budget of conflicts.
func (p *part) race(ctx context.Context, budget uint64, progress func(string)) (sat bool, err error) {
	budget = max(1, min(budget, math.MaxInt64)/uint64(len(p.threads)))
	if len(p.threads) == 1 {
		if sat, err = p.threads[0].solve(ctx, budget, progress); err == nil {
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
	threads := p.threads
	if p.team.problem != nil && p.team.misses == 0 {
		// Half the threads go on with tabu search for as long as the others take.
		threads = threads[:(len(threads)+1)/2]
		var helping sync.WaitGroup
		for _, s := range p.team.searches[len(threads):] {
			helping.Go(func() { s.Run(ctx, math.MaxUint64, false) })
		}
		defer helping.Wait()
		defer cancel()
	}
	for i, s := range threads {
		report := progress
		progress = nil
		running.Go(func() {
			var answer bool
			answer, errs[i] = s.solve(ctx, budget, report)
			// One thread that has outgrown its instance ends the race too, or it would wait for the others' whole budget.
			if errs[i] == nil || isOutgrown(errs[i]) || errors.Is(errs[i], dpllt.ErrTrailLimit) {
				first.Do(func() { ender, sat = i, answer })
				cancel()
			}
		})
	}
	if running.Wait(); errs[ender] == nil {
		p.winner = threads[ender]
	}
	return sat, errs[ender]
}

// needs asks every thread, since the winner may have used their clauses.
func (p *part) needs(need func(term.Why)) {
	for _, s := range p.threads {
		s.needs(need)
	}
}
