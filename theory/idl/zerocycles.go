package idl

import "github.com/idlsmt/idlsmt/dpllt"

// unifyZeroCycles collapses every cycle of length zero, and reports whether
// there was one. Such a cycle has no slack on any edge, so these are the
// strongly connected components of the tight edges (Kosaraju's algorithm).
func (s *simplifier) unifyZeroCycles() bool {
	visited := make([]bool, len(s.value))
	var finished, component []dpllt.View
	for v := dpllt.View(1); int(v) < len(s.value); v += 2 {
		finished = s.tightPostorder(v, visited, finished)
	}
	found := false
	for i := len(finished) - 1; i >= 0; i-- {
		root := finished[i].Neg()
		component = s.tightPostorder(root, visited, component[:0])
		if len(component) < 2 {
			continue
		}
		found = true
		for _, v := range component {
			s.views.Unify(NodeOf(v), NodeOf(root), s.value[v]-s.value[root])
		}
		if kept, _ := s.views.Resolve(NodeOf(root)); kept == 0 {
			s.stats.Fixed += uint64(len(component) - 1)
		} else {
			s.stats.Unified += uint64(len(component) - 1)
		}
	}
	return found
}

// tightPostorder appends the unvisited views that tight arcs lead to from start.
func (s *simplifier) tightPostorder(start dpllt.View, visited []bool, order []dpllt.View) []dpllt.View {
	if visited[start] {
		return order
	}
	type frame struct {
		view dpllt.View
		next int
	}
	visited[start] = true
	stack := append(make([]frame, 0, 16), frame{view: start})
	for len(stack) > 0 {
		top := &stack[len(stack)-1]
		if top.next == len(s.active[top.view]) {
			order, stack = append(order, top.view), stack[:len(stack)-1]
			continue
		}
		arc := s.active[top.view][top.next]
		top.next++
		if !visited[arc.To] && s.value[top.view]+arc.Weight == s.value[arc.To] {
			visited[arc.To] = true
			stack = append(stack, frame{view: arc.To})
		}
	}
	return order
}
