package propagators

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/idlsmt/idlsmt/dpllt"
	"github.com/idlsmt/idlsmt/internal/base/num"
	"github.com/idlsmt/idlsmt/internal/certificate/proof"
	"github.com/idlsmt/idlsmt/internal/encode"
	"github.com/idlsmt/idlsmt/internal/plan"
	"github.com/idlsmt/idlsmt/internal/sat/derivation"
	"github.com/idlsmt/idlsmt/internal/term"
	"github.com/idlsmt/idlsmt/theory/idl"
)

// Search is one DPLL(T) solver with its encoder and its propagators.
type Search struct {
	*Host
	// Assumed is the literals that Assume has made. Solve takes those from FirstAssumed on.
	Assumed      []dpllt.Lit
	FirstAssumed int

	propagators []Propagator
	guards      []dpllt.Lit // True, then the selector of each scope
	spent, due  uint64      // conflicts since the last answer, and those at the end of the slice
}

// NewSearch returns a search that has encoded the facts of a plan, unless ctx has ended.
func (t Table) NewSearch(ctx context.Context, p plan.Plan) (*Search, error) {
	// This keeps an allocation that no interrupt can cut short to some milliseconds.
	const maxReserved = 1 << 19
	sat := dpllt.New(p.Search)
	if p.Proof != nil {
		p.Encoding.Proof = p.Proof.NewSearch()
		sat.AddTheory(listener{Search: p.Encoding.Proof})
	}
	sat.Reserve(min(p.Variables, maxReserved))
	h := &Host{Plan: p, Sat: sat, Encoder: encode.New(p.Survey.Store, sat, p.Encoding), Proof: p.Encoding.Proof}
	s := &Search{Host: h, guards: []dpllt.Lit{dpllt.True}}
	for _, kind := range t {
		if !p.Allowed.Covers(kind.Technique) {
			continue
		}
		if propagator := kind.New(h); propagator != nil {
			s.propagators = append(s.propagators, propagator)
		}
	}
	if err := s.Encoder.Flush(ctx); err != nil {
		return nil, err
	}
	for _, f := range p.Facts {
		if ctx.Err() != nil {
			return nil, context.Cause(ctx)
		}
		if err := s.Encoder.State(ctx, f); err != nil {
			return nil, err
		}
	}
	return s, nil
}

// listener is a theory that only follows the derivation of clauses.
type listener struct {
	dpllt.Inert
	*proof.Search
}

var _ derivation.Listener[dpllt.Lit, dpllt.View, dpllt.Bound] = listener{}

// Assert encodes a formula in the innermost scope.
func (s *Search) Assert(ctx context.Context, formula term.Ref) error {
	return s.Encoder.Assert(ctx, s.guards[len(s.guards)-1], formula)
}

// Assume encodes a formula, and adds its literal to Assumed.
func (s *Search) Assume(ctx context.Context, formula term.Ref) error {
	l, err := s.Encoder.Literal(ctx, formula)
	s.Assumed = append(s.Assumed, l)
	return err
}

// Load hands what has been encoded to the propagators.
func (s *Search) Load(ctx context.Context) error {
	s.Encoder.Finish()
	defer s.Encoder.Reset()
	err := s.Plan.Covers(&s.Encoder.Batch)
	for i := 0; err == nil && i < len(s.propagators); i++ {
		err = s.propagators[i].Load(ctx, &s.Encoder.Batch)
	}
	return err
}

// Push opens a scope.
func (s *Search) Push(ctx context.Context) error {
	if err := s.Load(ctx); err != nil {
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

// Pop closes the innermost scope.
func (s *Search) Pop() {
	s.Sat.Pop()
	s.Encoder.Pop()
	s.AuditPop()
	s.guards = s.guards[:len(s.guards)-1]
}

// Lead says whether the user's strategy is to make the decisions from now on.
func (s *Search) Lead(on bool) {
	if s.Leading != on {
		s.Leading = on
		s.Sat.Rewind()
	}
}

// Relax starts a turn in which the linear relaxation may do so much work, or with zero ends one.
// In a step of an optimisation or a lemma of a certificate, the goal is what the last assumption bounds.
func (s *Search) Relax(work uint64, isStep bool) {
	s.Relaxation = Relaxation{Allowed: work}
	if work == 0 {
		return
	}
	s.Sat.Rewind()
	if (isStep || s.Proof != nil) && len(s.Assumed) > 0 {
		s.Relaxation.Goal = s.Assumed[len(s.Assumed)-1]
	}
	s.Relaxation.Given = slices.Concat(s.guards[1:], s.Assumed[s.FirstAssumed:])
	s.Relaxation.Scopes = len(s.guards) - 1
	s.Relaxation.NoCore = isStep && len(s.guards) > 1 // in a scope, the search traces none
}

// firstSlice is in conflicts. Each later slice is half as long again, so that reports of progress stay few.
const firstSlice = 50

// Solve searches for up to so many conflicts, or until the Relaxation is spent.
// Between slices of those, it reports progress and stops if a propagator has given up.
func (s *Search) Solve(ctx context.Context, conflicts uint64, progress func(string)) (bool, error) {
	for limit := s.spent + conflicts; s.spent < limit && !s.Relaxation.IsSpent(); {
		if s.spent >= s.due {
			s.due = firstSlice + s.spent + s.spent/2
		}
		before, slice := s.Sat.Stats().Conflicts, min(s.due, limit)-s.spent
		if s.Relaxation.Allowed > 0 {
			slice = 1
		}
		sat, err := s.Sat.Solve(ctx, slice, s.Assumed[s.FirstAssumed:]...)
		paused := errors.Is(err, dpllt.ErrConflictLimit)
		if (sat || paused) && s.gaveUp() != nil {
			return false, s.gaveUp()
		}
		if !paused {
			s.spent, s.due = 0, 0
			return sat, err
		}
		stats := s.Sat.Stats()
		s.spent += stats.Conflicts - before
		s.Relaxation.AllConflicts += stats.Conflicts - before
		if progress != nil && s.spent >= s.due {
			progress(fmt.Sprintf("%d conflicts, %d decisions, %d restarts", stats.Conflicts, stats.Decisions, stats.Restarts))
		}
	}
	return false, dpllt.ErrConflictLimit
}

func (s *Search) gaveUp() error {
	for _, p := range s.propagators {
		if quitter, ok := p.(Quitter); ok && quitter.GaveUp() != nil {
			return quitter.GaveUp()
		}
	}
	return nil
}

// ReadModel sets the variables' values, shifted so that the true zero is 0.
func (s *Search) ReadModel(m *term.Model) {
	var zero num.Int
	s.eachInteger(func(id term.ID, distance num.Int) {
		if id == term.Zero {
			zero = distance
		}
	})
	s.eachInteger(func(id term.ID, distance num.Int) {
		if id != term.Zero {
			m.SetInt(id, distance.Sub(zero))
		}
	})
	for _, v := range s.Encoder.Bools {
		m.SetBool(v.ID, s.Sat.IsTrue(dpllt.Lit(v.Slot)))
	}
}

func (s *Search) eachInteger(visit func(term.ID, num.Int)) {
	for _, p := range s.propagators {
		if valuer, ok := p.(Valuer); ok {
			valuer.Values(visit)
		}
	}
}

// Follow has the search decide each edge and Boolean as some values have it. With guide, it keeps to that.
func (s *Search) Follow(ctx context.Context, values map[term.ID]int64, guide bool) {
	if s.Graph == nil || s.Sat.Propagate(ctx) != nil {
		return
	}
	s.Sat.Guide(guide)
	byNode := make(map[idl.Node]int64, len(values))
	for _, v := range s.Encoder.Ints {
		if value, ok := values[v.ID]; ok {
			byNode[idl.Node(v.Slot)] = value
		}
	}
	var falsified []dpllt.Lit
	for _, v := range s.Encoder.Bools {
		if value, ok := values[v.ID]; ok {
			falsified = append(falsified, dpllt.Lit(v.Slot)^dpllt.Lit(value))
		}
	}
	for i := range s.Graph.NumEdges() {
		edge := s.Graph.Edge(idl.ArcID(2 * i))
		from, hasFrom := byNode[edge.From]
		switch to, hasTo := byNode[edge.To]; {
		case !hasFrom || !hasTo:
		case from-to <= edge.Weight:
			s.Sat.Prefer(edge.Guard)
		default:
			falsified = append(falsified, edge.Guard)
		}
	}
	for _, l := range falsified {
		s.Sat.Prefer(l.Not())
	}
}

// Premises names those that the last refutation may have used.
func (s *Search) Premises(need func(term.Why)) {
	s.Encoder.Premises(need)
	for _, p := range s.propagators {
		if tracer, ok := p.(Tracer); ok {
			tracer.Premises(need)
		}
	}
}

// Work estimates the time so far, in units of one propagation of a literal. The weights are rough.
func (s *Search) Work() uint64 {
	core := s.Sat.Stats()
	work := core.Propagations + 3*core.BoundChanges + 4*core.Decisions + core.LearntLiterals
	for _, p := range s.propagators {
		work += p.Work()
	}
	return work
}

// Count adds the totals so far.
func (s *Search) Count(c Counts) {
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
		c["failed-literals"] += 0 // releases have listed it
	}
	if core.Postponed > 0 {
		c["postponed-variables"] += core.Postponed
	}
	for _, p := range s.propagators {
		p.Count(c)
	}
}
