package cnf

import (
	"cmp"
	"slices"
)

// Beyond these, a variable costs more to resolve than its absence saves.
const maxOccurrences, maxResolvent = 100, 64

// eliminateAll tries the cheapest variables first, and then again those whose
// clauses have changed. It reports whether it came to an end.
func (f *Formula[L]) eliminateAll() bool {
	type candidate struct {
		l    L
		cost int64
	}
	var candidates []candidate
	for {
		candidates = candidates[:0]
		for v := range f.vars {
			if l, info := L(2*v), &f.vars[v]; info.touched && !info.frozen && !info.removed {
				with, without := int64(f.counts[l]), int64(f.counts[l^1])
				candidates, info.touched = append(candidates, candidate{l, with*without + with + without}), false
			}
		}
		f.config.Budget -= len(f.vars) / 4
		if len(candidates) == 0 {
			return true
		}
		slices.SortFunc(candidates, func(a, b candidate) int { return cmp.Or(cmp.Compare(a.cost, b.cost), cmp.Compare(a.l, b.l)) })
		for _, c := range candidates {
			if f.stopped(0) {
				return false
			}
			f.eliminate(c.l)
		}
	}
}

// eliminate replaces the clauses of a variable by their resolvents, unless those are too many.
func (f *Formula[L]) eliminate(l L) {
	if f.values[l] != 0 || max(f.counts[l], f.counts[l^1]) > maxOccurrences && min(f.counts[l], f.counts[l^1]) > 0 {
		return
	}
	sides := [2][]int32{f.live(l), f.live(l ^ 1)}
	room := len(sides[0]) + len(sides[1]) + f.config.Growth
	gate := f.findGate(l, sides)
	if !f.resolveAll(l, sides, gate, func(resolvent, _, _ []L) bool { room--; return room >= 0 && len(resolvent) <= maxResolvent }) {
		return
	}
	f.resolveAll(l, sides, gate, func(resolvent, first, second []L) bool {
		f.trace(resolvent, l)
		f.resolved(resolvent, first, second)
		f.insert(resolvent)
		return true
	})
	f.remove(l)
	for side, ids := range sides {
		for _, id := range ids {
			f.stack.push(l^L(side), f.kill(id))
		}
	}
	f.propagate()
	f.subsumeAll(0)
}

// remove comes before the variable's clauses go on the stack.
func (f *Formula[L]) remove(l L) {
	f.vars[l>>1].removed, f.Removed = true, append(f.Removed, l)
	f.stack.open(l)
}

// resolveAll yields the resolvents that are no tautologies, until yield refuses
// one. If some clauses define the variable, only those between one of them and
// another clause are needed.
func (f *Formula[L]) resolveAll(pivot L, sides [2][]int32, gate [2]int, yield func(resolvent, first, second []L) bool) bool {
	for i, a := range sides[0] {
		first := f.clauses[a].lits
		others := sides[1]
		switch {
		case gate[0] == 0:
		case i < gate[0]:
			others = others[gate[1]:]
		default:
			others = others[:gate[1]]
		}
		f.mark(first, 1)
		for _, b := range others {
			if f.resolve(pivot, first, f.clauses[b].lits) && !yield(f.scratch, first, f.clauses[b].lits) {
				f.mark(first, 0)
				return false
			}
		}
		f.mark(first, 0)
	}
	return true
}

// resolve leaves the resolvent in scratch, or returns false for a tautology. first is marked.
func (f *Formula[L]) resolve(pivot L, first, second []L) bool {
	f.config.Budget -= len(second)
	f.scratch = f.scratch[:0]
	for _, l := range second {
		switch {
		case f.marks[l] == 0:
			f.scratch = append(f.scratch, l)
		case f.marks[l] < 0 && l != pivot^1:
			return false
		}
	}
	for _, l := range first {
		if l != pivot {
			f.scratch = append(f.scratch, l)
		}
	}
	return true
}
