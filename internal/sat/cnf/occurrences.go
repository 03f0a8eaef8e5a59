package cnf

import (
	"slices"

	"github.com/idlsmt/idlsmt/internal/base/slab"
)

// index builds the occurrence lists, in one allocation.
func (f *Formula[L]) index() {
	f.counts, f.occurs = make([]int32, len(f.values)), make([][]int32, len(f.values))
	total := 0
	for _, c := range f.clauses {
		total += len(c.lits)
		for _, l := range c.lits {
			f.counts[l]++
		}
	}
	all := make([]int32, total)
	for l, n := range f.counts {
		f.occurs[l], all = all[:0:n], all[n:]
	}
	clear(f.counts)
	for id, c := range f.clauses {
		if c.lits != nil {
			f.link(int32(id))
		}
	}
	f.propagate()
}

func (f *Formula[L]) link(id int32) {
	c := &f.clauses[id]
	c.signature = 0
	for _, l := range c.lits {
		f.occurs[l] = append(f.occurs[l], id)
		f.counts[l]++
		f.vars[l>>1].touched = true
		c.signature |= 1 << (l >> 1 & 31)
	}
	f.unchecked = slab.Push(f.unchecked, id)
}

// insert adds a copy of a derived clause.
func (f *Formula[L]) insert(lits []L) {
	const chunk = 1 << 14
	lits = f.reduce(lits)
	if lits == nil {
		return
	}
	if len(f.storage) < len(lits) {
		f.storage = make([]L, chunk+len(lits))
	}
	n := copy(f.storage, lits)
	f.clauses, f.storage = slab.Push(f.clauses, clause[L]{lits: f.storage[:n:n]}), f.storage[n:]
	f.link(int32(len(f.clauses) - 1))
}

// kill returns the literals that the clause had.
func (f *Formula[L]) kill(id int32) []L {
	lits := f.clauses[id].lits
	for _, l := range lits {
		f.counts[l]--
		f.vars[l>>1].touched = true
	}
	f.clauses[id].lits = nil
	return lits
}

// live returns the clauses of l, and forgets the dead ones.
func (f *Formula[L]) live(l L) []int32 {
	if len(f.occurs[l]) != int(f.counts[l]) {
		f.config.Budget -= len(f.occurs[l])
		f.occurs[l] = slices.DeleteFunc(f.occurs[l], func(id int32) bool { return f.clauses[id].lits == nil })
	}
	return f.occurs[l]
}

// propagate removes every variable that has a value from the clauses.
func (f *Formula[L]) propagate() {
	for ; f.propagated < len(f.Units) && !f.Refuted; f.propagated++ {
		l := f.Units[f.propagated]
		for _, id := range f.live(l) {
			f.kill(id)
		}
		for _, id := range f.live(l ^ 1) {
			f.insert(f.kill(id))
		}
	}
}
