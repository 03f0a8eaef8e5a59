package engine

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/idlsmt/idlsmt/internal/slab"
	"github.com/idlsmt/idlsmt/internal/term"
)

// ErrBadModel reports a bug: the search's model does not satisfy the assertions.
var ErrBadModel = errors.New("internal error: the model violates an assertion")

// Engine is an incremental solver over the terms of one Store.
type Engine struct {
	Controls
	problem
	config Config

	searches []*search // one per thread; built at a check, and dropped when outgrown
	builtAt  int       // the number of scopes then
	lessons  lessons
	retired  Counts // of dropped searches
	summary  string // of the last plan

	model, spare *term.Model
	core         []term.Ref
	spent        uint64 // conflicts before the current call
}

// problem is the assertion stack.
type problem struct {
	store      *term.Store
	assertions []assertion
	scopes     []scope
}

type assertion struct {
	formula term.Ref
	tracked bool // it can be in a core
}

// scope records the sizes at a Push.
type scope struct {
	assertions int
	terms      term.ID
}

// base returns the assertions outside all scopes.
func (p *problem) base() []assertion {
	if len(p.scopes) == 0 {
		return p.assertions
	}
	return p.assertions[:p.scopes[0].assertions]
}

// New returns an Engine without assertions.
func New(store *term.Store, config Config) *Engine {
	return &Engine{problem: problem{store: store}, config: config, model: term.NewModel(store), spare: term.NewModel(store)}
}

// Configure changes the configuration, at the price of what has been learnt.
func (e *Engine) Configure(config Config) {
	if config != e.config {
		e.Release()
		e.config, e.lessons = config, lessons{}
	}
}

// Release frees the searches. The next check builds them again.
func (e *Engine) Release() {
	e.retired = e.Counts()
	e.searches = nil
}

// Reset removes all scopes and assertions.
func (e *Engine) Reset() {
	e.Release()
	e.assertions, e.scopes, e.lessons = nil, nil, lessons{}
}

// Assert adds a formula to the innermost scope.
func (e *Engine) Assert(formula term.Ref, tracked bool) {
	e.assertions = slab.Push(e.assertions, assertion{formula, tracked})
}

// Push opens a scope.
func (e *Engine) Push() {
	e.scopes = append(e.scopes, scope{len(e.assertions), term.ID(e.store.Len())})
}

// Pop closes the innermost scope. Afterwards the Store may drop the terms made inside it.
func (e *Engine) Pop() {
	top := e.scopes[len(e.scopes)-1]
	e.scopes, e.assertions = e.scopes[:len(e.scopes)-1], e.assertions[:top.assertions]
	if len(e.searches) > 0 && e.searches[0].origin >= top.terms {
		e.Release()
	}
	// What slowed the plan may be gone. A new one can wait until a check proves hard.
	forgiven := len(e.searches) > 0 && len(e.scopes) < e.builtAt && (e.searches[0].exact || e.lessons.without != 0)
	if forgiven {
		e.lessons.exact, e.lessons.without = false, 0
	}
	for _, s := range e.searches {
		s.popTo(len(e.scopes))
		s.provisional = s.provisional || forgiven
	}
}

// Model returns the model of the last satisfiable check.
func (e *Engine) Model() *term.Model { return e.model }

// Core returns the tracked assertions and assumptions that the last unsatisfiable check needed.
func (e *Engine) Core() []term.Ref { return e.core }

// Check reports whether the assertions and assumptions have a model.
func (e *Engine) Check(ctx context.Context, assumptions []term.Ref) (bool, error) {
	e.spent = e.conflicts()
	return e.check(ctx, query{assumptions: assumptions})
}

// query is what one check assumes.
type query struct {
	assumptions []term.Ref
	untracked   bool   // leave out the tracked assertions
	guided      bool   // let a model guide the next check
	patience    uint64 // a conflict limit of its own, or zero
}

func (e *Engine) check(ctx context.Context, q query) (bool, error) {
	if err := e.prepare(ctx, q); err != nil {
		return false, err
	}
	winner, sat, err := e.race(ctx, q.patience)
	switch {
	case errors.Is(err, errOutgrown):
		e.lessons.hard = true
		e.Release()
		return e.check(ctx, q)
	case err != nil:
		return false, err
	case !sat:
		e.core = winner.core(e.core[:0])
		return false, nil
	}
	winner.readModel(e.spare)
	if q.guided {
		winner.sat.Guide(true)
	}
	violated := func(a assertion) bool { return (!a.tracked || !q.untracked) && !e.spare.Holds(a.formula) }
	if slices.ContainsFunc(e.assertions, violated) || slices.ContainsFunc(q.assumptions, func(r term.Ref) bool { return !e.spare.Holds(r) }) {
		return false, ErrBadModel
	}
	e.model, e.spare = e.spare, e.model
	return true, nil
}

// prepare brings the searches up to date, building them anew as often as they are outgrown.
func (e *Engine) prepare(ctx context.Context, q query) error {
	if len(e.searches) > 0 && e.searches[0].isStale(&e.problem) {
		e.Release()
	}
	for {
		if ctx.Err() != nil {
			return context.Cause(ctx)
		}
		if e.searches == nil {
			e.build(ctx, q)
			continue
		}
		var err error
		for i := 0; err == nil && i < len(e.searches); i++ {
			err = e.searches[i].catchUp(ctx, &e.problem, q, &e.lessons)
		}
		if err != nil {
			e.Release()
		}
		if !errors.Is(err, errOutgrown) {
			return err
		}
	}
}

func (e *Engine) build(ctx context.Context, q query) {
	survey := takeSurvey(ctx, &e.problem, q.assumptions)
	if ctx.Err() != nil {
		return
	}
	for _, p := range plans(e.config, survey, e.lessons) {
		e.searches = append(e.searches, newSearch(e.store, p))
	}
	e.builtAt = len(e.scopes)
	e.connect()
	e.summary = e.searches[0].String()
	e.report("plan: %s", e.summary)
}

func (e *Engine) report(format string, args ...any) {
	if e.Progress != nil {
		e.Progress(fmt.Sprintf(format, args...))
	}
}

// MinimizeCore shrinks the core by deletion until every member is needed. If it
// is cut short, the core is still a core.
func (e *Engine) MinimizeCore(ctx context.Context) {
	core := slices.Clone(e.core)
	defer func() { e.core = core }()
	for needed := 0; needed < len(core); {
		rest := slices.Delete(slices.Clone(core), needed, needed+1)
		sat, err := e.check(ctx, query{assumptions: rest, untracked: true})
		if err != nil {
			return
		}
		if sat {
			needed++
			continue
		}
		smaller := map[term.Ref]bool{}
		for _, r := range e.core {
			smaller[r] = true
		}
		core = slices.DeleteFunc(rest, func(r term.Ref) bool { return !smaller[r] })
	}
}
