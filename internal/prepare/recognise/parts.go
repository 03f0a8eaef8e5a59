package recognise

import (
	"cmp"
	"slices"

	"github.com/idlsmt/idlsmt/internal/base/partition"
	"github.com/idlsmt/idlsmt/internal/term"
)

// maxParts bounds the number of searches. The last part takes all the smaller components.
const maxParts = 8

// FindParts divides the facts into parts that share no variable, largest first.
func FindParts(store *term.Store, facts []term.Fact) [][]term.Fact {
	marks := make([]bool, store.Len())
	for _, f := range facts {
		marks[f.Formula.ID()] = true
	}
	components := FindComponents(store, marks)
	sizes := map[term.ID]int{}
	for id, reached := range marks {
		if reached && id != 0 {
			sizes[components.Find(term.ID(id))]++
		}
	}
	var leaders []term.ID
	for leader := range sizes {
		leaders = append(leaders, leader)
	}
	slices.SortFunc(leaders, func(a, b term.ID) int { return cmp.Or(sizes[b]-sizes[a], cmp.Compare(a, b)) })
	// A lone Boolean disturbs no technique, and is worth no search.
	if len(leaders) < 2 || sizes[leaders[1]] == 1 {
		return [][]term.Fact{facts}
	}
	parts := make([][]term.Fact, min(len(leaders), maxParts))
	for _, f := range facts {
		i := slices.Index(leaders[:len(parts)], components.Find(f.Formula.ID()))
		if i < 0 {
			i = len(parts) - 1
		}
		parts[i] = append(parts[i], f)
	}
	return parts
}

// FindComponents marks, by ID, all that the marked nodes reach, and joins those that share a variable.
func FindComponents(store *term.Store, marks []bool) partition.Sets[term.ID] {
	components := partition.New[term.ID](store.Len())
	for _, id := range store.Reach(marks) {
		store.Parts(id, func(part term.ID) {
			if part != term.Zero {
				components.Join(id, part)
			}
		})
	}
	return components
}
