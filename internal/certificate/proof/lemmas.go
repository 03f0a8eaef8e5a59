package proof

import (
	"github.com/idlsmt/idlsmt/dpllt"
	"github.com/idlsmt/idlsmt/internal/base/num"
	"github.com/idlsmt/idlsmt/internal/base/slab"
	"github.com/idlsmt/idlsmt/internal/sat/derivation"
	"github.com/idlsmt/idlsmt/internal/term"
)

// Lemma is an explanation of a theory.
type Lemma = derivation.Lemma[dpllt.Lit, dpllt.Bound]

// lemmas turns explanations into hints. One without a Note adds up its edges and bounds.
type lemmas struct {
	edges  []edge
	places index // in edges

	cited  []uint64 // such hashes
	sealed []notes
	note   func(Lemma)
	sum    []Name

	// What the hints of the clause at hand have needed for themselves.
	passingClauses []int32
	passingNames   []Name
}

type edge struct {
	guard dpllt.Lit
	x, y  term.ID
	step  Step
	name  Name
}

type notes struct {
	end   int32 // in cited
	hints func(Lemma)
}

func newLemmas() lemmas { return lemmas{sealed: make([]notes, 1)} }

func hashEdge(guard dpllt.Lit, x, y dpllt.View, k num.Int) uint64 {
	return mixNumber(mix(uint64(x)<<32|uint64(y))+uint64(guard), k)
}

// GiveEdge is Give for guard ⇒ x - y ≤ k, which a theory can then cite. If an end is node 0, that is also a bound.
func (s *Search) GiveEdge(why Because, guard dpllt.Lit, x, y dpllt.View, k num.Int) Step {
	e := edge{guard: guard, x: s.integers[x/2].x, y: s.integers[y/2].x}
	e.step = s.Lemma(why, s.Meaning(guard).Not(), s.Store.NewAtom(term.Le, e.x, e.y, k))
	s.places.add(hashEdge(guard, x, y, k), int32(len(s.edges)))
	s.edges = slab.Push(s.edges, e)
	if small, ok := k.Small(); ok && (x == 0 || y == 0) {
		b := dpllt.Bound{View: x, Max: small}
		if x == 0 {
			b.View = y.Neg()
		}
		hash, _ := hashOf(clause{Lits: []dpllt.Lit{guard.Not()}, Bounds: []dpllt.Bound{b}})
		s.given.add(hash, int32(e.step))
	}
	return e.step
}

// Cite implements derivation.Listener.
func (s *Search) Cite(guard dpllt.Lit, x, y dpllt.View, k int64) { s.CiteExact(guard, x, y, num.Of(k)) }

// CiteExact is Cite for a weight of any size.
func (s *Search) CiteExact(guard dpllt.Lit, x, y dpllt.View, k num.Int) {
	s.cited = append(s.cited, hashEdge(guard, x, y, k))
}

// Note says how to write the hints of the explanation at hand.
func (s *Search) Note(hints func(Lemma)) { s.note = hints }

// Seal implements derivation.Listener.
func (s *Search) Seal() int32 {
	s.sealed, s.note = append(s.sealed, notes{int32(len(s.cited)), s.note}), nil
	return int32(len(s.sealed) - 1)
}

// Forget implements derivation.Listener.
func (s *Search) Forget() {
	s.free, s.spare = append(s.free, s.passingClauses...), append(s.spare, s.passingNames...)
	s.cited, s.sealed, s.passingClauses, s.passingNames = s.cited[:0], s.sealed[:1], s.passingClauses[:0], s.passingNames[:0]
}

func (s *Search) edgeOf(hash uint64) *edge {
	place, found := s.places.find(hash)
	if !found {
		s.gap = true
		return new(edge)
	}
	e := &s.edges[place]
	if e.name == 0 {
		e.name = s.Difference(e.x, e.y)
	}
	return e
}

// UseEdge adds a hint for an edge whose guard is true, and returns the name of its difference.
func (s *Search) UseEdge(guard dpllt.Lit, x, y dpllt.View, k num.Int) Name {
	e := s.edgeOf(hashEdge(guard, x, y, k))
	s.Writer.Use(e.step)
	return e.name
}

// UseLemma implements derivation.Listener.
func (s *Search) UseLemma(l Lemma) {
	own := s.sealed[l.Notes]
	cited := s.cited[s.sealed[l.Notes-1].end:own.end]
	switch {
	case own.hints != nil:
		own.hints(l)
		return
	case len(cited) == 0:
		s.Use(clause{Lits: l.Falsified})
		return
	}
	var denied Step
	s.sum = append(s.sum[:0], 0)
	if len(l.Goal.Bounds) > 0 {
		s.sum[0] = s.View(l.Goal.Bounds[0].View)
	}
	for _, hash := range cited {
		if e := s.edgeOf(hash); len(l.Goal.Lits) > 0 && e.guard == l.Goal.Lits[0].Not() {
			s.sum[0], denied = -e.name, e.step
		} else {
			s.Writer.Use(e.step)
			s.sum = append(s.sum, e.name)
		}
	}
	for _, b := range l.Bounds {
		s.sum = append(s.sum, s.View(b.View))
	}
	s.Sum(s.sum...)
	s.Writer.Use(denied)
}

// Indicator returns the term that is 1 if a literal is true, and otherwise 0.
func (s *Search) Indicator(l dpllt.Lit) term.Int {
	formula := s.Meaning(l)
	t := s.Store.IntIte(formula&^1, term.Int{K: 1}, term.Int{})
	if formula.Negated() {
		return term.Int{Minus: t.Plus, K: 1 - t.K}
	}
	return t
}

// IndicatorName returns that of the Indicator, but for a constant.
func (s *Search) IndicatorName(l dpllt.Lit) Name {
	t := s.Indicator(l)
	return s.Difference(t.Plus, t.Minus)
}

// Link adds a hint that ties the Indicator to its formula.
func (s *Search) Link(l dpllt.Lit) { s.Gate(s.Indicator(l).Top().Ref()) }

// Passing names a sum until the clause at hand is done.
func (s *Search) Passing(constant num.Int, terms []Times) Name {
	name := s.Total(constant, terms)
	s.passingNames = append(s.passingNames, name)
	return name
}

// Case says that a term is at most a constant.
type Case struct {
	Name Name
	Max  num.Int
}

// UseCases adds a hint that the antecedents of a lemma cannot hold in all of some cases, which the given hints show.
func (s *Search) UseCases(l Lemma, cases []Case, hints func()) {
	start := len(s.text)
	hints()
	number := s.endClause(start, len(l.Falsified)+len(l.Bounds)+len(cases), func() {
		s.clause(clause{Lits: l.Falsified})
		for _, b := range l.Bounds {
			s.clause(clause{Bounds: []dpllt.Bound{b.Not()}})
		}
		for _, c := range cases {
			s.bound(-c.Name, num.Of(-1).Sub(c.Max))
		}
	})
	s.useNumber(number)
	if number != unit {
		s.passingClauses = append(s.passingClauses, number)
	}
}

// Total names a sum for good.
func (s *Search) Total(constant num.Int, terms []Times) Name {
	return s.define('+', 1, func() { s.summands(constant, terms) })
}

// Between returns the name of x - y.
func (s *Search) Between(x, y dpllt.View) Name {
	return s.Difference(s.integers[x/2].x, s.integers[y/2].x)
}

// Hint is a clause that has been written for good.
type Hint int32

// Prove writes that a clause or a case holds, which the given hints show.
func (s *Search) Prove(c clause, or Case, hints func()) Hint {
	start := len(s.text)
	hints()
	return Hint(s.endClause(start, len(c.Lits)+len(c.Bounds)+1, func() {
		s.clause(c)
		s.bound(or.Name, or.Max)
	}))
}

// UseHint adds one.
func (s *Search) UseHint(h Hint) { s.useNumber(int32(h)) }
