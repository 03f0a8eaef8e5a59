package engine

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"

	"github.com/idlsmt/idlsmt/dpllt"
	"github.com/idlsmt/idlsmt/internal/certificate/proof"
	"github.com/idlsmt/idlsmt/internal/encode"
	"github.com/idlsmt/idlsmt/internal/plan"
	"github.com/idlsmt/idlsmt/internal/plan/technique"
	"github.com/idlsmt/idlsmt/internal/prepare"
	"github.com/idlsmt/idlsmt/internal/prepare/recognise"
	"github.com/idlsmt/idlsmt/internal/propagators"
	"github.com/idlsmt/idlsmt/internal/term"
)

// A certificate comes from a search of its own, which lacks the techniques that cannot
// justify their steps. It usually follows a check. To spare a hard check being solved
// twice, it takes that over early if those techniques have found nothing to work on.

// Why Refute has left a check that it was to take over.
var (
	ErrOutdone  = errors.New("the check's own search is the better one")
	ErrHasModel = errors.New("tabu search has found a model of the check")
)

var errProvisional = errors.New("the plan has to give way")

// Refutation is a call of Refute.
type Refutation struct {
	Proof  *proof.Writer
	Config plan.Config
	// TakeOver says that the Engine's last check, which had no assumptions, is still open.
	TakeOver bool
}

// Glance is Check for as long as it takes to see what a hard one has to work with.
func (e *Engine) Glance(ctx context.Context) (sat, decided bool, err error) {
	sat, err = e.Check(ctx, Query{Patience: e.patience() + hardAfter/2})
	if errors.Is(err, dpllt.ErrConflictLimit) && (e.Conflicts == 0 || e.spent < e.Conflicts) {
		return false, false, nil
	}
	return sat, true, err
}

// Refute derives the empty clause from the facts of a certificate, or returns a model of them.
// In a check that it has taken over, that may violate a slack bound.
func (e *Engine) Refute(ctx context.Context, r Refutation) (*term.Model, error) {
	w, in := r.Proof, instance{lessons: plan.Lessons{Hard: e.spent > hardAfter}}
	problem := recognise.Problem{Store: w.Store, Ledger: &w.Ledger, Facts: w.Facts, Horizon: math.MaxInt32}
	if r.Config.Techniques.Has(technique.Recentring) && w.Store.HasHugeAtoms() {
		problem.Facts = prepare.WithoutLooseBounds(w.Store, slices.Clone(w.Facts))
	}
	for {
		p := plan.Make(ctx, r.Config, problem, in.lessons)
		switch {
		case ctx.Err() != nil:
			return nil, context.Cause(ctx)
		case r.TakeOver && e.current().outdoesCertified(&p):
			return nil, ErrOutdone
		}
		p.Proof, p.Search.Trace = w, false
		s := newSearch(w.Store, p)
		err := s.state(ctx)
		if err == nil {
			err = s.load(ctx)
		}
		if in.learn(err, true) {
			continue
		} else if err != nil {
			return nil, err
		}
		switch sat, err := e.refuteWith(ctx, s, r.TakeOver); {
		case errors.Is(err, errProvisional):
			in.lessons.Hard = true
		case !sat:
			return nil, err
		case len(problem.Facts) < len(w.Facts) && !r.TakeOver:
			problem.Facts = w.Facts
		default:
			m := term.NewModel(w.Store)
			m.Clear()
			s.readModel(m)
			return m, nil
		}
		s.Proof.Sweep()
	}
}

func (e *Engine) current() *instance { return cmp.Or(e.side, e.lasting) }

// outdoesCertified reports whether in would find a model much sooner than a search with the given plan.
func (in *instance) outdoesCertified(p *plan.Plan) bool {
	own := &in.parts[0].plan
	return own.Outdoes(p) || len(in.parts) > 1 || in.form.Used.Has(technique.Scaling|technique.Slacks) ||
		own.Resources || own.Domains != nil || own.Encoding.Sums == encode.Linear
}

func (e *Engine) refuteWith(ctx context.Context, s *search, takeOver bool) (sat bool, err error) {
	defer s.count(e.retiredCounts())
	e.Report("plan of the certificate: %s", s.Plan.Describe(0))
	limit := cmp.Or(e.Conflicts, math.MaxUint64)
	limit -= min(limit, e.spent)
	defer func() { e.spent += s.Sat.Stats().Conflicts }()
	// Between turns, a full disk ends the search.
	for spent := uint64(0); s.Proof.Err() == nil; spent = s.Sat.Stats().Conflicts {
		switch {
		case spent >= limit:
			return false, dpllt.ErrConflictLimit
		case spent >= hardAfter && s.Plan.Provisional:
			return false, errProvisional
		case spent > 0 && takeOver && e.seekSchedule(ctx, s):
			return false, ErrHasModel
		}
		if sat, err = s.solve(ctx, min(hardAfter+spent/4, limit-spent), e.Progress); !sat && err == nil {
			s.Proof.Conclude()
		}
		if !errors.Is(err, dpllt.ErrConflictLimit) {
			return sat, err
		}
	}
	return false, s.Proof.Err()
}

// seekSchedule gives the open check's tabu search its share of the work of another search.
func (e *Engine) seekSchedule(ctx context.Context, other *search) bool {
	in, counts := e.current(), propagators.Counts{}
	p := shopOf(in)
	if p == nil || p.team.problem == nil || p.team.offered {
		return false
	}
	other.count(counts)
	p.team.takeShare(ctx, p.work()+workOf(counts))
	return e.offer(ctx, in, Query{})
}
