// Package tables replaces the atoms over integer ite terms by formulas over their conditions.
package tables

import (
	"cmp"
	"context"
	"slices"

	"github.com/idlsmt/idlsmt/internal/plan/technique"
	"github.com/idlsmt/idlsmt/internal/prepare"
	"github.com/idlsmt/idlsmt/internal/term"
)

// Kind describes the pass.
var Kind = prepare.Kind{Technique: technique.Tables, New: newPass}

// table is a nest of integer ite terms as a list of cases, of which exactly one
// holds. A model checker's program counter is a long chain of tests on its
// previous value, and only in this form does "it equals k" stay a short formula.
type table struct {
	constants []row   // in order of value
	others    []row   // whose base is another table
	values    []int64 // all that it can take, in order; nil if there is no short list
}

// row says that the term is base + offset if guard holds.
type row struct {
	guard  term.Ref
	base   term.ID
	offset int64

	// If the base is the selector of a chain, the row needs it to be none of the
	// tested values too. A comparison with one value can tell that for itself.
	tested  []int64
	without term.Ref // the guard but for that
}

type tables struct {
	*prepare.Copier
	compared []bool  // by ID: an atom has it as an argument
	parents  []uint8 // by ID: the ite terms that it is a branch of, up to two
	budget   int     // rows and formulas that may still be made

	built    map[term.ID]*table
	formulas map[question]term.Ref
	log      []question // while a scope is open, with the kind Choice for a table
	marks    []int
}

const (
	// A term with more values than this stays an integer.
	maxValues = 1 << 12
	// The result may be this many times larger than the problem, or of the second size.
	growth, freeSize = 32, 1 << 18
	// A shared branch is copied into each table that has it, up to so many ite terms for each of its own.
	copiesPerRow = 16
)

// newPass returns nil if no atom compares an ite over constants.
func newPass(_ context.Context, p *prepare.Problem) prepare.Pass {
	store, found := p.Store, false
	if !store.HasChoices() {
		return nil
	}
	t := &tables{Copier: p.NewCopier(), compared: make([]bool, store.Len()), parents: make([]uint8, store.Len())}
	for _, id := range p.Reached() {
		switch store.Kind(id) {
		case term.Le, term.Eq:
			x, y, _ := store.Atom(id)
			t.compared[x], t.compared[y] = true, true
			found = found || store.Kind(x) == term.Choice && store.OverConstants(x) && store.OverConstants(y)
		case term.Choice:
			for _, branch := range [...]term.Int{store.Branches(id).Then, store.Branches(id).Else} {
				t.parents[branch.Plus] = min(2, t.parents[branch.Plus]+1)
			}
		}
	}
	if !found {
		return nil
	}
	t.built, t.formulas, t.budget = map[term.ID]*table{}, map[question]term.Ref{}, freeSize+growth*store.Len()
	return t
}

func (t *tables) CopyFormula(id term.ID) (term.Ref, term.Why) {
	if kind := t.From.Kind(id); kind == term.Le || kind == term.Eq {
		x, y, k := t.From.Atom(id)
		if r, ok := t.compare(kind, x, y, k); ok {
			return r, 0
		}
	}
	return t.Copier.CopyFormula(id)
}

func (t *tables) Admit(term.Ref) { t.budget = max(t.budget, freeSize) }

func (t *tables) spend(n int) {
	t.budget -= n
	if t.budget < 0 {
		t.GiveUp()
	}
}

func (t *tables) note(q question) {
	if len(t.marks) > 0 {
		t.log = append(t.log, q)
	}
}

func (t *tables) Push() {
	t.Copier.Push()
	t.marks = append(t.marks, len(t.log))
}

func (t *tables) Pop() {
	t.Copier.Pop()
	mark := t.marks[len(t.marks)-1]
	for _, q := range t.log[mark:] {
		delete(t.formulas, q)
		if q.kind == term.Choice {
			delete(t.built, q.id)
		}
	}
	t.log, t.marks = t.log[:mark], t.marks[:len(t.marks)-1]
}

// of returns the table of an ite.
func (t *tables) of(id term.ID) *table {
	if built := t.built[id]; built != nil {
		return built
	}
	b := builder{tables: t, root: id}
	b.walk(term.Int{Plus: id}, term.True, test{})
	slices.SortStableFunc(b.constants, func(a, b row) int { return cmp.Compare(a.offset, b.offset) })
	b.values = b.listValues()
	t.built[id] = &b.table
	t.note(question{kind: term.Choice, id: id})
	return &b.table
}

// valuesOf returns nil for a term with no short list of values.
func (t *tables) valuesOf(id term.ID) []int64 {
	if id == term.Zero || !t.From.OverConstants(id) || !t.Enter() {
		return nil
	}
	values := t.of(id).values
	t.Leave()
	return values
}
