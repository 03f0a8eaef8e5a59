package dpllt

import "github.com/idlsmt/idlsmt/internal/base/slab"

// causeKind says how to read the data of a cause.
type causeKind uint32

const (
	byDecision causeKind = iota // or a fact at the root
	byLiteral                   // data is the other literal of a binary clause
	byClause                    // data is an offset in the arena
	byMixed                     // data is an offset among the mixed clauses
	byTheory                    // plus a TheoryID; data is the theory's hint
)

// cause says where to find the reason for an assignment.
type cause struct {
	kind causeKind
	data uint32
}

type varInfo struct {
	level    int32
	position int32 // on the trail
	cause    cause
}

const noEvent = -1

// event is one tightening of a bound.
type event struct {
	view     View
	previous int32 // the view's event before this one
	old, max int64
	level    int32
	trailLen int32 // literals assigned before it, which orders it among them
	cause    cause

	// During conflict analysis only.
	needed int64 // the weakest bound that will do, in [max, old)
	mark   mark
}

// trailMark is a point on both trails.
type trailMark struct{ lits, events int }

func (s *Solver) here() trailMark { return trailMark{len(s.trail), len(s.events)} }

// IsTrue reports whether l is assigned true.
func (s *Solver) IsTrue(l Lit) bool { return s.values[l] == isTrue }

// IsFree reports whether l is unassigned.
func (s *Solver) IsFree(l Lit) bool { return s.values[l] == unassigned }

// Upper returns the upper bound of v, or Infinity.
func (s *Solver) Upper(v View) int64 { return s.upper[v] }

// UpperBefore returns the upper bound that v had when the true literal l was assigned.
func (s *Solver) UpperBefore(v View, l Lit) int64 {
	position := s.vars[l.Var()].position
	for e := s.latest[v]; e != noEvent; e = s.events[e].previous {
		if s.events[e].trailLen <= position {
			return s.events[e].max
		}
	}
	return Infinity
}

// Trail returns the true literals in order of assignment. The caller must not change it.
func (s *Solver) Trail() []Lit { return s.trail }

// Cursor is a theory's place on the trail of bounds. The zero value is the start.
type Cursor struct{ next int }

// End returns the Cursor after the latest change of a bound.
func (s *Solver) End() Cursor { return Cursor{s.squeezed + len(s.events)} }

// NextChange advances c, and returns the view that was tightened there.
func (s *Solver) NextChange(c *Cursor) (View, bool) {
	i := max(c.next, s.oldestCursor) - s.squeezed
	if i >= len(s.events) {
		return 0, false
	}
	c.next = s.squeezed + i + 1
	return s.events[i].view, true
}

// squeezeRoot keeps only each view's latest event in the innermost scope, so
// that bounds can crawl at the root in constant memory. To every Cursor, the
// events that are left look new.
func (s *Solver) squeezeRoot() {
	start := 0
	if len(s.scopes) > 0 {
		start = s.scopes[len(s.scopes)-1].trail.events
	}
	latest := s.boundsSince(start, len(s.upper), s.cells[:0])
	s.oldestCursor = s.End().next
	s.squeezed = s.oldestCursor - start
	s.undo(trailMark{len(s.trail), start})
	for _, c := range latest {
		s.setBound(c.bound(), cause{})
	}
	s.stats.BoundChanges -= uint64(len(latest))
	s.squeezeAt = len(s.events) + len(s.upper) + rootEvents
}

// boundsSince appends the bounds that changed from the given event on, of the first views only.
func (s *Solver) boundsSince(start, views int, cells []cell) []cell {
	for i := start; i < len(s.events); i++ {
		if e := &s.events[i]; int(e.view) < views && s.latest[e.view] == int32(i) {
			cells = append(cells, boundCell(Bound{e.view, e.max}))
		}
	}
	return cells
}

func (s *Solver) level() int32 { return int32(len(s.levels)) }

func (s *Solver) assign(l Lit, c cause) {
	s.values[l], s.values[l.Not()] = isTrue, isFalse
	s.vars[l.Var()] = varInfo{int32(len(s.levels)), int32(len(s.trail)), c}
	s.trail = append(s.trail, l)
}

// setBound records b, which must be new and leave the domain non-empty.
func (s *Solver) setBound(b Bound, c cause) {
	s.events = slab.Push(s.events, event{
		view: b.View, previous: s.latest[b.View], old: s.upper[b.View], max: b.Max,
		level: s.level(), trailLen: int32(len(s.trail)), cause: c,
	})
	s.upper[b.View], s.latest[b.View] = b.Max, int32(len(s.events)-1)
	s.stats.BoundChanges++
}

// eventOf returns the earliest event that made b true, or noEvent if b says nothing.
func (s *Solver) eventOf(b Bound) int32 {
	e := s.latest[b.View]
	for steps := 0; e != noEvent && s.events[e].old <= b.Max; steps++ {
		if steps == longChain {
			return s.eventOnLongChain(b, e)
		}
		e = s.events[e].previous
	}
	return e
}

const longChain = 64

// eventOnLongChain goes on from where the last such walk ended, if it can. Analysis
// follows a crawling bound back step by step, which would otherwise take quadratic time.
func (s *Solver) eventOnLongChain(b Bound, e int32) int32 {
	s.walked = slab.Extend(s.walked, len(s.upper), 0)
	if last := s.walked[b.View]; last < e && s.events[last].view == b.View && s.events[last].max <= b.Max {
		e = last
	}
	for ; e != noEvent && s.events[e].old <= b.Max; e = s.events[e].previous {
		s.walked[b.View] = e
	}
	return e
}

func (s *Solver) openLevel() {
	if s.config.Trace && len(s.levels) == 0 {
		s.traceRoot()
	}
	s.levels = append(s.levels, s.here())
	for _, t := range s.theories {
		t.Save()
	}
}

func (s *Solver) backtrack(level int32) {
	if level >= s.level() {
		return
	}
	s.undo(s.levels[level])
	s.levels = s.levels[:level]
	s.unskip(level)
	s.restoreTheories()
}

func (s *Solver) restoreTheories() {
	for _, t := range s.theories {
		t.Restore(len(s.scopes) + len(s.levels))
	}
}

// undo cuts both trails, and saves the phases.
func (s *Solver) undo(to trailMark) {
	for _, l := range s.trail[to.lits:] {
		s.values[l], s.values[l.Not()] = unassigned, unassigned
		s.saved[l.Var()] = sign(l)
		s.order.insert(l.Var())
	}
	for i := len(s.events) - 1; i >= to.events; i-- {
		e := &s.events[i]
		s.upper[e.view], s.latest[e.view] = e.old, e.previous
	}
	if s.branchers != nil {
		s.reviveIntegers(s.events[to.events:])
	}
	s.trail, s.events = s.trail[:to.lits], s.events[:to.events]
	s.head, s.copied, s.eventHead = min(s.head, to.lits), min(s.copied, to.lits), min(s.eventHead, to.events)
}

// Rewind undoes every decision, and with it the model. A theory must not be
// given new constraints before that. Adding a clause rewinds by itself.
func (s *Solver) Rewind() { s.backtrack(0) }
