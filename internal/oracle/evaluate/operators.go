package evaluate

import (
	"math/big"
	"slices"
	"strings"

	"github.com/idlsmt/idlsmt/sexpr"
)

// maxBits stops products that square themselves through a chain of lets.
const maxBits = 1 << 20

// comparisons lists, for each chainable operator, the results of Cmp that satisfy it.
var comparisons = map[string][]int{"=": {0}, "<": {-1}, "<=": {-1, 0}, ">": {1}, ">=": {0, 1}}

// Operate applies an operator of the Core, Ints or Reals theory, or a resource, to one or more arguments.
func Operate(name string, args []Value) (Value, bool) {
	if name == "ite" && len(args) == 3 && args[0].IsBool() {
		if args[0].Truth {
			return args[1], true
		}
		return args[2], true
	}
	if _, found := resourceLayouts[name]; found {
		truth, ok := resource(name, args)
		return Value{Truth: truth}, ok
	}
	if takesNumbers(name, args) {
		countBooleans(args)
	}
	if slices.ContainsFunc(args, func(v Value) bool { return !v.sameSort(args[0]) }) {
		return Value{}, false
	}
	if args[0].Member != "" {
		members := map[string]bool{}
		for _, v := range args {
			members[v.Member] = true
		}
		return Value{Truth: name == "=" && len(members) == 1 || name == "distinct" && len(members) == len(args)}, name == "=" || name == "distinct"
	}
	if args[0].IsBool() {
		truth, ok := connect(name, args)
		return Value{Truth: truth}, ok
	}
	if name == "distinct" {
		slices.SortFunc(args, func(v, w Value) int { return v.Number.Cmp(w.Number) })
		name = "<"
	}
	if allowed, ok := comparisons[name]; ok {
		for i := range args[1:] {
			if !slices.Contains(allowed, args[i].Number.Cmp(args[i+1].Number)) {
				return Value{}, true
			}
		}
		return Value{Truth: true}, true
	}
	n := calculate(name, args)
	return Value{Number: n}, n != nil
}

// takesNumbers reports whether a Boolean argument counts as 1 or 0, as in Z3.
func takesNumbers(name string, args []Value) bool {
	switch name {
	case "+", "-", "*", "<=", "<", ">=", ">":
		return true
	case "=", "distinct":
		return slices.ContainsFunc(args, func(v Value) bool { return v.Number != nil })
	}
	return false
}

func countBooleans(args []Value) {
	for i, v := range args {
		switch {
		case v.Truth:
			args[i] = Value{Number: big.NewRat(1, 1)}
		case v.IsBool():
			args[i] = Value{Number: new(big.Rat)}
		}
	}
}

func connect(name string, args []Value) (truth, ok bool) {
	all, trues := len(args), 0
	for _, v := range args {
		if v.Truth {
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
		return args[all-1].Truth || trues < all-1, true
	case "=":
		return trues == 0 || trues == all, true
	case "distinct":
		return trues <= 1 && all-trues <= 1, true
	}
	return false, false
}

// calculate returns nil where the standard leaves the result open.
func calculate(name string, args []Value) *big.Rat {
	n := new(big.Rat).Set(args[0].Number)
	whole := func(op func(z, x, y *big.Int) *big.Int) func(x, y *big.Rat) *big.Rat {
		return func(x, y *big.Rat) *big.Rat { return n.SetInt(op(new(big.Int), x.Num(), y.Num())) }
	}
	var fold func(x, y *big.Rat) *big.Rat
	switch {
	case name == "-" && len(args) == 1:
		return n.Neg(n)
	case name == "abs" && len(args) == 1:
		return n.Abs(n)
	case name == "to_real" && len(args) == 1:
		return n
	case name == "+":
		fold = n.Add
	case name == "-":
		fold = n.Sub
	case name == "*":
		fold = n.Mul
	case name == "/":
		fold = n.Quo
	case slices.ContainsFunc(args, func(v Value) bool { return !v.Number.IsInt() }):
		return nil
	case name == "div":
		fold = whole((*big.Int).Div)
	case name == "mod":
		fold = whole((*big.Int).Mod)
	case name == "rem":
		fold = whole(remainder)
	default:
		return nil
	}
	for _, v := range args[1:] {
		if (name == "div" || name == "mod" || name == "rem" || name == "/") && v.Number.Sign() == 0 || n.Num().BitLen()+n.Denom().BitLen() > maxBits {
			return nil
		}
		fold(n, v.Number)
	}
	return n
}

// remainder is Z3's rem, which has the sign of the divisor.
func remainder(z, x, y *big.Int) *big.Int {
	z.Mod(x, y)
	if y.Sign() < 0 {
		z.Neg(z)
	}
	return z
}

// counts lists the results of Cmp that satisfy each of Z3's operators on Booleans.
var counts = map[string][]int{"at-most": {-1, 0}, "at-least": {0, 1}, "pble": {-1, 0}, "pbge": {0, 1}, "pbeq": {0}}

// indexed applies (_ name index ...).
func indexed(operator []sexpr.Expr, args []Value) (truth, ok bool) {
	if len(operator) < 2 {
		return false, false
	}
	name, first, weights := operator[0].Text, literal(operator[1]), operator[2:]
	switch {
	case name == "is" && len(args) == 1:
		return args[0].Member == operator[1].Text+Head(operator[1]), args[0].Member != ""
	case first == nil:
		return false, false
	case name == "divisible" && len(args) == 1 && args[0].Number != nil && first.Sign() != 0:
		return first.Quo(args[0].Number, first).IsInt(), true
	case counts[name] == nil || strings.HasPrefix(name, "pb") && len(weights) != len(args):
		return false, false
	}
	total := new(big.Rat)
	for i, v := range args {
		weight := big.NewRat(1, 1)
		if i < len(weights) {
			weight = literal(weights[i])
		}
		if weight == nil || !v.IsBool() {
			return false, false
		}
		if v.Truth {
			total.Add(total, weight)
		}
	}
	return slices.Contains(counts[name], total.Cmp(first)), true
}
