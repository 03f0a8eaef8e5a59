package certify

import (
	"cmp"
	"errors"
	"slices"

	"github.com/idlsmt/idlsmt/internal/base/num"
	"github.com/idlsmt/idlsmt/internal/base/slab"
	"github.com/idlsmt/idlsmt/internal/certificate/proof"
	"github.com/idlsmt/idlsmt/internal/term"
)

// tables makes Booleans of ite terms over constants, like the pass in
// prepare/tables. Here a comparison keeps its place as an alias, and lemmas tie that to the conditions.
type tables struct {
	*translator
	finite  []int8 // by ID: 1 if all its leaves are small constants, -1 if not
	opened  []bool // by ID: some table has its branches as rows
	built   map[term.ID]*table
	answers map[question]term.Ref
	asked   map[term.ID]question // by alias
	stepped map[term.ID]*steps
	spent   int
}

// table is a term as a list of cases, of which exactly one holds.
type table struct {
	id        term.ID
	constants []*branch // in order of value
	others    []*branch
	values    []int64 // all that it can take, in order; nil if they are too many
	splits    []*branch
	// For a sum, the cases are the values of one operand.
	operand term.Monomial

	covered, listed proof.Step
	settled         map[question]proof.Step
}

// branch says that the term of a table is value, if guard holds.
type branch struct {
	guard  term.Ref
	value  term.Int
	parent *branch
	given  *branch // the nearest one whose condition is a test that holds
	tested []int64 // in a row, the values that the guard denies its value's node

	// It is a side of the parent's value, whose condition is test if that is an alias for an equality.
	// With a side of -1, it has that value from the given test instead.
	side  int
	test  question
	sides [2]proof.Step
	// The guards of the two sides, if the parent had to split.
	children [2]term.Ref
}

// question asks whether a term is at most k, or equal to it. The zero value is none.
type question struct {
	kind term.Kind
	id   term.ID
	k    int64
}

const (
	maxValues = 1 << 12
	// A sum has a row for each value of an operand, and its values cost the product.
	maxOperands, maxPairs = 3, 1 << 18
	// These keep all values far from overflow.
	maxValue, maxFactor = 1 << 40, 1 << 16
	// The lemmas may be this many times the nodes of the problem, or of the second size.
	growth, freeSize = 64, 1 << 19
	// A shared branch is copied into each table that has it, up to so many ite terms for each of its own.
	copiesPerRow = 16
)

var errTables = errors.New("the tables are too large")

func newTables(t *translator) *tables {
	return &tables{
		translator: t, built: map[term.ID]*table{}, answers: map[question]term.Ref{}, asked: map[term.ID]question{}, stepped: map[term.ID]*steps{},
	}
}

func (t *tables) spend(n int) {
	t.spent += n
	if t.spent > freeSize+growth*t.Graph.Len() {
		t.fail(errTables)
	}
}

func within(k num.Int, limit int64) (int64, bool) {
	small, ok := k.Small()
	return small, ok && max(small, -small) <= limit
}

func (t *tables) isFinite(id term.ID) bool {
	t.finite = slab.Extend(t.finite, int(id)+1, 0)
	if t.finite[id] == 0 && t.enter() {
		finite := id == term.Zero
		switch kind := t.Store.Kind(id); {
		case kind == term.Choice:
			ite := t.Store.Branches(id)
			finite = max(ite.Then.K, -ite.Then.K, ite.Else.K, -ite.Else.K) <= maxValue && t.isFinite(ite.Then.Plus) && t.isFinite(ite.Else.Plus)
		case kind.IsSum():
			operands, constant := t.Store.Operands(id)
			finite = constant.Sign() == 0 && t.areFew(operands)
		}
		t.depth, t.finite[id] = t.depth-1, -1
		if finite {
			t.finite[id] = 1
		}
	}
	return t.finite[id] > 0
}

func (t *tables) areFew(operands []term.Monomial) bool {
	return len(operands) <= maxOperands && !slices.ContainsFunc(operands, func(m term.Monomial) bool {
		_, small := within(m.Coefficient, maxFactor)
		return !small || !t.isFinite(m.ID)
	})
}

// compare returns an alias for a comparison with zero, if lemmas can say more about it than edges and sums.
func (t *tables) compare(kind term.Kind, difference term.Int) (term.Ref, bool) {
	if difference.Minus == term.Zero { // the common case, without any allocation
		return t.ask(question{kind, difference.Plus, -difference.K})
	}
	monomials, constant := t.Store.Linear(difference)
	switch {
	case len(monomials) > 2 && (len(monomials) > maxOperands || !slices.ContainsFunc(monomials, t.hasSteps) || !t.areFew(monomials)):
		return t.compareInSteps(kind, monomials, constant)
	case len(monomials) == 0 || !t.areFew(monomials):
		return 0, false
	case monomials[0].Coefficient.Sign() < 0:
		// A test of a selector must look the same however it is written.
		for i := range monomials {
			monomials[i].Coefficient = monomials[i].Coefficient.Neg()
		}
		constant = constant.Neg()
		if kind == term.Le {
			r, ok := t.compare(kind, t.Store.Combine(monomials, constant.Add(num.One)))
			return r.Not(), ok
		}
	}
	id, offset := t.Store.Name(t.Store.Combine(monomials, constant))
	k, small := within(offset.Neg(), maxValue)
	if !small {
		return 0, false
	}
	return t.ask(question{kind, id, k})
}

func (t *tables) ask(q question) (term.Ref, bool) {
	if q.id == term.Zero || max(q.k, -q.k) > maxValue || t.valuesOf(q.id) == nil {
		return 0, false
	}
	return t.answer(q), true
}

// valuesOf returns nil for a term with no short list of values.
func (t *tables) valuesOf(id term.ID) []int64 {
	if id == term.Zero {
		return []int64{0}
	}
	if t.built[id] == nil && t.isFinite(id) && t.enter() {
		tab := &table{id: id}
		if t.Store.Kind(id) == term.Choice {
			copies := 0
			t.walk(tab, &branch{value: term.Int{Plus: id}}, &copies)
		} else {
			t.splitSum(tab)
		}
		slices.SortStableFunc(tab.constants, func(a, b *branch) int { return cmp.Compare(a.value.K, b.value.K) })
		tab.values = t.listValues(tab)
		t.built[id], t.depth = tab, t.depth-1
	}
	if tab := t.built[id]; tab != nil && t.err == nil {
		return tab.values
	}
	return nil
}

// opens reports whether a branch's value gets rows in this table. An ite that has them
// in another is worth a copy where a test has given its selector a value.
func (t *tables) opens(b *branch, copies *int) bool {
	id := b.value.Plus
	t.opened = slab.Extend(t.opened, int(id)+1, false)
	switch {
	case t.Store.Kind(id) != term.Choice:
		return false
	case b.parent == nil || !t.opened[id]:
		*copies += copiesPerRow
	case b.given == nil || id < b.given.test.id || *copies == 0:
		return false
	default:
		*copies--
	}
	t.opened[id] = true
	return true
}

// walk adds the rows under a branch.
func (t *tables) walk(tab *table, b *branch, copies *int) {
	if b.guard == term.False || !t.enter() {
		return
	}
	defer func() { t.depth-- }()
	if b.given != nil && b.value.Plus == b.given.test.id {
		b = &branch{guard: b.guard, value: term.Int{K: b.value.K + b.given.test.k}, parent: b, given: b.given, side: -1}
	}
	t.spend(1)
	if !t.opens(b, copies) {
		t.addRow(tab, b)
		return
	}
	ite := t.Store.Branches(b.value.Plus)
	q, flipped := t.asked[ite.Condition.ID()], ite.Condition.Negated()
	holds, known := t.outcome(q, b.given)
	for side, value := range [...]term.Int{ite.Then, ite.Else} {
		value.K += b.value.K
		child := &branch{guard: b.guard, value: value, parent: b, given: b.given, side: side, test: q}
		passes := (side == 0) != flipped
		if known && holds != passes {
			continue
		}
		if !known {
			child.guard = t.Store.And2(b.guard, ite.Condition^term.Ref(side))
			b.children[side] = child.guard
			if passes && q.kind == term.Eq {
				child.given = child
			}
		}
		t.walk(tab, child, copies)
	}
	if !known {
		tab.splits = append(tab.splits, b)
	}
}

// outcome answers a question from the values of its term, or from a test of that.
func (t *tables) outcome(q question, given *branch) (holds, known bool) {
	switch {
	case q.id == term.Zero:
		return false, false
	case given != nil && given.test.id == q.id:
		return decide([]int64{given.test.k}, q)
	}
	return decide(t.valuesOf(q.id), q)
}

func decide(values []int64, q question) (holds, known bool) {
	i, found := slices.BinarySearch(values, q.k)
	if !found && (q.kind == term.Eq || i == 0) {
		return false, true
	}
	return true, len(values) == 1 || q.kind == term.Le && q.k >= values[len(values)-1]
}

func (t *tables) addRow(tab *table, row *branch) {
	if row.value.Plus == term.Zero {
		tab.constants = append(tab.constants, row)
		return
	}
	for b := row; b.parent != nil; b = b.parent {
		t.spend(1)
		if b.test.kind == term.Eq && b.test.id == row.value.Plus && b.guard != b.parent.guard && b.given != b {
			row.tested = append(row.tested, b.test.k)
		}
	}
	slices.Sort(row.tested)
	tab.others = append(tab.others, row)
}

func (row *branch) denies(value int64) bool {
	_, found := slices.BinarySearch(row.tested, value)
	return found
}

// splitSum makes a row for each value of the operand that has fewest.
func (t *tables) splitSum(tab *table) {
	operands, _ := t.Store.Operands(tab.id)
	pairs := 1
	for _, m := range operands {
		pairs = min(pairs*len(t.valuesOf(m.ID)), maxPairs+1)
		if pairs == 0 || pairs > maxPairs {
			return
		}
	}
	tab.operand = slices.MinFunc(operands, func(a, b term.Monomial) int { return len(t.valuesOf(a.ID)) - len(t.valuesOf(b.ID)) })
	others := slices.DeleteFunc(slices.Clone(operands), func(m term.Monomial) bool { return m.ID == tab.operand.ID })
	rest, offset := t.Store.Name(t.Store.Combine(others, num.Int{}))
	for _, value := range t.valuesOf(tab.operand.ID) {
		k, _ := tab.operand.Coefficient.Mul(num.Of(value)).Add(offset).Small()
		t.addRow(tab, &branch{guard: t.answer(question{term.Eq, tab.operand.ID, value}), value: term.Int{Plus: rest, K: k}})
	}
}

func (t *tables) listValues(tab *table) (values []int64) {
	for _, row := range tab.constants {
		values = append(values, row.value.K)
	}
	for _, row := range tab.others {
		inner := t.valuesOf(row.value.Plus)
		t.spend(len(inner) / 8)
		if inner == nil {
			return nil
		}
		for _, value := range inner {
			if !row.denies(value) {
				values = append(values, value+row.value.K)
			}
		}
	}
	slices.Sort(values)
	values = slices.Compact(values)
	if len(values) > maxValues || len(values) > 0 && max(-values[0], values[len(values)-1]) > maxValue {
		return nil
	}
	return values
}

func (t *tables) atom(q question) term.Ref {
	return t.Store.NewAtom(q.kind, q.id, term.Zero, num.Of(q.k))
}

// inner returns what a question asks of the value of a row.
func (row *branch) inner(q question) question {
	return question{q.kind, row.value.Plus, q.k - row.value.K}
}

func (t *tables) outcomeIn(row *branch, q question) (holds, known bool) {
	inner := row.inner(q)
	if q.kind == term.Eq && row.denies(inner.k) {
		return false, true
	}
	return decide(t.valuesOf(inner.id), inner)
}

// answer returns the alias of a question about a term that has a table, and states its lemmas.
func (t *tables) answer(q question) term.Ref {
	alias, done := t.answers[q]
	if done || !t.enter() {
		return alias
	}
	defer func() { t.depth-- }()
	tab, alias := t.built[q.id], t.Alias(t.atom(q))
	t.answers[q], t.asked[alias.ID()] = alias, q
	if holds, known := decide(tab.values, q); known {
		t.lemma(func() { t.Use(t.settle(q)) }, signed(alias, holds))
		return alias
	}
	rank := func(k int64) int {
		i, _ := slices.BinarySearchFunc(tab.constants, k, func(row *branch, k int64) int { return cmp.Compare(row.value.K, k) })
		return i
	}
	matches := tab.constants[:rank(q.k+1)]
	if q.kind == term.Eq {
		matches = matches[rank(q.k):]
	}
	possible := []term.Ref{alias.Not()}
	for _, row := range slices.Concat(matches, tab.others) {
		holds, known := t.outcomeIn(row, q)
		if known && !holds {
			continue
		}
		hints, inner := func() { t.throughRow(tab, row, q) }, term.True
		possible = append(possible, row.guard)
		if !known {
			inner = t.answer(row.inner(q))
			t.lemma(hints, row.guard.Not(), inner, alias.Not())
		}
		t.lemma(hints, row.guard.Not(), inner.Not(), alias)
	}
	t.spend(1 + len(matches) + len(tab.others))
	t.lemma(func() { t.excludeRows(tab, q) }, possible...)
	return alias
}

func signed(r term.Ref, holds bool) term.Ref {
	if holds {
		return r
	}
	return r.Not()
}
