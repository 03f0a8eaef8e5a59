package dpllt

import (
	"slices"

	"github.com/idlsmt/idlsmt/internal/base/slab"
)

// cell is a literal of either kind, or the header of a mixed clause.
type cell struct {
	key  int32      // a View, or the complement of a Lit; in a header, the size
	info clauseInfo // in a header only
	max  int64      // of a bound; in a header, the new offset during compaction
}

func litKey(l Lit) int32     { return ^int32(l) }
func litCell(l Lit) cell     { return cell{key: litKey(l)} }
func boundCell(b Bound) cell { return cell{key: int32(b.View), max: b.Max} }

func (c cell) isLit() bool  { return c.key < 0 }
func (c cell) lit() Lit     { return Lit(^c.key) }
func (c cell) bound() Bound { return Bound{View(c.key), c.max} }

type mixedWatch struct {
	threshold  int64 // the watched bound is false once the view is at most this; 0 for a Lit
	blockerMax int64
	blockerKey int32
	ref        uint32
}

// mixedClauses holds the clauses with at least one bound. Each is a header
// followed by its literals, of which the first two are watched.
type mixedClauses struct {
	cells  []cell
	onLit  [][]mixedWatch // by literal, as far as any is watched
	onView [][]mixedWatch // by the view whose tightening falsifies the watched bound
	pool   slab.Pool[mixedWatch]
}

func (m *mixedClauses) literals(ref uint32) []cell { return m.cells[ref+1 : m.next(ref)] }

func (m *mixedClauses) next(ref uint32) uint32 { return ref + 1 + uint32(m.cells[ref].key) }

func (m *mixedClauses) store(lits []cell, info clauseInfo) uint32 {
	ref := uint32(len(m.cells))
	m.cells = append(slab.Room(m.cells, 1+len(lits)), cell{key: int32(len(lits)), info: info})
	m.cells = append(m.cells, lits...)
	m.attach(ref)
	return ref
}

func (m *mixedClauses) attach(ref uint32) {
	m.watch(m.cells[ref+1], m.cells[ref+2], ref)
	m.watch(m.cells[ref+2], m.cells[ref+1], ref)
}

func (m *mixedClauses) watch(watched, blocker cell, ref uint32) {
	w := mixedWatch{blockerMax: blocker.max, blockerKey: blocker.key, ref: ref}
	if !watched.isLit() {
		w.threshold = watched.bound().Not().Max
	}
	m.pool.Append(m.watchesOf(watched), w)
}

func (m *mixedClauses) watchesOf(c cell) *[]mixedWatch {
	if !c.isLit() {
		return &m.onView[View(c.key).Neg()]
	}
	if int(c.lit()) >= len(m.onLit) {
		m.onLit = slab.ExtendLists(m.onLit, int(c.lit())+1)
	}
	return &m.onLit[c.lit()]
}

func (s *Solver) holds(c cell) bool {
	if c.isLit() {
		return s.values[c.lit()] == isTrue
	}
	return s.upper[c.key] <= c.max
}

func (s *Solver) fails(c cell) bool {
	if c.isLit() {
		return s.values[c.lit()] == isFalse
	}
	return s.upper[c.key^1]+c.max < 0
}

func (s *Solver) enforce(c cell, why cause) {
	if c.isLit() {
		s.assign(c.lit(), why)
	} else {
		s.setBound(c.bound(), why)
	}
}

// AddImplication requires b to hold whenever guard is true.
func (s *Solver) AddImplication(guard Lit, b Bound) {
	s.need(guard)
	s.addCells([]cell{litCell(guard.Not()), boundCell(b)}, 0)
}

// addCells is addAtRoot for a clause with one literal per key. It overwrites the clause.
func (s *Solver) addCells(clause []cell, info clauseInfo) {
	s.backtrack(0)
	if slices.ContainsFunc(clause, s.holds) {
		return
	}
	if s.config.Trace {
		s.traceMixed(clause)
	}
	if s.listener != nil {
		s.proveMixedShortened(clause)
	}
	free, lits := clause[:0], s.lits[:0]
	for _, c := range clause {
		switch {
		case s.fails(c):
			continue
		case c.isLit():
			lits = append(lits, c.lit())
		}
		free = append(free, c)
	}
	s.lits = lits
	switch {
	case len(lits) == len(free):
		s.addAtRoot(lits, info)
	case len(free) == 1:
		s.enforce(free[0], cause{})
	default:
		s.mixed.store(free, info)
	}
}

// visitMixed is visitWatches for mixed clauses. It visits those whose watch,
// the literal with the given key, has a threshold in [from, to).
func (s *Solver) visitMixed(list *[]mixedWatch, key int32, from, to int64) bool {
	watches, cells := *list, s.mixed.cells
	ok := true
	for i := 0; i < len(watches); i++ {
		w := &watches[i]
		if uint64(w.threshold-from) >= uint64(to-from) || s.holds(cell{key: w.blockerKey, max: w.blockerMax}) {
			continue
		}
		lits := cells[w.ref+1 : w.ref+1+uint32(cells[w.ref].key)]
		if lits[0].key == key {
			lits[0], lits[1] = lits[1], lits[0]
		}
		other := lits[0]
		if s.holds(other) {
			w.blockerKey, w.blockerMax = other.key, other.max
			continue
		}
		k := 2
		for k < len(lits) && s.fails(lits[k]) {
			k++
		}
		if k < len(lits) {
			// A clause has one literal per key, so the watch moves to another list.
			lits[1], lits[k] = lits[k], lits[1]
			s.mixed.watch(lits[1], other, w.ref)
			*w = watches[len(watches)-1]
			watches = watches[:len(watches)-1]
			i--
			continue
		}
		if s.fails(other) {
			s.conflicting, ok = cause{byMixed, w.ref}, false
			break
		}
		s.enforce(other, cause{byMixed, w.ref})
	}
	// Watching a new literal may have moved the table that list points into.
	*s.mixed.watchesOf(cell{key: key}) = watches
	return ok
}
