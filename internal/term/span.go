package term

import "github.com/idlsmt/idlsmt/internal/base/num"

// span encloses the values of an integer term. Its ends are at most maxSpan in
// magnitude, and one that reaches that is infinite.
type span struct{ low, high int64 }

// maxSpan lets two ends be multiplied.
const maxSpan = 1 << 30

var everything = span{-maxSpan, maxSpan}

func spanOfConstant(k num.Int) span {
	if small, ok := k.Small(); ok && max(small, -small) < maxSpan {
		return span{small, small}
	}
	return everything
}

// plus returns the span of a + factor × b.
func (a span) plus(factor num.Int, b span) span {
	f := spanOfConstant(factor)
	if a == everything || b == everything || f == everything {
		return everything
	}
	low, high := a.low+min(f.low*b.low, f.low*b.high), a.high+max(f.low*b.low, f.low*b.high)
	if low <= -maxSpan || high >= maxSpan {
		return everything
	}
	return span{low, high}
}

func (s *Store) spanOfNode(id ID) span {
	switch n := &s.nodes[id]; n.kind {
	case Constant:
		return span{}
	case Choice:
		return s.iteFacts[n.a].span
	case Sum, Count, form:
		return s.sums[n.a].span
	}
	return everything
}

func (s *Store) spanOf(t Int) span {
	if t.Minus == general {
		return s.spanOfNode(t.Plus)
	}
	return spanOfConstant(num.Of(t.K)).plus(num.Of(1), s.spanOfNode(t.Plus)).plus(num.Of(-1), s.spanOfNode(t.Minus))
}

func (s *Store) spanOfSum(l linear) span {
	total := spanOfConstant(l.constant)
	for _, m := range l.monomials {
		total = total.plus(m.Coefficient, s.spanOfNode(m.ID))
	}
	return total
}

func (a span) hull(b span) span { return span{min(a.low, b.low), max(a.high, b.high)} }

// decide compares a span with zero, by Le or Eq, if all its values agree.
func (a span) decide(kind Kind) (Ref, bool) {
	switch {
	case a.low > 0 || a.high < 0 && kind == Eq:
		return False, true
	case a.high <= 0 && (kind == Le || a.low == 0):
		return True, true
	}
	return False, false
}
