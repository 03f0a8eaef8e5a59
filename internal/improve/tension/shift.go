package tension

import "slices"

// shift says that a variable is its namesake in the network plus an addend. A length that is at least
// each of a - start, b - start and so on thus becomes an end, which is at least each of a and b.
type shift struct {
	variable int32
	by       addend
}

// shiftAway looks for a shift under which all rows of a variable are differences.
func (n *network) shiftAway(v int32, rows []int32, kept []bool) {
	first := slices.IndexFunc(rows, func(i int32) bool { return !n.rows[i].isDifference() })
	if first < 0 {
		return
	}
	sign, others := n.rows[rows[first]].without(v)
	if len(others) > 2 || sign != 1 && sign != -1 {
		return
	}
	for _, a := range others {
		s := shift{v, addend{a.variable, -sign * a.coefficient}}
		if slices.ContainsFunc(rows, func(i int32) bool { return len(n.rows[i].addends) > 3 || !s.apply(n.rows[i]).isDifference() }) {
			continue
		}
		for _, i := range rows {
			n.rows[i] = s.apply(n.rows[i])
		}
		n.charge(a.variable, n.Costs[v], s.by.coefficient)
		n.shifts, kept[a.variable] = append(n.shifts, s), true // its list of rows is out of date
		return
	}
}

func (s shift) apply(r row) row {
	coefficient, _ := r.without(s.variable)
	r.addends = collect(append(slices.Clone(r.addends), addend{s.by.variable, coefficient * s.by.coefficient}))
	return r
}

func (r row) isDifference() bool {
	_, _, _, ok := asDifference(r.addends)
	return ok
}
