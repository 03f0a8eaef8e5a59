// Package cnf simplifies a set of clauses by equivalent literals, subsumption
// and bounded variable elimination (Eén and Biere). What is left has the same
// models on the variables that stay, and a Stack extends each to the others.
package cnf

import (
	"iter"
	"slices"

	"github.com/idlsmt/idlsmt/internal/base/slab"
)

// Literal is a variable v as 2v, or its negation as 2v+1.
type Literal interface{ ~uint32 }

// Config chooses the work.
type Config[L Literal] struct {
	Equivalence, Subsumption, Elimination bool
	// Budget is in steps, of which a look at a literal or a clause is one.
	Budget int
	// Growth is how many more clauses an elimination may add than it removes.
	Growth      int
	Interrupted func() bool
	// Trace, if set, hears of each derived clause, and of the other variables of its antecedents.
	Trace func(derived []L, others ...L)
	// Resolve, if set, hears of each clause that follows from two others, or from one and the units. Equivalence does not tell it.
	Resolve func(derived, first, second []L)
}

// Formula is a set of clauses under simplification.
type Formula[L Literal] struct {
	// Refuted says that the clauses have no model.
	Refuted bool
	// Units are the new unit clauses, and Removed has a literal of each variable that is gone.
	Units, Removed []L
	// Subsumed counts the clauses dropped or shortened, and Equivalent the variables replaced.
	Subsumed, Equivalent uint64

	config  Config[L]
	stack   *Stack[L]
	clauses []clause[L]
	lemmas  []clause[L] // learnt, so they may be dropped and justify no removal
	values  []int8      // by literal
	marks   []int8      // by literal; all zero between steps
	vars    []variable

	occurs     [][]int32 // by literal: its clauses, among them dead ones
	counts     []int32   // by literal: its live clauses
	propagated int       // of Units
	unchecked  []int32   // clauses that may subsume others

	storage, scratch []L
}

type clause[L Literal] struct {
	lits      []L // nil once it is dead
	signature uint32
	tag       uint32
}

type variable struct {
	frozen, removed bool
	touched         bool // its clauses have changed since elimination last tried it
}

// New returns an empty Formula, which pushes the clauses of removed variables on stack.
func New[L Literal](vars int, stack *Stack[L], config Config[L]) *Formula[L] {
	return &Formula[L]{config: config, stack: stack, values: make([]int8, 2*vars), marks: make([]int8, 2*vars), vars: make([]variable, vars)}
}

// Reserve makes room for so many clauses without a tag and with one, and for some resolvents.
func (f *Formula[L]) Reserve(clauses, lemmas int) {
	f.clauses, f.lemmas = slab.Room(f.clauses, clauses+clauses/2), slab.Room(f.lemmas, lemmas)
	f.unchecked = slab.Room(f.unchecked, clauses)
}

// Freeze keeps the variable of l.
func (f *Formula[L]) Freeze(l L) { f.vars[l>>1].frozen = true }

// Fix says, before any Add, that l is true.
func (f *Formula[L]) Fix(l L) { f.values[l], f.values[l^1] = 1, -1 }

// Add takes over a clause without a repeated variable. A tag other than zero
// says that the other clauses imply it, and comes back with it.
func (f *Formula[L]) Add(lits []L, tag uint32) {
	lits = f.reduce(lits)
	switch {
	case lits == nil:
	case tag != 0:
		f.lemmas = slab.Push(f.lemmas, clause[L]{lits: lits, tag: tag})
	default:
		f.clauses = slab.Push(f.clauses, clause[L]{lits: lits})
	}
}

// reduce drops the false literals in place. It returns nil unless two or more free ones are left.
func (f *Formula[L]) reduce(lits []L) []L {
	free := 0
	for i, l := range lits {
		switch f.values[l] {
		case 1:
			return nil
		case 0:
			lits[free], lits[i] = l, lits[free]
			free++
		}
	}
	if free < len(lits) {
		f.trace(lits[:free], lits[free:]...)
		f.resolved(lits[:free], lits, nil)
	}
	switch free {
	case 0:
		f.Refuted = true
	case 1:
		f.Fix(lits[0])
		f.Units = append(f.Units, lits[0])
	default:
		return lits[:free]
	}
	return nil
}

func (f *Formula[L]) trace(derived []L, others ...L) {
	if f.config.Trace != nil {
		f.config.Trace(derived, slices.Clone(others)...)
	}
}

func (f *Formula[L]) resolved(derived, first, second []L) {
	if f.config.Resolve != nil {
		f.config.Resolve(derived, first, second)
	}
}

// Simplify does the work, and reports whether it ran out of variables to eliminate.
func (f *Formula[L]) Simplify() (complete bool) {
	if f.config.Equivalence && !f.Refuted {
		f.substituteEquivalents()
	}
	if f.config.Subsumption || f.config.Elimination {
		f.index()
		f.subsumeAll(f.config.Budget / 2)
		complete = f.config.Elimination && f.eliminateAll()
	}
	for i, c := range f.lemmas {
		if slices.ContainsFunc(c.lits, func(l L) bool { return f.vars[l>>1].removed }) {
			f.lemmas[i].lits = nil
		}
	}
	return complete
}

// Clauses yields what is left, with the tags. Units may not have been applied to it.
func (f *Formula[L]) Clauses() iter.Seq2[[]L, uint32] {
	return func(yield func([]L, uint32) bool) {
		for _, list := range [...][]clause[L]{f.clauses, f.lemmas} {
			for _, c := range list {
				if c.lits != nil && !yield(c.lits, c.tag) {
					return
				}
			}
		}
	}
}

// stopped reports whether work must end, with reserve steps left for later.
func (f *Formula[L]) stopped(reserve int) bool {
	return f.Refuted || f.config.Budget <= reserve || f.config.Interrupted()
}

func (f *Formula[L]) mark(lits []L, sign int8) {
	for _, l := range lits {
		f.marks[l], f.marks[l^1] = sign, -sign
	}
}
