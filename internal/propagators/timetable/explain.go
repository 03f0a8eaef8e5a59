package timetable

import (
	"github.com/idlsmt/idlsmt/dpllt"
)

func (k *task) explain(start, end dpllt.Bound, reason *dpllt.Reason) {
	reason.Add(k.present)
	if !k.endless {
		reason.AddBound(end)
	}
	reason.AddBound(start)
}

// explainCover adds enough of the tasks to leave no room.
func (t *theory) explainCover(why cause, reason *dpllt.Reason) {
	r := t.resources[why.resource]
	cover, spare := t.covers[why.cover.first:why.cover.end], -r.capacity-1
	if why.task >= 0 {
		spare += r.tasks[why.task].demand
	}
	for _, i := range cover {
		spare += r.tasks[i].demand
	}
	reason.Add(r.guard)
	for _, i := range cover {
		if k := &r.tasks[i]; k.demand <= spare {
			spare -= k.demand
		} else {
			k.explain(k.start.atMost(why.first), k.end.atLeast(why.last+1), reason)
		}
	}
}

func (t *theory) Explain(_ dpllt.Lit, hint uint32, reason *dpllt.Reason) {
	why := t.causes[hint]
	k := &t.resources[why.resource].tasks[why.task]
	reason.AddBound(k.start.atMost(why.first))
	if !k.endless {
		reason.AddBound(k.end.atLeast(why.first + 1))
	}
	t.explainCover(why, reason)
}

func (t *theory) ExplainBound(b dpllt.Bound, hint uint32, reason *dpllt.Reason) {
	why := t.causes[hint]
	k := &t.resources[why.resource].tasks[why.task]
	reason.Add(k.present)
	if !why.forwards {
		why.first = min(max(why.first, b.Max+k.end.offset), why.last)
		reason.AddBound(k.start.atMost(why.last))
	} else {
		why.last = max(min(why.last, k.start.offset-b.Max-1), why.first)
	}
	if why.forwards && !k.endless {
		reason.AddBound(k.end.atLeast(why.first + 1))
	}
	t.explainCover(why, reason)
}
