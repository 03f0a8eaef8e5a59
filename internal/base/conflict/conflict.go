// Package conflict shrinks a set of constraints that have no model together, by deletion.
package conflict

import "slices"

// Set is a conflict, and what is known about its members.
type Set[T comparable] struct {
	Members []T
	Needed  map[T]bool
}

// New returns a Set that owns a copy of some members.
func New[T comparable](members []T) *Set[T] { return &Set[T]{slices.Clone(members), map[T]bool{}} }

// Test tries the members that are kept, without those that are left. If they still
// conflict, it returns a core of them. Otherwise they have a model, or it could not tell.
type Test[T any] func(kept, left []T) (core []T, conflicts bool, err error)

// Shrink tries to delete each member that may not be needed, the last first. While that
// succeeds, it takes ever more at a time. It stops at an error, which leaves a conflict all the same.
func (s *Set[T]) Shrink(test Test[T]) error {
	tried := map[T]bool{}
	for stride := 1; ; {
		var kept, left []T
		for _, member := range slices.Backward(s.Members) {
			if len(left) < stride && !s.Needed[member] && !tried[member] {
				left = append(left, member)
			} else {
				kept = append(kept, member)
			}
		}
		if len(left) == 0 {
			return nil
		}
		slices.Reverse(kept)
		core, conflicts, err := test(kept, left)
		switch {
		case err != nil:
			return err
		case conflicts:
			s.Members = Among(kept, core)
			stride *= 2
		default:
			tried[left[0]] = len(left) == 1
			stride = max(1, len(left)/4)
		}
	}
}

// Satisfied takes a model of all members but some. If it violates just one, that is needed.
func (s *Set[T]) Satisfied(left []T, holds func(T) bool) {
	if violated := slices.DeleteFunc(slices.Clone(left), holds); len(violated) == 1 {
		s.Needed[violated[0]] = true
	}
}

// Among returns the members that are in a core, in their own order and each once.
func Among[T comparable](members, core []T) (found []T) {
	wanted := setOf(core)
	for _, member := range members {
		if wanted[member] {
			found = append(found, member)
			delete(wanted, member)
		}
	}
	return found
}

// Without returns the members that are not in a core.
func Without[T comparable](members, core []T) []T {
	blamed := setOf(core)
	return slices.DeleteFunc(slices.Clone(members), func(member T) bool { return blamed[member] })
}

func setOf[T comparable](members []T) map[T]bool {
	set := make(map[T]bool, len(members))
	for _, member := range members {
		set[member] = true
	}
	return set
}
