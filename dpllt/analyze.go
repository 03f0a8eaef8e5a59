package dpllt

import "github.com/idlsmt/idlsmt/internal/base/slab"

// mark is what conflict analysis knows about a variable or an event.
type mark uint8

const (
	seen      mark = 1 + iota // in the clause, or resolved away
	removable                 // implied by the clause
	poisoned                  // not implied by the clause

	shrinking mark = 1 << 2 // besides any of those: in the block that shrink is resolving
)

// analysis is the working memory of conflict analysis.
type analysis struct {
	marks        []mark  // by variable
	inClause     []int32 // by view: the event below the conflict level that the clause needs
	markedVars   []Var
	markedEvents []int32
	inBlock      []Var // those marked shrinking
	open         int   // marked entries of the conflict level that are not yet resolved

	lits  []Lit  // the Boolean part of the learnt clause
	views []View // those with an entry in inClause
	cells []cell // the whole learnt clause, if it holds a bound

	levelStamps []uint64 // by level: equals stamp if the level is in the set at hand
	stamp       uint64
	scratch     Reason
}

// Known returns the tightest upper bound of v that an explanation can use for
// free, because it holds at the root or the clause being learnt has it already.
func (s *Solver) Known(v View) int64 {
	if e := s.inClause[v]; e != noEvent {
		return s.events[e].needed
	}
	for e := s.latest[v]; e != noEvent; e = s.events[e].previous {
		if s.events[e].level == 0 {
			return s.events[e].max
		}
	}
	return Infinity
}

// learnFromConflict derives a first-UIP clause, jumps back to where it is
// unit, and asserts it. A conflict at the root makes the solver unsatisfiable.
func (s *Solver) learnFromConflict() {
	s.stats.Conflicts++
	s.sealConflict()
	s.scratch.truncate(0, 0)
	lits, bounds := s.conflictAntecedents()
	level := s.highestLevel(lits, bounds)
	if level == 0 {
		s.refute()
		return
	}
	s.backtrack(level)
	s.updateTarget()
	s.levelStamps = slab.Extend(s.levelStamps, int(level)+1, 0)
	s.touch(s.conflicting)

	uip := s.resolveToUIP(lits, bounds)
	s.minimize()
	if len(s.views) == 0 {
		s.shrink()
	}
	for _, v := range s.markedVars {
		if s.marks[v] == seen {
			s.order.bump(v)
		}
	}
	s.order.decay(s.decayFactor())
	if s.branchers != nil {
		s.bumpIntegers()
	}
	if s.involvement.increment > 0 {
		s.noteInvolvement()
	}
	s.learn(uip)
}

func (s *Solver) highestLevel(lits []Lit, bounds []Bound) int32 {
	var level int32
	for _, l := range lits {
		level = max(level, s.vars[l.Var()].level)
	}
	for _, b := range bounds {
		if e := s.eventOf(b); e != noEvent {
			level = max(level, s.events[e].level)
		}
	}
	return level
}

// resolveToUIP resolves until one antecedent of the current level is left, and
// returns it. The antecedents of lower levels end up in s.lits and s.views.
func (s *Solver) resolveToUIP(lits []Lit, bounds []Bound) cell {
	s.lits, s.views, s.open = s.lits[:0], s.views[:0], 0
	at := s.here()
	for {
		s.markAntecedents(lits, bounds, s.level())
		goal, why := s.previousMarked(&at)
		s.open--
		if s.open == 0 {
			return goal
		}
		s.touch(why)
		s.scratch.truncate(0, 0)
		lits, bounds = s.antecedents(goal, why)
	}
}

// previousMarked moves at back over both trails to the latest marked entry.
func (s *Solver) previousMarked(at *trailMark) (cell, cause) {
	for {
		if at.events > 0 && int(s.events[at.events-1].trailLen) >= at.lits {
			at.events--
			if e := &s.events[at.events]; e.mark != 0 {
				return boundCell(Bound{e.view, e.needed}), e.cause
			}
			continue
		}
		at.lits--
		if l := s.trail[at.lits]; s.marks[l.Var()] != 0 {
			return litCell(l), s.vars[l.Var()].cause
		}
	}
}

// markAntecedents leaves the antecedents from level up open for resolution, and puts
// the lower ones in the clause.
func (s *Solver) markAntecedents(lits []Lit, bounds []Bound, level int32) {
	for _, l := range lits {
		v := l.Var()
		if s.marks[v] != 0 {
			continue
		}
		if s.vars[v].level == 0 {
			s.meetRoot(varItem(l))
			continue
		}
		s.marks[v] = seen
		s.markedVars = append(s.markedVars, v)
		if s.vars[v].level >= level {
			s.open++
		} else {
			s.lits = append(s.lits, l)
		}
	}
	for _, b := range bounds {
		s.markBound(b, level)
	}
}

func (s *Solver) markBound(b Bound, level int32) {
	index := s.eventOf(b)
	if s.holdsAtRoot(index) {
		return
	}
	e := &s.events[index]
	if e.mark != 0 {
		e.needed = min(e.needed, b.Max)
		return
	}
	if e.level >= level {
		s.open++
	} else {
		// The clause needs only the tightest bound of each view.
		switch present := s.inClause[b.View]; {
		case present == noEvent:
			s.views = append(s.views, b.View)
		case present > index:
			return
		default:
			s.events[present].mark = 0
		}
		s.inClause[b.View] = index
	}
	e.mark, e.needed = seen, b.Max
	s.markedEvents = append(s.markedEvents, index)
}

// holdsAtRoot takes the result of eventOf.
func (s *Solver) holdsAtRoot(event int32) bool {
	if event != noEvent && s.events[event].level == 0 {
		s.meetRoot(eventItem(event))
		return true
	}
	return event == noEvent
}

func (s *Solver) clearMarks() {
	if s.config.Trace {
		for _, v := range s.markedVars {
			if s.marks[v] != poisoned {
				s.trace.involve(varItem(v.Lit()))
			}
		}
	}
	for _, v := range s.markedVars {
		s.marks[v] = 0
	}
	for _, e := range s.markedEvents {
		s.events[e].mark = 0
		s.inClause[s.events[e].view] = noEvent
	}
	s.markedVars, s.markedEvents = s.markedVars[:0], s.markedEvents[:0]
}

// findCore collects the assumptions that make the assumption failed false.
func (s *Solver) findCore(failed Lit) {
	if s.listener != nil {
		s.proveWholeRoot() // a lone assumption fails there, and the certificate is to have its negation
	}
	s.core = s.core[:0]
	for _, c := range s.decisionsAgainst(litCell(failed)) {
		s.core = append(s.core, c.lit())
	}
}

// decisionsAgainst returns a false literal, and the decisions that make it so. The result lasts until the next call.
func (s *Solver) decisionsAgainst(failed cell) []cell {
	s.against, s.open = append(s.against[:0], failed), 0
	if failed.isLit() {
		s.markAntecedents([]Lit{failed.lit()}, nil, 1)
	} else {
		s.markBound(failed.bound().Not(), 1)
	}
	for at := s.here(); s.open > 0; s.open-- {
		goal, why := s.previousMarked(&at)
		if why.kind == byDecision {
			s.against = append(s.against, goal)
			continue
		}
		s.scratch.truncate(0, 0)
		lits, bounds := s.antecedents(goal, why)
		s.markAntecedents(lits, bounds, 1)
	}
	s.clearMarks()
	return s.against
}
