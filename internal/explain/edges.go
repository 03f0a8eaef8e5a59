package explain

import (
	"cmp"
	"strings"

	"github.com/idlsmt/idlsmt/internal/base/num"
	"github.com/idlsmt/idlsmt/internal/fact"
	"github.com/idlsmt/idlsmt/internal/term"
)

// edge says that from + gap ≤ to.
type edge struct {
	from, to term.ID
	gap      num.Int
	why      fact.Why
	equal    bool      // it is half of an equality
	held     []holding // the other variables of a sum, such as a duration, which are part of the gap
}

// holding is a variable at a bound, or at its value in the model.
type holding struct {
	id       term.ID
	relation string
	value    num.Int
}

type bound struct {
	value num.Int
	why   fact.Why
}

// inequalities visits x - y ≤ k for an atom, and both halves of an equality.
func (s *Subject) inequalities(r term.Ref, visit func(x, y term.ID, k num.Int)) {
	kind := s.store.Kind(r.ID())
	if kind != term.Le && kind != term.Eq {
		return
	}
	switch x, y, k := s.store.Atom(r.ID()); {
	case !r.Negated():
		if visit(x, y, k); kind == term.Eq {
			visit(y, x, k.Neg())
		}
	case kind == term.Le:
		visit(y, x, num.Of(-1).Sub(k))
	}
}

func (u *units) findBounds() {
	for _, f := range u.facts {
		u.inequalities(f.Formula, func(x, y term.ID, k num.Int) {
			if old, found := u.upper[x]; y == term.Zero && (!found || k.Cmp(old.value) < 0) {
				u.upper[x] = bound{k, f.Why}
			}
			if old, found := u.lower[y]; x == term.Zero && (!found || k.Neg().Cmp(old.value) > 0) {
				u.lower[y] = bound{k.Neg(), f.Why}
			}
		})
	}
}

// edges returns those of the atoms that hold outright.
func (u *units) edges() (edges []edge) {
	for _, f := range u.facts {
		u.inequalities(f.Formula, func(x, y term.ID, k num.Int) {
			if e, ok := u.edgeOf(x, y, k, f.Why); ok && u.isTime(e.from) && u.isTime(e.to) {
				e.equal = u.store.Kind(f.Formula.ID()) == term.Eq
				edges = append(edges, e)
			}
		})
	}
	return edges
}

// longestSum is the most variables that a sum can have and still read as a step in time.
const longestSum = 8

// edgeOf reads x - y ≤ k as an edge. Of a sum, it takes the two variables that are most like times, and holds the others.
func (u *units) edgeOf(x, y term.ID, k num.Int, why fact.Why) (edge, bool) {
	if !u.store.Kind(x).IsSum() && !u.store.Kind(y).IsSum() {
		return edge{from: x, to: y, gap: k.Neg(), why: why}, true
	}
	for _, side := range [...]term.ID{x, y} {
		if u.store.Kind(side).IsSum() {
			if operands, _ := u.store.Operands(side); len(operands) > longestSum {
				return edge{}, false
			}
		}
	}
	monomials, constant := u.store.Linear(term.Int{Plus: x, Minus: y})
	e := edge{gap: constant.Sub(k), why: why}
	for _, m := range monomials {
		end := &e.from
		if m.Coefficient.Sign() < 0 {
			end = &e.to
		}
		if m.Coefficient.Abs() == num.One && !u.store.OverConstants(m.ID) && (*end == term.Zero || u.compareSpans(m.ID, *end) > 0) {
			*end = m.ID
		}
	}
	for _, m := range monomials {
		if m.ID != e.from && m.ID != e.to && !u.hold(&e, m) {
			return e, false
		}
	}
	return e, e.from != e.to
}

// compareSpans ranks a time above a duration: it has the wider range, or else may be smaller.
func (u *units) compareSpans(a, b term.ID) int {
	span := func(id term.ID) (ends int, width, least num.Int) {
		low, hasLow := u.lower[id]
		switch high, hasHigh := u.upper[id]; {
		case hasLow && hasHigh:
			return 2, high.value.Sub(low.value), low.value
		case hasLow:
			return 1, width, low.value
		}
		return 0, width, least
	}
	endsA, widthA, leastA := span(a)
	endsB, widthB, leastB := span(b)
	return cmp.Or(endsB-endsA, widthA.Cmp(widthB), leastB.Cmp(leastA))
}

// hold adds a monomial to the gap of an edge: its value in the model, or without one the least that it can have.
func (u *units) hold(e *edge, m term.Monomial) bool {
	h, bounds := holding{m.ID, ">=", num.Int{}}, u.lower
	if m.Coefficient.Sign() < 0 {
		h.relation, bounds = "<=", u.upper
	}
	b, found := bounds[m.ID]
	switch {
	case u.model != nil:
		h.relation, h.value = "=", u.value(m.ID)
	case !found || !u.isTime(m.ID):
		return false
	default:
		h.value, e.why = b.value, u.ledger.Join(e.why, b.why)
	}
	if e.gap = e.gap.Add(m.Coefficient.Mul(h.value)); u.isTime(m.ID) {
		e.held = append(e.held, h)
	}
	return true
}

// sentence writes an edge in the user's names.
func (s *Subject) sentence(e edge) string {
	r := s.rulerOf(e.from, e.to)
	gap, strict := r.round(e.gap)
	left, relation, right := s.name(e.from), " <= ", s.name(e.to)
	switch {
	case e.from == term.Zero:
		left = r.text(gap)
	case e.to == term.Zero:
		right = r.text(gap.Neg())
	case gap.Sign() > 0:
		left += " + " + r.text(gap)
	case gap.Sign() < 0:
		right += " + " + r.text(gap.Neg())
	}
	if strict {
		relation = " < "
	}
	held := make([]string, len(e.held))
	for i, h := range e.held {
		held[i] = s.name(h.id) + " " + h.relation + " " + s.rulerOf(h.id).text(h.value)
	}
	if len(held) > 0 {
		right += ", with " + strings.Join(held, " and ")
	}
	return left + relation + right
}
