package engine

import (
	"context"
	"math"

	"github.com/idlsmt/idlsmt/internal/plan/technique"
)

// Simplifying and recognising see only facts. So the techniques serve scopes,
// names and assumptions through a side instance, whose facts are all the formulas
// in force. That starts from nothing, while the lasting one keeps what it has
// learnt. The rules here choose between the two.

const (
	// A problem that has grown by this factor needs a new plan. The factor keeps the total cost linear.
	staleGrowth = 8
	// Fewer new terms than this count as none.
	fewTerms = 500

	// Looking at the problem again takes about as long as one conflict for so many terms.
	termsPerConflict = 50
	// What a search has learnt beyond this many conflicts is mostly forgotten.
	memory = 50_000
)

// choose returns the place of the instance that a check starts with.
func (e *Engine) choose(q Query) **instance {
	mostlyNew := e.seenTerms == 0 || e.store.Len() > 2*e.seenTerms+fewTerms
	e.seenTerms = e.store.Len()
	if e.side != nil && !q.lastingOnly && (!e.side.serves(&e.stack, q) || e.isStale(e.side)) {
		e.replace(&e.side, nil)
	}
	if e.lasting != nil && e.isStale(e.lasting) {
		e.replace(&e.lasting, nil)
	}
	slot := &e.lasting
	if e.side != nil && !q.lastingOnly {
		slot = &e.side
	}
	if (mostlyNew && q.Purpose == Plain || q.Purpose == FirstModel) && e.gainsFromAll(*slot, q) {
		return e.install(&instance{premises: e.all(q)})
	}
	if *slot == nil {
		*slot = &instance{premises: e.base()}
	}
	return slot
}

func (e *Engine) isStale(in *instance) bool {
	return in.started() && e.store.Len() > staleGrowth*in.terms+fewTerms
}

// gainsFromAll reports whether a new instance over all formulas in force would differ from in, which may be nil.
func (e *Engine) gainsFromAll(in *instance, q Query) bool {
	if q.lastingOnly || !e.config.Techniques.Has(technique.SideSearch) {
		return false
	}
	if e.store.MayClash() && e.all(q).traced {
		return false // a traced core would miss the facts by which later lemmas are rewritten
	}
	return in == nil || in.extended || !in.isAll(&e.stack, q)
}

func (e *Engine) install(in *instance) **instance {
	e.replace(&e.side, nil)
	slot := &e.side
	if in.depth == 0 && !in.traced {
		slot = &e.lasting
	}
	e.replace(slot, in)
	return slot
}

// schedule says when a check stops to reconsider its instance.
type schedule struct {
	start uint64 // in conflicts since Begin
	// moves counts the chances left to go to an instance over all formulas in
	// force. The first is taken if that has found something, the second in any case.
	moves int
}

// The steps of an optimisation count together, and stay with one instance.
func (e *Engine) newSchedule(q Query) schedule {
	if q.isStep() {
		return schedule{}
	}
	return schedule{start: e.spent, moves: 2}
}

func (in *instance) isUnreviewed() bool { return !in.lessons.Hard && !in.reviewed }

// patience is the conflicts after which a check is worth another look at its problem.
func (e *Engine) patience() uint64 { return max(hardAfter, uint64(e.store.Len()/termsPerConflict)) }

// next returns the count of conflicts at which review is due.
func (s *schedule) next(e *Engine, in *instance, q Query) uint64 {
	switch patience := e.patience(); {
	case e.config.Techniques == 0:
	case in.isUnreviewed() && in.parts[0].plan.Provisional:
		return s.start + hardAfter
	case in.isUnreviewed():
		return s.start + patience
	case s.moves == 0 || !e.gainsFromAll(in, q):
	case s.moves == 2:
		return s.start + patience
	default:
		// By then, starting again loses little beside what this check has cost.
		return s.start + patience + 2*min(memory, in.conflicts-min(in.conflicts, e.spent-s.start))
	}
	return math.MaxUint64
}

// review returns the place of the instance that a hard check goes on with.
func (e *Engine) review(ctx context.Context, slot **instance, q Query, s *schedule) (**instance, error) {
	in := *slot
	if s.moves > 0 && e.gainsFromAll(in, q) {
		next := &instance{premises: e.all(q)}
		next.lessons.Hard = true
		err := next.draft(ctx, &e.stack, q, e.config)
		for err != nil && next.learn(err, true) {
			next = next.successor()
			err = next.draft(ctx, &e.stack, q, e.config)
		}
		if err != nil {
			return nil, err
		}
		if s.moves--; s.moves == 0 || next.outdoes(in) {
			s.moves = 0
			return e.install(next), nil
		}
	}
	if in.isUnreviewed() {
		in.reviewed = true
		if next := in.forHardChecks(e.config); next != nil {
			e.replace(slot, next)
		}
	}
	return slot, nil
}
