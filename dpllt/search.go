package dpllt

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"sync/atomic"

	"github.com/idlsmt/idlsmt/internal/explain/progress"
)

// Reasons why Solve gives up, besides the error of its context.
var (
	ErrConflictLimit = errors.New("conflict limit reached")
	ErrTrailLimit    = errors.New("bounds changed too often to fit in memory")
)

// Solve reports whether the clauses and theories have a model in which the
// assumptions hold. It gives up after maxConflicts conflicts, unless that is zero.
// The model stays on the trails until the next change to the Solver.
func (s *Solver) Solve(ctx context.Context, maxConflicts uint64, assumptions ...Lit) (bool, error) {
	defer s.listen(ctx)()
	if !s.paused || len(s.levels) == 0 || !slices.Equal(s.assumptions[len(s.scopes):], assumptions) {
		s.begin(assumptions)
	}
	s.paused = false
	watch := progress.From(ctx)

	for start := s.stats.Conflicts; !s.unsat; {
		switch {
		case !s.propagate():
			watch.Conflict()
			s.learnFromConflict()
		case s.halted():
			return false, s.whyHalted(ctx)
		case maxConflicts > 0 && s.stats.Conflicts-start >= maxConflicts:
			s.paused = true
			return false, ErrConflictLimit
		case s.shouldInprocess():
			s.inprocess()
		case len(s.levels) < len(s.assumptions):
			if !s.assumeNext() {
				return false, nil
			}
		case s.shouldRestart():
			s.restart()
		case s.shouldReduce():
			s.reduce()
		case !s.decide() && !s.endPass() && s.theoriesAccept():
			s.extendModel()
			return true, nil
		}
	}
	return false, nil
}

// Refutes reports whether propagation alone contradicts the assumptions. That is then the last answer, with its Core.
func (s *Solver) Refutes(ctx context.Context, assumptions ...Lit) (bool, error) {
	defer s.listen(ctx)()
	s.begin(assumptions)
	for s.paused = false; !s.unsat; {
		switch {
		case !s.propagate():
			s.learnFromConflict()
		case s.halted():
			return false, s.whyHalted(ctx)
		case len(s.levels) >= len(s.assumptions):
			return false, nil
		case !s.assumeNext():
			return true, nil
		}
	}
	return true, nil
}

func (s *Solver) begin(assumptions []Lit) {
	s.returnToRoot()
	s.need(assumptions...)
	s.begunAt = s.stats.Conflicts
	s.core, s.assumptions, s.allowance = s.core[:0], s.assumptions[:0], len(s.vars)
	for _, sc := range s.scopes {
		s.assumptions = append(s.assumptions, sc.selector())
	}
	s.assumptions = append(s.assumptions, assumptions...)
}

// Propagate undoes every decision and draws all consequences at the root.
func (s *Solver) Propagate(ctx context.Context) error {
	defer s.listen(ctx)()
	s.returnToRoot()
	if !s.reachFixpoint() && !s.unsat {
		return s.whyHalted(ctx)
	}
	return nil
}

// Refuted reports whether the clauses are known to have no model under any assumptions.
func (s *Solver) Refuted() bool { return s.unsat }

// Core returns assumptions that suffice for the last negative answer of Solve.
func (s *Solver) Core() []Lit {
	return slices.DeleteFunc(slices.Clone(s.core), func(l Lit) bool {
		_, isSelector := slices.BinarySearchFunc(s.scopes, l, func(sc scope, l Lit) int { return cmp.Compare(sc.selector(), l) })
		return isSelector
	})
}

// listen mirrors the end of ctx in a flag that is cheap to poll. A context that
// ends just as the call does may still set the flag, so that one is replaced.
func (s *Solver) listen(ctx context.Context) (release func()) {
	if ctx.Done() == nil {
		return func() {}
	}
	flag := s.stop
	flag.Store(ctx.Err() != nil)
	stop := context.AfterFunc(ctx, func() { flag.Store(true) })
	return func() {
		if !stop() || flag.Load() {
			s.stop = new(atomic.Bool)
		}
	}
}

func (s *Solver) whyHalted(ctx context.Context) error {
	if ctx.Err() != nil {
		return context.Cause(ctx)
	}
	return ErrTrailLimit
}

// assumeNext opens the level of the next assumption, unless that is false.
func (s *Solver) assumeNext() bool {
	l := s.assumptions[len(s.levels)]
	if s.values[l] == isFalse {
		s.findCore(l)
		return false
	}
	s.openLevel()
	if s.values[l] == unassigned {
		s.assign(l, cause{})
	}
	return true
}

// decide returns false if no variable is left to decide.
func (s *Solver) decide() bool {
	if checked {
		s.auditState()
	}
	if s.leaders != nil && s.follow() {
		return true
	}
	if s.cube != nil && s.isDivided() && s.followCube() {
		return true
	}
	v, ok := s.nextVar()
	if s.branchers != nil && (ok && s.branch(s.order.activity[v]) || !ok && s.branch(0)) {
		return true
	}
	if ok {
		s.decideLit(s.choosePhase(v))
	}
	return ok
}

func (s *Solver) decideLit(l Lit) {
	s.stats.Decisions++
	s.openLevel()
	s.assign(l, cause{})
}

// Decide lets a Checker decide a bound, which must be neither true nor false.
func (s *Solver) Decide(b Bound) {
	s.stats.Decisions++
	s.openLevel()
	s.setBound(b, cause{})
}

// decidesBound reports whether the level after the given one starts with a call of Decide.
func (s *Solver) decidesBound(level int) bool {
	first := s.levels[level].events
	return first < len(s.events) && s.events[first].cause.kind == byDecision && int(s.events[first].level) == level+1
}

func (s *Solver) theoriesAccept() bool {
	s.conflicting = cause{}
	for _, c := range s.checkers {
		if !c.Check() {
			if s.conflicting.kind == byTheory {
				s.learnFromConflict()
			}
			return false
		}
	}
	return true
}
