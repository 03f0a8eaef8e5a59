package script

import (
	"math/big"
	"slices"
)

// maxBits stops products that square themselves through a chain of lets.
const maxBits = 1 << 20

// comparisons lists, for each chainable operator, the results of Cmp that satisfy it.
var comparisons = map[string][]int{"=": {0}, "<": {-1}, "<=": {-1, 0}, ">": {1}, ">=": {0, 1}}

// operate applies an operator of the Core or Ints theory to one or more arguments.
func operate(name string, args []value) (value, bool) {
	if name == "ite" && len(args) == 3 && args[0].number == nil {
		if args[0].truth {
			return args[1], true
		}
		return args[2], true
	}
	if slices.ContainsFunc(args, func(v value) bool { return !v.sameSort(args[0]) }) {
		return value{}, false
	}
	if args[0].number == nil {
		truth, ok := connect(name, args)
		return value{truth: truth}, ok
	}
	if name == "distinct" {
		slices.SortFunc(args, func(v, w value) int { return v.number.Cmp(w.number) })
		name = "<"
	}
	if allowed, ok := comparisons[name]; ok {
		for i := range args[1:] {
			if !slices.Contains(allowed, args[i].number.Cmp(args[i+1].number)) {
				return value{}, true
			}
		}
		return value{truth: true}, true
	}
	n := calculate(name, args)
	return value{number: n}, n != nil
}

func connect(name string, args []value) (truth, ok bool) {
	all, trues := len(args), 0
	for _, v := range args {
		if v.truth {
			trues++
		}
	}
	switch name {
	case "not":
		return trues == 0, all == 1
	case "and":
		return trues == all, true
	case "or":
		return trues > 0, true
	case "xor":
		return trues%2 == 1, true
	case "=>", "implies":
		return args[all-1].truth || trues < all-1, true
	case "=":
		return trues == 0 || trues == all, true
	case "distinct":
		return trues <= 1 && all-trues <= 1, true
	}
	return false, false
}

// calculate returns nil where the standard leaves the result open.
func calculate(name string, args []value) *big.Int {
	n := new(big.Int).Set(args[0].number)
	var fold func(x, y *big.Int) *big.Int
	switch {
	case name == "-" && len(args) == 1:
		return n.Neg(n)
	case name == "abs" && len(args) == 1:
		return n.Abs(n)
	case name == "+":
		fold = n.Add
	case name == "-":
		fold = n.Sub
	case name == "*":
		fold = n.Mul
	case name == "div":
		fold = n.Div
	case name == "mod":
		fold = n.Mod
	default:
		return nil
	}
	for _, v := range args[1:] {
		if (name == "div" || name == "mod") && v.number.Sign() == 0 || n.BitLen() > maxBits {
			return nil
		}
		fold(n, v.number)
	}
	return n
}
