package machines

import "github.com/idlsmt/idlsmt/dpllt"

// edgeFinder is the theory.
type edgeFinder struct {
	sat   *dpllt.Solver
	id    dpllt.TheoryID
	sides []side    // two per machine
	onto  [][]int32 // by node: the machines that it is a task of

	changes dpllt.Cursor
	dirty   []int32 // machines
	isDirty []bool

	reasons []dpllt.Bound // of the bounds on the trail, each list ending in a zero View whose Max is the machine
	saved   []int
	moves   int // since the last decision or backjump

	explained []uint64 // by node: the machines in whose explanations it has been; nil if nobody asks

	onExplain func(machine int, first dpllt.View) // or nil

	// tightened counts the bounds moved, overloads the conflicts, and steps the pairs looked at.
	tightened, overloads, steps uint64
}

// movesPerNode bounds edge finding between two decisions. Together with the
// edges it can form a cycle that moves a bound by one each time round, which
// the graph sees at once when the search decides the orders involved.
const movesPerNode = 8

// side is a machine as it is, or with time running backwards.
type side struct {
	windows []window // by release, as of the last run
	machine int
	reverse bool
}

type window struct {
	task
	release, deadline int64
}

// attach adds the theory to the search. No task may start at node 0.
func (m *edgeFinder) attach(sat *dpllt.Solver, machines [][]task) {
	m.sat, m.onto, m.isDirty = sat, make([][]int32, sat.NumInts()), make([]bool, len(machines))
	for i, tasks := range machines {
		forward, backward := side{machine: i}, side{machine: i, reverse: true}
		for _, t := range tasks {
			m.onto[t.start/2] = append(m.onto[t.start/2], int32(i))
			forward.windows, backward.windows = append(forward.windows, window{task: t}), append(backward.windows, window{task: t})
		}
		m.sides = append(m.sides, forward, backward)
	}
	m.id = sat.AddTheory(m)
}

func (s *side) startsFrom(t task, time int64) dpllt.Bound {
	if s.reverse {
		return dpllt.Bound{View: t.start, Max: -time - t.duration - t.offset}
	}
	return dpllt.Bound{View: t.start.Neg(), Max: t.offset - time}
}

func (s *side) endsBy(t task, time int64) dpllt.Bound {
	return s.startsFrom(t, time-t.duration+1).Not()
}

// refresh reads the bounds and sorts again, by insertion since little has moved.
func (s *side) refresh(sat *dpllt.Solver) (bounded bool) {
	for i, w := range s.windows {
		latest, earliest := sat.Upper(w.start), -sat.Upper(w.start.Neg())
		if latest == dpllt.Infinity || earliest == -dpllt.Infinity {
			return false
		}
		w.release, w.deadline = earliest+w.offset, latest+w.offset+w.duration
		if s.reverse {
			w.release, w.deadline = -w.deadline, -w.release
		}
		for ; i > 0 && s.windows[i-1].release > w.release; i-- {
			s.windows[i] = s.windows[i-1]
		}
		s.windows[i] = w
	}
	return true
}

// Propagate works on machines until one changes something.
func (m *edgeFinder) Propagate() bool {
	for v, ok := m.sat.NextChange(&m.changes); ok; v, ok = m.sat.NextChange(&m.changes) {
		if int(v/2) >= len(m.onto) {
			continue
		}
		for _, machine := range m.onto[v/2] {
			if !m.isDirty[machine] {
				m.isDirty[machine], m.dirty = true, append(m.dirty, machine)
			}
		}
	}
	for len(m.dirty) > 0 && m.changes == m.sat.End() {
		machine := m.dirty[len(m.dirty)-1]
		m.dirty, m.isDirty[machine] = m.dirty[:len(m.dirty)-1], false
		if !m.findEdges(&m.sides[2*machine]) || !m.findEdges(&m.sides[2*machine+1]) {
			return false
		}
	}
	return true
}

// findEdges takes each deadline in turn. The tasks due by then must fit before
// it, and a later task that does not fit among them must follow them all.
func (m *edgeFinder) findEdges(s *side) bool {
	if !s.refresh(m.sat) {
		return true
	}
	windows := s.windows
	m.steps += uint64(len(windows) * len(windows))
	for _, last := range windows {
		deadline := last.deadline
		var work, longest int64
		end, from := -dpllt.Infinity, 0 // the earliest that all those due can end, which is due to windows[from:]
		for i := len(windows) - 1; i >= 0; i-- {
			if w := &windows[i]; w.deadline <= deadline {
				work += w.duration
				if w.release+work > end {
					end, from = w.release+work, i
				}
			} else {
				longest = max(longest, w.duration)
			}
		}
		if end > deadline {
			m.overloads++
			m.explainOverload(s, from, deadline, end)
			return false
		}
		if end+longest > deadline && m.moves < movesPerNode*len(m.onto) && !m.pushLater(s, deadline, work, end, from) {
			return false
		}
	}
	return true
}

// pushLater moves past end each task that cannot finish among those due by
// deadline. The reason is the crowded window from start on, which includes from.
func (m *edgeFinder) pushLater(s *side, deadline, work, end int64, from int) bool {
	crowded, first := -dpllt.Infinity, 0 // the like of end and from, over the windows so far
	for i, w := range s.windows {
		if w.release >= end {
			break
		}
		if w.deadline <= deadline {
			if w.release+work > crowded {
				crowded, first = w.release+work, i
			}
			work -= w.duration
			continue
		}
		finish, start := crowded, first
		if w.release+work > crowded {
			finish, start = w.release+work, i
		}
		later := s.startsFrom(w.task, end)
		finish += w.duration
		if finish <= deadline || m.sat.Upper(later.View) <= later.Max {
			continue
		}
		hint, release := len(m.reasons), s.windows[start].release
		m.reasons = append(m.reasons, s.startsFrom(w.task, release))
		for j := start; j < len(s.windows); j++ {
			if other := s.windows[j]; other.deadline <= deadline {
				earliest := release
				if j >= from {
					earliest = s.windows[from].release
				}
				m.reasons = append(m.reasons, s.startsFrom(other.task, earliest), s.endsBy(other.task, finish-1))
			}
		}
		m.reasons = append(m.reasons, dpllt.Bound{Max: int64(s.machine)})
		m.tightened++
		m.moves++
		if !m.sat.Tighten(later, m.id, uint32(hint)) {
			return false
		}
	}
	return true
}

// explainOverload widens the window of the tasks as far as it stays too short.
func (m *edgeFinder) explainOverload(s *side, from int, deadline, end int64) {
	r := m.sat.Conflict()
	if m.onExplain != nil {
		m.onExplain(s.machine, s.startsFrom(s.windows[from].task, 0).View)
	}
	for _, w := range s.windows[from:] {
		if w.deadline <= deadline {
			r.AddBound(s.startsFrom(w.task, s.windows[from].release))
			r.AddBound(s.endsBy(w.task, end-1))
			m.note(s.machine, w.start)
		}
	}
}

func (m *edgeFinder) ExplainBound(_ dpllt.Bound, hint uint32, r *dpllt.Reason) {
	end := hint
	for ; m.reasons[end].View != 0; end++ {
		r.AddBound(m.reasons[end])
	}
	if m.onExplain != nil {
		m.onExplain(int(m.reasons[end].Max), m.reasons[hint].View)
	}
	for i := hint; m.explained != nil && i < end; i++ {
		m.note(int(m.reasons[end].Max), m.reasons[i].View)
	}
}

// note records that a task has been in an explanation.
func (m *edgeFinder) note(machine int, v dpllt.View) {
	if m.explained != nil {
		m.explained[v/2] |= machineBit(machine)
	}
}

// machineBit may be the same for two machines, which can only make a core larger.
func machineBit(machine int) uint64 { return 1 << (machine % 64) }

// Explain is never called, because the theory implies only bounds.
func (*edgeFinder) Explain(dpllt.Lit, uint32, *dpllt.Reason) {}

func (m *edgeFinder) Save() { m.saved, m.moves = append(m.saved, len(m.reasons)), 0 }

func (m *edgeFinder) Restore(height int) {
	for _, machine := range m.dirty {
		m.isDirty[machine] = false
	}
	m.reasons, m.saved = m.reasons[:m.saved[height]], m.saved[:height]
	m.dirty, m.changes, m.moves = m.dirty[:0], m.sat.End(), 0
}
