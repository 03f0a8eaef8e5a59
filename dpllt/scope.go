package dpllt

import (
	"context"
	"slices"
)

// scope records the sizes at a Push. Its selector is the first variable after that.
type scope struct {
	trail        trailMark
	vars, views  int
	arena, cells uint32
	conflicts    uint64 // before it
}

func (sc scope) selector() Lit { return Var(sc.vars).Lit() }

func (sc scope) ownsLit(l Lit) bool { return int(l.Var()) >= sc.vars }

func (sc scope) ownsCell(c cell) bool {
	if c.isLit() {
		return sc.ownsLit(c.lit())
	}
	return int(c.key) >= sc.views
}

// Push opens a scope and returns its selector, which Solve assumes until Pop.
//
// What is learnt about older variables outlives the scope. So a clause added
// inside it must either hold the negated selector, or merely define new
// variables. Push propagates first, and fails only if that is cut short.
func (s *Solver) Push(ctx context.Context) (Lit, error) {
	s.restoreEliminated() // a scope could not bring them back for good
	if err := s.Propagate(ctx); err != nil {
		return False, err
	}
	s.stopSkipping()
	s.config.Trace, s.trace = false, tracer{}
	s.scopes = append(s.scopes, scope{
		trail: s.here(), vars: len(s.vars), views: len(s.upper),
		arena: uint32(len(s.arena)), cells: uint32(len(s.mixed.cells)), conflicts: s.stats.Conflicts,
	})
	for _, t := range s.theories {
		t.Save()
	}
	return s.NewVar().Lit(), nil
}

// Pop closes the innermost scope, if any. It frees the variables and clauses added
// there, and the learnt clauses that mention those variables.
func (s *Solver) Pop() {
	s.returnToRoot()
	if len(s.scopes) == 0 {
		return
	}
	sc := s.scopes[len(s.scopes)-1]
	s.scopes = s.scopes[:len(s.scopes)-1]

	facts := s.factsOutliving(sc)
	s.undo(sc.trail)
	s.oldestCursor, s.inbox.cells = s.squeezed, s.inbox.cells[:0]
	s.popCube()
	s.restoreTheories()
	s.dropClauses(sc)
	s.dropVariables(sc)
	for _, fact := range facts {
		s.enforce(fact, cause{})
	}
}

func (s *Solver) factsOutliving(sc scope) []cell {
	s.cells = s.cells[:0]
	for _, l := range s.trail[sc.trail.lits:] {
		if !sc.ownsLit(l) {
			s.cells = append(s.cells, litCell(l))
		}
	}
	s.cells = s.boundsSince(sc.trail.events, sc.views, s.cells)
	return s.cells
}

// dropClauses looks only at the clauses made since the Push, and at their watch lists.
func (s *Solver) dropClauses(sc scope) {
	watched := s.cells[len(s.cells):]
	for ref := sc.arena; int(ref) < len(s.arena); ref = s.nextClause(ref) {
		lits := s.literals(ref)
		watched = append(watched, litCell(lits[0]), litCell(lits[1]))
		if s.info(ref)&learnt == 0 || slices.ContainsFunc(lits, sc.ownsLit) {
			s.addFlag(cause{byClause, ref}, garbage)
		}
	}
	for ref := sc.cells; int(ref) < len(s.mixed.cells); ref = s.mixed.next(ref) {
		lits := s.mixed.literals(ref)
		watched = append(watched, lits[0], lits[1])
		if s.mixed.cells[ref].info&learnt == 0 || slices.ContainsFunc(lits, sc.ownsCell) {
			s.addFlag(cause{byMixed, ref}, garbage)
		}
	}
	slices.SortFunc(watched, func(a, b cell) int { return int(a.key) - int(b.key) })
	for _, c := range slices.CompactFunc(watched, func(a, b cell) bool { return a.key == b.key }) {
		if c.isLit() {
			list := &s.watches[c.lit()]
			*list = slices.DeleteFunc(*list, func(w watch) bool { return w.ref&^binaryFlag >= sc.arena })
		}
		if int(sc.cells) < len(s.mixed.cells) {
			list := s.mixed.watchesOf(c)
			*list = slices.DeleteFunc(*list, func(w mixedWatch) bool { return w.ref >= sc.cells })
		}
	}
	s.compact(sc.arena, sc.cells)
}

func (s *Solver) dropVariables(sc scope) {
	s.order.truncate(sc.vars)
	s.dropIntegers(sc.views / 2)
	s.roles = s.roles[:min(len(s.roles), sc.vars)]
	s.vars, s.marks = s.vars[:sc.vars], s.marks[:sc.vars]
	s.saved, s.target = s.saved[:sc.vars], s.target[:sc.vars]
	s.values, s.watches = s.values[:2*sc.vars], s.watches[:2*sc.vars]
	s.mixed.onLit = s.mixed.onLit[:min(len(s.mixed.onLit), 2*sc.vars)]
	s.upper, s.latest, s.inClause = s.upper[:sc.views], s.latest[:sc.views], s.inClause[:sc.views]
	s.mixed.onView = s.mixed.onView[:sc.views]
}
