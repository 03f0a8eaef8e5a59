package recognise

import (
	"github.com/idlsmt/idlsmt/internal/base/slab"
	"github.com/idlsmt/idlsmt/internal/term"
)

// Pair says that Y is at least Gaps[0] after X, or X at least Gaps[1] after Y.
type Pair struct {
	X, Y term.ID
	Gaps [2]int64
	Why  term.Why
}

// precedence says that to is at least gap after from.
type precedence struct {
	from, to term.ID
	gap      int64
	why      term.Why
}

// maxGap keeps sums of gaps far from overflow.
const maxGap = 1 << 48

// Only so many consequences of a formula are looked at, which keeps the work linear.
const maxConsequences = 6

// pairFinder looks for two opposite precedences of which one must hold, whatever the text that says so.
type pairFinder struct {
	*Survey
	// implied has the precedences that a Boolean literal implies through one
	// fact, and before those that end at an integer outright.
	implied, before lists
	sides           [2][]precedence
	pairs           []Pair
}

// lists has a short linked list of precedences for each key.
type lists struct {
	heads   []int32 // by key: an index into entries, plus one
	entries []listEntry
}

type listEntry struct {
	precedence
	next, length int32
}

func (l *lists) add(key, keys int, p precedence, most int32) {
	if l.heads == nil {
		l.heads = make([]int32, keys)
	}
	entry := listEntry{p, l.heads[key], 1}
	if entry.next > 0 {
		entry.length += l.entries[entry.next-1].length
	}
	if entry.length <= most {
		l.entries = slab.Push(l.entries, entry)
		l.heads[key] = int32(len(l.entries))
	}
}

func (l *lists) appendTo(dst []precedence, key int) []precedence {
	if l.heads != nil {
		for i := l.heads[key]; i > 0; i = l.entries[i-1].next {
			dst = append(dst, l.entries[i-1].precedence)
		}
	}
	return dst
}

// FindPairs returns the either-or pairs among the facts. The same two variables may come twice.
func FindPairs(s *Survey) []Pair {
	f := pairFinder{Survey: s}
	for _, given := range s.Facts {
		f.index(given)
	}
	for _, given := range s.Facts {
		if a, b, ok := f.either(given.Formula); ok {
			f.match(a, b, given.Why)
		}
	}
	return f.pairs
}

// maxDisequalities keeps such machines to about 200 tasks, since edge finding is quadratic.
const maxDisequalities = 20_000

// FindDisequalities returns the disequalities among the facts, as pairs of tasks of length one.
func FindDisequalities(s *Survey) (pairs []Pair) {
	for _, given := range s.Facts {
		if d, ok := s.Store.Literal(given.Formula); ok && d.Relation == term.Distinct && max(d.K, -d.K) < maxGap {
			pairs = append(pairs, Pair{d.X, d.Y, [2]int64{1 - d.K, 1 + d.K}, given.Why})
			if len(pairs) > maxDisequalities {
				return nil
			}
		}
	}
	return pairs
}

// either returns two formulas of which r implies one.
func (f *pairFinder) either(r term.Ref) (a, b term.Ref, ok bool) {
	switch id, sign := r.ID(), r&1; f.Store.Kind(id) {
	case term.And:
		args := f.Store.Args(id)
		return args[0].Not(), args[1].Not(), sign == 1 && len(args) == 2
	case term.Ite:
		return f.Store.Args(id)[1] ^ sign, f.Store.Args(id)[2] ^ sign, true
	}
	return 0, 0, false
}

func (f *pairFinder) index(given term.Fact) {
	if p, ok := f.precedenceOf(given.Formula); ok && p.gap >= 0 && p.from != f.Origin && p.to != f.Origin {
		p.why = given.Why
		f.before.add(int(p.to), f.Store.Len(), p, 2)
	}
	a, b, ok := f.either(given.Formula)
	if ok && f.Store.Kind(a.ID()) != term.BoolVar {
		a, b = b, a
	}
	if ok && f.Store.Kind(a.ID()) == term.BoolVar {
		f.sides[0] = f.stated(f.sides[0][:0], b)
		for _, p := range f.sides[0] {
			p.why = given.Why
			f.implied.add(int(a.Not()), 2*f.Store.Len(), p, maxConsequences)
		}
	}
}

func (f *pairFinder) precedenceOf(r term.Ref) (precedence, bool) {
	d, ok := f.Store.Literal(r)
	return precedence{from: d.X, to: d.Y, gap: -d.K}, ok && d.Relation == term.AtMost && max(d.K, -d.K) < maxGap
}

// stated appends the precedences that r, or the conjuncts of r, spell out.
func (f *pairFinder) stated(dst []precedence, r term.Ref) []precedence {
	conjuncts := []term.Ref{r}
	if !r.Negated() && f.Store.Kind(r.ID()) == term.And {
		conjuncts = f.Store.Args(r.ID())
	}
	for _, conjunct := range conjuncts[:min(len(conjuncts), maxConsequences)] {
		if p, ok := f.precedenceOf(conjunct); ok {
			dst = append(dst, p)
		}
	}
	return dst
}

func (f *pairFinder) match(a, b term.Ref, why term.Why) {
	for side, r := range [...]term.Ref{a, b} {
		f.sides[side] = f.implied.appendTo(f.stated(f.sides[side][:0], r), int(r))
		if len(f.sides[side]) == 0 {
			return
		}
	}
	if f.matchSides(why) || f.before.heads == nil {
		return
	}
	// If a task's end is before another's start, then so is its own start.
	for side, list := range f.sides {
		for _, p := range list {
			known := len(list)
			list = f.before.appendTo(list, int(p.from))
			for i, q := range list[known:] {
				list[known+i] = precedence{q.from, p.to, q.gap + p.gap, f.Ledger.Join(p.why, q.why)}
			}
		}
		f.sides[side] = list
	}
	f.matchSides(why)
}

func (f *pairFinder) matchSides(why term.Why) (found bool) {
	for _, p := range f.sides[0] {
		for _, q := range f.sides[1] {
			if p.from == q.to && p.to == q.from && p.from != p.to {
				f.add(p, q, why)
				found = true
			}
		}
	}
	return found
}

// add leaves out a pair that rules out nothing.
func (f *pairFinder) add(p, q precedence, why term.Why) {
	if p.gap+q.gap >= 2 {
		f.pairs = slab.Push(f.pairs, Pair{p.from, p.to, [2]int64{p.gap, q.gap}, f.Ledger.Join(why, f.Ledger.Join(p.why, q.why))})
	}
}
