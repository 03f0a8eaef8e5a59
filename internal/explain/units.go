package explain

import (
	"github.com/idlsmt/idlsmt/internal/term"
)

// units is what follows from some parts by unit propagation, so that a switch hides nothing.
type units struct {
	*Subject
	facts        []term.Fact // none is a conjunction
	known        map[term.Ref]term.Why
	lower, upper map[term.ID]bound

	todo    []term.Fact
	waiting map[term.ID][]term.Fact // for the value of a node
	// Atoms refute nothing at first, so that two opposite ones both come out, and show as a cycle.
	atomsRefute bool
}

// longestClause keeps the scans of clauses linear in all.
const longestClause = 64

func (s *Subject) propagate(parts []term.Fact) *units {
	u := &units{
		Subject: s, known: make(map[term.Ref]term.Why, len(parts)), waiting: map[term.ID][]term.Fact{},
		lower: map[term.ID]bound{}, upper: map[term.ID]bound{},
	}
	for _, f := range parts {
		u.learn(f)
	}
	u.drain()
	u.atomsRefute = true
	for _, f := range u.facts {
		u.consequences(f)
	}
	u.drain()
	u.findBounds()
	return u
}

func (u *units) learn(f term.Fact) {
	if _, old := u.known[f.Formula]; !old {
		u.known[f.Formula], u.todo = f.Why, append(u.todo, f)
	}
}

func (u *units) drain() {
	for ; len(u.todo) > 0; u.todo = u.todo[1:] {
		f := u.todo[0]
		id := f.Formula.ID()
		for _, other := range u.waiting[id] {
			u.consequences(other)
		}
		kind := u.store.Kind(id)
		if kind == term.And && !f.Formula.Negated() {
			for _, arg := range u.store.Args(id) {
				u.learn(term.Fact{Formula: arg, Why: f.Why})
			}
			continue
		}
		u.facts = append(u.facts, f)
		u.consequences(f)
		for _, clause := range u.clauses(f.Formula) {
			for _, l := range clause[:min(len(clause), longestClause)] {
				u.waiting[l.ID()] = append(u.waiting[l.ID()], f)
			}
		}
	}
}

// consequences passes on the last open literal of each clause of a fact.
func (u *units) consequences(f term.Fact) {
	for _, clause := range u.clauses(f.Formula) {
		var last term.Ref
		open := 0
		for _, l := range clause {
			if _, fails := u.refutation(l); !fails {
				last, open = l, open+1
			}
		}
		if _, old := u.known[last]; open != 1 || old {
			continue
		}
		why := f.Why
		for _, l := range clause {
			if l != last {
				because, _ := u.refutation(l)
				why = u.ledger.Join(why, because)
			}
		}
		u.learn(term.Fact{Formula: last, Why: why})
	}
}

// refutation reports whether a formula is known to fail, and why.
func (u *units) refutation(r term.Ref) (term.Why, bool) {
	why, fails := u.known[r.Not()]
	return why, fails && (u.atomsRefute || u.store.Kind(r.ID()) != term.Le)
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
