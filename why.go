package idlsmt

import (
	"context"
	"errors"

	"github.com/idlsmt/idlsmt/internal/explain"
	"github.com/idlsmt/idlsmt/internal/plan"
	"github.com/idlsmt/idlsmt/internal/plan/technique"
	"github.com/idlsmt/idlsmt/internal/term"
)

// Reason says why a check has its answer.
type Reason struct {
	// Parts are, after Unsat, formulas that have no model together. With a model, they are
	// the critical chain: those that hold each objective at its value, given the model's choices.
	Parts []Part
	// Minimal says that a conflict needs each of its Parts. It is false if a limit struck first.
	Minimal bool
	// Arithmetic is lines for people that add up a cycle, an overloaded resource or a chain.
	// Other conflicts have none. The wording may change.
	Arithmetic []string
}

// Part is a Conjunct of an Assertion or assumption. With Options.Proof, it is the whole of that.
type Part struct{ Assertion, Conjunct Term }

// Why explains the last check, under the same limits as a check. It needs no tracked
// assertions, and leaves the results as they are. name spells each variable, and may be nil.
//
// Without a model or a core, the error is ErrNoCore.
func (s *Solver) Why(ctx context.Context, name func(variable Term) string) (Reason, error) {
	switch {
	case ctx == nil:
		return Reason{}, errors.New("nil context")
	case !s.hasModel && !s.hasCore:
		return Reason{}, ErrNoCore
	case s.options.Timeout > 0:
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, s.options.Timeout)
		defer cancel()
	}
	if request, found := ctx.Value(explain.RequestKey{}).(*explain.Request[Term]); found {
		request.Problem = s.problem(request.Parts, name)
		return Reason{}, nil
	}
	parts := s.parts()
	conjuncts := make([]Term, len(parts))
	for i, p := range parts {
		conjuncts[i] = p.Conjunct
	}
	subject, err := explain.New(ctx, s.problem(conjuncts, name))
	switch {
	case err != nil && ctx.Err() != nil && !s.hasModel:
		return Reason{Parts: parts}, nil // all of them together are a conflict
	case err != nil:
		return Reason{}, err
	}
	var reason Reason
	listed := map[int]bool{}
	add := func(r explain.Reason) {
		reason.Minimal, reason.Arithmetic = r.Minimal, append(reason.Arithmetic, r.Lines...)
		for _, place := range r.Parts {
			if !listed[place] {
				listed[place], reason.Parts = true, append(reason.Parts, parts[place])
			}
		}
	}
	if !s.hasModel {
		add(subject.Conflict(ctx))
		return reason, nil
	}
	for goal := range s.goals {
		add(subject.Chain(ctx, goal))
	}
	if ctx.Err() != nil {
		return Reason{}, context.Cause(ctx)
	}
	return reason, nil
}

func (s *Solver) parts() (parts []Part) {
	if s.options.Proof != nil { // a conjunct has no source
		for _, a := range s.recorder.inForce() {
			parts = append(parts, Part{a.Term, a.Term})
		}
		return parts
	}
	shared := map[term.ID]bool{}
	for _, r := range append(s.engine.Formulas(0), s.assumed...) {
		if !s.isRange(r) {
			for _, conjunct := range s.store.Conjuncts(nil, r, shared) {
				parts = append(parts, Part{s.wrap(r), s.wrap(conjunct)})
			}
		}
	}
	return parts
}

func (s *Solver) problem(parts []Term, name func(Term) string) explain.Problem {
	p := explain.Problem{
		Store: s.store, Name: s.namer(name), Conflicts: s.options.ResourceLimit, Memory: s.options.Memory,
		Config: plan.Config{Techniques: technique.Except(s.options.Disable), Seed: s.options.Seed, Threads: 1},
	}
	for _, t := range parts {
		p.Parts = append(p.Parts, t.ref())
	}
	for _, r := range s.engine.Formulas(0) {
		if s.isRange(r) {
			p.Ranges = append(p.Ranges, r)
		}
	}
	if s.hasModel {
		p.Model = s.engine.Model()
		for i, g := range s.goals {
			shown := !s.optima[i].Unbounded && (i == 0 || s.options.Objectives != OrderBox)
			p.Goals = append(p.Goals, explain.Goal{Term: g.value, Maximum: g.maximum, Shown: shown})
		}
	}
	return p
}
