package explain

import (
	"github.com/idlsmt/idlsmt/internal/fact"
	"github.com/idlsmt/idlsmt/internal/term"
)

// units is what follows from some parts by unit propagation, so that a switch hides nothing.
type units struct {
	*Subject
	facts        []fact.Fact // none is a conjunction
	known        map[term.Ref]fact.Why
	lower, upper map[term.ID]bound
}

// longestClause keeps the scans of clauses linear in all.
const longestClause = 64

func (s *Subject) propagate(parts []fact.Fact) *units {
	u := &units{Subject: s, known: make(map[term.Ref]fact.Why, len(parts)), lower: map[term.ID]bound{}, upper: map[term.ID]bound{}}
	var todo []fact.Fact
	learn := func(f fact.Fact) {
		if _, old := u.known[f.Formula]; !old {
			u.known[f.Formula], todo = f.Why, append(todo, f)
		}
	}
	for _, f := range parts {
		learn(f)
	}
	waiting := map[term.ID][]fact.Fact{} // for the value of a node
	for i := 0; i < len(todo); i++ {
		f := todo[i]
		id := f.Formula.ID()
		for _, other := range waiting[id] {
			u.consequences(other, learn)
		}
		kind := s.store.Kind(id)
		if kind == term.And && !f.Formula.Negated() {
			for _, arg := range s.store.Args(id) {
				learn(fact.Fact{Formula: arg, Why: f.Why})
			}
			continue
		}
		u.facts = append(u.facts, f)
		if (kind == term.And || kind == term.Xor || kind == term.Ite) && len(s.store.Args(id)) <= longestClause {
			u.consequences(f, learn)
			for _, arg := range s.store.Args(id) {
				waiting[arg.ID()] = append(waiting[arg.ID()], f)
			}
		}
	}
	u.findBounds()
	return u
}

// consequences passes on the last open literal of each clause of a fact.
func (u *units) consequences(f fact.Fact, learn func(fact.Fact)) {
	for _, clause := range u.clauses(f.Formula) {
		open := clause[:0:0]
		for _, l := range clause {
			if _, fails := u.refutation(l); !fails {
				open = append(open, l)
			}
		}
		if len(open) != 1 {
			continue
		}
		why := f.Why
		for _, l := range clause {
			because, _ := u.refutation(l)
			why = u.ledger.Join(why, because)
		}
		learn(fact.Fact{Formula: open[0], Why: why})
	}
}

// refutation reports whether a formula is known to fail, and why.
func (u *units) refutation(r term.Ref) (fact.Why, bool) {
	why, fails := u.known[r.Not()]
	return why, fails
}

// clauses returns those that a disjunction, an xor or an ite stands for, with nested disjunctions opened.
func (s *Subject) clauses(r term.Ref) [][]term.Ref {
	id, sign := r.ID(), r&1
	switch kind := s.store.Kind(id); {
	case kind == term.Xor:
		a, b := s.store.Args(id)[0], s.store.Args(id)[1]^sign
		return [][]term.Ref{{a, b}, {a.Not(), b.Not()}}
	case kind == term.Ite:
		args := s.store.Args(id)
		return [][]term.Ref{{args[0].Not(), args[1] ^ sign}, {args[0], args[2] ^ sign}, {args[1] ^ sign, args[2] ^ sign}}
	case kind != term.And || sign == 0:
		return nil
	}
	var clause []term.Ref
	for _, arg := range s.store.Args(id) {
		if arg.Negated() || s.store.Kind(arg.ID()) != term.And || len(s.store.Args(arg.ID())) > longestClause {
			clause = append(clause, arg.Not())
			continue
		}
		for _, inner := range s.store.Args(arg.ID()) {
			clause = append(clause, inner.Not())
		}
	}
	return [][]term.Ref{clause}
}
