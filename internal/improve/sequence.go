package improve

import (
	"context"
	"slices"

	"github.com/idlsmt/idlsmt/internal/base/num"
	"github.com/idlsmt/idlsmt/internal/engine"
	"github.com/idlsmt/idlsmt/internal/explain/progress"
	"github.com/idlsmt/idlsmt/internal/term"
)

// sequence takes the goals of a request in turn. A descent costs at least a pass through the
// whole problem, so with many goals it first asks for a model in which a batch of them are at their lower bounds.
type sequence struct {
	optimiser
	Request
	watch  *progress.Watch
	optima []Optimum
	open   []int // the goals that are left, in order. A box has the first one last, so that its model stays.

	floors []*num.Int // by goal, from a relaxation; nil with few goals
	batch  int        // the size of the next
	// After so many descents, a batch is tried again. That wait doubles with each failure.
	wait, nextWait int

	relaxed bool // the first open goal has the bound of a relaxation
}

// manyGoals is a number of them from which one relaxation costs little beside their descents.
const manyGoals = min(16, 2+headStart)

func newSequence(ctx context.Context, e optimiser, r Request) *sequence {
	s := &sequence{optimiser: e, Request: r, watch: progress.From(ctx), optima: make([]Optimum, len(r.Goals)), batch: len(r.Goals)}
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
	if len(s.Goals) >= manyGoals && s.floors == nil {
		r := s.relax(ctx, s.formulas())
		for _, goal := range s.Goals {
			s.floors = append(s.floors, r.minimum(goal.Term))
		}
	}
	size := 0
	for s.floors != nil && s.wait == 0 && size < min(s.batch, len(s.open)) && s.floors[s.open[size]] != nil {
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
	return s.descend(ctx)
}

func (s *sequence) tryBatch(ctx context.Context, size int) error {
	q := engine.Query{Assumptions: slices.Clone(s.assumptions), Purpose: engine.BetterModel, Patience: briefly}
	for _, i := range s.open[:size] {
		q.Assumptions = append(q.Assumptions, s.newDescent(s.Goals[i]).atMost(*s.floors[i]))
	}
	sat, err := s.Check(ctx, q)
	switch {
	case sat:
		s.Count("batched-objectives", size)
		s.settle(size)
		s.batch, s.nextWait = 2*size, 0
	case err == nil || s.lostPatience(err):
		s.batch = size / 2
	default:
		return err
	}
	return nil
}

func (s *sequence) descend(ctx context.Context) error {
	i := s.open[0]
	d := s.newDescent(s.Goals[i])
	d.place, d.watch = i, s.watch
	unbounded, err := d.run(ctx)
	if err != nil {
		s.optima[i].Range = Range{d.floor, new(d.value())}
		s.relaxed = d.relaxed
		return err
	}
	s.optima[i].Unbounded = unbounded
	s.settle(1)
	return nil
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
		d := s.newDescent(s.Goals[i])
		best := d.value()
		s.optima[i].Range = Range{&best, &best}
		if s.watch != nil {
			s.watch.Note(i, d.Show(best), d.Show(best))
		}
		if !s.Box {
			s.Assert(d.atMost(best), false)
		}
	}
	s.open = s.open[count:]
}

// boundTheRest follows a limit. It takes only a moment, and leaves out the bounds that would take longer.
func (s *sequence) boundTheRest(ctx context.Context, hasModel bool) {
	ctx, cancel := progress.Overtime(ctx, 1)
	defer cancel()
	var r *relaxation
	switch {
	case !hasModel:
		r = s.relaxWithoutModel(ctx)
	case s.floors == nil && (len(s.open) > 1 || !s.relaxed):
		r = s.relax(ctx, s.formulas())
	}
	if hasModel && s.Reached != nil {
		s.Reached(s.open)
	}
	for place, i := range s.open {
		o := &s.optima[i]
		if s.floors != nil {
			o.Lower = greater(o.Lower, s.floors[i])
		}
		if r != nil {
			o.Lower = greater(o.Lower, r.minimum(s.Goals[i].Term))
		}
		// In a lexicographic order, the model's value is no bound on a later goal, since an earlier one may yet worsen it.
		if hasModel && (place == 0 || s.Box) {
			o.Upper = new(s.Model().Value(s.Goals[i].Term))
		}
	}
}

// relaxWithoutModel gets the values that the path searches start from by solving the plain differences alone.
func (e optimiser) relaxWithoutModel(ctx context.Context) *relaxation {
	store, shared := e.Store(), map[term.ID]bool{}
	sibling, _ := e.Sibling() // its few conflicts are no part of the check
	sibling.Conflicts = 0
	var kept []term.Ref
	for _, formula := range e.formulas() {
		if ctx.Err() != nil {
			return nil
		}
		for _, r := range store.Conjuncts(nil, formula, shared) {
			if isPlainDifference(store, r) {
				sibling.Assert(r, false)
				kept = append(kept, r)
			} else if store.Kind(r.ID()) == term.Resource {
				kept = append(kept, r)
			}
		}
	}
	if sat, _ := sibling.Check(ctx, engine.Query{Patience: briefly}); !sat {
		return nil
	}
	return optimiser{Engine: sibling}.relax(ctx, kept)
}

func isPlainDifference(store *term.Store, r term.Ref) bool {
	if kind := store.Kind(r.ID()); kind != term.Le && (kind != term.Eq || r.Negated()) {
		return false
	}
	x, y, _ := store.Atom(r.ID())
	return !store.Kind(x).IsDefined() && !store.Kind(y).IsDefined()
}
