// Package engine answers checks on a stack of assertions. It runs the stages in
// order (simplify, recognise and plan, encode, search), keeps their results in
// step with pushes and pops, and checks every model against the assertions.
package engine

import (
	"errors"
	"fmt"
	"maps"
	"slices"

	"github.com/idlsmt/idlsmt/internal/base/slab"
	"github.com/idlsmt/idlsmt/internal/plan"
	"github.com/idlsmt/idlsmt/internal/plan/technique"
	"github.com/idlsmt/idlsmt/internal/propagators"
	"github.com/idlsmt/idlsmt/internal/term"
)

// ErrBadModel reports a bug: the search's model does not satisfy the assertions.
var ErrBadModel = errors.New("internal error: the model violates an assertion")

// Engine is an incremental solver over the terms of one Store.
type Engine struct {
	Controls
	stack
	config plan.Config

	// The lasting instance takes only the untracked assertions outside all scopes
	// as facts. The side instance takes more, and lives while those are in force.
	// Either may be nil.
	lasting, side *instance
	seenTerms     int // the size of the Store at the last check, less what is popped

	retired propagators.Counts // of dropped instances
	summary string             // of the last plan
	spent   uint64             // conflicts since Begin

	model, spare *term.Model
	lemmaCredit  int          // how many lemmas may be added before a model needs them
	clashes      []term.Clash // of the model that Adopt has last turned down
	core         []term.Ref
}

// Controls are the options that may differ from check to check.
type Controls struct {
	Conflicts uint64 // the limit of one check, or zero for none
	Progress  func(string)
	Hints     []term.Ref // formulas that the first model should satisfy, if that is easy
}

// stack is the assertion stack.
type stack struct {
	store      *term.Store
	assertions []assertion
	lemmas     []term.Ref // about functions. They always hold, and are scoped only because their terms are.
	scopes     []scope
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

// New returns an Engine without assertions.
func New(store *term.Store, config plan.Config) *Engine {
	return &Engine{stack: stack{store: store}, config: config, model: term.NewModel(store), spare: term.NewModel(store)}
}

// Sibling returns an Engine like e without assertions, which has the conflicts
// that e has left. The function ends it, and adds what it has spent to e's counts.
func (e *Engine) Sibling() (sibling *Engine, end func()) {
	sibling = New(e.store, e.config)
	if e.Conflicts > 0 {
		sibling.Conflicts = max(1, e.Conflicts-min(e.spent, e.Conflicts))
	}
	return sibling, func() {
		e.spent += sibling.spent
		for name, count := range sibling.Counts() {
			e.retiredCounts()[name] += count
		}
	}
}

// Allows reports whether a technique may be used.
func (e *Engine) Allows(t technique.Set) bool { return e.config.Techniques.Has(t) }

// Seed returns that of the searches.
func (e *Engine) Seed() uint64 { return e.config.Seed }

// Store returns the terms.
func (e *Engine) Store() *term.Store { return e.store }

// Configure changes the configuration, at the price of what has been learnt.
func (e *Engine) Configure(config plan.Config) {
	if config != e.config {
		e.Release()
		e.config = config
	}
}

// Release frees the searches. The next check builds them again.
func (e *Engine) Release() {
	e.replace(&e.lasting, nil)
	e.replace(&e.side, nil)
	e.seenTerms = 0
}

func (e *Engine) replace(slot **instance, next *instance) {
	if *slot != nil {
		(*slot).count(e.retiredCounts())
	}
	*slot = next
}

func (e *Engine) retiredCounts() propagators.Counts {
	if e.retired == nil {
		e.retired = propagators.Counts{}
	}
	return e.retired
}

// Reset removes all scopes and assertions.
func (e *Engine) Reset() {
	e.Release()
	e.assertions, e.lemmas, e.scopes = nil, nil, nil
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

// Model returns the model of the last satisfiable check.
func (e *Engine) Model() *term.Model { return e.model }

// Adopt has fill write a model, which takes the place of the last one if it
// satisfies the assertions and assumptions, and gives each function one value at each point.
func (e *Engine) Adopt(q Query, fill func(*term.Model)) error {
	fill(e.spare)
	e.clashes = e.spare.Clashes()
	if len(e.clashes) > 0 {
		return ErrBadModel
	}
	violated := func(r term.Ref) bool { return !e.spare.Holds(r) }
	for _, a := range e.assertions {
		if (!a.tracked || !q.untracked) && violated(a.formula) {
			return ErrBadModel
		}
	}
	if slices.ContainsFunc(q.Assumptions, violated) {
		return ErrBadModel
	}
	e.model, e.spare = e.spare, e.model
	return nil
}

// Core returns the tracked assertions and assumptions that the last unsatisfiable check needed.
func (e *Engine) Core() []term.Ref { return e.core }

// Report passes a line to Progress.
func (e *Engine) Report(format string, args ...any) {
	if e.Progress != nil {
		e.Progress(fmt.Sprintf(format, args...))
	}
}

// Summary names the parts of the latest search.
func (e *Engine) Summary() string { return e.summary }

// Counts returns the totals over all searches so far.
func (e *Engine) Counts() map[string]uint64 {
	total := propagators.Counts{}
	maps.Copy(total, e.retired)
	for _, in := range [...]*instance{e.lasting, e.side} {
		if in != nil {
			in.count(total)
		}
	}
	return total
}

// Count adds to a total of its own or of a caller's.
func (e *Engine) Count(name string, more int) { e.retiredCounts()[name] += uint64(more) }
