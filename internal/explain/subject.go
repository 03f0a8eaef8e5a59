// Package explain says why a check has its answer: a minimal conflict with its
// arithmetic, or the critical chain of an optimum. It also gathers what a chart shows.
//
// It works on a copy of the problem over the integers, and leaves the solver as it was.
package explain

import (
	"context"
	"math/big"

	"github.com/idlsmt/idlsmt/internal/base/num"
	"github.com/idlsmt/idlsmt/internal/engine"
	"github.com/idlsmt/idlsmt/internal/plan"
	"github.com/idlsmt/idlsmt/internal/prepare/reals"
	"github.com/idlsmt/idlsmt/internal/term"
)

// Problem is a check that has ended.
type Problem struct {
	Store *term.Store
	// Parts are the formulas that an explanation lists. Ranges are those of the enumerations, which always hold.
	Parts, Ranges []term.Ref
	Goals         []Goal
	Model         *term.Model // nil after unsat
	Name          func(variable term.ID) string

	Config            plan.Config
	Conflicts, Memory uint64 // limits, or zero
}

// Goal is a term to minimise.
type Goal struct {
	Term    term.Int
	Maximum bool // it is the negative of what the user sees
	// Shown says that the model has its best value: it is bounded, and no later one of a box.
	Shown bool
}

// Request asks Solver.Why, through its context, for the Problem in place of an explanation. Package smtlib
// has parts of its own and needs charts too, and an exported method for that would be part of the API for good.
type Request[Term any] struct {
	Parts   []Term
	Problem Problem // the answer
}

// RequestKey is the key of a *Request in a context.
type RequestKey struct{}

// Reason is an explanation.
type Reason struct {
	Parts   []int // places in Problem.Parts
	Minimal bool  // of a conflict
	Lines   []string

	steps []edge // of a cycle, or of the chains
}

// Subject is the copy of a Problem.
type Subject struct {
	problem Problem
	scaled  *reals.Scaled
	store   *term.Store
	ledger  term.Ledger
	parts   []term.Fact      // those that differ
	place   map[term.Ref]int // of the first part that is a formula
	goals   []term.Int
	model   *term.Model

	units  *units // of all the parts, once they are needed
	shared *tightPaths

	original   map[term.ID]term.ID // by variable
	variables  []term.ID           // those that are numbers, in order
	enumerated map[term.ID]bool
}

// New copies a Problem, which fails only at a limit on its size or when ctx ends.
func New(ctx context.Context, p Problem) (*Subject, error) {
	ranges := engine.New(p.Store, p.Config)
	s := &Subject{problem: p, place: map[term.Ref]int{}, original: map[term.ID]term.ID{}, enumerated: map[term.ID]bool{}}
	for _, r := range p.Ranges {
		ranges.Assert(r, false)
	}
	s.scaled = reals.New(ranges, p.Config)
	s.scaled.Unit, s.scaled.Asserts = num.One, true
	if p.Model != nil {
		s.scaled.Unit = p.Model.Scale
	}
	for _, g := range p.Goals {
		s.goals = append(s.goals, g.Term)
	}
	images, goals, err := s.scaled.Follow(ctx, p.Parts, s.goals)
	if err != nil {
		return nil, err
	}
	s.store, s.goals = s.scaled.Engine.Store(), goals
	for i, r := range images {
		if _, known := s.place[r]; !known && r != term.True {
			s.place[r], s.parts = i, append(s.parts, s.ledger.Track(r))
		}
	}
	for _, r := range s.scaled.Engine.Formulas(0) {
		x, _, _ := s.store.Atom(r.ID())
		s.enumerated[x] = true
	}
	for variable, image := range s.scaled.Variables {
		s.original[image] = variable
		if s.store.Kind(image) == term.IntVar && !s.enumerated[image] {
			s.variables = append(s.variables, image)
		}
	}
	if p.Model != nil {
		s.copyModel()
	}
	return s, nil
}

func (s *Subject) copyModel() {
	s.model = term.NewModel(s.store)
	s.model.Clear()
	for variable, image := range s.scaled.Variables {
		switch from := s.problem.Model; s.problem.Store.Kind(variable) {
		case term.BoolVar:
			s.model.SetBool(image, from.Holds(variable.Ref()))
		case term.RealVar:
			exact := from.Rat(term.Int{Plus: variable})
			s.model.SetInt(image, num.OfBig(exact.Num()).Mul(s.scaled.Scale()).Div(num.OfBig(exact.Denom())))
		default:
			s.model.SetInt(image, from.Value(term.Int{Plus: variable}))
		}
	}
}

func (s *Subject) value(id term.ID) num.Int { return s.model.Value(term.Int{Plus: id}) }

func (s *Subject) name(variable term.ID) string {
	switch variable {
	case term.Zero:
		return "0"
	case theObjective:
		return "the objective"
	}
	return s.problem.Name(s.original[variable])
}

// isTime holds for Zero, and for a variable that is a number.
func (s *Subject) isTime(id term.ID) bool {
	return id == term.Zero || s.store.Kind(id) == term.IntVar && !s.enumerated[id]
}

// ruler converts constants back to the user's units. Those that go with real variables have been scaled.
type ruler struct{ scaled *reals.Scaled }

func (s *Subject) rulerOf(variables ...term.ID) ruler {
	for _, v := range variables {
		if s.problem.Store.Kind(s.original[v]) == term.RealVar {
			return ruler{s.scaled}
		}
	}
	return ruler{}
}

// round takes off what strict bounds have added, and reports whether there was any.
func (r ruler) round(n num.Int) (rounded num.Int, strict bool) {
	if r.scaled == nil {
		return n, false
	}
	rounded, epsilons := r.scaled.Split(n)
	return rounded, epsilons.Sign() != 0
}

func (r ruler) exact(n num.Int) *big.Rat {
	if r.scaled == nil {
		return new(big.Rat).SetInt(n.Big())
	}
	return new(big.Rat).SetFrac(n.Big(), r.scaled.Scale().Big())
}

// text writes a constant of the problem, or a sum of such.
func (r ruler) text(n num.Int) string {
	n, _ = r.round(n)
	return Decimal(r.exact(n))
}

// Decimal writes a fraction only where the digits would not end.
func Decimal(n *big.Rat) string {
	if digits, ends := n.FloatPrec(); ends {
		return n.FloatString(digits)
	}
	return n.RatString()
}
