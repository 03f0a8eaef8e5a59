package term

import "github.com/idlsmt/idlsmt/internal/base/num"

// Parts calls visit with each direct part of a node.
func (s *Store) Parts(id ID, visit func(ID)) {
	switch n := &s.nodes[id]; n.kind {
	case Le, Eq, RealLe, RealEq:
		visit(ID(n.a))
		visit(ID(n.b))
	case And, Xor, Ite:
		for _, arg := range s.args[n.a : n.a+n.b] {
			visit(arg.ID())
		}
	case Choice:
		ite := &s.branches[n.a]
		visit(ite.Condition.ID())
		visit(ite.Then.Plus)
		visit(ite.Else.Plus)
	case Product:
		visit(s.Factors(id)[0].Plus)
		visit(s.Factors(id)[1].Plus)
	case Resource:
		for _, t := range s.resources[n.a].Tasks {
			visit(t.Start.Plus)
			visit(t.End.Plus)
			visit(t.Present.ID())
		}
	case RealIte:
		ite := &s.branches[n.a]
		for _, part := range [...]ID{ite.Condition.ID(), ite.Then.Plus, ite.Then.Minus, ite.Else.Plus, ite.Else.Minus} {
			visit(max(part, Zero))
		}
	case Sum, Count, Quotient, form:
		for _, m := range s.sums[n.a].monomials {
			visit(m.ID)
		}
	}
}

// Reach marks, by ID, all that the marked nodes reach, and returns the marked nodes, newest first.
func (s *Store) Reach(marks []bool) (reached []ID) {
	for id := ID(len(marks) - 1); id >= 0; id-- {
		if marks[id] {
			reached = append(reached, id)
			s.Parts(id, func(part ID) { marks[part] = true })
		}
	}
	return reached
}

// HasChoices is false only if there is no integer ite.
func (s *Store) HasChoices() bool { return len(s.branches) > 0 }

// Huge is the magnitude from which a constant is beyond the techniques that work in 32 bits.
const Huge = 1 << 24

// IsHuge reports whether the magnitude of k is at least Huge.
func IsHuge(k num.Int) bool {
	small, ok := k.Small()
	return !ok || max(small, -small) >= Huge
}

// HasHugeAtoms is false only if no atom has a huge constant.
func (s *Store) HasHugeAtoms() bool { return s.hugeAtoms > 0 }

// FindBound returns the atom x - y ≤ k, with x newer than y, if it exists already.
func (s *Store) FindBound(x, y ID, k int64) (ID, bool) {
	n := node{kind: Le, a: int32(x), b: int32(y), k: k}
	id, _ := s.find(&n, nil)
	return id, id != 0
}
