package explain

import (
	"context"
	"slices"
	"strings"

	"github.com/idlsmt/idlsmt/internal/base/num"
	"github.com/idlsmt/idlsmt/internal/term"
)

// arithmetic is a contradiction that a reader can add up.
type arithmetic struct {
	why   []term.Why
	fault string // what the parts do, after "they"
	lines []string
	cycle []edge // if it is one
}

func (u *units) findCycle(ctx context.Context, edges []edge) *arithmetic {
	cycle := longestPaths(ctx, edges, false).Cycle
	first := slices.IndexFunc(cycle, func(e edge) bool { return u.isTime(e.from) })
	if first < 0 {
		return nil
	}
	a := &arithmetic{fault: "form a cycle"}
	for _, e := range cycle {
		a.why = append(a.why, e.why)
	}
	cycle = u.overVariables(slices.Concat(cycle[first:], cycle[:first]))
	if len(cycle) < 2 {
		return nil
	}
	// It reads best from the start of time to the deadline.
	last := slices.IndexFunc(cycle, func(e edge) bool { return e.to == term.Zero })
	if last < 0 {
		last = 0
		for i, e := range cycle {
			if e.gap.Cmp(cycle[last].gap) < 0 {
				last = i
			}
		}
	}
	a.cycle = slices.Concat(cycle[last+1:], cycle[:last+1])
	r := u.rulerOf(cycle[0].from, cycle[0].to)
	var needed, room total
	for _, e := range a.cycle {
		a.lines = append(a.lines, "  "+u.sentence(e))
		if gap, _ := r.round(e.gap); gap.Sign() > 0 {
			needed.add(r.text(gap), gap)
		} else if gap.Sign() < 0 {
			room.add(r.text(gap.Neg()), gap.Neg())
		}
	}
	a.lines = append(a.lines, "Along it, "+r.shortfall(needed, room))
	return a
}

// total is a sum as it is written out.
type total struct {
	summands []string
	value    num.Int
}

func (t *total) add(text string, value num.Int) {
	t.summands, t.value = append(t.summands, text), t.value.Add(value)
}

func (r ruler) sum(t total) string {
	const mostShown = 12
	summands, value := strings.Join(t.summands[:min(len(t.summands), mostShown)], " + "), r.text(t.value)
	switch {
	case summands == "" || summands == value:
		return value
	case len(t.summands) > mostShown:
		summands += " + ..."
	}
	return summands + " = " + value
}

func (r ruler) shortfall(needed, room total) string {
	miss, _ := r.round(needed.value.Sub(room.value))
	if miss.Sign() == 0 {
		return r.sum(needed) + " must be less than " + r.sum(room) + ". That misses only because a bound is strict."
	}
	return r.sum(needed) + " must fit in " + r.sum(room) + ". That misses by " + r.text(miss) + "."
}
