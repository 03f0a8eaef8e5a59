package dpllt

import (
	"slices"

	"github.com/idlsmt/idlsmt/internal/sat/probing"
)

// Theory gives meaning to literals. It learns of new ones by reading Trail and
// NextChange from where it left off.
type Theory interface {
	// Propagate draws consequences with Imply or Tighten, and returns false as
	// soon as one of them does, or after filling in Conflict. It is called
	// when the clauses and all theories added before it are at a fixpoint.
	Propagate() bool
	// Explain adds to r why the theory implied l. Everything in r must have
	// been true before l was implied.
	Explain(l Lit, hint uint32, r *Reason)
	// Save records the state, which is at a fixpoint, on a stack.
	Save()
	// Restore returns to the state that was saved when the stack had the given
	// height, and cuts the stack to that height. The trails are already cut.
	Restore(height int)
}

// BoundTheory is a Theory that calls Tighten.
type BoundTheory interface {
	Theory
	// ExplainBound is Explain for a bound. b may be weaker than what the theory
	// derived, which allows a weaker reason.
	ExplainBound(b Bound, hint uint32, r *Reason)
}

// Checker is a Theory that has the last word on a full assignment.
type Checker interface {
	// Check accepts the assignment, or returns false after a call of Wake, Decide or Conflict.
	Check() bool
}

// Phaser is a Theory with an opinion on decisions. The last one added is asked.
type Phaser interface {
	// Phase returns l, which the search is about to decide, or its negation.
	Phase(l Lit) Lit
}

// Inert is a Theory that does nothing. Embed it to leave out the methods that you do not need.
type Inert struct{}

// Propagate implements Theory.
func (Inert) Propagate() bool { return true }

// Explain implements Theory.
func (Inert) Explain(Lit, uint32, *Reason) {}

// Save implements Theory.
func (Inert) Save() {}

// Restore implements Theory.
func (Inert) Restore(int) {}

// TheoryID identifies a theory to its Solver.
type TheoryID uint32

// AddTheory adds t after, and so at lower priority than, the theories already
// there. No scope may be open.
func (s *Solver) AddTheory(t Theory) TheoryID {
	s.backtrack(0)
	s.theories = append(s.theories, t)
	explainer, _ := t.(BoundTheory)
	s.boundTheories = append(s.boundTheories, explainer)
	if c, ok := t.(Checker); ok {
		s.checkers = append(s.checkers, c)
	}
	if b, ok := t.(Brancher); ok {
		s.branchers = slices.Insert(s.branchers, 0, b)
	}
	if l, ok := t.(Leader); ok {
		s.leaders = slices.Insert(s.leaders, 0, l)
	}
	if l, ok := t.(listener); ok {
		s.listener, s.scratch.listener, s.conflict.listener = l, l, l
	}
	if p, ok := t.(Phaser); ok {
		s.phaser = p
	}
	if c, ok := t.(probing.Client[Lit, Bound]); ok {
		s.serve(c)
	}
	return TheoryID(len(s.theories) - 1)
}

// Reason collects true literals and bounds that together imply something.
type Reason struct {
	negated  []Lit // in clause form, so that analysis treats clauses and theories alike
	bounds   []Bound
	listener listener
}

// Add adds a true literal.
func (r *Reason) Add(l Lit) { r.negated = append(r.negated, l.Not()) }

// AddBound adds a true bound.
func (r *Reason) AddBound(b Bound) { r.bounds = append(r.bounds, b) }

// Premises returns copies of what has been added, for the tests of a theory.
func (r *Reason) Premises() (lits []Lit, bounds []Bound) {
	for _, l := range r.negated {
		lits = append(lits, l.Not())
	}
	return lits, append(bounds, r.bounds...)
}

func (r *Reason) truncate(lits, bounds int) {
	r.negated, r.bounds = r.negated[:lits], r.bounds[:bounds]
}

// Conflict declares a conflict, and returns an empty Reason to fill with what cannot hold together.
func (s *Solver) Conflict() *Reason {
	s.conflicting = cause{kind: byTheory}
	s.conflict.truncate(0, 0)
	return &s.conflict
}

// Imply makes l true. The theory gets hint back if it has to explain that.
// The result is false on a conflict.
func (s *Solver) Imply(l Lit, by TheoryID, hint uint32) bool {
	switch s.values[l] {
	case unassigned:
		s.assign(l, cause{byTheory + causeKind(by), hint})
	case isFalse:
		r := s.Conflict()
		s.theories[by].Explain(l, hint, r)
		r.Add(l.Not())
		return false
	}
	return true
}

// ImplyFrom is Imply for a consequence of the single true literal antecedent.
func (s *Solver) ImplyFrom(l, antecedent Lit) bool {
	switch s.values[l] {
	case unassigned:
		s.assign(l, cause{byLiteral, uint32(antecedent.Not())})
	case isFalse:
		r := s.Conflict()
		r.Add(antecedent)
		r.Add(l.Not())
		return false
	}
	return true
}

// Tighten is Imply for a bound. The theory must be a BoundTheory.
func (s *Solver) Tighten(b Bound, by TheoryID, hint uint32) bool {
	if b.Max >= s.upper[b.View] {
		return true
	}
	if opposite := (Bound{b.View.Neg(), s.upper[b.View.Neg()]}); b.Max+opposite.Max < 0 {
		r := s.Conflict()
		s.boundTheories[by].ExplainBound(opposite.Not(), hint, r)
		r.AddBound(opposite)
		return false
	}
	s.setBound(b, cause{byTheory + causeKind(by), hint})
	return true
}

// Reschedule asks for another round of all theories, for a theory that has
// made work for an earlier one without assigning anything.
func (s *Solver) Reschedule() { s.rescheduled = true }
