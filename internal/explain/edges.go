package explain

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"github.com/idlsmt/idlsmt/internal/base/graph"
	"github.com/idlsmt/idlsmt/internal/base/num"
	"github.com/idlsmt/idlsmt/internal/term"
)

// edge says that from + gap ≤ to.
type edge struct {
	from, to term.ID
	gap      num.Int
	why      term.Why
	equal    bool      // it is half of an equality
	note     string    // what it rests on, if that is no part
	held     []holding // the other variables of a sum, such as a duration, which are part of the gap
}

// holding is a variable that an edge treats as a constant: its bound, or its value in the model.
type holding struct {
	id       term.ID
	relation string
	value    num.Int
}

type bound struct {
	value num.Int
	why   term.Why
}

// inequalities visits x - y ≤ k for an atom, and both halves of an equality.
func (s *Subject) inequalities(r term.Ref, visit func(x, y term.ID, k num.Int)) {
	kind := s.store.Kind(r.ID())
	if kind != term.Le && kind != term.Eq {
		return
	}
	switch x, y, k := s.store.Atom(r.ID()); {
	case !r.Negated():
		visit(x, y, k)
		if kind == term.Eq {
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

// edges returns the differences that hold outright. Their ends are times, maxima or minima.
func (u *units) edges() (edges []edge) {
	for _, f := range u.facts {
		edges = append(edges, u.edgesOf(f.Formula, f.Why, deepestCases)...)
	}
	u.extrema(func(term.ID) {}, func(x, y term.ID, k num.Int) {
		if e, ok := u.edgeOf(x, y, k, 0); ok {
			edges = append(edges, e)
		}
	})
	isEnd := func(id term.ID) bool {
		return u.isTime(id) || u.store.Kind(id) == term.Choice && u.store.Extremum(id) != 0
	}
	return slices.DeleteFunc(edges, func(e edge) bool { return !isEnd(e.from) || !isEnd(e.to) })
}

// deepestCases bounds the look into an ite, whose branches may be shared.
const deepestCases = 4

// edgesOf returns the differences that a formula implies. For an ite, they are those that it has in either case.
func (u *units) edgesOf(r term.Ref, why term.Why, depth int) (edges []edge) {
	if u.store.Kind(r.ID()) != term.Ite || depth == 0 {
		u.inequalities(r, func(x, y term.ID, k num.Int) {
			if e, ok := u.edgeOf(x, y, k, why); ok {
				e.equal = u.store.Kind(r.ID()) == term.Eq
				edges = append(edges, e)
			}
		})
		return edges
	}
	args := u.store.Args(r.ID())
	var cases [2]map[[2]term.ID]edge
	var all []edge
	for side := range cases {
		own := u.edgesOf(args[1+side]^r&1, why, depth-1)
		all = append(all, own...)
		// The condition says how the branches of a maximum compare.
		for _, c := range u.edgesOf(args[0]^term.Ref(side), why, 0) {
			for _, e := range own {
				if c.to == e.from && c.held == nil {
					e.from, e.gap, e.why = c.from, e.gap.Add(c.gap), u.ledger.Join(e.why, c.why)
					own = append(own, e)
				} else if e.to == c.from && c.held == nil {
					e.to, e.gap, e.why = c.to, e.gap.Add(c.gap), u.ledger.Join(e.why, c.why)
					own = append(own, e)
				}
			}
		}
		cases[side] = tightest(own)
	}
	for _, candidate := range all {
		ends := [2]term.ID{candidate.from, candidate.to}
		a, inFirst := cases[0][ends]
		if b, inSecond := cases[1][ends]; inFirst && inSecond {
			gap := slices.MinFunc([]num.Int{a.gap, b.gap}, num.Int.Cmp)
			edges = append(edges, edge{from: a.from, to: a.to, gap: gap, why: u.ledger.Join(a.why, b.why), equal: a.equal && b.equal})
			delete(cases[0], ends)
		}
	}
	return edges
}

// extrema visits each maximum and minimum, newest first, and then x - y ≤ k for both its branches.
func (s *Subject) extrema(node func(term.ID), visit func(x, y term.ID, k num.Int)) {
	for id := term.ID(s.store.Len() - 1); id > term.Zero; id-- {
		if s.store.Kind(id) != term.Choice || s.store.Extremum(id) == 0 {
			continue
		}
		node(id)
		for _, branch := range [...]term.Int{s.store.Branches(id).Then, s.store.Branches(id).Else} {
			if s.store.Extremum(id) > 0 {
				visit(branch.Plus, id, num.Of(-branch.K))
			} else {
				visit(id, branch.Plus, num.Of(branch.K))
			}
		}
	}
}

// longestSum is the most variables that a sum can have and still read as a step in time.
const longestSum = 8

// edgeOf reads x - y ≤ k as an edge. Of a sum, it takes the two variables that are most like times, and treats the others as constants.
func (u *units) edgeOf(x, y term.ID, k num.Int, why term.Why) (edge, bool) {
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
		if found && b.value.Cmp(h.value) == 0 {
			e.why = u.ledger.Join(e.why, b.why)
		}
	case !found && u.store.OverConstants(m.ID):
		if _, isIndicator := u.store.Indicates(m.ID); !isIndicator {
			return false
		}
		h.value = num.Of(int64(max(0, -m.Coefficient.Sign())))
	case !found || !u.isTime(m.ID):
		return false
	default:
		h.value, e.why = b.value, u.ledger.Join(e.why, b.why)
	}
	e.gap = e.gap.Add(m.Coefficient.Mul(h.value))
	if u.isTime(m.ID) {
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
	return left + relation + right + e.note
}

type forest = graph.Paths[term.ID, edge]

// longestPaths starts from the sources or, in reverse, leads to them.
func longestPaths(ctx context.Context, edges []edge, reverse bool, sources ...term.ID) *forest {
	return graph.Longest(ctx, edges, func(e edge) (term.ID, term.ID, num.Int) {
		if reverse {
			return e.to, e.from, e.gap
		}
		return e.from, e.to, e.gap
	}, sources...)
}
