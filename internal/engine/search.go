package engine

import (
	"context"
	"errors"
	"fmt"

	"github.com/idlsmt/idlsmt/dpllt"
	"github.com/idlsmt/idlsmt/internal/base/num"
	"github.com/idlsmt/idlsmt/internal/encode"
	"github.com/idlsmt/idlsmt/internal/plan"
	"github.com/idlsmt/idlsmt/internal/propagators"
	"github.com/idlsmt/idlsmt/internal/term"
)

// search is one DPLL(T) solver with the encoding of a problem.
type search struct {
	*propagators.Host
	propagators []propagators.Propagator

	guards  []dpllt.Lit // True, then the selector of each scope
	assumed []dpllt.Lit
	active  []dpllt.Lit // the end of assumed that the current check uses

	slice uint64 // the conflicts until local search has its next turn
	walking

	values []value // scratch for readModel
}

type value struct {
	id       term.ID
	distance num.Int
}

func newSearch(store *term.Store, p plan.Plan) *search {
	s := &search{Host: propagators.NewHost(store, p), guards: []dpllt.Lit{dpllt.True}}
	for _, maker := range makers {
		if propagator := maker(s.Host); propagator != nil {
			s.propagators = append(s.propagators, propagator)
		}
	}
	return s
}

// state encodes the facts.
func (s *search) state(ctx context.Context) error {
	for i, f := range s.Plan.Facts {
		if i%pollEvery == 0 && ctx.Err() != nil {
			return context.Cause(ctx)
		}
		if err := s.Encoder.State(ctx, f); err != nil {
			return err
		}
	}
	return nil
}

func (s *search) add(ctx context.Context, formula term.Ref, assume bool) error {
	s.Plan.Walk = nil // it knows the facts only
	if !assume {
		return s.Encoder.Assert(ctx, s.guards[len(s.guards)-1], formula)
	}
	l, err := s.Encoder.Literal(ctx, formula)
	s.assumed = append(s.assumed, l)
	return err
}

// load hands the encoder's batch to the propagators.
func (s *search) load(ctx context.Context) error {
	s.Encoder.Finish()
	defer s.Encoder.Reset()
	if s.Encoder.Sums > s.Plan.Encoding.Sums {
		return encode.SumsError(s.Encoder.Sums)
	}
	if len(s.Encoder.Resources) > 0 && !s.Plan.Resources {
		return encode.ErrResources
	}
	for _, p := range s.propagators {
		if err := p.Load(ctx, &s.Encoder.Batch); err != nil {
			return err
		}
	}
	return nil
}

func (s *search) push(ctx context.Context) error {
	if err := s.load(ctx); err != nil {
		return err
	}
	selector, err := s.Sat.Push(ctx)
	if err != nil {
		return err
	}
	s.Encoder.Push()
	s.AuditPush()
	s.guards = append(s.guards, selector)
	return nil
}

func (s *search) pop() {
	s.Sat.Pop()
	s.Encoder.Pop()
	s.AuditPop()
	s.guards = s.guards[:len(s.guards)-1]
}

// firstSlice is in conflicts. Each later slice is half as long again.
const firstSlice = 50

// solve runs the search in slices, between which local search gets its turn and progress is reported.
func (s *search) solve(ctx context.Context, budget uint64, progress func(string)) (bool, error) {
	s.walked = false
	start := s.Sat.Stats().Conflicts
	for s.slice = max(s.slice, firstSlice); ; s.slice += s.slice / 2 {
		sat, err := s.Sat.Solve(ctx, min(s.slice, budget-(s.Sat.Stats().Conflicts-start)), s.active...)
		if !errors.Is(err, dpllt.ErrConflictLimit) {
			if s.slice = 0; sat && s.doubt() != nil {
				return false, s.doubt()
			}
			return sat, err
		}
		if err := s.doubt(); err != nil {
			return false, err
		}
		stats := s.Sat.Stats()
		if progress != nil {
			progress(fmt.Sprintf("%d conflicts, %d decisions, %d restarts", stats.Conflicts, stats.Decisions, stats.Restarts))
		}
		if s.walked = s.walk(ctx); s.walked {
			return true, nil
		}
		if stats.Conflicts-start >= budget {
			return false, err
		}
	}
}

func (s *search) doubt() error {
	for _, p := range s.propagators {
		if doubter, ok := p.(propagators.Doubter); ok && doubter.Doubt() != nil {
			return doubter.Doubt()
		}
	}
	return nil
}

// readModel sets the variables' values, shifted so that the true zero is 0.
func (s *search) readModel(m *term.Model) {
	var zero num.Int
	s.values = s.values[:0]
	set := func(id term.ID, distance num.Int) {
		if id == term.Zero {
			zero = distance
		} else {
			s.values = append(s.values, value{id, distance})
		}
	}
	s.readValues(set, m.SetBool)
	for _, v := range s.values {
		m.SetInt(v.id, v.distance.Sub(zero))
	}
}

func (s *search) readTrail(setInt func(term.ID, num.Int), setBool func(term.ID, bool)) {
	for _, p := range s.propagators {
		if valuer, ok := p.(propagators.Valuer); ok {
			valuer.Values(setInt)
		}
	}
	for _, v := range s.Encoder.Bools {
		setBool(v.ID, s.Sat.IsTrue(dpllt.Lit(v.Slot)))
	}
}

func (s *search) needs(need func(term.Why)) {
	s.Encoder.Needs(need)
	for _, p := range s.propagators {
		if tracer, ok := p.(propagators.Tracer); ok {
			tracer.Needs(need)
		}
	}
}

func (s *search) count(c propagators.Counts) {
	core := s.Sat.Stats()
	c["conflicts"] += core.Conflicts
	c["decisions"] += core.Decisions
	c["propagations"] += core.Propagations
	c["restarts"] += core.Restarts
	c["shared-clauses"] += core.Received
	c["bound-changes"] += core.BoundChanges
	c["learnt-literals"] += core.LearntLiterals
	c["learnt-bound-literals"] += core.LearntBounds
	if s.Plan.Search.Inprocessing != 0 {
		c["eliminated-variables"] += core.Eliminated
		c["equivalent-variables"] += core.Equivalent
		c["subsumed-clauses"] += core.Subsumed
		c["failed-literals"] += core.FailedLiterals
	}
	if core.Postponed > 0 {
		c["postponed-variables"] += core.Postponed
	}
	if s.walker != nil {
		c["local-search-steps"] += s.walker.Steps
	}
	if s.steps > 0 {
		c["local-search-steps"] += s.steps
	}
	listCounts(c)
	for _, p := range s.propagators {
		p.Count(c)
	}
}
