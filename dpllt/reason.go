package dpllt

// The functions here return antecedents in two lists: false literals, as they
// stand in a clause, and true bounds. What is not in the arena is appended to
// s.scratch, which the caller truncates.

func (s *Solver) conflictAntecedents() ([]Lit, []Bound) {
	switch c := s.conflicting; c.kind {
	case byClause:
		return s.literals(c.data), nil
	case byMixed:
		return s.splitCells(s.mixed.literals(c.data))
	}
	if checked {
		s.auditLemma(s.conflict.negated, s.conflict.bounds, litCell(False), maxTime)
	}
	return s.conflict.negated, s.conflict.bounds
}

// antecedents returns why goal, which c made true, holds.
func (s *Solver) antecedents(goal cell, c cause) ([]Lit, []Bound) {
	r := &s.scratch
	lits, bounds := len(r.negated), len(r.bounds)
	switch {
	case c.kind == byClause:
		if checked {
			s.auditReason(s.literals(c.data)[1:], nil, s.timeOf(goal))
		}
		return s.literals(c.data)[1:], nil
	case c.kind == byLiteral:
		r.negated = append(r.negated, Lit(c.data))
	case c.kind == byMixed:
		s.splitCells(s.mixed.literals(c.data)[1:])
	case goal.isLit():
		s.theories[c.kind-byTheory].Explain(goal.lit(), c.data, r)
	default:
		s.boundTheories[c.kind-byTheory].ExplainBound(goal.bound(), c.data, r)
	}
	if s.listener != nil && c.kind >= byTheory {
		s.keepLemma(goal, r.negated[lits:], r.bounds[bounds:])
	}
	if checked && c.kind >= byTheory {
		s.auditLemma(r.negated[lits:], r.bounds[bounds:], goal, s.timeOf(goal))
	} else if checked {
		s.auditReason(r.negated[lits:], r.bounds[bounds:], s.timeOf(goal))
	}
	return r.negated[lits:], r.bounds[bounds:]
}

func (s *Solver) splitCells(cells []cell) ([]Lit, []Bound) {
	r := &s.scratch
	lits, bounds := len(r.negated), len(r.bounds)
	for _, c := range cells {
		if c.isLit() {
			r.negated = append(r.negated, c.lit())
		} else {
			r.bounds = append(r.bounds, c.bound().Not())
		}
	}
	return r.negated[lits:], r.bounds[bounds:]
}

// moment orders the entries of both trails.
type moment int64

const maxTime moment = 1<<63 - 1

func (s *Solver) timeOfVar(v Var) moment { return moment(s.vars[v].position)<<32 | (1<<32 - 1) }

func (s *Solver) timeOfEvent(e int32) moment { return moment(s.events[e].trailLen)<<32 | moment(e) }

// timeOf returns when c became true.
func (s *Solver) timeOf(c cell) moment {
	if c.isLit() {
		return s.timeOfVar(c.lit().Var())
	}
	if e := s.eventOf(c.bound()); e != noEvent {
		return s.timeOfEvent(e)
	}
	return -1
}
