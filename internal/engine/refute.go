package engine

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"

	"github.com/idlsmt/idlsmt/dpllt"
	"github.com/idlsmt/idlsmt/internal/certificate/apart"
	"github.com/idlsmt/idlsmt/internal/certificate/proof"
	"github.com/idlsmt/idlsmt/internal/plan"
	"github.com/idlsmt/idlsmt/internal/plan/technique"
	"github.com/idlsmt/idlsmt/internal/prepare/recentre"
	"github.com/idlsmt/idlsmt/internal/prepare/recognise"
	"github.com/idlsmt/idlsmt/internal/propagators"
	"github.com/idlsmt/idlsmt/internal/propagators/theories"
	"github.com/idlsmt/idlsmt/internal/term"
)

// A certificate comes from a search of its own, which lacks the techniques that cannot
// justify their steps. It usually follows a check. To spare a hard check being solved
// twice, it takes that over early if those techniques have found nothing to work on.

// Why Refute has left a check that it was to take over.
var (
	ErrOutdone  = errors.New("the check's own search is the better one")
	ErrHasModel = errors.New("a job has found a model of the check")
)

var errProvisional = &plan.MisfitError{Reason: "the plan was for an easy problem", Amend: func(f *plan.Feedback) { f.Hard = true }}

// Refutation is a call of Refute.
type Refutation struct {
	Proof  *proof.Writer
	Config plan.Config
	// Yield is nil unless this takes over the Engine's last check, which had no assumptions and is still open.
	// It gives that check's jobs their turns after some work, and reports whether one has found a model.
	Yield func(ctx context.Context, work uint64) bool
}

// ConflictsToSettle returns those after which a hard check has its final plan.
func (e *Engine) ConflictsToSettle() uint64 { return e.reviewAfter() + hardAfter/2 }

// Refute derives the empty clause from the facts of a certificate, or returns a model of them.
// In a check that it has taken over, that may violate a loose bound.
func (e *Engine) Refute(ctx context.Context, r Refutation) (*term.Model, error) {
	if done, err := e.refuteApart(ctx, r); done || err != nil {
		return nil, err
	}
	return e.prove(ctx, r, apart.Lemma{Facts: r.Proof.Facts, Claim: term.False}, e.spent > hardAfter)
}

// refuteApart reports whether it has proved an optimum by a search for each part of its cost.
func (e *Engine) refuteApart(ctx context.Context, r Refutation) (done bool, err error) {
	for p := range apart.Proofs(ctx, r.Proof) {
		var counterexample *term.Model
		for i := 0; i < len(p.Lemmas) && counterexample == nil && err == nil; i++ {
			counterexample, err = e.prove(ctx, r, p.Lemmas[i], false)
		}
		switch {
		case errors.Is(err, propagators.ErrIncomplete):
			err = nil
		case err != nil:
			return false, err
		case counterexample == nil:
			p.Conclude()
			e.Count("certified-parts", len(p.Lemmas))
			return true, nil
		}
	}
	return false, nil
}

// prove derives the claim of a lemma as a unit clause, or returns a model that violates it.
func (e *Engine) prove(ctx context.Context, r Refutation, l apart.Lemma, hard bool) (*term.Model, error) {
	w, feedback := r.Proof, plan.Feedback{Hard: hard}
	problem := recognise.Problem{Store: w.Store, Ledger: &w.Ledger, Facts: l.Facts, Horizon: math.MaxInt32}
	if l.Claim != term.False {
		problem.Others = []term.Ref{l.Claim.Not()}
	} else if r.Config.Techniques.Has(technique.Recentring) {
		problem.Facts = recentre.WithoutLooseBounds(w.Store, slices.Clone(l.Facts), term.Huge)
	}
	for {
		p := theories.All.Plan(ctx, r.Config, problem, feedback)
		switch in := cmp.Or(e.side, e.lasting); {
		case ctx.Err() != nil:
			return nil, context.Cause(ctx)
		case r.Yield != nil && (len(in.parts) > 1 || in.parts[0].Plan.OutdoesCertified(&p, in.prepared.Used)):
			return nil, ErrOutdone
		}
		p.Proof, p.Search.Trace = w, false
		s, err := theories.All.NewSearch(ctx, p)
		if err == nil && l.Claim != term.False {
			err = s.Assume(ctx, l.Claim.Not())
		}
		if err == nil {
			err = s.Load(ctx)
		}
		if feedback.Note(err) {
			continue
		} else if err != nil {
			return nil, err
		}
		switch sat, err := e.refuteWith(ctx, s, r); {
		case feedback.Note(err):
		case !sat:
			s.Proof.Sweep()
			return nil, err
		case len(problem.Facts) < len(l.Facts) && r.Yield == nil:
			problem.Facts = l.Facts
		default:
			m := term.NewModel(w.Store)
			m.Clear()
			s.ReadModel(m)
			return m, nil
		}
		s.Proof.Sweep()
	}
}

func (e *Engine) refuteWith(ctx context.Context, s *propagators.Search, r Refutation) (bool, error) {
	defer s.Count(e.retired)
	if len(s.Assumed) == 0 {
		e.Report("plan of the certificate: %s", s.Plan.Describe(0))
	}
	limit := cmp.Or(e.Conflicts, math.MaxUint64)
	limit -= min(limit, e.spent)
	defer func() { e.spent += s.Sat.Stats().Conflicts }()
	var turns alternation
	// Between turns, a full disk ends the search.
	for spent := uint64(0); s.Proof.Err() == nil; spent = s.Sat.Stats().Conflicts {
		switch {
		case spent >= limit:
			return false, dpllt.ErrConflictLimit
		case spent >= hardAfter && s.Plan.Provisional:
			return false, errProvisional
		}
		before := s.Work()
		sat, err := turns.solve(ctx, s, min(hardAfter+spent/4, limit-spent), e.Progress)
		switch {
		case !sat && err == nil:
			s.Proof.Conclude()
			return false, nil
		case !errors.Is(err, dpllt.ErrConflictLimit):
			return sat, err
		case r.Yield != nil && r.Yield(ctx, s.Work()-before):
			return false, ErrHasModel
		}
	}
	return false, s.Proof.Err()
}

// alternation shares the time of a search between turns with the linear relaxation and turns without.
type alternation struct {
	pacer  propagators.Pacer
	credit float64 // the work that the relaxation is owed
}

func (a *alternation) solve(ctx context.Context, s *propagators.Search, conflicts uint64, progress func(string)) (bool, error) {
	const leastShare = 0.05
	relaxes, before := s.Plan.Encoding.KeepClauses && a.credit > 0, s.Work()
	if relaxes {
		s.Relax(a.pacer.Allowance(uint64(a.credit)+1), false)
		defer s.Relax(0, false)
	}
	sat, err := s.Solve(ctx, conflicts, progress)
	if work := float64(s.Work() - before); relaxes {
		a.pacer.Note(s.Relaxation)
		a.credit -= work
	} else {
		a.credit += work * max(a.pacer.Share(0), leastShare)
	}
	return sat, err
}
