package explain

import (
	"context"
	"fmt"
	"slices"

	"github.com/idlsmt/idlsmt/internal/base/num"
	"github.com/idlsmt/idlsmt/internal/prepare/recognise"
	"github.com/idlsmt/idlsmt/internal/term"
)

// window is a task with the times between which it must run, counted from an origin.
type window struct {
	task
	place             int // in its resource
	release, deadline num.Int
}

func (w window) work() num.Int { return w.duration.Mul(num.Of(w.demand)) }

// overload is some tasks that a resource cannot take.
type overload struct {
	*resource
	windows []window
	instant *num.Int // at which they all run; if it is nil, their work is too much for their windows
}

// findOverload returns the overload with the fewest tasks.
func (u *units) findOverload(ctx context.Context, edges []edge) *arithmetic {
	resources := u.resources(ctx, edges)
	if len(resources) == 0 {
		return nil
	}
	for _, r := range resources {
		if r.capacity > 1 {
			resources = append(resources, r.largeTasks())
		}
	}
	for _, origin := range u.origins(ctx, edges) {
		after, before := longestPaths(ctx, edges, false, origin), longestPaths(ctx, edges, true, origin)
		var best overload
		for i := range resources {
			windows := windowsOf(&resources[i], after, before)
			for _, o := range [...]overload{tooMuchWork(ctx, &resources[i], windows), tooMuchAtOnce(&resources[i], windows)} {
				if o.windows != nil && (best.windows == nil || len(o.windows) < len(best.windows)) {
					best = o
				}
			}
		}
		if best.windows != nil {
			return &arithmetic{why: best.premises(origin, after, before), fault: u.faultOf(best, origin), lines: u.describe(best)}
		}
	}
	return nil
}

// origins returns the variables that may stand for the start of time.
func (u *units) origins(ctx context.Context, edges []edge) []term.ID {
	origins := []term.ID{term.Zero}
	if len(edges) > 0 {
		// A deadline leads from the end back to the start.
		origins = append(origins, slices.MinFunc(edges, func(a, b edge) int { return a.gap.Cmp(b.gap) }).to)
	}
	origins = append(origins, recognise.Take(ctx, recognise.Problem{Store: u.store, Facts: u.facts, Horizon: term.ID(u.store.Len())}).Origin)
	return slices.DeleteFunc(slices.Compact(origins), func(id term.ID) bool { return !u.isTime(id) })
}

func windowsOf(r *resource, after, before *forest) (windows []window) {
	for i, t := range r.tasks {
		earliest, released := after.Length(t.variable)
		if rest, due := before.Length(t.variable); released && due {
			windows = append(windows, window{t, i, earliest.Add(t.offset), t.offset.Sub(rest).Add(t.duration)})
		}
	}
	return windows
}

func tooMuchWork(ctx context.Context, r *resource, windows []window) overload {
	slices.SortStableFunc(windows, func(a, b window) int { return a.deadline.Cmp(b.deadline) })
	var best, inside []window
	var excess num.Int
	tried := map[num.Int]bool{}
	for _, first := range windows {
		if tried[first.release] || ctx.Err() != nil {
			continue
		}
		tried[first.release], inside = true, inside[:0]
		var work num.Int
		for _, w := range windows {
			if w.release.Cmp(first.release) < 0 {
				continue
			}
			inside, work = append(inside, w), work.Add(w.work())
			if best != nil && len(inside) >= len(best) {
				break
			}
			if over := work.Sub(w.deadline.Sub(first.release).Mul(num.Of(r.capacity))); over.Sign() > 0 {
				best, excess = slices.Clone(inside), over
				break
			}
		}
	}
	return overload{r, trim(best, excess, window.work), nil}
}

// tooMuchAtOnce looks for an overload among the compulsory parts of the tasks.
func tooMuchAtOnce(r *resource, windows []window) overload {
	type change struct {
		time   num.Int
		demand int64
	}
	var changes []change
	part := func(w window) (from, to num.Int) { return w.deadline.Sub(w.duration), w.release.Add(w.duration) }
	for _, w := range windows {
		if from, to := part(w); from.Cmp(to) < 0 {
			changes = append(changes, change{from, w.demand}, change{to, -w.demand})
		}
	}
	slices.SortFunc(changes, func(a, b change) int { return 2*a.time.Cmp(b.time) + num.Of(a.demand).Cmp(num.Of(b.demand)) })
	var load int64
	for _, c := range changes {
		load += c.demand
		if load <= r.capacity {
			continue
		}
		running, excess := []window(nil), -r.capacity
		for _, w := range windows {
			if from, to := part(w); from.Cmp(c.time) <= 0 && c.time.Cmp(to) < 0 {
				running, excess = append(running, w), excess+w.demand
			}
		}
		return overload{r, trim(running, num.Of(excess), func(w window) num.Int { return num.Of(w.demand) }), &c.time}
	}
	return overload{}
}

// trim drops the smallest tasks for as long as there is an excess without them, and puts the others in order.
func trim(windows []window, excess num.Int, size func(window) num.Int) []window {
	slices.SortStableFunc(windows, func(a, b window) int { return size(a).Cmp(size(b)) })
	for len(windows) > 0 && size(windows[0]).Cmp(excess) < 0 {
		windows, excess = windows[1:], excess.Sub(size(windows[0]))
	}
	slices.SortFunc(windows, func(a, b window) int { return a.place - b.place })
	return windows
}

func (o overload) premises(origin term.ID, after, before *forest) []term.Why {
	why := []term.Why{o.why}
	for i, w := range o.windows {
		why = append(why, w.why)
		for _, e := range append(after.Path(origin, w.variable), before.Path(origin, w.variable)...) {
			why = append(why, e.why)
		}
		for j := 0; o.pairs != nil && j < i; j++ {
			why = append(why, o.pairs[w.place][o.windows[j].place])
		}
	}
	return why
}

func (s *Subject) faultOf(o overload, origin term.ID) string {
	fault := [...]string{"overload one resource", "overload one resource, on which no two of these tasks fit together", "need more distinct values than there are"}[o.kind]
	if origin != term.Zero {
		fault += ", counting from " + s.name(origin)
	}
	return fault
}

func (s *Subject) describe(o overload) (lines []string) {
	r := s.rulerOf(o.windows[0].variable, o.windows[len(o.windows)-1].variable)
	if o.kind == distinctValues && r.scaled == nil {
		return s.describeValues(o)
	}
	var needed, room total
	from, to := o.windows[0].release, o.windows[0].deadline
	for _, w := range o.windows {
		verb, work := "runs", r.text(w.duration)
		if o.capacity > 1 {
			verb, work = fmt.Sprint("needs ", w.demand), fmt.Sprint(w.demand, "*", work)
		}
		lines = append(lines, fmt.Sprintf("  %s %s for %s, between %s and %s", s.label(w.task), verb, r.text(w.duration), r.text(w.release), r.text(w.deadline)))
		if o.instant != nil {
			needed.add(fmt.Sprint(w.demand), num.Of(w.demand))
			continue
		}
		needed.add(work, w.work())
		from, to = slices.MinFunc([]num.Int{from, w.release}, num.Int.Cmp), slices.MaxFunc([]num.Int{to, w.deadline}, num.Int.Cmp)
	}
	if o.instant != nil {
		return append(lines, fmt.Sprintf("All run at %s, so their demand of %s", r.text(*o.instant), ruler{}.shortfall(needed, total{value: num.Of(o.capacity)})))
	}
	room.value = to.Sub(from).Mul(num.Of(o.capacity))
	if o.capacity > 1 {
		room.summands = []string{fmt.Sprint(o.capacity, "*", r.text(to.Sub(from)))}
	}
	return append(lines, fmt.Sprintf("Between %s and %s, their work of %s", r.text(from), r.text(to), r.shortfall(needed, room)))
}

func (s *Subject) describeValues(o overload) (lines []string) {
	from, to := o.windows[0].release, o.windows[0].deadline
	for _, w := range o.windows {
		lines = append(lines, fmt.Sprintf("  %s lies between %v and %v", s.label(w.task), w.release, w.deadline.Sub(num.One)))
		from, to = slices.MinFunc([]num.Int{from, w.release}, num.Int.Cmp), slices.MaxFunc([]num.Int{to, w.deadline}, num.Int.Cmp)
	}
	shortfall := ruler{}.shortfall(total{value: num.Of(int64(len(o.windows)))}, total{value: to.Sub(from)})
	return append(lines, fmt.Sprintf("Between %v and %v, their number of %s", from, to.Sub(num.One), shortfall))
}

// label names a task by its start.
func (s *Subject) label(t task) string {
	r := s.rulerOf(t.variable)
	switch offset, _ := r.round(t.offset); {
	case t.variable == term.Zero:
		return "the task at " + offset.String()
	case offset.Sign() > 0:
		return s.name(t.variable) + " + " + r.text(offset)
	case offset.Sign() < 0:
		return s.name(t.variable) + " - " + r.text(offset.Neg())
	}
	return s.name(t.variable)
}
