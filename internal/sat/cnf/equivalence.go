package cnf

import "slices"

// substituteEquivalents finds the cycles of binary clauses, and replaces the
// literals of each by one of them. Frozen ones stay, tied to that one.
func (f *Formula[L]) substituteEquivalents() {
	standIn := make([]L, len(f.values))
	for l := range standIn {
		standIn[l] = L(l)
	}
	var ties [][]L
	f.implications().components(func(members []L) {
		leader := slices.Min(members)
		if leader&1 == 1 && !slices.Contains(members, leader^1) {
			return // the mirror image of another component
		}
		if slices.Contains(members, leader^1) {
			f.trace(nil, members...)
			f.Refuted = true
			return
		}
		if i := slices.IndexFunc(members, func(l L) bool { return f.vars[l>>1].frozen }); i >= 0 {
			leader = members[i]
		}
		f.trace([]L{leader}, members...)
		for _, l := range members {
			if l == leader {
				continue
			}
			standIn[l], standIn[l^1] = leader, leader^1
			if f.vars[l>>1].frozen {
				ties = append(ties, []L{l, leader ^ 1}, []L{l ^ 1, leader})
				continue
			}
			f.Equivalent++
			f.remove(l)
			f.stack.push(l, []L{l, leader ^ 1})
			f.stack.push(l^1, []L{l ^ 1, leader})
		}
	})
	for _, list := range [...][]clause[L]{f.clauses, f.lemmas} {
		for i, c := range list {
			if slices.ContainsFunc(c.lits, func(l L) bool { return standIn[l] != l }) {
				list[i].lits = f.substitute(c.lits, standIn)
			}
		}
	}
	for _, tie := range ties {
		f.Add(tie, 0)
	}
}

func (f *Formula[L]) substitute(lits, standIn []L) []L {
	kept, tautology := lits[:0], false
	for _, l := range lits {
		l = standIn[l]
		tautology = tautology || f.marks[l^1] != 0
		if f.marks[l] == 0 {
			f.marks[l], kept = 1, append(kept, l)
		}
	}
	f.mark(kept, 0)
	if tautology {
		return nil
	}
	return f.reduce(kept)
}

// graph has the successors of literal l in targets[starts[l]:starts[l+1]].
type graph[L Literal] struct {
	starts  []int32
	targets []L
}

// implications returns the graph of the binary clauses over free variables.
func (f *Formula[L]) implications() graph[L] {
	isBinary := func(lits []L) bool { return len(lits) == 2 && f.values[lits[0]] == 0 && f.values[lits[1]] == 0 }
	g := graph[L]{starts: make([]int32, len(f.values)+1)}
	for lits := range f.Clauses() {
		if isBinary(lits) {
			g.starts[lits[0]^1]++
			g.starts[lits[1]^1]++
		}
	}
	for l := 1; l < len(g.starts); l++ {
		g.starts[l] += g.starts[l-1]
	}
	g.targets = make([]L, g.starts[len(f.values)])
	for lits := range f.Clauses() {
		for side := 0; side < 2 && isBinary(lits); side++ {
			g.starts[lits[side]^1]--
			g.targets[g.starts[lits[side]^1]] = lits[1-side]
		}
	}
	return g
}

// components visits the strongly connected components of two or more literals,
// by Tarjan's algorithm without recursion.
func (g graph[L]) components(visit func([]L)) {
	const finished = 1<<31 - 1
	type frame struct {
		l           L
		next, place int32 // in targets, and in open plus one
	}
	low := make([]int32, len(g.starts)-1) // by literal: the lowest place that it reaches, or zero if it is new
	var open []L
	var path []frame
	enter := func(l L) {
		open = append(open, l)
		low[l], path = int32(len(open)), append(path, frame{l, g.starts[l], int32(len(open))})
	}
	for root := range low {
		if low[root] == 0 {
			enter(L(root))
		}
		for len(path) > 0 {
			top := &path[len(path)-1]
			if top.next < g.starts[top.l+1] {
				if to := g.targets[top.next]; low[to] == 0 {
					enter(to)
				} else {
					low[top.l] = min(low[top.l], low[to])
					top.next++
				}
				continue
			}
			path = path[:len(path)-1]
			if low[top.l] < top.place {
				continue
			}
			members := open[top.place-1:]
			for _, l := range members {
				low[l] = finished
			}
			open = open[:top.place-1]
			if len(members) > 1 {
				visit(members)
			}
		}
	}
}
