package term

import (
	"slices"

	"github.com/idlsmt/idlsmt/internal/base/num"
)

// maxCarries bounds the clauses that one comparison of a wide count may take.
const maxCarries = 1 << 19

// digits compares a count whose weights are too wide for a Count. It writes them as
// base × high + low, and has one clause for each carry from the low digits.
type digits struct {
	*Store
	base   num.Int
	places []place // the lowest first
	done   []map[string]Ref
}

// place is the Count of one digit of all weights.
type place struct {
	x, y               ID
	slope, least, most num.Int
}

// IsWideCount holds for a sum of indicators that no Count can take. Compare does better on it than NewAtom.
func (s *Store) IsWideCount(t Int) bool {
	return s.isWideCount(s.withSteps(s.flatDifference(t, Int{})))
}

func (s *Store) isWideCount(l linear) bool {
	return !s.isCount(l.monomials) && !slices.ContainsFunc(l.monomials, func(m Monomial) bool { return !s.isIndicator(m) })
}

// asDigits compares a wide count with zero, if that takes little space.
func (s *Store) asDigits(kind Kind, l linear) (Ref, bool) {
	if !s.isWideCount(l) {
		return 0, false
	}
	terms := len(l.monomials)
	d := digits{Store: s, base: num.Of(maxCount / int64(terms+1))}
	rest, slope := linear{monomials: slices.Clone(l.monomials)}, l.divisor()
	for rest.divide(slope); !s.isCount(rest.monomials); rest = rest.normal() {
		if terms+len(d.places)*terms*terms > maxCarries {
			return 0, false
		}
		var low linear
		for i, m := range rest.monomials {
			rest.monomials[i].Coefficient, m.Coefficient = m.Coefficient.DivMod(d.base)
			low.monomials = append(low.monomials, m)
		}
		d.addPlace(low.normal())
	}
	if len(d.places) == 0 {
		return 0, false
	}
	d.addPlace(rest)
	limit := l.constant.Neg()
	if kind == Le {
		return d.atMost(0, limit.Div(slope)), true
	}
	return s.And2(d.atMost(0, limit.Div(slope)), d.atMost(0, limit.Sub(num.One).Div(slope)).Not()), true
}

func (d *digits) addPlace(l linear) {
	var p place
	for _, m := range l.monomials {
		if m.Coefficient.Sign() < 0 {
			p.least = p.least.Add(m.Coefficient)
		} else {
			p.most = p.most.Add(m.Coefficient)
		}
	}
	p.x, p.y, p.slope = d.sides(l)
	d.places, d.done = append(d.places, p), append(d.done, map[string]Ref{})
}

func (d *digits) digitAtMost(p place, k num.Int) Ref {
	switch {
	case k.Cmp(p.most) >= 0:
		return True
	case k.Cmp(p.least) < 0:
		return False
	}
	return d.NewAtom(Le, p.x, p.y, k.Div(p.slope))
}

// atMost returns the formula that the number with the digits from the i'th up is at most k.
func (d *digits) atMost(i int, k num.Int) Ref {
	p := d.places[i]
	if i+1 == len(d.places) {
		return d.digitAtMost(p, k)
	}
	key := string(appendNumber(nil, k))
	if r, ok := d.done[i][key]; ok {
		return r
	}
	high, low := k.DivMod(d.base)
	clauses := []Ref{d.atMost(i+1, high)}
	for ; low.Cmp(p.most) < 0; low = low.Add(d.base) {
		high = high.Sub(num.One)
		clauses = append(clauses, d.Or([]Ref{d.digitAtMost(p, low), d.atMost(i+1, high)}))
	}
	d.done[i][key] = d.And(clauses)
	return d.done[i][key]
}
