package engine

import (
	"context"
	"math"

	"github.com/idlsmt/idlsmt/internal/base/build"
	"github.com/idlsmt/idlsmt/internal/plan"
	"github.com/idlsmt/idlsmt/internal/plan/technique"
)

// Passes and recognisers see only facts. So the techniques serve scopes,
// names and assumptions through a side instance, whose facts are all the formulas
// in force. That starts from nothing, while the lasting one keeps what it has
// learnt. The rules here choose between the two.

// hardAfter is the number of conflicts from which a check is hard. Most checks of an incremental session take far fewer.
var hardAfter = build.Threshold[uint64](200, 8)

const (
	// A problem that has grown by this factor needs a new plan. The factor keeps the total cost linear.
	staleGrowth = 8
	// Fewer new terms than this count as none, so that a small session keeps one search.
	fewTerms = 500

	// Looking at the problem again takes about as long as one conflict for so many terms.
	termsPerConflict = 50
	// What a search has learnt beyond this many conflicts is mostly forgotten.
	rememberedConflicts = 50_000
)

// choose returns the place of the instance that a check starts with.
func (e *Engine) choose(q Query) **instance {
	mostlyNew := e.seenTerms == 0 || e.store.Len()-e.seenTerms > e.seenTerms+fewTerms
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
		return e.install(&instance{selection: e.all(q)})
	}
	if *slot == nil {
		*slot = &instance{selection: e.base()}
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
	if e.mayAddLemmas() && e.all(q).traced {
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

// reviews says when a check stops to reconsider its instance.
type reviews struct {
	start uint64 // in conflicts since Begin
	// moves counts the chances left to go to an instance over all formulas in
	// force. The first is taken if that has found something, the second in any case.
	moves int
}

// The steps of an optimisation count together, and stay with one instance.
func (e *Engine) newReviews(q Query) reviews {
	if q.isStep() {
		return reviews{}
	}
	return reviews{start: e.spent, moves: 2}
}

func (in *instance) isUnreviewed() bool { return !in.feedback.Hard && !in.reviewed }

// reviewAfter is the conflicts after which a check is worth another look at its problem.
func (e *Engine) reviewAfter() uint64 { return max(hardAfter, uint64(e.store.Len()/termsPerConflict)) }

// next returns the count of conflicts at which review is due.
func (s *reviews) next(e *Engine, in *instance, q Query) uint64 {
	switch wait := e.reviewAfter(); {
	case e.config.Techniques == 0:
	case in.isUnreviewed() && in.parts[0].Plan.Provisional:
		return s.start + hardAfter
	case in.isUnreviewed():
		return s.start + wait
	case s.moves == 0 || !e.gainsFromAll(in, q):
	case s.moves == 2:
		return s.start + wait
	default:
		// By then, starting again loses little beside what this check has cost.
		return s.start + wait + 2*min(rememberedConflicts, in.conflicts-min(in.conflicts, e.spent-s.start))
	}
	return math.MaxUint64
}

// review chooses the instance that a hard check goes on with.
func (a *Attempt) review(ctx context.Context) {
	e, in, q := a.engine, *a.slot, a.query
	if a.reviews.moves > 0 && e.gainsFromAll(in, q) {
		next := &instance{selection: e.all(q), feedback: plan.Feedback{Hard: true}}
		err := next.draft(ctx, &e.stack, q, e.config)
		for err != nil && next.feedback.Note(err) {
			next = next.successor()
			err = next.draft(ctx, &e.stack, q, e.config)
		}
		if err != nil {
			a.end(false, err)
			return
		}
		a.reviews.moves--
		if a.reviews.moves == 0 || next.outdoes(in) {
			a.reviews.moves, a.slot = 0, e.install(next)
			return
		}
	}
	if in.isUnreviewed() {
		in.reviewed = true
		if next := in.forHardChecks(e.config); next != nil {
			e.replace(a.slot, next)
		}
	}
}
