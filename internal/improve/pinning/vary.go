package pinning

import (
	"context"

	"github.com/idlsmt/idlsmt/internal/base/conflict"
	"github.com/idlsmt/idlsmt/internal/base/num"
	"github.com/idlsmt/idlsmt/internal/engine"
	"github.com/idlsmt/idlsmt/internal/term"
)

// vary returns pins that keep the rules, with up to so many selectors drawn anew and the rest as in the model. It adds to work.
func (p *pinning) vary(ctx context.Context, count int, work *uint64) []term.Ref {
	kept := p.choices.pins(p.Model())
	if count == 0 {
		return kept
	}
	var wishes []term.Ref // the most important first
	for _, i := range p.random.Perm(len(p.choices.selectors))[:count] {
		wish := p.choices.selectors[i].id.Ref()
		if s := p.choices.selectors[i]; s.size > 0 {
			wish = p.Store().NewAtom(term.Eq, s.id, term.Zero, num.Of(s.low).Add(num.Of(p.random.Int64N(s.size))))
		}
		wishes = append(wishes, wish)
	}
	p.random.Shuffle(len(kept), func(i, j int) { kept[i], kept[j] = kept[j], kept[i] })
	wishes = append(wishes, kept...)

	e, end := p.Sibling(p.Store())
	defer end()
	for _, r := range p.choices.rules {
		e.Assert(r, false)
	}
	// The first check has no assumptions, so that the others share one search.
	_, err := e.Check(ctx, engine.Query{Limit: briefly})
	const mostPerTerm = 200 // work, which keeps this to a few times that of the search that follows
	for limit := *work + mostPerTerm*uint64(p.Store().Len()); err == nil && *work+e.Work() < limit; *work += uint64(len(wishes)) {
		var sat bool
		sat, err = e.Check(ctx, engine.Query{Assumptions: wishes, Limit: briefly})
		if sat {
			return p.choices.pins(e.Model())
		}
		blamed := conflict.Among(wishes, e.Core())
		wishes = conflict.Without(wishes, blamed[max(0, len(blamed)-1):]) // the least important
	}
	return kept
}
