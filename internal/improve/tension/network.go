package tension

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/idlsmt/idlsmt/internal/base/graph"
)

// network is a Program on its way to a graph.Tension.
type network struct {
	graph.Tension
	rows       []row
	eliminated []eliminated // in order
	shifts     []shift      // in order, after those
	tooWide    bool
}

// eliminated is a variable that its cost presses against some limits, each linear in the others.
type eliminated struct {
	variable int32
	sign     int64 // of the variable in those limits' rows
	rows     []row
}

func newNetwork(p *Program) *network {
	n := &network{rows: p.rows}
	n.Costs = make([]int64, len(p.ids))
	for _, a := range p.cost {
		n.Costs[a.variable] = a.coefficient
	}
	return n
}

// asDifference writes some addends as slope × (x - y), with x the later variable. No addends have the slope 0.
func asDifference(addends []addend) (x, y int32, slope int64, ok bool) {
	switch {
	case len(addends) == 1:
		return addends[0].variable, 0, addends[0].coefficient, true
	case len(addends) == 2 && addends[0].coefficient == -addends[1].coefficient:
		return addends[1].variable, addends[0].variable, addends[1].coefficient, true
	}
	return 0, 0, 0, len(addends) == 0
}

// addRow reports whether a row is a difference.
func (n *network) addRow(r row) bool {
	x, y, slope, ok := asDifference(r.addends)
	if slope != 0 {
		n.limit(x, y, slope, r.slack)
	}
	return ok
}

// limit adds slope × (x - y) ≤ slack.
func (n *network) limit(x, y int32, slope, slack int64) {
	if slope < 0 {
		x, y, slope = y, x, -slope
	}
	n.Arcs = append(n.Arcs, graph.Arc{From: x, To: y, Weight: slack / slope, Penalty: graph.Hard})
}

func (n *network) pin(v int32) {
	n.limit(v, 0, 1, 0)
	n.limit(v, 0, -1, 0)
}

// without returns the coefficient of a variable in a row, and the other addends.
func (r row) without(v int32) (int64, []addend) {
	i := slices.IndexFunc(r.addends, func(a addend) bool { return a.variable == v })
	return r.addends[i].coefficient, slices.Concat(r.addends[:i], r.addends[i+1:])
}

// mostRows is the most that a variable can be in, and still count as the name of a cost.
const mostRows = 12

// eliminate takes out the variables that name a total or a convex cost, and shifts those that name a length.
// Taking out one can give another its cost.
func (n *network) eliminate() {
	uses, queue := make([][]int32, len(n.Costs)), []int32(nil)
	for i, r := range n.rows {
		for _, a := range r.addends {
			uses[a.variable] = append(uses[a.variable], int32(i))
		}
	}
	for v, cost := range n.Costs {
		if cost != 0 {
			queue = append(queue, int32(v))
		}
	}
	kept := make([]bool, len(n.Costs)) // it is an end of an arc already
	for ; len(queue) > 0; queue = queue[1:] {
		v := queue[0]
		if kept[v] || n.Costs[v] == 0 || len(uses[v]) > mostRows {
			continue
		}
		var rows []row
		for _, i := range uses[v] {
			if !n.rows[i].gone {
				rows = append(rows, n.rows[i])
			}
		}
		others, done := n.replace(v, rows, kept)
		for i := 0; done && i < len(uses[v]); i++ {
			n.rows[uses[v][i]].gone = true
		}
		for _, a := range others {
			queue = append(queue, a.variable)
		}
	}
	for v, rows := range uses {
		if !kept[v] {
			n.shiftAway(int32(v), slices.DeleteFunc(rows, func(i int32) bool { return n.rows[i].gone }), kept)
		}
	}
}

// replace reports whether it has put arcs and costs in the place of a variable and its rows. It also returns the terms of a total.
func (n *network) replace(v int32, rows []row, kept []bool) (others []addend, done bool) {
	e := eliminated{variable: v, sign: -int64(cmp.Compare(n.Costs[v], 0))}
	var opposed []row
	plain := true
	for _, r := range rows {
		plain = plain && r.isDifference()
		switch coefficient, _ := r.without(v); coefficient {
		case e.sign:
			e.rows = append(e.rows, r)
		case -e.sign:
			opposed = append(opposed, r)
		default:
			return nil, false
		}
	}
	if plain || len(e.rows) == 0 {
		return nil, false
	}
	others, done = n.replaceTotal(e, opposed)
	if done || n.replaceConvex(e, opposed, kept) {
		n.Costs[v], n.eliminated = 0, append(n.eliminated, e)
		return others, true
	}
	return nil, false
}

// replaceTotal passes the cost of a variable on to the terms of its one limit. The only row against it may be the other half of an equation.
func (n *network) replaceTotal(e eliminated, opposed []row) (terms []addend, done bool) {
	own := e.rows[0]
	isOtherHalf := func(r row) bool {
		return slices.EqualFunc(r.addends, own.addends, func(a, b addend) bool { return a == addend{b.variable, -b.coefficient} })
	}
	if len(e.rows) > 1 || len(opposed) > 1 || len(opposed) == 1 && !isOtherHalf(opposed[0]) {
		return nil, false
	}
	_, terms = own.without(e.variable)
	for _, a := range terms {
		n.charge(a.variable, -e.sign*n.Costs[e.variable], a.coefficient)
	}
	return terms, true
}

// charge adds a product to the cost of a variable.
func (n *network) charge(v int32, weight, factor int64) {
	n.Costs[v] += n.times(weight, factor)
	n.tooWide = n.tooWide || max(n.Costs[v], -n.Costs[v]) > maxCost
}

// maxCost lets a few be added.
const maxCost = 1 << 58

func (n *network) times(a, b int64) int64 {
	if math.Abs(float64(a)*float64(b)) > maxCost {
		n.tooWide = true
		return 0
	}
	return a * b
}

// line is slope × d - slack, for a difference d.
type line struct{ slope, slack int64 }

// replaceConvex takes a variable all of whose rows are about one difference. Its cost is then the
// greatest of some lines, which is a linear cost and a soft arc at each whole number where the slope rises.
func (n *network) replaceConvex(e eliminated, opposed []row, kept []bool) bool {
	var x, y int32
	var lines []line
	for _, r := range slices.Concat(e.rows, opposed) {
		_, rest := r.without(e.variable)
		from, to, slope, ok := asDifference(rest)
		if !ok || slope != 0 && x != 0 && (from != x || to != y) {
			return false
		}
		x, y, lines = max(x, from), max(y, to), append(lines, line{slope, r.slack})
	}
	lines, against := lines[:len(e.rows)], lines[len(e.rows):]
	kept[x], kept[y] = true, true
	var kinks []int64
	for i, a := range lines {
		for _, b := range against {
			if a.slope+b.slope != 0 {
				n.limit(x, y, a.slope+b.slope, a.slack+b.slack)
			}
		}
		for _, b := range lines[:i] {
			if a.slope != b.slope {
				crossing := (a.slack - b.slack) / (a.slope - b.slope)
				kinks = append(kinks, crossing-1, crossing, crossing+1)
			}
		}
	}
	height := func(d int64) int64 {
		greatest := int64(math.MinInt64)
		for _, l := range lines {
			greatest = max(greatest, n.times(l.slope, d)-l.slack)
		}
		return greatest
	}
	weight, least := -e.sign*n.Costs[e.variable], slices.MinFunc(lines, func(a, b line) int { return cmp.Compare(a.slope, b.slope) }).slope
	n.charge(x, weight, least)
	n.charge(y, weight, -least)
	for _, k := range slices.Compact(slices.Sorted(slices.Values(kinks))) {
		if rise := height(k+1) - 2*height(k) + height(k-1); rise > 0 {
			n.Arcs = append(n.Arcs, graph.Arc{From: x, To: y, Weight: k, Penalty: n.times(weight, rise)})
		}
	}
	return true
}

// solve returns the value of each variable.
func (n *network) solve(ctx context.Context) ([]int64, error) {
	n.Costs[0] = 0
	for _, cost := range n.Costs[1:] {
		if !n.tooWide {
			n.charge(0, cost, -1)
		}
	}
	if n.tooWide {
		return nil, graph.ErrTooWide
	}
	values, err := n.Solve(ctx)
	if err != nil {
		return nil, err
	}
	for v := range slices.Backward(values) {
		values[v] -= values[0]
	}
	for _, s := range slices.Backward(n.shifts) {
		values[s.variable] += n.times(s.by.coefficient, values[s.by.variable])
	}
	for _, e := range slices.Backward(n.eliminated) {
		room := int64(math.MaxInt64)
		for _, r := range e.rows {
			_, rest := r.without(e.variable)
			for _, a := range rest {
				r.slack -= n.times(a.coefficient, values[a.variable])
				n.tooWide = n.tooWide || max(r.slack, -r.slack) > maxCost
			}
			room = min(room, r.slack)
		}
		values[e.variable] = e.sign * room
	}
	if n.tooWide {
		return nil, graph.ErrTooWide
	}
	return values, nil
}
