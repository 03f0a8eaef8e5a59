package engine

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/idlsmt/idlsmt/dpllt"
	"github.com/idlsmt/idlsmt/internal/plan"
	"github.com/idlsmt/idlsmt/internal/proof"
	"github.com/idlsmt/idlsmt/internal/recognise"
	"github.com/idlsmt/idlsmt/internal/simplify"
	"github.com/idlsmt/idlsmt/internal/technique"
)

// ErrNotRefuted reports a bug: one search has found a model where another has found none.
var ErrNotRefuted = errors.New("internal error: the search for a certificate found a model")

// IsHard reports whether the work since Begin calls for the techniques of hard checks.
func (e *Engine) IsHard() bool { return e.spent > hardAfter }

// Refute derives the empty clause from the facts of a certificate, in one new search that justifies all its steps.
func (e *Engine) Refute(ctx context.Context, w *proof.Writer, config plan.Config) error {
	in := instance{lessons: plan.Lessons{Hard: e.IsHard()}}
	problem := recognise.Problem{Store: w.Store, Ledger: &w.Ledger, Facts: w.Facts, Horizon: math.MaxInt32}
	if config.Techniques.Has(technique.Recentring) && w.Store.HasHugeAtoms() {
		problem.Facts = simplify.WithoutSlack(w.Store, slices.Clone(w.Facts))
	}
	for {
		p := plan.Make(ctx, config, problem, in.lessons)
		if ctx.Err() != nil {
			return context.Cause(ctx)
		}
		p.Proof, p.Search.Trace = w, false
		s := newSearch(w.Store, p)
		err := s.state(ctx)
		if err == nil {
			err = s.load(ctx)
		}
		if err != nil && in.learn(err, true) {
			continue
		}
		if err == nil {
			err = e.refuteWith(ctx, s)
		}
		switch {
		case errors.Is(err, errProvisional):
			in.lessons.Hard = true
		case errors.Is(err, ErrNotRefuted) && len(problem.Facts) < len(w.Facts):
			problem.Facts = w.Facts
		default:
			return err
		}
		s.Proof.Sweep()
	}
}

var errProvisional = errors.New("the plan has to give way")

func (e *Engine) refuteWith(ctx context.Context, s *search) error {
	defer s.count(e.retiredCounts())
	e.Report("plan of the certificate: %s", s.Plan.Describe(0))
	limit := e.Conflicts
	if limit == 0 {
		limit = math.MaxUint64
	}
	// Between turns, a full disk ends the search.
	for spent := uint64(0); s.Proof.Err() == nil; spent = s.Sat.Stats().Conflicts {
		switch {
		case spent >= limit:
			return dpllt.ErrConflictLimit
		case spent >= hardAfter && s.Plan.Provisional:
			return errProvisional
		}
		sat, err := s.solve(ctx, min(hardAfter+spent/2, limit-spent), e.Progress)
		switch {
		case sat:
			return ErrNotRefuted
		case err == nil:
			s.Proof.Conclude()
			return nil
		case !errors.Is(err, dpllt.ErrConflictLimit):
			return err
		}
	}
	return s.Proof.Err()
}
