package cnf

import (
	"slices"

	"github.com/idlsmt/idlsmt/internal/base/graph"
)

// substituteEquivalents finds the cycles of binary clauses, and replaces the
// literals of each by one of them. Frozen ones stay, tied to that one.
func (f *Formula[L]) substituteEquivalents() {
	standIn := make([]L, len(f.values))
	for l := range standIn {
		standIn[l] = L(l)
	}
	var ties [][]L
	graph.Components(graph.NewLists(len(f.values), f.implications), func(members []L) {
		if len(members) == 1 {
			return
		}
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

// implications yields those of the binary clauses over free variables.
func (f *Formula[L]) implications(yield func(from, to L) bool) {
	for lits := range f.Clauses() {
		isBinary := len(lits) == 2 && f.values[lits[0]] == 0 && f.values[lits[1]] == 0
		if isBinary && (!yield(lits[0]^1, lits[1]) || !yield(lits[1]^1, lits[0])) {
			return
		}
	}
}
