package cnf

import (
	"iter"
	"slices"

	"github.com/idlsmt/idlsmt/internal/base/slab"
)

// Stack holds the clauses of removed variables. The zero value is empty.
type Stack[L Literal] struct {
	// Each entry is a literal of the variable, the rest of one of its clauses, and
	// the size of that clause. A size of zero has the literal alone, and comes first.
	words []L
}

// Empty reports whether no variable is removed.
func (s *Stack[L]) Empty() bool { return len(s.words) == 0 }

func (s *Stack[L]) open(l L) { s.words = append(slab.Room(s.words, 2), l, 0) }

func (s *Stack[L]) push(witness L, lits []L) {
	s.words = append(slab.Room(s.words, len(lits)+1), witness)
	for _, l := range lits {
		if l != witness {
			s.words = append(s.words, l)
		}
	}
	s.words = append(s.words, L(len(lits)))
}

func (s *Stack[L]) entries(visit func(witness L, clause []L) bool) {
	for end := len(s.words) - 1; end > 0; {
		size := int(s.words[end])
		start := end - max(size, 1)
		if !visit(s.words[start], s.words[start:start+size]) {
			return
		}
		end = start - 1
	}
}

// Backward yields the clauses, latest first. With them, the formula is as strong as it was.
func (s *Stack[L]) Backward() iter.Seq[[]L] {
	return func(yield func([]L) bool) {
		s.entries(func(_ L, clause []L) bool { return len(clause) == 0 || yield(clause) })
	}
}

// Extend completes a model of what is left. A variable gets the value that one
// of its clauses needs, and is otherwise false. The resolvents hold, so no two disagree.
func (s *Stack[L]) Extend(isTrue, isFree func(L) bool, assign func(L)) {
	s.entries(func(witness L, clause []L) bool {
		switch {
		case !isFree(witness):
		case len(clause) == 0:
			assign(witness | 1)
		case !slices.ContainsFunc(clause, isTrue):
			assign(witness)
		}
		return true
	})
}
