package engine

import (
	"github.com/idlsmt/idlsmt/internal/base/slab"
	"github.com/idlsmt/idlsmt/internal/term"
)

// stack is the assertion stack.
type stack struct {
	store      *term.Store
	assertions []assertion
	lemmas     []term.Ref // about functions and products. They always hold, and are scoped only because their terms are.
	scopes     []scope
	strategy   []term.Branching
}

type assertion struct {
	formula term.Ref
	tracked bool // it can be in a core
}

// scope records the sizes at a Push.
type scope struct {
	assertions, lemmas int
	terms              term.ID
}

// Reset removes all scopes and assertions.
func (e *Engine) Reset() {
	e.Release()
	e.assertions, e.lemmas, e.scopes, e.strategy = nil, nil, nil, nil
}

// Assert adds a formula to the innermost scope.
func (e *Engine) Assert(formula term.Ref, tracked bool) {
	e.assertions = slab.Push(e.assertions, assertion{formula, tracked})
}

// Len returns the number of assertions.
func (e *Engine) Len() int { return len(e.assertions) }

// Formulas returns the assertions from the given one on.
func (e *Engine) Formulas(from int) []term.Ref {
	formulas := make([]term.Ref, len(e.assertions)-from)
	for i, a := range e.assertions[from:] {
		formulas[i] = a.formula
	}
	return formulas
}

// Assertion returns the i'th assertion, and whether it is tracked.
func (e *Engine) Assertion(i int) (term.Ref, bool) {
	return e.assertions[i].formula, e.assertions[i].tracked
}

// Depth returns the number of scopes.
func (e *Engine) Depth() int { return len(e.scopes) }

// Outside returns the number of assertions that are in no more than the given number of scopes.
func (e *Engine) Outside(depth int) int {
	if depth == len(e.scopes) {
		return len(e.assertions)
	}
	return e.scopes[depth].assertions
}

// Push opens a scope.
func (e *Engine) Push() {
	e.scopes = append(e.scopes, scope{len(e.assertions), len(e.lemmas), term.ID(e.store.Len())})
}

// Pop closes the innermost scope. Afterwards the Store may drop the terms made inside it.
func (e *Engine) Pop() {
	top := e.scopes[len(e.scopes)-1]
	e.scopes, e.assertions = e.scopes[:len(e.scopes)-1], e.assertions[:top.assertions]
	e.lemmas = e.lemmas[:top.lemmas]
	e.seenTerms = min(e.seenTerms, int(top.terms))
	for _, slot := range [...]**instance{&e.lasting, &e.side} {
		switch in := *slot; {
		case in == nil:
		case len(e.scopes) < in.depth || in.needsTerm >= top.terms:
			e.replace(slot, nil)
		default:
			in.popTo(len(e.scopes))
		}
	}
}

// Scope opens one, and returns the function that closes it and frees its terms.
func (e *Engine) Scope() (end func()) {
	e.Push()
	mark := e.store.Mark()
	return func() {
		e.Pop()
		e.store.Rollback(mark)
	}
}

func (st *stack) mayAddLemmas() bool { return st.store.MayClash() || st.store.HasProducts() }
