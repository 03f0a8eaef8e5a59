package tables

import (
	"cmp"
	"slices"

	"github.com/idlsmt/idlsmt/internal/base/num"
	"github.com/idlsmt/idlsmt/internal/term"
)

// question asks whether a term is at most k, or equal to it.
type question struct {
	kind term.Kind
	id   term.ID
	k    int64
}

// compare returns the formula for x - y against k, if x is an ite over constants, and y another or Zero.
func (t *tables) compare(kind term.Kind, x, y term.ID, constant num.Int) (term.Ref, bool) {
	k, small := constant.Small()
	if !small || t.valuesOf(x) == nil || y != term.Zero && t.valuesOf(y) == nil {
		return 0, false
	}
	if y == term.Zero {
		return t.answer(question{kind, x, k}), true
	}
	var cases []term.Ref
	for _, value := range t.valuesOf(y) {
		if left := t.answer(question{kind, x, t.add(k, value)}); left != term.False {
			cases = append(cases, t.To.And2(left, t.answer(question{term.Eq, y, value})))
		}
	}
	t.spend(len(t.valuesOf(y)))
	return t.To.Or(cases), true
}

func (t *tables) answer(q question) term.Ref {
	r, done := t.formulas[q]
	if !done && t.Enter() {
		r = t.answerFrom(t.of(q.id), q)
		t.Leave()
		t.formulas[q] = r
		t.note(q)
	}
	return r
}

func (t *tables) answerFrom(tab *table, q question) term.Ref {
	if r, ok := decide(tab.values, q); ok {
		return r
	}
	rank := func(k int64) int {
		i, _ := slices.BinarySearchFunc(tab.constants, k, func(r row, k int64) int { return cmp.Compare(r.offset, k) })
		return i
	}
	matches := tab.constants[:rank(q.k+1)]
	if q.kind == term.Eq {
		matches = matches[rank(q.k):]
	}
	var guards, inner []term.Ref
	for _, r := range matches {
		guards, inner = append(guards, r.guard), append(inner, term.True)
	}
	for _, r := range tab.others {
		k := t.add(q.k, -r.offset)
		if q.kind == term.Eq && r.tested != nil {
			r.guard = r.without
			if r.wasTested(k) {
				continue
			}
		}
		guards, inner = append(guards, r.guard), append(inner, t.answer(question{q.kind, r.base, k}))
	}
	t.spend(1 + len(matches) + len(tab.others))
	if len(guards) == 2 && guards[0] == guards[1].Not() {
		return t.To.Ite(guards[0], inner[0], inner[1])
	}
	for i := range guards {
		guards[i] = t.To.And2(guards[i], inner[i])
	}
	return t.To.Or(guards)
}

// decide answers from the values alone, if it can.
func decide(values []int64, q question) (term.Ref, bool) {
	i, found := slices.BinarySearch(values, q.k)
	switch {
	case !found && (q.kind == term.Eq || i == 0):
		return term.False, true
	case len(values) == 1 || q.kind == term.Le && q.k >= values[len(values)-1]:
		return term.True, true
	}
	return 0, false
}
