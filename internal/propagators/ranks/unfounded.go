package ranks

import (
	"slices"

	"github.com/idlsmt/idlsmt/dpllt"
)

// endOfReason follows the literals of each.
const endOfReason = dpllt.False

// refute denies the conditions of an unfounded set around a rule that has found no source.
func (t *theory) refute(start int32) bool {
	t.sets++
	hint := uint32(len(t.reasons))
	t.gather(start)
	for _, r := range t.set {
		for i := t.rules[r].first; i < t.rules[r].end; i++ {
			if s := &t.supports[i]; t.isFalse(s.body) && !t.needsSet(s) {
				t.reasons = append(t.reasons, s.body.Not())
			}
		}
	}
	t.reasons = append(t.reasons, endOfReason)
	consistent := true
	for _, i := range t.set {
		r := &t.rules[i]
		r.inSet, r.blamed = false, true
		consistent = consistent && t.sat.Imply(r.condition.Not(), t.id, hint)
	}
	return consistent
}

// gather adds one needed rule for each support that has not failed.
func (t *theory) gather(start int32) {
	t.set, t.rules[start].inSet = append(t.set[:0], start), true
	for next := 0; next < len(t.set); next++ {
		r := &t.rules[t.set[next]]
		t.visits += 2 * uint64(r.end-r.first)
		for i := r.first; i < r.end; i++ {
			s := &t.supports[i]
			if t.isFalse(s.body) || t.needsSet(s) {
				continue
			}
			needed := s.needs[slices.IndexFunc(s.needs, func(n int32) bool { return t.rules[n].source == noSource && t.sharesLoop(s, n) })]
			if other := &t.rules[needed]; t.isFalse(other.condition) { // the clauses have not seen that the body fails too
				t.reasons = append(t.reasons, other.condition.Not())
			} else {
				t.set, other.inSet = append(t.set, needed), true
			}
		}
	}
}

func (t *theory) needsSet(s *support) bool {
	for _, needed := range s.needs {
		if t.rules[needed].inSet {
			return true
		}
	}
	return false
}

// Explain gives the loop formula of a set: one of its supports from outside would have to hold.
func (t *theory) Explain(_ dpllt.Lit, hint uint32, r *dpllt.Reason) {
	for i := hint; t.reasons[i] != endOfReason; i++ {
		r.Add(t.reasons[i])
	}
}

// refutes confirms a conflict for the checking build, by the least fixpoint of the rules.
func (t *theory) refutes(lits []dpllt.Lit, _ []dpllt.Bound) bool {
	holds := func(l dpllt.Lit) bool { return l == dpllt.True || slices.Contains(lits, l) }
	founded := make([]bool, len(t.rules))
	isLacking := func(r int32) bool { return !founded[r] || holds(t.rules[r].condition.Not()) }
	for changed := true; changed; {
		changed = false
		for _, s := range t.supports {
			if !founded[s.rule] && !holds(s.body.Not()) && !slices.ContainsFunc(s.needs, isLacking) {
				founded[s.rule], changed = true, true
			}
		}
	}
	for i, r := range t.rules {
		if !founded[i] && holds(r.condition) {
			return true
		}
	}
	return false
}
