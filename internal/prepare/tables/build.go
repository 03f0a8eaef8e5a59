package tables

import (
	"slices"

	"github.com/idlsmt/idlsmt/internal/term"
)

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
	case b.From.Kind(id) != term.Choice:
		return ite, false
	case id == b.root || int(id) < len(b.parents) && b.parents[id] == 1 && !b.compared[id]:
		b.copies += copiesPerRow
	case given.selector == term.Zero || id < given.selector || b.copies == 0:
		return ite, false
	default:
		b.copies--
	}
	ite = b.From.Branches(v.Plus)
	if ite.Condition.Negated() {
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
	t.GiveUp()
	return 0
}

func (b *builder) testOf(condition term.Ref) test {
	if d, ok := b.From.Literal(condition); ok && d.Relation == term.Equal && d.Y == term.Zero {
		return test{d.X, d.K}
	}
	return test{}
}

// walk adds the rows of v, which counts if guard holds. The guard implies the given test.
func (b *builder) walk(v term.Int, guard term.Ref, given test) {
	if !b.Enter() {
		return
	}
	defer b.Leave()
	var chain chain
	for guard != term.False && !b.Stopped() {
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
			holds, _ := b.Formula(ite.Condition)
			b.walk(ite.Then, b.To.And2(guard, holds), given)
			guard = b.To.And2(guard, holds.Not())
		case !chain.tested[asked.value]:
			holds, _ := b.Formula(ite.Condition)
			chain.add(asked, holds)
			b.walk(ite.Then, b.To.And2(guard, holds), asked)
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
	guard = b.To.And2(guard, b.To.And(c.misses))
	*c = chain{}
	return guard
}

func (b *builder) addLeaf(v term.Int, guard term.Ref, c *chain) {
	r := row{base: v.Plus, offset: v.K}
	if v.Plus == c.selector && c.selector != term.Zero {
		r.tested, r.without = slices.Sorted(slices.Values(c.values)), guard
	}
	r.guard = b.endChain(guard, c)
	switch {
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
	values = slices.Compact(values)
	if len(values) > maxValues {
		return nil
	}
	return values
}
