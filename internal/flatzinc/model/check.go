package model

import (
	"cmp"
	"math"
	"math/big"
	"slices"

	"github.com/idlsmt/idlsmt/internal/base/num"
)

// Solution has the value of each variable, by its number.
type Solution []num.Int

// Of returns the value of an operand.
func (s Solution) Of(o Operand) num.Int {
	if o.Variable == 0 {
		return num.Of(o.Value)
	}
	return s[o.Variable]
}

// Check returns an *Error at the first domain or constraint that some values violate.
func (m *Model) Check(s Solution) error {
	for i, v := range m.Variables[1:] {
		if !v.Domain.Holds(s[i+1]) {
			return v.Pos.Errorf("%s = %v is outside its domain", v.Name, s[i+1])
		}
	}
	var args values
	var memory []num.Int
	for i := range m.Constraints {
		c := &m.Constraints[i]
		args, memory = args[:0], memory[:0]
		for _, arg := range c.Args {
			for _, o := range arg {
				memory = append(memory, s.Of(o))
			}
			args = append(args, memory[len(memory)-len(arg):])
		}
		holds, required := c.holds(args), c.Form == Plain || s.Of(c.Control) == num.One
		if holds != required && (required || c.Form == Reified) {
			return c.Pos.Errorf("%s does not hold", c.Name)
		}
	}
	return nil
}

// clamp takes a value beyond 64 bits to the end of that range, which is no valid index or exponent either.
func clamp(n num.Int) int64 {
	if small, ok := n.Small(); ok {
		return small
	}
	switch {
	case n.Big().IsInt64():
		return n.Big().Int64()
	case n.Sign() < 0:
		return math.MinInt64
	}
	return math.MaxInt64
}

// functions are the predicates whose third argument follows from the first two, where it is defined.
var functions = map[string]func(a, b num.Int) (num.Int, bool){
	"int_plus":      func(a, b num.Int) (num.Int, bool) { return a.Add(b), true },
	"int_times":     func(a, b num.Int) (num.Int, bool) { return a.Mul(b), true },
	"int_min":       func(a, b num.Int) (num.Int, bool) { return slices.MinFunc([]num.Int{a, b}, num.Int.Cmp), true },
	"int_max":       func(a, b num.Int) (num.Int, bool) { return slices.MaxFunc([]num.Int{a, b}, num.Int.Cmp), true },
	"int_div":       quotient,
	"int_pow":       Power,
	"int_pow_fixed": Power,
	"int_mod": func(a, b num.Int) (num.Int, bool) {
		q, defined := quotient(a, b)
		return a.Sub(q.Mul(b)), defined
	},
}

// quotient rounds towards zero.
func quotient(a, b num.Int) (num.Int, bool) {
	if b.Sign() == 0 {
		return b, false
	}
	return a.Abs().Div(b.Abs()).Mul(num.Of(int64(a.Sign() * b.Sign()))), true
}

// MaxExponent is the greatest whose powers of 2 fit FlatZinc's 64 bits. Higher powers are defined for -1, 0 and 1 only.
const MaxExponent = 63

// Power returns a to the b. For a negative b, that is 1 div a to the -b.
func Power(a, b num.Int) (num.Int, bool) {
	switch {
	case b.Sign() == 0 || a.Abs() == num.One && num.Of(2).Divides(b):
		return num.One, true
	case a.Abs().Cmp(num.One) <= 0:
		return a, a.Sign() != 0 || b.Sign() > 0
	case b.Sign() < 0 || clamp(b) > MaxExponent:
		return num.Int{}, b.Sign() < 0
	}
	return num.OfBig(new(big.Int).Exp(a.Big(), b.Big(), nil)), true
}

func dot(weights, terms []num.Int) (total num.Int) {
	for i, w := range weights {
		total = total.Add(w.Mul(terms[i]))
	}
	return total
}

func trues(list []num.Int) (n int) {
	for _, v := range list {
		n += v.Sign()
	}
	return n
}

func equal(a, b num.Int) bool { return a.Cmp(b) == 0 }

func isMember(n num.Int, ends []num.Int) bool {
	i, found := slices.BinarySearchFunc(ends, n, num.Int.Cmp)
	return found || i%2 == 1
}

func isElement(v values) bool {
	index := clamp(v.at(0))
	return 1 <= index && index <= int64(len(v[1])) && equal(v[1][index-1], v.at(2))
}

func allDiffer(list []num.Int) bool {
	return len(slices.CompactFunc(slices.SortedFunc(slices.Values(list), num.Int.Cmp), equal)) == len(list)
}

func isRow(v values) bool {
	for row := range slices.Chunk(v[1], len(v[0])) {
		if slices.EqualFunc(row, v[0], equal) {
			return true
		}
	}
	return false
}

func isAccepted(v values) bool {
	state, symbols := clamp(v.at(4)), clamp(v.at(2))
	for _, letter := range v[0] {
		symbol := clamp(letter)
		if symbol < 1 || symbol > symbols || state == 0 {
			return false
		}
		state = clamp(v[3][(state-1)*symbols+symbol-1])
	}
	return state != 0 && isMember(num.Of(state), v[5])
}

// isCircuit takes the successors, and the number of the first node. If it may skip nodes, those are their own successors.
func isCircuit(v values, skips bool) bool {
	next, start, members := make([]int, len(v[0])), 0, 0
	for i, successor := range v[0] {
		place := clamp(successor.Sub(v.at(1)))
		if place < 0 || place >= int64(len(next)) || !skips && int(place) == i {
			return false
		}
		next[i] = int(place)
		if next[i] != i {
			start, members = i, members+1
		}
	}
	if members == 0 || !allDiffer(v[0]) {
		return members == 0
	}
	for node := next[start]; node != start; node = next[node] {
		members--
	}
	return members == 1
}

// isWithinCapacity takes the starts, durations and demands, the capacity, and the presences.
func isWithinCapacity(v values) bool {
	type change struct{ time, demand num.Int }
	changes := []change{{}} // the capacity is not negative, even without a task
	for i, start := range v[0] {
		if duration, demand := v[1][i], v[2][i]; v[4][i] == num.One && duration.Sign() > 0 && demand.Sign() > 0 {
			changes = append(changes, change{start, demand}, change{start.Add(duration), demand.Neg()})
		}
	}
	slices.SortFunc(changes, func(a, b change) int { return cmp.Or(a.time.Cmp(b.time), a.demand.Cmp(b.demand)) })
	var load num.Int
	for _, c := range changes {
		load = load.Add(c.demand)
		if load.Cmp(v.at(3)) > 0 {
			return false
		}
	}
	return true
}
