package certify

import (
	"github.com/idlsmt/idlsmt/internal/base/num"
	"github.com/idlsmt/idlsmt/internal/certificate/proof"
	"github.com/idlsmt/idlsmt/internal/term"
)

// This file has the hints for the lemmas of tables. They run only for those that a refutation uses.

// prove returns a step that is written when first used.
func (t *tables) prove(hints func(), literals ...term.Ref) proof.Step {
	return t.Lemma(proof.Because{More: hints}, literals...)
}

// The two directions of an equation.
var directions = [...]proof.Name{1, -1}

// useBranch adds the hint that, under the guard, the term is at most the value of a branch or, for side 1, at least that.
func (t *tables) useBranch(tab *table, b *branch, side int) {
	if b.sides[side] == 0 {
		atom := t.Store.NewAtom(term.Le, tab.id, b.value.Plus, num.Of(b.value.K))
		if side == 1 {
			atom = t.Store.NewAtom(term.Le, b.value.Plus, tab.id, num.Of(-b.value.K))
		}
		b.sides[side] = t.prove(func() { t.reachBranch(tab, b, side) }, b.guard.Not(), atom)
	}
	t.Use(b.sides[side])
}

func (t *tables) reachBranch(tab *table, b *branch, side int) {
	way := directions[side]
	gap := way * t.Difference(tab.id, b.value.Plus)
	t.Gate(b.guard)
	if b.parent == nil {
		t.WeightedSum(proof.Times{Name: gap, Factor: num.One}, proof.Signed(way*t.Node(tab.operand.ID), tab.operand.Coefficient))
		return
	}
	outer := b.parent.value.Plus
	t.useBranch(tab, b.parent, side)
	if b.side < 0 {
		t.recall(b, b.given)
		t.Sum(gap, way*t.Difference(tab.id, outer), way*t.Node(outer))
		return
	}
	if given := b.parent.given; given != nil && given.test.id == b.test.id {
		t.recall(b, given)
		t.Gate(t.atom(b.test))
	} else if _, known := t.outcome(b.test, nil); known {
		t.Use(t.settle(b.test))
	}
	t.Gate(outer.Ref())
	t.Sum(gap, way*t.Difference(tab.id, outer), way*t.Gap(outer, b.side))
}

// recall adds the hints that derive, from the guard of a branch, the conditions above it: all of them, or those back to the test that fixes its selector.
func (t *tables) recall(b, test *branch) {
	for ; b.parent != nil; b = b.parent {
		if b.guard != b.parent.guard {
			t.Gate(b.guard)
		}
		if b == test {
			t.Gate(t.atom(test.test))
			return
		}
	}
}

// throughRow adds hints that tie a question to the same one about the value of a row, under its guard.
func (t *tables) throughRow(tab *table, row *branch, q question) {
	t.useBranch(tab, row, 0)
	t.useBranch(tab, row, 1)
	t.Gate(t.atom(q))
	inner := row.inner(q)
	if inner.id == term.Zero {
		return
	}
	if _, known := t.outcome(inner, nil); known {
		t.Use(t.settle(inner))
	} else if q.kind == term.Eq && row.denies(inner.k) {
		t.recall(row, nil)
	}
	t.Gate(t.atom(inner))
	whole, part, gap := t.Node(tab.id), t.Node(inner.id), t.Difference(tab.id, inner.id)
	for _, way := range directions {
		t.Sum(way*whole, way*gap, way*part)
		t.Sum(way*part, -way*gap, way*whole)
	}
	t.Gate(t.atom(q))
	t.Gate(t.atom(inner))
}

// excludeRows adds hints that a question cannot hold unless the guard of some row that may satisfy it does.
func (t *tables) excludeRows(tab *table, q question) {
	t.Gate(t.atom(q))
	for _, row := range tab.constants {
		if row.value.K > q.k {
			t.useBranch(tab, row, 1)
		} else if row.value.K < q.k && q.kind == term.Eq {
			t.useBranch(tab, row, 0)
		}
	}
	for _, row := range tab.others {
		if holds, known := t.outcomeIn(row, q); known && !holds {
			t.Use(t.prove(func() { t.throughRow(tab, row, q) }, row.guard.Not(), t.atom(q).Not()))
		}
	}
	t.useCover(tab)
}

// useCover adds the hint that the guard of some row holds.
func (t *tables) useCover(tab *table) {
	if tab.operand.ID != term.Zero {
		t.useList(t.built[tab.operand.ID])
		return
	}
	if tab.covered == 0 {
		var guards []term.Ref
		for _, rows := range [...][]*branch{tab.constants, tab.others} {
			for _, row := range rows {
				guards = append(guards, row.guard)
			}
		}
		tab.covered = t.prove(func() {
			for _, b := range tab.splits {
				t.Use(t.prove(func() {
					t.Gate(b.children[0])
					t.Gate(b.children[1])
				}, b.guard.Not(), b.children[0], b.children[1]))
			}
		}, guards...)
	}
	t.Use(tab.covered)
}

// useList adds the hint that a term has one of its values.
func (t *tables) useList(tab *table) {
	if tab.listed == 0 {
		equalities := make([]term.Ref, len(tab.values))
		for i, value := range tab.values {
			equalities[i] = t.atom(question{term.Eq, tab.id, value})
		}
		tab.listed = t.prove(func() {
			for _, rows := range [...][]*branch{tab.constants, tab.others} {
				for _, row := range rows {
					t.Use(t.listRow(tab, row))
				}
			}
			t.useCover(tab)
		}, equalities...)
	}
	t.Use(tab.listed)
}

// listRow is useList under the guard of one row.
func (t *tables) listRow(tab *table, row *branch) proof.Step {
	if row.value.Plus == term.Zero {
		q := question{term.Eq, tab.id, row.value.K}
		return t.prove(func() { t.throughRow(tab, row, q) }, row.guard.Not(), t.atom(q))
	}
	literals, questions := []term.Ref{row.guard.Not()}, []question{}
	for _, value := range t.valuesOf(row.value.Plus) {
		if q := (question{term.Eq, tab.id, value + row.value.K}); !row.denies(value) {
			literals, questions = append(literals, t.atom(q)), append(questions, q)
		}
	}
	return t.prove(func() {
		if row.tested != nil {
			t.recall(row, nil)
		}
		for _, q := range questions {
			t.Use(t.prove(func() { t.throughRow(tab, row, q) }, row.guard.Not(), t.atom(row.inner(q)).Not(), t.atom(q)))
		}
		t.useList(t.built[row.value.Plus])
	}, literals...)
}

// settle returns the unit clause for a question that the values of its term decide.
func (t *tables) settle(q question) proof.Step {
	tab := t.built[q.id]
	if tab.settled == nil {
		tab.settled = map[question]proof.Step{}
	}
	if tab.settled[q] == 0 {
		holds, _ := decide(tab.values, q)
		tab.settled[q] = t.prove(func() {
			t.Gate(t.atom(q))
			for _, value := range tab.values {
				t.Gate(t.atom(question{term.Eq, q.id, value}))
			}
			t.useList(tab)
		}, signed(t.atom(q), holds))
	}
	return tab.settled[q]
}
