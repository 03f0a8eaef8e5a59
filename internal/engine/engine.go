// Package engine answers checks on a stack of assertions. It runs the stages in
// order (prepare, plan, encode, search), keeps their results in
// step with pushes and pops, and checks every model against the assertions.
package engine

import (
	"errors"
	"fmt"
	"maps"
	"slices"

	"github.com/idlsmt/idlsmt/internal/plan"
	"github.com/idlsmt/idlsmt/internal/plan/technique"
	"github.com/idlsmt/idlsmt/internal/propagators"
	"github.com/idlsmt/idlsmt/internal/propagators/theories"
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
	// Of one thread, over the Engine's life.
	work, conflicts uint64
	relaxed         propagators.Relaxation

	model, spare  *term.Model
	productRounds int          // since Begin
	lemmaCredit   int          // how many lemmas may be added before a model needs them
	clashes       []term.Clash // of the model that Adopt has last turned down
	core          []term.Ref
}

// Controls are the options that may differ from check to check.
type Controls struct {
	Conflicts uint64 // the limit of one check, or zero for none
	Progress  func(string)
	Hints     []term.Ref // formulas that the first model should satisfy, if that is easy
}

// New returns an Engine without assertions.
func New(store *term.Store, config plan.Config) *Engine {
	return &Engine{stack: stack{store: store}, config: config, retired: propagators.Counts{}, model: term.NewModel(store), spare: term.NewModel(store)}
}

// Sibling returns an Engine like e for the terms of any Store, which has the conflicts
// that e has left. The function adds to e's counts what it has spent since the last call.
func (e *Engine) Sibling(store *term.Store) (sibling *Engine, settle func()) {
	sibling = New(store, e.config)
	if e.Conflicts > 0 {
		sibling.Conflicts = max(1, e.Conflicts-min(e.spent, e.Conflicts))
	}
	var spent, work, conflicts uint64
	var counts map[string]uint64
	return sibling, func() {
		e.spent += sibling.spent - spent
		e.work += sibling.work - work
		e.conflicts += sibling.conflicts - conflicts
		latest := sibling.Counts()
		for name, count := range latest {
			e.retired[name] += count - counts[name]
		}
		spent, work, conflicts, counts = sibling.spent, sibling.work, sibling.conflicts, latest
	}
}

// Allows reports whether some techniques may all be used.
func (e *Engine) Allows(t technique.Set) bool { return e.config.Techniques.Covers(t) }

// Seed returns that of the searches.
func (e *Engine) Seed() uint64 { return e.config.Seed }

// Threads returns how many may run at once.
func (e *Engine) Threads() int { return e.config.Threads }

// Store returns the terms.
func (e *Engine) Store() *term.Store { return e.store }

// Configure changes the configuration, at the price of what has been learnt.
func (e *Engine) Configure(config plan.Config) {
	if config != e.config {
		e.Release()
		e.config = config
	}
}

// SetStrategy replaces the user's branchings, at the price of what has been learnt. Their terms must outlive them.
func (e *Engine) SetStrategy(strategy []term.Branching) {
	same := func(a, b term.Branching) bool {
		return a.Select == b.Select && a.Try == b.Try && a.Strict == b.Strict && slices.Equal(a.Variables, b.Variables)
	}
	if !slices.EqualFunc(strategy, e.strategy, same) {
		e.Release()
		e.strategy = slices.Clone(strategy)
	}
}

// Strategy returns the user's branchings.
func (e *Engine) Strategy() []term.Branching { return e.strategy }

// Release frees the searches. The next check builds them again.
func (e *Engine) Release() {
	e.replace(&e.lasting, nil)
	e.replace(&e.side, nil)
	e.seenTerms = 0
}

func (e *Engine) replace(slot **instance, next *instance) {
	if *slot != nil {
		(*slot).count(e.retired)
	}
	*slot = next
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
	for _, kind := range theories.All {
		for i := 0; len(e.summary) > 0 && i < len(kind.Counters); i++ {
			total[kind.Counters[i]] += 0
		}
	}
	for _, in := range [...]*instance{e.lasting, e.side} {
		if in != nil {
			in.count(total)
		}
	}
	return total
}

// Count adds to a total of its own or of a caller's.
func (e *Engine) Count(name string, more int) { e.retired[name] += uint64(more) }
