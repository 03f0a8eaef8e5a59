package prepare

import (
	"cmp"
	"slices"

	"github.com/idlsmt/idlsmt/internal/plan/technique"
	"github.com/idlsmt/idlsmt/internal/term"
)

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

// tables replaces the atoms over ite terms by formulas over their conditions.
type tables struct {
	*pass
	compared []bool  // by ID: an atom has it as an argument
	parents  []uint8 // by ID: the ite terms that it is a branch of, up to two
	budget   int     // rows and formulas that may still be made

	built    map[term.ID]*table
	formulas map[question]term.Ref
	log      []question // while a scope is open, with the kind Choice for a table
	marks    []int
}

const (
	maxValues = 1 << 12
	// The result may be this many times larger than the problem, or of the second size.
	growth, freeSize = 32, 1 << 18
	// A shared branch is copied into each table that has it, up to so many ite terms for each of its own.
	copiesPerRow = 16
)

// newTablePass returns nil if no atom compares an ite over constants.
func (p *Problem) newTablePass() *pass {
	store, next := p.Store, p.newPass()
	t := &tables{pass: next, compared: make([]bool, store.Len()), parents: make([]uint8, store.Len())}
	marks, found := make([]bool, store.Len()), false
	for _, f := range p.Facts {
		marks[f.Formula.ID()] = true
	}
	for _, id := range store.Reach(marks) {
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
	next.tables, next.techniques = t, technique.Tables
	return next
}

func (t *tables) spend(n int) {
	if t.budget -= n; t.budget < 0 {
		t.giveUp()
	}
}

func (t *tables) note(q question) {
	if len(t.marks) > 0 {
		t.log = append(t.log, q)
	}
}

func (t *tables) push() { t.marks = append(t.marks, len(t.log)) }

func (t *tables) pop() {
	mark := t.marks[len(t.marks)-1]
	for _, q := range t.log[mark:] {
		if delete(t.formulas, q); q.kind == term.Choice {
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

// test is the condition selector = value. The zero value is none.
type test struct {
	selector term.ID
	value    int64
}

type builder struct {
	*tables
	table
	root   term.ID
	copies int // of shared branches that may still be made
}

// open returns the parts of v, unless it is a leaf of the table. A shared ite is
// worth a copy where a test has given its selector a value.
func (b *builder) open(v term.Int, given test) (ite term.Branches, ok bool) {
	switch id := v.Plus; {
	case b.from.Kind(id) != term.Choice:
		return ite, false
	case id == b.root || int(id) < len(b.parents) && b.parents[id] == 1 && !b.compared[id]:
		b.copies += copiesPerRow
	case given.selector == term.Zero || id < given.selector || b.copies == 0:
		return ite, false
	default:
		b.copies--
	}
	if ite = b.from.Branches(v.Plus); ite.Condition.Negated() {
		ite = term.Branches{Condition: ite.Condition.Not(), Then: ite.Else, Else: ite.Then}
	}
	ite.Then.K, ite.Else.K = b.add(ite.Then.K, v.K), b.add(ite.Else.K, v.K)
	b.spend(1)
	return ite, true
}

// add keeps all values far from overflow.
func (t *tables) add(a, b int64) int64 {
	const limit = 1 << 61
	if sum := a + b; max(sum, -sum) <= limit {
		return sum
	}
	t.giveUp()
	return 0
}

func (b *builder) testOf(condition term.Ref) test {
	if d, ok := b.from.Literal(condition); ok && d.Relation == term.Equal && d.Y == term.Zero {
		return test{d.X, d.K}
	}
	return test{}
}

// walk adds the rows of v, which counts if guard holds. The guard implies the given test.
func (b *builder) walk(v term.Int, guard term.Ref, given test) {
	if !b.enter() {
		return
	}
	defer func() { b.depth-- }()
	var chain chain
	for guard != term.False && b.err == nil {
		if given.selector != term.Zero && v.Plus == given.selector {
			v = term.Int{K: b.add(v.K, given.value)}
		}
		ite, ok := b.open(v, given)
		if !ok {
			b.addLeaf(v, guard, &chain)
			return
		}
		asked := b.testOf(ite.Condition)
		if asked.selector != chain.selector {
			guard = b.endChain(guard, &chain)
		}
		v = ite.Else
		switch {
		case asked.selector != term.Zero && asked.selector == given.selector:
			if asked.value == given.value {
				v = ite.Then
			}
		case asked.selector == term.Zero || given.selector != term.Zero:
			holds, _ := b.formula(ite.Condition)
			b.walk(ite.Then, b.to.And2(guard, holds), given)
			guard = b.to.And2(guard, holds.Not())
		case !chain.tested[asked.value]:
			holds, _ := b.formula(ite.Condition)
			chain.add(asked, holds)
			b.walk(ite.Then, b.to.And2(guard, holds), asked)
		}
	}
}

// chain is a run of tests on one selector. They exclude each other, so a case need not mention the earlier ones.
type chain struct {
	selector term.ID
	tested   map[int64]bool
	values   []int64
	misses   []term.Ref
}

func (c *chain) add(t test, holds term.Ref) {
	if c.tested == nil {
		c.selector, c.tested = t.selector, map[int64]bool{}
	}
	c.tested[t.value], c.values, c.misses = true, append(c.values, t.value), append(c.misses, holds.Not())
}

// endChain returns the guard of what comes after the chain.
func (b *builder) endChain(guard term.Ref, c *chain) term.Ref {
	guard = b.to.And2(guard, b.to.And(c.misses))
	*c = chain{}
	return guard
}

func (b *builder) addLeaf(v term.Int, guard term.Ref, c *chain) {
	r := row{base: v.Plus, offset: v.K}
	if v.Plus == c.selector && c.selector != term.Zero {
		r.tested, r.without = slices.Sorted(slices.Values(c.values)), guard
	}
	switch r.guard = b.endChain(guard, c); {
	case r.guard == term.False:
	case r.base == term.Zero:
		b.constants = append(b.constants, r)
	default:
		b.others = append(b.others, r)
	}
}

func (r *row) wasTested(value int64) bool {
	_, found := slices.BinarySearch(r.tested, value)
	return found
}

func (b *builder) listValues() (values []int64) {
	for _, r := range b.constants {
		values = append(values, r.offset)
	}
	for _, r := range b.others {
		inner := b.valuesOf(r.base)
		if inner == nil {
			return nil
		}
		b.spend(len(inner) / 8)
		for _, value := range inner {
			if !r.wasTested(value) {
				values = append(values, b.add(value, r.offset))
			}
		}
	}
	slices.Sort(values)
	if values = slices.Compact(values); len(values) > maxValues {
		return nil
	}
	return values
}

// valuesOf returns nil for a term with no short list of values.
func (t *tables) valuesOf(id term.ID) []int64 {
	if id == term.Zero || !t.from.OverConstants(id) || !t.enter() {
		return nil
	}
	values := t.of(id).values
	t.depth--
	return values
}
