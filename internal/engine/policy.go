package engine

import (
	"context"
	"math"
	"slices"

	"github.com/idlsmt/idlsmt/internal/technique"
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
	if e.side != nil && (!e.side.serves(&e.stack, q) || e.isStale(e.side)) {
		e.replace(&e.side, nil)
	}
	if e.lasting != nil && e.isStale(e.lasting) {
		e.replace(&e.lasting, nil)
	}
	slot := &e.lasting
	if e.side != nil {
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
	if !e.config.Techniques.Has(technique.SideSearch) {
		return false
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
	start   uint64 // in conflicts since Begin
	reviews int
}

// The steps of an optimisation count together.
func (e *Engine) newSchedule(q Query) schedule {
	if q.Purpose == BetterModel {
		return schedule{}
	}
	return schedule{start: e.spent}
}

// mayMove reports whether a check may leave in for an instance over all formulas in force.
func (e *Engine) mayMove(in *instance, q Query) bool {
	return q.Purpose != BetterModel && e.gainsFromAll(in, q)
}

// next returns the count of conflicts at which review is due.
func (s *schedule) next(e *Engine, in *instance, q Query) uint64 {
	switch patience := max(hardAfter, uint64(e.store.Len()/termsPerConflict)); {
	case e.config.Techniques == 0:
	case in.parts[0].plan.Provisional && !in.reviewed:
		return s.start + hardAfter
	case !in.lessons.Hard && !in.reviewed:
		return s.start + patience
	case !e.mayMove(in, q):
	case s.reviews == 0:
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
	if e.mayMove(in, q) {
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
		if s.reviews++; s.reviews > 1 || next.outdoes(in) {
			return e.install(next), nil
		}
	}
	if !in.lessons.Hard && !in.reviewed {
		in.reviewed = true
		if next := in.forHardChecks(e.config); next != nil {
			e.replace(slot, next)
		}
	}
	return slot, nil
}

// premises says which formulas an instance takes as facts.
type premises struct {
	assertions int // the first so many
	depth      int // which lie in this many scopes

	// If traced, so are the tracked ones among those and the assumptions of one
	// query. The core is then found by tracing, which works only once.
	traced bool
	query  Query
}

// base returns the premises of the lasting instance.
func (st *stack) base() premises {
	if len(st.scopes) == 0 {
		return premises{assertions: len(st.assertions)}
	}
	return premises{assertions: st.scopes[0].assertions}
}

// all returns premises that leave nothing of a query out.
func (st *stack) all(q Query) premises {
	p := premises{assertions: len(st.assertions), depth: len(st.scopes)}
	// An empty scope adds nothing, and its pop should cost nothing.
	for p.depth > 0 && st.scopes[p.depth-1].assertions == p.assertions {
		p.depth--
	}
	if len(q.Assumptions) > 0 || !q.untracked && slices.ContainsFunc(st.assertions, func(a assertion) bool { return a.tracked }) {
		p.depth, p.traced, p.query = len(st.scopes), true, Query{Assumptions: slices.Clone(q.Assumptions), untracked: q.untracked}
	}
	return p
}

// isAll reports whether the premises have every assertion and assumption, but for those that an instance has as others.
func (p *premises) isAll(st *stack, q Query) bool {
	return p.assertions == len(st.assertions) && slices.Equal(p.query.Assumptions, q.Assumptions)
}

// serves reports whether the facts are in force for q, and its core can be found.
func (p *premises) serves(st *stack, q Query) bool {
	return !p.traced || q.Purpose == BetterModel || p.query.untracked == q.untracked && p.isAll(st, q)
}
