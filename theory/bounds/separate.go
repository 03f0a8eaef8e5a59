package bounds

import (
	"github.com/idlsmt/idlsmt/dpllt"
	"github.com/idlsmt/idlsmt/internal/base/slab"
	"github.com/idlsmt/idlsmt/theory/idl"
)

// Separate is one bounds propagator per edge, in a FIFO queue, as in the
// paper's section 2. It sees a negative cycle only by emptying a domain, so on
// its own it needs every variable bounded. The lower bounds are then a model.
type Separate struct {
	propagator
	edges   []idl.Edge
	onView  [][]idl.ArcID // by view: the arcs from it
	onGuard [][]idl.ArcID // by literal: one arc of each edge that it guards
	pool    slab.Pool[idl.ArcID]
	splits  []Split

	head   int // the trail is read up to here
	queue  []idl.ArcID
	front  int
	queued []bool // by edge
	saved  []sizes
}

type sizes struct{ edges, splits int }

// Split is the disequality Guard ⇒ X - Y ≠ Value, whose two sides are edges
// guarded by the variables in Sides. Those are decided only on demand.
type Split struct {
	Guard dpllt.Lit
	X, Y  idl.Node
	Value int64
	Sides [2]dpllt.Var
}

// NewSeparate returns an empty set of propagators. It does nothing until Attach is called.
func NewSeparate(sat *dpllt.Solver, explanation Explanation) *Separate {
	return &Separate{propagator: propagator{sat: sat, explanation: explanation}}
}

// Attach adds the propagators to the search, after the theories already there.
func (s *Separate) Attach() { s.id = s.sat.AddTheory(s) }

// Add adds a propagator for each edge. They last until the current scope is popped.
func (s *Separate) Add(edges ...idl.Edge) {
	s.sat.Rewind()
	s.onView = slab.ExtendLists(s.onView, 2*s.sat.NumInts())
	s.onGuard = slab.ExtendLists(s.onGuard, 2*s.sat.NumVars())
	for _, e := range edges {
		s.sat.Freeze(e.Guard.Var())
		id := idl.ArcID(2 * len(s.edges))
		s.edges, s.queued = slab.Push(s.edges, e), append(s.queued, false)
		for side := id; side <= id+1; side++ {
			from, _ := e.Arc(side)
			s.pool.Append(&s.onView[from], side)
		}
		s.pool.Append(&s.onGuard[e.Guard], id)
		s.enqueue(id)
	}
}

// AddSplit stops the search from deciding the sides of a disequality until a model violates it.
func (s *Separate) AddSplit(split Split) {
	s.splits = append(s.splits, split)
	for _, v := range [...]dpllt.Var{split.Guard.Var(), split.Sides[0], split.Sides[1]} {
		s.sat.Freeze(v)
	}
	s.sat.Sleep(split.Sides[0])
	s.sat.Sleep(split.Sides[1])
}

func (s *Separate) enqueue(id idl.ArcID) {
	if !s.queued[id>>1] && !s.sat.IsTrue(s.edges[id>>1].Guard.Not()) {
		s.queued[id>>1] = true
		s.queue = append(s.queue, id)
	}
}

// Propagate runs propagators until one changes something, so that clauses and
// more urgent stages get their turn first.
func (s *Separate) Propagate() bool {
	s.wake()
	for lits := len(s.sat.Trail()); s.front < len(s.queue) && lits == len(s.sat.Trail()) && s.changes == s.sat.End(); {
		id := s.queue[s.front]
		s.front++
		s.queued[id>>1] = false
		if !s.run(id) {
			return false
		}
	}
	if 2*s.front >= len(s.queue) {
		s.queue, s.front = s.queue[:copy(s.queue, s.queue[s.front:])], 0
	}
	return true
}

func (s *Separate) wake() {
	for trail := s.sat.Trail(); s.head < len(trail); s.head++ {
		if l := trail[s.head]; int(l) < len(s.onGuard) {
			for _, id := range s.onGuard[l] {
				s.enqueue(id)
			}
		}
	}
	for v, ok := s.sat.NextChange(&s.changes); ok; v, ok = s.sat.NextChange(&s.changes) {
		if int(v) < len(s.onView) {
			for _, id := range s.onView[v] {
				s.enqueue(id)
			}
		}
	}
}

// run is the propagator of one edge, woken through the given arc.
func (s *Separate) run(id idl.ArcID) bool {
	s.stats.Runs++
	e := s.edges[id>>1]
	if s.sat.IsTrue(e.Guard) {
		return s.relax(e.Arc(id)) && s.relax(e.Arc(id^1))
	}
	if s.violated(e.Arc(id)) {
		s.disable(e.Guard, id)
	}
	return true
}

// Check splits the disequalities that the lower bounds violate.
func (s *Separate) Check() bool {
	ok := true
	for _, split := range s.splits {
		if s.sat.IsTrue(split.Guard) && s.sat.Upper(split.Y.View().Neg())-s.sat.Upper(split.X.View().Neg()) == split.Value {
			s.sat.Wake(split.Sides[0])
			s.sat.Wake(split.Sides[1])
			ok = false
		}
	}
	return ok
}

// Explain implements dpllt.Theory.
func (s *Separate) Explain(_ dpllt.Lit, hint uint32, r *dpllt.Reason) {
	s.explainDisabled(s.edges[hint>>1], idl.ArcID(hint), r)
}

// ExplainBound implements dpllt.BoundTheory.
func (s *Separate) ExplainBound(b dpllt.Bound, hint uint32, r *dpllt.Reason) {
	r.Add(s.edges[hint>>1].Guard)
	explainMove(s.edges[hint>>1], idl.ArcID(hint), b, r)
}

// Save implements dpllt.Theory.
func (s *Separate) Save() { s.saved = append(s.saved, sizes{len(s.edges), len(s.splits)}) }

// Restore implements dpllt.Theory.
func (s *Separate) Restore(height int) {
	for _, id := range s.queue[s.front:] {
		s.queued[id>>1] = false
	}
	s.queue, s.front = s.queue[:0], 0
	s.head, s.changes = len(s.sat.Trail()), s.sat.End()

	to := s.saved[height]
	for i := len(s.edges) - 1; i >= to.edges; i-- {
		e := s.edges[i]
		for _, list := range [...]*[]idl.ArcID{&s.onView[e.From.View().Neg()], &s.onView[e.To.View()], &s.onGuard[e.Guard]} {
			*list = (*list)[:len(*list)-1]
		}
	}
	s.edges, s.queued, s.splits = s.edges[:to.edges], s.queued[:to.edges], s.splits[:to.splits]
	s.saved = s.saved[:height]
}
