package engine

import (
	"context"

	"github.com/idlsmt/idlsmt/internal/base/conflict"
	"github.com/idlsmt/idlsmt/internal/term"
)

// refineCore tries the members of a traced core as plain assumptions, for as long
// as that is easy. Every fact about a substituted variable rests on its equality,
// though a refutation may only have needed another name for the variable.
func (e *Engine) refineCore(ctx context.Context) {
	traced, summary := e.core, e.summary
	q := Query{Assumptions: traced, Limit: hardAfter, untracked: true, lastingOnly: true}
	if sat, err := e.Check(ctx, q); sat || err != nil {
		e.core = traced
	}
	e.summary = summary
}

// MinimizeCore shrinks the core until every member is needed, by calls of check. If it
// is cut short, the core is still a core.
func (e *Engine) MinimizeCore(check func(Query) (bool, error)) {
	core := conflict.New(e.core)
	_ = core.Shrink(func(kept, left []term.Ref) ([]term.Ref, bool, error) {
		sat, err := check(Query{Assumptions: kept, untracked: true})
		if sat {
			core.Satisfied(left, e.model.Holds)
		}
		return e.core, !sat, err
	})
	e.core = core.Members
}
