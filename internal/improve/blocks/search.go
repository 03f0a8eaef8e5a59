package blocks

import (
	"context"
	"slices"

	"github.com/idlsmt/idlsmt/internal/base/num"
	"github.com/idlsmt/idlsmt/internal/engine"
	"github.com/idlsmt/idlsmt/internal/prepare/recognise"
	"github.com/idlsmt/idlsmt/internal/term"
)

// search is an engine for one cycle alone.
type search struct {
	*engine.Engine
	settle func()
	cycle  *recognise.Cycle
	images []term.ID // parallel to the cycle's Times
	reach  []int64   // likewise: the longest gap that any constraint can put after it
}

func newSearch(e *engine.Engine, c *recognise.Cycle) *search {
	store := term.NewStore()
	s := &search{cycle: c, reach: make([]int64, len(c.Times))}
	s.Engine, s.settle = e.Sibling(store)
	for range c.Times {
		s.images = append(s.images, store.NewInt().Plus)
	}
	for _, l := range c.Lags {
		s.Assert(s.lag(l), false)
	}
	for _, choice := range c.Choices {
		s.Assert(store.Or([]term.Ref{s.lag(choice.Lags[0]), s.lag(choice.Lags[1])}), false)
	}
	for _, r := range c.Resources {
		s.Assert(s.resource(r), false)
	}
	// The earliest schedule with the same orders is no longer than a path through all times, so this horizon loses none.
	var horizon num.Int
	for _, gap := range s.reach {
		horizon = horizon.Add(num.Of(gap))
	}
	for _, id := range s.images {
		s.Assert(store.NewAtom(term.Le, term.Zero, id, num.Int{}), false)
		s.Assert(store.NewAtom(term.Le, id, term.Zero, horizon), false)
	}
	return s
}

// image also notes a gap after the time.
func (s *search) image(id term.ID, gap int64) term.ID {
	i, _ := slices.BinarySearch(s.cycle.Times, id)
	s.reach[i] = max(s.reach[i], gap)
	return s.images[i]
}

func (s *search) lag(l recognise.Lag) term.Ref {
	return s.Store().NewAtom(term.Le, s.image(l.From, l.Gap), s.image(l.To, 0), num.Of(-l.Gap))
}

func (s *search) resource(r recognise.Resource) term.Ref {
	limited, leastOffset := term.Limited{Capacity: r.Capacity}, r.Tasks[0].Start.K
	for _, t := range r.Tasks {
		leastOffset = min(leastOffset, t.Start.K)
	}
	for _, t := range r.Tasks {
		own := *t
		own.Start.Plus = s.image(t.Start.Plus, t.End.K-leastOffset)
		own.End.Plus = own.Start.Plus
		limited.Tasks = append(limited.Tasks, own)
	}
	return s.Store().NewResource(limited)
}

// run does about so much work, and sets the times of the cycle if it finds them.
func (s *search) run(ctx context.Context, budget uint64, times []int64) (bool, error) {
	defer s.settle()
	sat, err := s.Check(ctx, engine.Query{Limit: s.ConflictsFor(budget)})
	for i := 0; sat && i < len(s.images); i++ {
		times[s.cycle.Times[i]], _ = s.Model().Value(term.Int{Plus: s.images[i]}).Small()
	}
	return sat, err
}
