package engine

import (
	"context"
	"slices"

	"github.com/idlsmt/idlsmt/internal/term"
)

// refineCore tries the members of a traced core as plain assumptions, for as long
// as that is easy. Every fact about a substituted variable rests on its equality,
// though a refutation may only have needed another name for the variable.
func (e *Engine) refineCore(ctx context.Context) {
	traced, summary := e.core, e.summary
	q := Query{Assumptions: traced, Patience: hardAfter, untracked: true, lastingOnly: true}
	if sat, err := e.Check(ctx, q); sat || err != nil {
		e.core = traced
	}
	e.summary = summary
}

// MinimizeCore shrinks the core by deletion until every member is needed. If it
// is cut short, the core is still a core.
func (e *Engine) MinimizeCore(ctx context.Context) {
	core := e.core
	defer func() { e.core = core }()
	for needed := 0; needed < len(core); {
		rest := slices.Delete(slices.Clone(core), needed, needed+1)
		sat, err := e.Check(ctx, Query{Assumptions: rest, untracked: true})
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
