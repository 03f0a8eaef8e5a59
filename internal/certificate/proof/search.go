package proof

import (
	"hash/fnv"

	"github.com/idlsmt/idlsmt/dpllt"
	"github.com/idlsmt/idlsmt/internal/base/num"
	"github.com/idlsmt/idlsmt/internal/base/slab"
	"github.com/idlsmt/idlsmt/internal/sat/derivation"
	"github.com/idlsmt/idlsmt/internal/term"
)

type clause = derivation.Clause[dpllt.Lit, dpllt.Bound]

// Search is a derivation.Listener. It knows what the variables of one search mean, and why its clauses hold.
type Search struct {
	*Writer
	// Exclusion, if set, justifies a clause of two literals that a theory uses without storing it.
	Exclusion func(a, b dpllt.Lit)

	meanings []term.Ref // by variable
	integers []integer  // by node

	// Clauses go by a hash of their literals. A collision could only spoil the certificate.
	given         index            // steps
	derived, kept map[uint64]int32 // numbers
	streamed      []int32          // the numbers that a Sweep can free
	isKept        []bool           // by number
	refs          []term.Ref
	lemmas
}

// integer is x - y + offset.
type integer struct {
	x, y   term.ID
	offset num.Int
	name   Name
}

// NewSearch returns the listener of a search without variables.
func (w *Writer) NewSearch() *Search {
	return &Search{Writer: w, derived: map[uint64]int32{}, kept: map[uint64]int32{}, meanings: []term.Ref{term.True}, lemmas: newLemmas()}
}

// Mean says that a literal has the value of a formula.
func (s *Search) Mean(l dpllt.Lit, formula term.Ref) {
	s.meanings = slab.Extend(s.meanings, int(l.Var())+1, term.True)
	s.meanings[l.Var()] = formula ^ term.Ref(l&1)
}

// Meaning returns the formula of a literal.
func (s *Search) Meaning(l dpllt.Lit) term.Ref { return s.meanings[l.Var()] ^ term.Ref(l&1) }

// MeanInteger says that the next integer of the search is x - y + offset.
func (s *Search) MeanInteger(x, y term.ID, offset num.Int) {
	s.integers = append(s.integers, integer{x: x, y: y, offset: offset})
}

// Integer returns the x and the offset of a view's variable.
func (s *Search) Integer(v dpllt.View) (term.ID, num.Int) {
	return s.integers[v/2].x, s.integers[v/2].offset
}

// View returns the name of a view, without its offset.
func (s *Search) View(v dpllt.View) Name {
	n := &s.integers[v/2]
	if n.name == 0 {
		n.name = s.Difference(n.x, n.y)
	}
	return n.name * (1 - 2*Name(v&1))
}

// unshifted returns the bound on the name of b's view.
func (s *Search) unshifted(b dpllt.Bound) num.Int {
	if b.View&1 == 1 {
		return num.Of(b.Max).Add(s.integers[b.View/2].offset)
	}
	return num.Of(b.Max).Sub(s.integers[b.View/2].offset)
}

func (s *Search) formulaOf(b dpllt.Bound) term.Ref {
	x, y := s.integers[b.View/2].x, s.integers[b.View/2].y
	if b.View&1 == 1 {
		x, y = y, x
	}
	return s.Store.NewAtom(term.Le, x, y, s.unshifted(b))
}

func mix(h uint64) uint64 {
	h = (h ^ h>>31) * 0x9e3779b97f4a7c15
	h = (h ^ h>>29) * 0xd6e8feb86659fd93
	return h ^ h>>32
}

func mixNumber(h uint64, n num.Int) uint64 {
	if small, ok := n.Small(); ok {
		return mix(mix(h) + uint64(small))
	}
	digits := fnv.New64a()
	digits.Write(n.Big().Append(nil, 32))
	return mix(mix(h) + digits.Sum64())
}

// hashOf passes over the literal False, as the size does.
func hashOf(c clause) (hash uint64, size int) {
	for _, l := range c.Lits {
		if l != dpllt.False {
			hash, size = hash+mix(uint64(l)+1), size+1
		}
	}
	for _, b := range c.Bounds {
		hash += mix(mix(^uint64(b.View)) + uint64(b.Max))
	}
	return hash, size + len(c.Bounds)
}

func (s *Search) give(why Because, c clause) {
	s.refs = s.refs[:0]
	for _, l := range c.Lits {
		s.refs = append(s.refs, s.Meaning(l))
	}
	for _, b := range c.Bounds {
		s.refs = append(s.refs, s.formulaOf(b))
	}
	hash, _ := hashOf(c)
	s.given.add(hash, int32(s.Lemma(why, s.refs...)))
}

// Give justifies a clause before the search gets it.
func (s *Search) Give(why Because, lits ...dpllt.Lit) { s.give(why, clause{Lits: lits}) }

// GiveBound is Give for guard ⇒ b.
func (s *Search) GiveBound(why Because, guard dpllt.Lit, b dpllt.Bound) {
	s.give(why, clause{Lits: []dpllt.Lit{guard.Not()}, Bounds: []dpllt.Bound{b}})
}

// Shorten implements derivation.Listener.
func (s *Search) Shorten(whole, rest, units clause) {
	hash, _ := hashOf(whole)
	if same, _ := hashOf(rest); same == hash {
		return
	}
	var needed []uint64
	for i := range units.Lits {
		own, _ := hashOf(clause{Lits: units.Lits[i : i+1]})
		needed = append(needed, own)
	}
	for i := range units.Bounds {
		own, _ := hashOf(clause{Bounds: units.Bounds[i : i+1]})
		needed = append(needed, own)
	}
	s.give(Because{More: func() {
		for _, own := range append(needed, hash) {
			if !s.useGiven(own) {
				s.gap = true
			}
		}
	}}, rest)
}

func (s *Search) useGiven(hash uint64) bool {
	step, found := s.given.find(hash)
	s.Writer.Use(Step(step))
	return found
}

// Use implements derivation.Listener.
func (s *Search) Use(c clause) {
	hash, size := hashOf(c)
	switch number := s.derived[hash]; {
	case number != 0:
		s.useNumber(number)
	case s.useGiven(hash) || size < 2: // a derived unit clause has been written
	case len(c.Lits) == 2 && s.Exclusion != nil:
		start := len(s.text)
		s.Exclusion(c.Lits[0], c.Lits[1])
		s.useNumber(s.derive(start, c))
	default:
		s.gap = true
	}
}

// Derive implements derivation.Listener.
func (s *Search) Derive(c clause) { s.derive(0, c) }

func (s *Search) derive(start int, c clause) int32 {
	hash, _ := hashOf(c)
	number := s.endClause(start, len(c.Lits)+len(c.Bounds), func() { s.clause(c) })
	if number != unit {
		s.derived[hash], s.streamed = number, append(s.streamed, number)
	}
	return number
}

func (s *Search) clause(c clause) {
	for _, l := range c.Lits {
		s.literal(s.Meaning(l))
	}
	for _, b := range c.Bounds {
		s.bound(s.View(b.View), s.unshifted(b))
	}
}

// Keep implements derivation.Listener.
func (s *Search) Keep(c clause) {
	hash, _ := hashOf(c)
	if number := s.derived[hash]; number != 0 {
		s.isKept = slab.Extend(s.isKept, int(s.clauses)+1, false)
		s.kept[hash], s.isKept[number] = number, true
	}
}

// Sweep implements derivation.Listener. The checker frees a clause when its number is used again.
func (s *Search) Sweep() {
	live := s.streamed[:0]
	for _, number := range s.streamed {
		if int(number) < len(s.isKept) && s.isKept[number] {
			live, s.isKept[number] = append(live, number), false
		} else {
			s.free = append(s.free, number)
		}
	}
	s.streamed, s.derived, s.kept = live, s.kept, s.derived
	clear(s.kept)
}

// Conclude follows a refutation, which may have been among the given clauses.
func (s *Search) Conclude() { s.Use(clause{}) }
