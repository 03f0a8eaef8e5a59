package dpllt

import "github.com/idlsmt/idlsmt/internal/base/slab"

// item is a variable v as 2v, or the root's e'th event as 2e+1.
type item uint32

func varItem(l Lit) item     { return item(l &^ 1) }
func eventItem(e int32) item { return item(2*e + 1) }

// tracer finds the variables that a refutation rests on. Conflict analysis
// marks those that it meets. What happens at the root never reaches analysis,
// so it is logged as rules: if all these items are involved, so are those. A
// rule refers only to what came before it, so one pass backwards applies them all.
type tracer struct {
	involved []bool // by item
	rules    []item // each has its conditions, its consequences, and the two counts
	tracedTo trailMark
	closed   bool // the rules have been applied since the last change
}

// Involved reports whether the last negative answer may rest on v. It stands
// without any clause that has another variable, and without any theory
// constraint that only other variables bring into explanations. So a unit clause
// can serve as a selector that costs the search nothing.
//
// It is always true without Config.Trace, and once a scope has been opened.
func (s *Solver) Involved(v Var) bool {
	if !s.config.Trace || v == True.Var() {
		return true
	}
	if !s.trace.closed {
		s.traceRoot()
		s.trace.close()
	}
	return s.trace.has(varItem(v.Lit()))
}

func (t *tracer) has(i item) bool { return int(i) < len(t.involved) && t.involved[i] }

func (t *tracer) involve(i item) {
	if int(i) >= len(t.involved) {
		t.involved = slab.Extend(t.involved, int(i)+1, false)
	}
	t.involved[i], t.closed = true, false
}

func (t *tracer) close() {
	for rules := t.rules; len(rules) > 0; {
		end := len(rules) - 2
		middle := end - int(rules[end+1])
		start := middle - int(rules[end])
		applies := true
		for _, i := range rules[start:middle] {
			applies = applies && t.has(i)
		}
		for i := middle; applies && i < end; i++ {
			t.involve(rules[i])
		}
		rules = rules[:start]
	}
	t.closed = true
}

func (t *tracer) add(i item) { t.rules = slab.Push(t.rules, i) }

// endRule finishes the rule whose conditions begin at start, and its consequences at middle.
func (t *tracer) endRule(start, middle int) {
	if len(t.rules) == middle {
		t.rules = t.rules[:start]
		return
	}
	t.rules, t.closed = append(t.rules, item(middle-start), item(len(t.rules)-middle)), false
}

// traceRoot logs the reasons of what is new at the root, before they are freed.
func (s *Solver) traceRoot() {
	t, end := &s.trace, s.here()
	if len(s.levels) > 0 {
		end = s.levels[0]
	}
	for at := &t.tracedTo; *at != end; {
		if at.events < end.events && int(s.events[at.events].trailLen) <= at.lits {
			e := &s.events[at.events]
			s.traceReason(eventItem(int32(at.events)), boundCell(Bound{e.view, e.max}), e.cause)
			at.events++
		} else {
			l := s.trail[at.lits]
			s.traceReason(varItem(l), litCell(l), s.vars[l.Var()].cause)
			at.lits++
		}
	}
}

func (s *Solver) traceReason(i item, goal cell, why cause) {
	if why.kind == byDecision {
		return
	}
	s.scratch.truncate(0, 0)
	lits, bounds := s.antecedents(goal, why)
	start := len(s.trace.rules)
	s.trace.add(i)
	s.forEachItem(lits, bounds, s.trace.add)
	s.trace.endRule(start, start+1)
}

func (s *Solver) forEachItem(lits []Lit, bounds []Bound, visit func(item)) {
	for _, l := range lits {
		visit(varItem(l))
	}
	for _, b := range bounds {
		if e := s.eventOf(b); e != noEvent {
			visit(eventItem(e))
		}
	}
}

// traceShortened logs that a clause has lost literals on account of those variables.
func (s *Solver) traceShortened(rest []Lit, lost ...Lit) {
	s.traceRoot()
	start := len(s.trace.rules)
	s.forEachItem(rest, nil, s.trace.add)
	s.forEachItem(lost, nil, s.trace.add)
	s.trace.endRule(start, start+len(rest))
}

// traceMixed is traceShortened for a mixed clause that is about to lose its false cells.
func (s *Solver) traceMixed(clause []cell) {
	s.traceRoot()
	t := &s.trace
	start, free := len(t.rules), 0
	for _, c := range clause {
		if !s.fails(c) {
			free++
			if c.isLit() {
				t.add(varItem(c.lit()))
			}
		}
	}
	if free == 1 && len(t.rules) == start {
		t.add(eventItem(int32(len(s.events)))) // the bound that is left
	}
	middle := len(t.rules)
	for _, c := range clause {
		if s.fails(c) {
			s.traceFailure(c, t.add)
		}
	}
	t.endRule(start, middle)
}

// traceFailure visits the item that makes c false.
func (s *Solver) traceFailure(c cell, visit func(item)) {
	if c.isLit() {
		visit(varItem(c.lit()))
	} else {
		visit(eventItem(s.eventOf(c.bound().Not())))
	}
}

// meetRoot notes an item of the root that analysis passes over.
func (s *Solver) meetRoot(i item) {
	if s.config.Trace {
		s.trace.involve(i)
	}
}

// refute ends the search with the current conflict, which is at the root.
func (s *Solver) refute() {
	if s.listener != nil {
		s.proveLearnt(nil)
	}
	s.unsat = true
	if s.config.Trace {
		s.scratch.truncate(0, 0)
		lits, bounds := s.conflictAntecedents()
		s.forEachItem(lits, bounds, s.trace.involve)
	}
}
