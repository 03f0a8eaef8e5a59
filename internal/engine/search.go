package engine

import (
	"context"
	"errors"

	"github.com/idlsmt/idlsmt/dpllt"
	"github.com/idlsmt/idlsmt/internal/domains"
	"github.com/idlsmt/idlsmt/internal/encode"
	"github.com/idlsmt/idlsmt/internal/localsearch"
	"github.com/idlsmt/idlsmt/internal/num"
	"github.com/idlsmt/idlsmt/internal/technique"
	"github.com/idlsmt/idlsmt/internal/term"
)

// errOutgrown says that the plan of a search no longer fits the assertions.
var errOutgrown = errors.New("search outgrown")

// search is one DPLL(T) solver with the encoding of a problem.
type search struct {
	plan
	theories
	store   *term.Store
	sat     *dpllt.Solver
	encoder *encode.Encoder

	encoded int       // this many assertions are
	frames  []frame   // one per scope that is
	guard   dpllt.Lit // of the assertions in the innermost of those
	assumed []assumed // the tracked assertions, then the assumptions of the query
	tracked int
	lits    []dpllt.Lit // what the next Solve assumes

	started  bool // the facts are encoded
	loaded   bool // and the theories made
	extended bool // something besides the facts has been asserted or assumed

	walker *localsearch.Search
	walked bool // it found the current model
}

type frame struct {
	encoded, tracked int
	guard            dpllt.Lit
	weights          weights
}

type assumed struct {
	formula term.Ref
	lit     dpllt.Lit
}

// maxReserved keeps an allocation that no interrupt can cut short to some milliseconds.
const maxReserved = 1 << 19

func newSearch(store *term.Store, p plan) *search {
	s := &search{plan: p, store: store, sat: dpllt.New(p.search)}
	s.sat.Reserve(min(p.variables, maxReserved))
	config := encode.Config{
		Origin: p.origin, Level: p.level, Reify: p.reify,
		BothWays: p.techniques.Has(technique.Circuits),
	}
	if p.domains != nil {
		s.domainTheory = domains.New(s.sat, p.domains, p.techniques.Has(technique.Cliques), p.techniques.Has(technique.Symmetry))
		config.Atoms = s.domainTheory.Literal
	}
	s.encoder = encode.New(store, s.sat, config)
	return s
}

// isStale reports whether the problem has grown so much that the plan, and any
// simplification, was made for a different one. The factor keeps the total cost linear.
func (s *search) isStale(p *problem) bool {
	const growth, slack = 8, 500
	return p.store.Len() > growth*s.terms+slack
}

// catchUp encodes what is new in the problem, and the assumptions of q.
func (s *search) catchUp(ctx context.Context, p *problem, q query, learnt *lessons) error {
	s.sat.Rewind()
	s.assumed = s.assumed[:s.tracked]
	if !s.started {
		if err := s.start(ctx); err != nil {
			return err
		}
	}
	for len(s.frames) < len(p.scopes) {
		if err := s.assert(ctx, p.assertions[:p.scopes[len(s.frames)].assertions]); err != nil {
			return err
		}
		if err := s.load(ctx, learnt); err != nil {
			return err
		}
		if err := s.push(ctx); err != nil {
			return err
		}
	}
	if err := s.assert(ctx, p.assertions); err != nil {
		return err
	}
	for _, r := range q.assumptions {
		if err := s.assume(ctx, r); err != nil {
			return err
		}
	}
	s.lits = s.lits[:0]
	for i, a := range s.assumed {
		if !q.untracked || i >= s.tracked {
			s.lits = append(s.lits, a.lit)
		}
	}
	return s.load(ctx, learnt)
}

// pollEvery is the number of assertions between looks at the context.
const pollEvery = 1024

func (s *search) start(ctx context.Context) error {
	s.started = true
	facts := s.facts
	if s.domains != nil {
		facts = s.domains.Rest
	}
	for i, fact := range facts {
		if i%pollEvery == 0 && ctx.Err() != nil {
			return context.Cause(ctx)
		}
		if err := s.encoder.Assert(ctx, dpllt.True, fact); err != nil {
			return err
		}
	}
	return nil
}

func (s *search) assert(ctx context.Context, assertions []assertion) (err error) {
	for ; err == nil && s.encoded < len(assertions); s.encoded++ {
		switch a := assertions[s.encoded]; {
		case s.encoded%pollEvery == 0 && ctx.Err() != nil:
			err = context.Cause(ctx)
		case a.tracked:
			err = s.assume(ctx, a.formula)
			s.tracked++
		case s.encoded >= s.surveyed:
			s.extended = true
			err = s.encoder.Assert(ctx, s.guard, a.formula)
		}
	}
	return err
}

func (s *search) assume(ctx context.Context, formula term.Ref) error {
	l, err := s.encoder.Literal(ctx, formula)
	s.assumed, s.extended = append(s.assumed, assumed{formula, l}), true
	return err
}

func (s *search) push(ctx context.Context) error {
	selector, err := s.sat.Push(ctx)
	if err != nil {
		return err
	}
	s.encoder.Push()
	s.frames = append(s.frames, frame{s.encoded, s.tracked, s.guard, s.weights})
	s.guard = selector
	s.auditPush()
	return nil
}

func (s *search) popTo(depth int) {
	for len(s.frames) > depth {
		f := s.frames[len(s.frames)-1]
		s.frames = s.frames[:len(s.frames)-1]
		s.encoded, s.tracked, s.guard, s.weights = f.encoded, f.tracked, f.guard, f.weights
		s.sat.Pop()
		s.encoder.Pop()
		s.auditPop()
	}
}

// core appends one formula for each literal of the search's core.
func (s *search) core(dst []term.Ref) []term.Ref {
	lits := s.sat.Core()
	if len(lits) == 0 {
		return dst
	}
	needed := make(map[dpllt.Lit]bool, len(lits))
	for _, l := range lits {
		needed[l] = true
	}
	for _, a := range s.assumed[len(s.assumed)-len(s.lits):] {
		if needed[a.lit] {
			dst = append(dst, a.formula)
			delete(needed, a.lit)
		}
	}
	return dst
}

// readModel copies the variables' values, shifted so that the true zero is 0.
func (s *search) readModel(m *term.Model) {
	m.Clear()
	for _, v := range s.encoder.Bools {
		m.SetBool(v.ID, s.sat.IsTrue(dpllt.Lit(v.Slot)))
	}
	var values func(set func(term.ID, int64))
	switch {
	case s.walked:
		values = s.walker.Values
	case s.domainTheory != nil:
		values = s.domainTheory.Values
	default:
		s.readIntegers(m)
		return
	}
	var zero int64
	values(func(id term.ID, value int64) {
		if id == term.Zero {
			zero = value
		}
	})
	values(func(id term.ID, value int64) {
		if id != term.Zero {
			m.SetInt(id, num.Of(value-zero))
		}
	})
}

func (s *search) readIntegers(m *term.Model) {
	node, _ := s.encoder.ZeroNode()
	zero := s.value(uint32(max(node, 0)))
	for _, v := range s.encoder.Ints {
		if v.ID != term.Zero {
			m.SetInt(v.ID, s.value(v.Slot).Sub(zero))
		}
	}
}
