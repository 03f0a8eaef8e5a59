package loads

import (
	"slices"

	"github.com/idlsmt/idlsmt/internal/base/num"
	"github.com/idlsmt/idlsmt/internal/improve/relaxation"
	"github.com/idlsmt/idlsmt/internal/term"
)

// durations finds how long a task is at least, if it is present.
type durations struct {
	*relaxation.Relaxation
	about map[[2]term.ID][]term.Ref // by two variables, the lesser first: the small formulas with an atom over both
	steps uint64
}

// A formula with more parts than this is no short list of durations.
const maxParts = 200

func (d *durations) index(formula term.Ref) {
	parts := []term.ID{formula.ID()}
	for i := 0; i < len(parts) && len(parts) <= maxParts; i++ {
		if kind := d.Store.Kind(parts[i]); kind == term.And || kind == term.Ite {
			d.Store.Parts(parts[i], func(part term.ID) { parts = append(parts, part) })
		}
	}
	for i := 0; i < len(parts) && len(parts) <= maxParts; i++ {
		if kind := d.Store.Kind(parts[i]); kind == term.Le || kind == term.Eq {
			d.indexAtom(formula, parts[i])
		}
	}
	d.steps += uint64(len(parts))
}

func (d *durations) indexAtom(formula term.Ref, atom term.ID) {
	const mostVariables = 3 // a start, an end and a duration
	var variables []term.ID
	monomials, _ := d.monomials(atom)
	for _, m := range monomials {
		if d.Store.Kind(m.ID) == term.IntVar {
			variables = append(variables, m.ID)
		}
	}
	for i := 0; i < len(variables) && len(variables) <= mostVariables; i++ {
		for _, other := range variables[:i] {
			key := [2]term.ID{min(variables[i], other), max(variables[i], other)}
			if list := d.about[key]; len(list) == 0 || list[len(list)-1] != formula {
				d.about[key] = append(list, formula)
			}
		}
	}
}

// monomials returns the left side of an atom and its limit, or nothing if that is a long sum.
func (d *durations) monomials(atom term.ID) (all []term.Monomial, limit num.Int) {
	x, y, limit := d.Store.Atom(atom)
	for todo := []term.Monomial{{ID: x, Coefficient: num.One}, {ID: y, Coefficient: num.Of(-1)}}; len(todo) > 0; todo = todo[1:] {
		m := todo[0]
		d.steps++
		if kind := d.Store.Kind(m.ID); kind != term.Sum && kind != term.Count {
			all = append(all, m)
			continue
		}
		operands, constant := d.Store.Operands(m.ID)
		if len(all)+len(todo)+len(operands) > maxParts {
			return nil, limit
		}
		limit = limit.Sub(constant.Mul(m.Coefficient))
		for _, inner := range operands {
			todo = append(todo, term.Monomial{ID: inner.ID, Coefficient: inner.Coefficient.Mul(m.Coefficient)})
		}
	}
	return all, limit
}

// of returns nil if nothing bounds it.
func (d *durations) of(t *term.Task) (least *num.Int) {
	start, end := t.Start.Plus, t.End.Plus
	if start == end {
		least = new(num.Int)
	}
	for _, formula := range d.about[[2]term.ID{min(start, end), max(start, end)}] {
		if own, possible := d.under(t, formula); possible {
			least = relaxation.Greater(least, own)
		}
	}
	if least == nil {
		return nil
	}
	return new(least.Add(num.Of(t.End.K - t.Start.K)))
}

// under returns the least distance between the nodes of a present task if a formula holds, unless that cannot be.
func (d *durations) under(t *term.Task, r term.Ref) (least *num.Int, possible bool) {
	d.steps++
	if holds, known := d.decides(t.Present, r); known {
		return nil, holds
	}
	var cases [][]term.Ref // each is a conjunction
	switch kind := d.Store.Kind(r.ID()); {
	case kind == term.Le || kind == term.Eq && !r.Negated():
		return d.underAtom(t, r), true
	case kind == term.Ite:
		args := d.Store.Args(r.ID())
		cases = [][]term.Ref{{args[0], args[1] ^ r&1}, {args[0].Not(), args[2] ^ r&1}}
	case kind != term.And:
		return nil, true
	case r.Negated():
		for _, arg := range d.Store.Args(r.ID()) {
			cases = append(cases, []term.Ref{arg.Not()})
		}
	default:
		cases = [][]term.Ref{d.Store.Args(r.ID())}
	}
	for _, conjuncts := range cases {
		own, open := d.underAll(t, conjuncts)
		if open && (!possible || own == nil || least != nil && own.Cmp(*least) < 0) {
			least, possible = own, true
		}
	}
	return least, possible
}

func (d *durations) underAll(t *term.Task, conjuncts []term.Ref) (least *num.Int, possible bool) {
	for _, r := range conjuncts {
		own, open := d.under(t, r)
		if !open {
			return nil, false
		}
		least = relaxation.Greater(least, own)
	}
	return least, true
}

// decides returns the value of a formula if a condition settles that at a glance.
func (d *durations) decides(condition, r term.Ref) (holds, known bool) {
	if r.ID() == condition.ID() {
		return r == condition, true
	}
	given, isAtom := d.Store.Literal(condition)
	asked, _ := d.Store.Literal(r.ID().Ref())
	if _, ok := d.Store.Literal(r); !ok || !isAtom || given.Relation != term.Equal || given.X != asked.X || given.Y != asked.Y {
		return false, false
	}
	return (given.K == asked.K || given.K < asked.K && asked.Relation == term.AtMost) != r.Negated(), true
}

// underAtom reads an atom as start - end + rest ≤ limit.
func (d *durations) underAtom(t *term.Task, atom term.Ref) *num.Int {
	monomials, limit := d.monomials(atom.ID())
	var start, end num.Int
	monomials = slices.DeleteFunc(monomials, func(m term.Monomial) bool {
		switch m.ID {
		case t.Start.Plus:
			start = start.Add(m.Coefficient)
		case t.End.Plus:
			end = end.Add(m.Coefficient)
		}
		return m.ID == t.Start.Plus || m.ID == t.End.Plus || m.ID == term.Zero
	})
	isEquality := d.Store.Kind(atom.ID()) == term.Eq
	if start.Abs() != num.One || start != end.Neg() || !isEquality && atom.Negated() != (start.Sign() < 0) {
		return nil
	}
	least := limit.Mul(start).Neg()
	if atom.Negated() {
		least = least.Add(num.One)
	}
	for _, m := range monomials {
		coefficient := m.Coefficient.Mul(start)
		value, high := d.rangeOf(t, m.ID)
		if coefficient.Sign() < 0 {
			value = high
		}
		if value == nil {
			return nil
		}
		least = least.Add(coefficient.Mul(*value))
	}
	return &least
}

func (d *durations) rangeOf(t *term.Task, id term.ID) (low, high *num.Int) {
	if condition, ok := d.Store.Indicates(id); ok {
		if holds, known := d.decides(t.Present, condition); known && holds {
			return new(num.One), new(num.One)
		} else if known {
			return new(num.Int), new(num.Int)
		}
	}
	return d.Range(id)
}
