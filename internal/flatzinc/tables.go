package flatzinc

import (
	"fmt"
	"maps"
	"slices"

	"github.com/idlsmt/idlsmt"
	"github.com/idlsmt/idlsmt/internal/flatzinc/model"
	"github.com/idlsmt/idlsmt/internal/term"
)

func (t *translator) listedTable(c *model.Constraint) idlsmt.Term {
	values := each(c.Args[1], func(o model.Operand) int64 { return o.Value })
	return t.table(c.Args[0], slices.Collect(slices.Chunk(values, len(c.Args[0]))))
}

// table returns clauses under which propagation removes every value that no possible row has. Their
// size is linear in that of the table. If the values of some column tell the rows apart, those stand for the rows.
func (t *translator) table(columns []model.Operand, rows [][]int64) idlsmt.Term {
	rows = slices.DeleteFunc(rows, func(row []int64) bool {
		for i, value := range row {
			if !t.domain(columns[i]).Has(value) {
				return true
			}
		}
		return false
	})
	terms, groups, key := each(columns, t.integer), make([]map[int64][]int, len(columns)), -1
	for i := range columns {
		groups[i] = map[int64][]int{}
		for number, row := range rows {
			groups[i][row[i]] = append(groups[i][row[i]], number)
		}
		if key < 0 && len(groups[i]) == len(rows) {
			key = i
		}
	}
	chosen := each(rows, func(row []int64) idlsmt.Term {
		if key >= 0 {
			return t.is(terms[key], row[key])
		}
		return t.BoolVar()
	})
	parts := []idlsmt.Term{t.Or(chosen...)}
	for i, x := range terms {
		values := slices.Sorted(maps.Keys(groups[i]))
		set := model.SetOf(values)
		low, high := set.Hull()
		// A column of scattered values, such as costs, is mostly read by its bounds, and literals would only repeat those of the rows.
		isSparse := i != key && model.Between(low, high).Size() > sparse*set.Size()
		var listed []idlsmt.Term
		for _, value := range values {
			holds := t.is(x, value)
			if isSparse {
				holds = t.between(x, model.Range{Low: value, High: value})
			}
			supports := each(groups[i][value], func(row int) idlsmt.Term { return chosen[row] })
			for _, row := range supports {
				parts = append(parts, t.Implies(row, holds))
			}
			if !isSparse {
				parts, listed = append(parts, t.Or(append(supports, t.Not(holds))...)), append(listed, holds)
			}
		}
		if !isSparse {
			parts = append(parts, t.Or(listed...), t.within(x, set))
		}
	}
	return t.And(parts...)
}

// sparse is how many times as wide as their number the values of a column are spread, at most, if they get literals.
const sparse = 3

func (t *translator) indices(c *model.Constraint) model.Set {
	return t.domain(c.Args[0][0]).Intersect(model.Between(1, int64(len(c.Args[1]))))
}

// element makes the result equal to an item under each value of the index. The solver finds the hull of those cases.
func (t *translator) element(c *model.Constraint) idlsmt.Term {
	index, items, result := c.Args[0][0], c.Args[1], c.Args[2][0]
	indices := slices.Collect(t.indices(c).Values)
	if !slices.ContainsFunc(indices, func(i int64) bool { return items[i-1].Variable != 0 }) {
		return t.table([]model.Operand{index, result}, each(indices, func(i int64) []int64 { return []int64{i, items[i-1].Value} }))
	}
	return t.byIndex(c, func(chosen idlsmt.Term, item model.Operand) idlsmt.Term {
		return t.Implies(chosen, t.Eq(t.integer(result), t.integer(item)))
	})
}

// byIndex joins a formula for each item that the index of an element can choose.
func (t *translator) byIndex(c *model.Constraint, tie func(chosen idlsmt.Term, item model.Operand) idlsmt.Term) idlsmt.Term {
	index := t.integer(c.Args[0][0])
	var cases []idlsmt.Term
	parts := []idlsmt.Term{t.within(index, t.indices(c))}
	for i := range t.indices(c).Values {
		cases = append(cases, t.is(index, i))
		parts = append(parts, tie(cases[len(cases)-1], c.Args[1][i-1]))
	}
	return t.And(append(parts, t.Or(cases...))...)
}

// booleanElement also says that each value of the result needs an item that can have it.
func (t *translator) booleanElement(c *model.Constraint) idlsmt.Term {
	result := t.boolean(c.Args[2][0])
	ifTrue, ifFalse := []idlsmt.Term{t.Not(result)}, []idlsmt.Term{result}
	cases := t.byIndex(c, func(chosen idlsmt.Term, o model.Operand) idlsmt.Term {
		item := t.boolean(o)
		ifTrue, ifFalse = append(ifTrue, t.And(chosen, item)), append(ifFalse, t.And(chosen, t.Not(item)))
		return t.And(t.Or(t.Not(chosen), t.Not(item), result), t.Or(t.Not(chosen), item, t.Not(result)))
	})
	return t.And(cases, t.Or(ifTrue...), t.Or(ifFalse...))
}

// arc is a transition of an automaton at one place of its word.
type arc struct{ from, symbol, to int64 }

// arcs returns the transitions from some states that the letter at a place of the word allows.
func (t *translator) arcs(c *model.Constraint, place int, states model.Set) (arcs []arc) {
	symbols, transitions := c.Args[2][0].Value, c.Args[3]
	allowed := t.domain(c.Args[0][place]).Intersect(model.Between(1, symbols))
	for from := range states.Values {
		for symbol := range allowed.Values {
			if to := transitions[(from-1)*symbols+symbol-1].Value; to != 0 {
				arcs = append(arcs, arc{from, symbol, to})
			}
		}
	}
	return arcs
}

// unfold returns, for each place of the word, the transitions that lie on some accepted path.
// It counts before it stores any, since a short file can have more than the memory holds.
func (t *translator) unfold(c *model.Constraint) [][]arc {
	reached, count := []model.Set{t.domain(c.Args[4][0])}, 0
	for i := range c.Args[0] {
		arcs := t.arcs(c, i, reached[i])
		count += len(arcs)
		if count > term.MaxTerms {
			t.note(fmt.Errorf("the automaton has more than the limit of %d transitions along its word", term.MaxTerms))
			return nil
		}
		reached = append(reached, model.SetOf(each(arcs, func(a arc) int64 { return a.to })))
	}
	layers, alive := make([][]arc, len(c.Args[0])), model.AsSet(c.Args[5])
	for i := range slices.Backward(layers) {
		layers[i] = slices.DeleteFunc(t.arcs(c, i, reached[i]), func(a arc) bool { return !alive.Has(a.to) })
		alive = model.SetOf(each(layers[i], func(a arc) int64 { return a.from }))
	}
	return layers
}

// regular has a Boolean for each state and each transition at each place. A state needs a transition
// that enters it and one that leaves it, and a letter needs a transition that reads it.
func (t *translator) regular(c *model.Constraint) idlsmt.Term {
	first := c.Args[4][0].Value
	if len(c.Args[0]) == 0 {
		return t.Bool(model.AsSet(c.Args[5]).Has(first))
	}
	var parts []idlsmt.Term
	support := func(needs map[int64][]idlsmt.Term, formula func(int64) idlsmt.Term) {
		for _, key := range slices.Sorted(maps.Keys(needs)) {
			parts = append(parts, t.Or(append(needs[key], t.Not(formula(key)))...))
		}
	}
	states := map[int64]idlsmt.Term{first: t.Bool(true)}
	for i, layer := range t.unfold(c) {
		letter, next := t.integer(c.Args[0][i]), map[int64]idlsmt.Term{}
		leaving, reading, entering := map[int64][]idlsmt.Term{}, map[int64][]idlsmt.Term{}, map[int64][]idlsmt.Term{}
		for _, a := range layer {
			if _, known := next[a.to]; !known {
				next[a.to] = t.BoolVar()
			}
			reads := t.is(letter, a.symbol)
			taken := t.And(states[a.from], reads, next[a.to])
			leaving[a.from], reading[a.symbol], entering[a.to] = append(leaving[a.from], taken), append(reading[a.symbol], taken), append(entering[a.to], taken)
			parts = append(parts, t.Or(t.Not(states[a.from]), t.Not(reads), next[a.to]))
		}
		support(leaving, func(state int64) idlsmt.Term { return states[state] })
		support(entering, func(state int64) idlsmt.Term { return next[state] })
		support(reading, func(symbol int64) idlsmt.Term { return t.is(letter, symbol) })
		parts, states = append(parts, t.within(letter, model.SetOf(slices.Collect(maps.Keys(reading))))), next
	}
	return t.And(parts...)
}
