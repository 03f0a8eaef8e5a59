package cnf

import "slices"

// A long clause, or one whose every variable is frequent, seldom pays for its search.
const maxSubsumer, maxCandidates = 64, 1000

// subsumeAll lets each new clause drop or shorten others, newest first.
func (f *Formula[L]) subsumeAll(reserve int) {
	for f.config.Subsumption && len(f.unchecked) > 0 && !f.stopped(reserve) {
		id := f.unchecked[len(f.unchecked)-1]
		f.unchecked = f.unchecked[:len(f.unchecked)-1]
		if c := f.clauses[id]; c.lits != nil && len(c.lits) <= maxSubsumer {
			f.subsumeWith(id, c)
			f.propagate()
		}
	}
	f.unchecked = f.unchecked[:0]
}

// subsumeWith drops the clauses that contain c. One that does so but for the
// sign of one literal loses that literal, by self-subsuming resolution.
func (f *Formula[L]) subsumeWith(id int32, c clause[L]) {
	frequency := func(l L) int { return int(f.counts[l] + f.counts[l^1]) }
	rarest := slices.MinFunc(c.lits, func(a, b L) int { return frequency(a) - frequency(b) })
	f.config.Budget -= len(c.lits)
	if frequency(rarest) > maxCandidates {
		return
	}
	f.config.Budget -= frequency(rarest)
	f.mark(c.lits, 1)
	for _, l := range [...]L{rarest, rarest ^ 1} {
		for _, other := range f.live(l) {
			if d := &f.clauses[other]; c.signature&^d.signature == 0 && other != id && len(d.lits) >= len(c.lits) {
				f.compare(other, c.lits)
			}
		}
	}
	f.mark(c.lits, 0)
}

// compare holds a clause against the marked one.
func (f *Formula[L]) compare(id int32, marked []L) {
	lits := f.clauses[id].lits
	f.config.Budget -= len(lits)
	same, opposite, at := 0, 0, 0
	for i, l := range lits {
		switch f.marks[l] {
		case 1:
			same++
		case -1:
			opposite, at = opposite+1, i
		}
	}
	if same+opposite < len(marked) || opposite > 1 {
		return
	}
	f.Subsumed++
	f.kill(id)
	if opposite == 1 {
		lits[0], lits[at] = lits[at], lits[0]
		f.trace(lits[1:], lits[0])
		f.resolved(lits[1:], lits, marked)
		f.insert(lits[1:])
	}
}
