package idl

import (
	"context"
	"slices"

	"github.com/idlsmt/idlsmt/dpllt"
)

// Simplify is the root simplification of the paper's sections 5.2 and 5.3. It
// returns fewer edges that say the same, given what it adds to views and the
// guards that it makes false. The edges must hold for good: no scope may be open.
//
// Node 0 is the origin, so a fixed node becomes a view of it, and the edges of
// such a node become bounds. Johnson's algorithm runs a row at a time, and
// stops when the whole has followed budget arcs.
func Simplify(ctx context.Context, sat *dpllt.Solver, edges []Edge, views *Views, budget uint64) ([]Edge, Stats, error) {
	s := simplifier{sat: sat, views: views, ctx: ctx, budget: budget}
	s.edges = append(s.edges, edges...)
	s.resize(2 * sat.NumInts())
	s.open = make([][]Arc, len(s.value))
	for again := true; again; {
		if err := sat.Propagate(ctx); err != nil {
			return nil, s.stats, err
		}
		if sat.Refuted() {
			return nil, s.stats, nil
		}
		again = s.round() && s.stats.Relaxed < 2*budget
	}
	if ctx.Err() != nil {
		return nil, s.stats, context.Cause(ctx)
	}
	s.sift()
	s.countIsolated(edges)
	if !slices.ContainsFunc(s.edges, func(e Edge) bool { return e.From != 0 && e.To != 0 }) {
		s.stats.Subsumed = 1
	}
	return s.edges, s.stats, nil
}

type simplifier struct {
	network
	sat    *dpllt.Solver
	views  *Views
	ctx    context.Context
	budget uint64

	open    [][]Arc // by view
	pending []edgeID
}

func (s *simplifier) interrupted() bool { return s.ctx.Err() != nil }

// round reports whether it changed anything that could allow more.
func (s *simplifier) round() bool {
	assigned := len(s.sat.Trail())
	s.sift()
	switch s.rebuild() {
	case cyclic:
		s.sat.AddClause()
		return true
	case abandoned:
		return false
	}
	if s.unifyZeroCycles() {
		return true
	}
	s.testAgainstBounds()
	if len(s.sat.Trail()) == assigned {
		for n := Node(0); int(n.View()) < len(s.value) && s.stats.Relaxed < s.budget && !s.interrupted(); n++ {
			s.testAgainstRow(n)
		}
	}
	return len(s.sat.Trail()) > assigned
}

// sift rewrites the edges through the views, and drops those with nothing left to say.
func (s *simplifier) sift() {
	s.stats.Relaxed += uint64(len(s.edges) + len(s.value))
	kept := s.edges[:0]
	for _, e := range s.edges {
		e = s.views.Rewrite(e)
		switch {
		case s.sat.IsTrue(e.Guard.Not()):
		case e.From != e.To:
			kept = append(kept, e)
		case e.Weight < 0:
			s.sat.AddClause(e.Guard.Not())
		}
	}
	s.edges = kept
}

func (s *simplifier) rebuild() outcome {
	for v := range s.active {
		s.active[v], s.open[v] = s.active[v][:0], s.open[v][:0]
	}
	s.pending = s.pending[:0]
	for i, e := range s.edges {
		id := edgeID(i)
		if s.sat.IsTrue(e.Guard) {
			s.pending = append(s.pending, id)
			continue
		}
		for side := id.forward(); side <= id.backward(); side++ {
			from, arc := e.Arc(side)
			s.pool.Append(&s.open[from], arc)
		}
	}
	return s.linkAll(s.pending, s.interrupted)
}

// testAgainstBounds is IncLB and IncUB from scratch: the paths from and to the origin.
func (s *simplifier) testAgainstBounds() {
	fromOrigin, toOrigin := &s.paths[0], &s.paths[1]
	s.explore(fromOrigin, Node(0).View().Neg(), dpllt.Infinity)
	s.explore(toOrigin, Node(0).View(), dpllt.Infinity)
	for i, e := range s.edges {
		if s.sat.IsFree(e.Guard) {
			from, to := e.From.View(), e.To.View()
			s.dropIfEntailed(edgeID(i), toOrigin.distance(from)+fromOrigin.distance(to))
			s.refuteIfCyclic(edgeID(i), toOrigin.distance(to)+fromOrigin.distance(from))
		}
	}
}

// testAgainstRow uses the paths from n, as far out as any of its edges can care.
func (s *simplifier) testAgainstRow(n Node) {
	out, in := n.View().Neg(), n.View()
	var radius int64
	if len(s.active[out]) == 0 {
		return
	}
	for _, arcs := range [...][]Arc{s.active[out], s.open[out]} {
		for _, arc := range arcs {
			radius = max(radius, s.slack(s.edges[arc.ID.edge()])+1)
		}
	}
	for _, arc := range s.open[in] {
		radius = max(radius, -s.slack(s.edges[arc.ID.edge()]))
	}
	p := &s.paths[0]
	s.explore(p, out, radius)

	// Of equal parallel edges the search took the first. An edge that only ties
	// with a longer path was offered before that path, and so stays.
	for _, arc := range s.active[out] {
		if e := &s.edges[arc.ID.edge()]; p.labels[arc.To>>1].via != arc.ID && e.Guard != dpllt.False {
			e.Guard = dpllt.False
			s.stats.Redundant++
		}
	}
	for _, arc := range s.open[out] {
		s.dropIfEntailed(arc.ID.edge(), p.distance(arc.To))
	}
	for _, arc := range s.open[in] {
		s.refuteIfCyclic(arc.ID.edge(), p.distance(arc.To))
	}
}

// dropIfEntailed takes the reduced length of a path along the edge.
func (s *simplifier) dropIfEntailed(id edgeID, along int64) {
	if e := &s.edges[id]; along <= s.slack(*e) && e.Guard != dpllt.False {
		e.Guard = dpllt.False
		s.stats.Entailed++
	}
}

// refuteIfCyclic takes the reduced length of a path against the edge.
func (s *simplifier) refuteIfCyclic(id edgeID, against int64) {
	if e := s.edges[id]; against+s.slack(e) < 0 && !s.sat.IsTrue(e.Guard.Not()) {
		s.sat.AddClause(e.Guard.Not())
		s.stats.Implied++
	}
}

func (s *simplifier) countIsolated(before []Edge) {
	had := make([]bool, len(s.value)/2)
	for _, e := range before {
		e = s.views.Rewrite(e)
		had[e.From], had[e.To] = true, true
	}
	for _, e := range s.edges {
		had[e.From], had[e.To] = false, false
	}
	for _, lost := range had[1:] {
		if lost {
			s.stats.Isolated++
		}
	}
}
