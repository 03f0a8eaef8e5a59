package engine

import (
	"context"

	"github.com/idlsmt/idlsmt/dpllt"
	"github.com/idlsmt/idlsmt/internal/plan/technique"
	"github.com/idlsmt/idlsmt/internal/propagators"
	"github.com/idlsmt/idlsmt/internal/term"
)

// frame records the sizes at the start of a scope.
type frame struct{ encoded, lemmas, tracked int }

func (in *instance) started() bool { return in.parts != nil && in.parts[0].threads != nil }

// searches yields every thread of every part.
func (in *instance) searches(yield func(*propagators.Search) bool) {
	for _, p := range in.parts {
		for _, s := range p.threads {
			if !yield(s) {
				return
			}
		}
	}
}

func (in *instance) each(do func(*propagators.Search) error) error {
	for s := range in.searches {
		if err := do(s); err != nil {
			return err
		}
	}
	return nil
}

// catchUp encodes what is new on the stack, and the assumptions of q.
func (in *instance) catchUp(ctx context.Context, st *stack, q Query, threads int) error {
	if !in.started() {
		for _, p := range in.parts {
			if err := p.start(ctx, threads); err != nil {
				return err
			}
		}
	}
	in.assumed = in.assumed[:in.tracked]
	for _, p := range in.parts {
		p.winner, p.offered, p.spent = nil, nil, 0
	}
	for s := range in.searches {
		s.Sat.Rewind()
		s.Assumed = s.Assumed[:in.tracked]
	}
	for in.depth+len(in.frames) < len(st.scopes) {
		if err := in.assert(ctx, st.assertions[:st.scopes[in.depth+len(in.frames)].assertions]); err != nil {
			return err
		}
		if err := in.each(func(s *propagators.Search) error { return s.Push(ctx) }); err != nil {
			return err
		}
		in.prepared.Push()
		in.frames = append(in.frames, frame{in.encoded, in.lemmas, in.tracked})
	}
	if err := in.assert(ctx, st.assertions); err != nil {
		return err
	}
	for ; in.lemmas < len(st.lemmas); in.lemmas++ {
		if err := in.add(ctx, st.lemmas[in.lemmas], false); err != nil {
			return err
		}
	}
	for _, r := range q.Assumptions[len(in.query.Assumptions):] {
		if err := in.add(ctx, r, true); err != nil {
			return err
		}
	}
	return in.each(func(s *propagators.Search) error {
		s.FirstAssumed = 0
		if q.untracked {
			s.FirstAssumed = in.tracked
		}
		return s.Load(ctx)
	})
}

func (in *instance) assert(ctx context.Context, assertions []assertion) (err error) {
	for ; err == nil && in.encoded < len(assertions); in.encoded++ {
		switch a := assertions[in.encoded]; {
		case ctx.Err() != nil:
			err = context.Cause(ctx)
		case in.isOther(in.encoded, a):
			err = in.add(ctx, a.formula, a.tracked)
			if a.tracked {
				in.tracked++
			}
		}
	}
	return err
}

// add encodes a formula that is not selected, as an assertion of the innermost scope or as an assumption.
func (in *instance) add(ctx context.Context, formula term.Ref, assume bool) error {
	if in.techniques.Has(technique.Closed) {
		return technique.UnfitError(technique.Closed)
	}
	r, err := in.prepared.Rewrite(ctx, formula)
	if err != nil {
		return err
	}
	in.extended = true
	if !assume {
		return in.each(func(s *propagators.Search) error { return s.Assert(ctx, r) })
	}
	in.assumed = append(in.assumed, formula)
	return in.each(func(s *propagators.Search) error { return s.Assume(ctx, r) })
}

func (in *instance) popTo(depth int) {
	for in.depth+len(in.frames) > depth {
		f := in.frames[len(in.frames)-1]
		in.frames = in.frames[:len(in.frames)-1]
		in.encoded, in.lemmas, in.tracked = f.encoded, f.lemmas, f.tracked
		for s := range in.searches {
			s.Pop()
		}
		in.prepared.Pop()
	}
}

// core returns the tracked premises that the refutation may have used, and one
// formula for each assumed literal that it did.
func (in *instance) core() (core []term.Ref) {
	if in.ledger.Len() > 0 {
		core = in.ledger.Premises(in.refuted.premises)
	}
	return in.failedAssumptions(core)
}

func (in *instance) failedAssumptions(core []term.Ref) []term.Ref {
	winner := in.refuted.winner
	lits := winner.Sat.Core()
	if len(lits) == 0 {
		return core
	}
	needed := make(map[dpllt.Lit]bool, len(lits))
	for _, l := range lits {
		needed[l] = true
	}
	for i, l := range winner.Assumed {
		if needed[l] && i >= winner.FirstAssumed {
			core = append(core, in.assumed[i])
			delete(needed, l)
		}
	}
	return core
}

func (in *instance) readModel(m *term.Model) {
	in.prepared.ReadModel(m, func(m *term.Model) {
		for _, p := range in.parts {
			p.readModel(m)
		}
	})
}

func (in *instance) guide(on bool) {
	for _, p := range in.parts {
		for _, s := range p.threads {
			if !on || s == p.winner {
				s.Sat.Guide(on)
			}
		}
	}
}
