package cnf

import "slices"

// findGate looks for clauses that define l as a function of other variables. It
// moves them to the front of each side, and returns how many there are.
func (f *Formula[L]) findGate(l L, sides [2][]int32) [2]int {
	if inputs := f.findAnd(l, sides[0], sides[1]); inputs > 0 {
		return [2]int{1, inputs}
	}
	if inputs := f.findAnd(l^1, sides[1], sides[0]); inputs > 0 {
		return [2]int{inputs, 1}
	}
	if f.findIte(l, sides) {
		return [2]int{2, 2}
	}
	return [2]int{}
}

// findAnd looks for output ⇔ a ∧ b ∧ ..., and returns the number of inputs.
func (f *Formula[L]) findAnd(output L, with, without []int32) (inputs int) {
	f.config.Budget -= len(with) + 2*len(without)
	markImplied := func(mark int8) {
		for _, id := range without {
			if lits := f.clauses[id].lits; len(lits) == 2 {
				f.marks[lits[0]^lits[1]^output^1] = mark
			}
		}
	}
	markImplied(1)
	base := slices.IndexFunc(with, func(id int32) bool {
		return !slices.ContainsFunc(f.clauses[id].lits, func(l L) bool { return l != output && f.marks[l^1] == 0 })
	})
	markImplied(0)
	if base < 0 {
		return 0
	}
	with[0], with[base] = with[base], with[0]
	for i, id := range without {
		if lits := f.clauses[id].lits; len(lits) == 2 && slices.Contains(f.clauses[with[0]].lits, lits[0]^lits[1]^output) {
			without[inputs], without[i] = id, without[inputs]
			inputs++
		}
	}
	return inputs
}

// maxIteSearch keeps the search below, which is cubic at worst, to short lists.
const maxIteSearch = 12

// findIte looks for output ⇔ ite(c, a, b), of which an exclusive or is a case.
func (f *Formula[L]) findIte(output L, sides [2][]int32) bool {
	with, without := sides[0], sides[1]
	if max(len(with), len(without)) > maxIteSearch {
		return false
	}
	// branch finds output ∨ c ∨ a with its converse ¬output ∨ c ∨ ¬a.
	branch := func(c L) (i, j int) {
		f.config.Budget -= len(with)
		for i, id := range with {
			if lits := f.clauses[id].lits; len(lits) == 3 && slices.Contains(lits, c) {
				a := lits[0] ^ lits[1] ^ lits[2] ^ output ^ c
				if j := slices.IndexFunc(without, func(id int32) bool {
					lits := f.clauses[id].lits
					return len(lits) == 3 && slices.Contains(lits, c) && slices.Contains(lits, a^1)
				}); j >= 0 {
					return i, j
				}
			}
		}
		return -1, -1
	}
	for _, id := range with {
		for _, c := range f.clauses[id].lits {
			if c == output || len(f.clauses[id].lits) != 3 {
				continue
			}
			if i, j := branch(c ^ 1); i >= 0 {
				if k, l := branch(c); k >= 0 {
					toFront(with, i, k)
					toFront(without, j, l)
					return true
				}
			}
		}
	}
	return false
}

func toFront(ids []int32, i, j int) {
	i, j = min(i, j), max(i, j)
	ids[0], ids[i] = ids[i], ids[0]
	ids[1], ids[j] = ids[j], ids[1]
}
