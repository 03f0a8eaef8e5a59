package improve

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/idlsmt/idlsmt/internal/base/build"
	"github.com/idlsmt/idlsmt/internal/base/num"
	"github.com/idlsmt/idlsmt/internal/engine"
	"github.com/idlsmt/idlsmt/internal/explain/progress"
	"github.com/idlsmt/idlsmt/internal/improve/relaxation"
	"github.com/idlsmt/idlsmt/internal/term"
)

// sequence takes the goals of a request in turn. Each costs at least a pass through the
// whole problem, so with many goals it first asks for a model in which a batch of them are at their lower bounds.
type sequence struct {
	*engine.Engine
	jobs Table
	Request
	watch  *progress.Watch
	optima []Optimum
	open   []int // the goals that are left, in order. A box has the first one last, so that its model stays.

	bounds []*num.Int // by goal, from a relaxation; nil with few goals
	batch  int        // the size of the next
	// After so many single goals, a batch is tried again. That wait doubles with each failure.
	wait, nextWait int
}

// manyGoals is a number of them from which one relaxation costs little beside their optimisation.
var manyGoals = build.Threshold(16, 2)

// briefly is the conflicts for a check that is only worth making if it is easy.
const briefly = 200

func newSequence(ctx context.Context, jobs Table, e *engine.Engine, r Request) *sequence {
	s := &sequence{Engine: e, jobs: jobs, Request: r, watch: progress.From(ctx), optima: make([]Optimum, len(r.Goals)), batch: len(r.Goals)}
	for i := range r.Goals {
		s.open = append(s.open, i)
	}
	if r.Box {
		slices.Reverse(s.open)
	}
	return s
}

// advance settles some goals, or learns that a batch is too large.
func (s *sequence) advance(ctx context.Context) error {
	if len(s.Goals) >= manyGoals && s.bounds == nil {
		r := s.relax(ctx)
		for _, goal := range s.Goals {
			s.bounds = append(s.bounds, r.Minimum(goal.Term))
		}
	}
	size := 0
	for s.bounds != nil && s.wait == 0 && size < min(s.batch, len(s.open)) && s.bounds[s.open[size]] != nil {
		size++
	}
	if size > 1 {
		return s.tryBatch(ctx, size)
	}
	if s.wait == 0 {
		s.wait, s.nextWait = s.nextWait, 2*s.nextWait+1
	} else {
		s.wait--
	}
	s.batch = 2
	return s.optimiseNext(ctx)
}

func (s *sequence) tryBatch(ctx context.Context, size int) error {
	q := engine.Query{Assumptions: slices.Clone(s.Assumptions), Purpose: engine.BetterModel, Limit: briefly}
	for _, i := range s.open[:size] {
		q.Assumptions = append(q.Assumptions, newObjective(s.Engine, s.Assumptions, s.Goals[i]).AtMost(*s.bounds[i]))
	}
	sat, err := s.Check(ctx, q)
	switch {
	case sat:
		s.Count("batched-objectives", size)
		s.settle(size)
		s.batch, s.nextWait = 2*size, 0
	case err == nil || s.IsOwnLimit(err):
		s.batch = size / 2
	default:
		return err
	}
	return nil
}

func (s *sequence) optimiseNext(ctx context.Context) error {
	i := s.open[0]
	o := newObjective(s.Engine, s.Assumptions, s.Goals[i])
	o.place, o.watch, o.improved = i, s.watch, s.Improved
	_, err := s.jobs.run(ctx, o, math.MaxUint64)
	s.optima[i].Unbounded = errors.Is(err, errUnbounded)
	if err != nil && !s.optima[i].Unbounded {
		s.optima[i].Range = Range{o.Bound, new(o.Value())}
		return err
	}
	s.settle(1)
	return nil
}

func (s *sequence) formulas() []term.Ref { return slices.Concat(s.Assumptions, s.Formulas(0)) }

func (s *sequence) relax(ctx context.Context) *relaxation.Relaxation {
	return relaxation.New(ctx, s.Store(), s.Model(), s.formulas())
}

// settle takes the model as the best for the next so many goals.
func (s *sequence) settle(count int) {
	if s.Reached != nil {
		s.Reached(s.open[:count])
	}
	for _, i := range s.open[:count] {
		if s.optima[i].Unbounded {
			continue
		}
		o := newObjective(s.Engine, s.Assumptions, s.Goals[i])
		best := o.Value()
		s.optima[i].Range = Range{&best, &best}
		if s.watch != nil {
			s.watch.Note(i, o.Show(best), o.Show(best))
		}
		if !s.Box {
			s.Assert(o.AtMost(best), false)
		}
	}
	s.open = s.open[count:]
}

// boundTheRest follows a limit. It takes only a moment, and leaves out the bounds that would take longer.
func (s *sequence) boundTheRest(ctx context.Context, hasModel bool) {
	ctx, cancel := progress.Overtime(ctx, 1)
	defer cancel()
	var r *relaxation.Relaxation
	switch {
	case !hasModel:
		r = s.relaxWithoutModel(ctx)
	case s.bounds == nil:
		r = s.relax(ctx)
	}
	if hasModel && s.Reached != nil {
		s.Reached(s.open)
	}
	for place, i := range s.open {
		o := &s.optima[i]
		if s.bounds != nil {
			o.Lower = relaxation.Greater(o.Lower, s.bounds[i])
		}
		if r != nil {
			o.Lower = relaxation.Greater(o.Lower, r.Minimum(s.Goals[i].Term))
		}
		// In a lexicographic order, the model's value is no bound on a later goal, since an earlier one may yet worsen it.
		if hasModel && (place == 0 || s.Box) {
			o.Upper = new(s.Model().Value(s.Goals[i].Term))
		}
	}
}

// relaxWithoutModel gets the values that the path searches start from by solving the plain differences alone.
func (s *sequence) relaxWithoutModel(ctx context.Context) *relaxation.Relaxation {
	store := s.Store()
	sibling, _ := s.Sibling(s.Store()) // its few conflicts are no part of the check
	sibling.Conflicts = 0
	var kept []term.Ref
	for _, r := range store.ConjunctsOf(s.formulas()...) {
		if ctx.Err() != nil {
			return nil
		}
		if isPlainDifference(store, r) {
			sibling.Assert(r, false)
			kept = append(kept, r)
		} else if store.Kind(r.ID()) == term.Resource {
			kept = append(kept, r)
		}
	}
	if sat, _ := sibling.Check(ctx, engine.Query{Limit: briefly}); !sat {
		return nil
	}
	return relaxation.New(ctx, store, sibling.Model(), kept)
}

func isPlainDifference(store *term.Store, r term.Ref) bool {
	if kind := store.Kind(r.ID()); kind != term.Le && (kind != term.Eq || r.Negated()) {
		return false
	}
	x, y, _ := store.Atom(r.ID())
	return !store.Kind(x).IsDefined() && !store.Kind(y).IsDefined()
}
