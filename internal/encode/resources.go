package encode

import (
	"github.com/idlsmt/idlsmt/dpllt"
	"github.com/idlsmt/idlsmt/internal/term"
	"github.com/idlsmt/idlsmt/theory/idl"
)

// Resource says that, if Guard holds, the tasks never demand more than the capacity.
type Resource struct {
	Guard    dpllt.Lit
	Capacity int64
	Tasks    []Task
}

// Task is a term.Task over nodes. Present is true whenever its formula holds.
type Task struct {
	Start, End Time
	Endless    bool
	Demand     int64
	Present    dpllt.Lit
}

// Time is a node plus an offset.
type Time struct {
	Node   idl.Node
	Offset int64
}

func (e *Encoder) resource(guard dpllt.Lit, id term.ID) {
	r := Resource{Guard: guard, Capacity: e.store.Tasks(id).Capacity}
	for _, t := range e.store.Tasks(id).Tasks {
		if t.Endless {
			t.End = t.Start
		}
		r.Tasks = append(r.Tasks, Task{e.time(t.Start), e.time(t.End), t.Endless, t.Demand, e.literal(t.Present.Not()).Not()})
		// Any order of two tasks is an edge of at most twice this weight.
		e.weights.note(min(2*(max(t.Start.K, -t.Start.K)+max(t.End.K, -t.End.K)+1), dpllt.Infinity))
	}
	e.Resources = append(e.Resources, r)
}

// time returns a node whose bounds a propagator may read and change.
func (e *Encoder) time(t term.Int) Time {
	if e.store.Kind(t.Plus).IsSum() {
		e.Sums = Linear
		e.bound(t.Plus.Ref())
		e.bound(t.Plus.Ref().Not())
	}
	return Time{e.Node(t.Plus), t.K}
}
