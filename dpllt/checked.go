//go:build checked

package dpllt

import (
	"fmt"
	"slices"
)

// checked turns on the audits below. They panic, because a failure is a bug.
const checked = true

// thresholdScale is low here, so that small problems take the paths of long searches.
const thresholdScale = 1

type auditor struct {
	refute func(lits []Lit, bounds []Bound) bool
	calls  int
}

// Audit exists in the checking build only. For each theory lemma, refute gets
// its antecedents and negated conclusion, and must confirm that they contradict.
func (s *Solver) Audit(refute func(lits []Lit, bounds []Bound) bool) { s.audit.refute = refute }

func insist(ok bool, format string, args ...any) {
	if !ok {
		panic("dpllt: " + fmt.Sprintf(format, args...))
	}
}

func (s *Solver) auditReason(falsified []Lit, bounds []Bound, before moment) {
	for _, l := range falsified {
		insist(s.values[l] == isFalse && s.timeOfVar(l.Var()) < before, "antecedent %d was not true in time", l.Not())
	}
	for _, b := range bounds {
		insist(s.holds(boundCell(b)) && s.timeOf(boundCell(b)) < before, "antecedent %v was not true in time", b)
	}
}

func (s *Solver) auditLemma(falsified []Lit, bounds []Bound, goal cell, before moment) {
	s.auditReason(falsified, bounds, before)
	if s.audit.refute == nil {
		return
	}
	var lits []Lit
	for _, l := range falsified {
		lits = append(lits, l.Not())
	}
	if goal.isLit() {
		lits = append(lits, goal.lit().Not())
	} else {
		bounds = append(slices.Clone(bounds), goal.bound().Not())
	}
	insist(s.audit.refute(lits, bounds), "a theory calls %v and %v contradictory, but they are not", lits, bounds)
}

// auditState checks a fixpoint. It takes linear time, so it thins out as the search goes on.
func (s *Solver) auditState() {
	s.audit.calls++
	if s.audit.calls > 200 && s.audit.calls%97 != 0 {
		return
	}
	s.auditTrails()
	s.auditWatches()
}

func (s *Solver) auditTrails() {
	assigned, level := 0, int32(0)
	for v := range s.vars {
		l := Var(v).Lit()
		insist(s.values[l] == -s.values[l.Not()] && s.marks[v] == 0, "variable %d is in a bad state", v)
		insist(s.values[l] != unassigned || s.order.place[v] != absent || s.isIrrelevant(Var(v)), "free variable %d is not in the heap", v)
		if s.values[l] != unassigned {
			assigned++
		}
	}
	insist(assigned == len(s.trail), "%d variables are assigned, but the trail has %d", assigned, len(s.trail))
	for i, l := range s.trail {
		info := s.vars[l.Var()]
		insist(s.values[l] == isTrue && int(info.position) == i && info.level >= level, "trail entry %d is out of place", i)
		level = info.level
	}
	for v, e := range s.latest {
		want := Infinity
		if e != noEvent {
			want = s.events[e].max
		}
		insist(s.upper[v] == want && s.upper[v]+s.upper[v^1] >= 0, "view %d has a wrong bound", v)
	}
}

func (s *Solver) auditWatches() {
	missing := 0
	for ref := uint32(0); int(ref) < len(s.arena); ref = s.nextClause(ref) {
		lits := s.literals(ref)
		for _, l := range lits[:2] {
			missing++
			watched := slices.ContainsFunc(s.watches[l], func(w watch) bool { return w.ref&^binaryFlag == ref })
			insist(watched && (s.mayMissUnits() || s.values[l] != isFalse || slices.ContainsFunc(lits, s.IsTrue)), "clause %v is badly watched", lits)
		}
	}
	for ref := uint32(0); int(ref) < len(s.mixed.cells); ref = s.mixed.next(ref) {
		lits := s.mixed.literals(ref)
		for _, c := range lits[:2] {
			missing++
			watched := slices.ContainsFunc(*s.mixed.watchesOf(c), func(w mixedWatch) bool { return w.ref == ref })
			insist(watched && (s.mayMissUnits() || !s.fails(c) || slices.ContainsFunc(lits, s.holds)), "clause %v is badly watched", lits)
		}
	}
	missing -= totalLen(s.watches) + totalLen(s.mixed.onLit) + totalLen(s.mixed.onView)
	insist(missing == 0, "%d watches belong to no clause", -missing)
}

func totalLen[T any](lists [][]T) (n int) {
	for _, list := range lists {
		n += len(list)
	}
	return n
}

// mayMissUnits holds once a backjump has stopped short of the level where its clause is unit.
func (s *Solver) mayMissUnits() bool { return s.lastShortJump > 0 || s.stats.Postponed > 0 }
