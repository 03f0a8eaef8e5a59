package model

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/idlsmt/idlsmt/internal/base/num"
)

// Predicate is a builtin of FlatZinc, or one that the solver's library declares.
type Predicate struct {
	Name string
	// Signature has a letter for each argument: i for an integer, b for a Boolean, k for a constant
	// integer and s for a constant set. A capital is for an array of those.
	Signature string
	// Reifiable says that it also has the forms _reif and _imp, with one more Boolean.
	Reifiable bool
	fits      func(args [][]Operand) bool // the lengths of the arrays; nil if any will do
	holds     func(args values) bool
}

// values are those of the arguments of a constraint.
type values [][]num.Int

func (v values) at(i int) num.Int  { return v[i][0] }
func (v values) isTrue(i int) bool { return v.at(i) == num.One }

// Predicates returns all of them, by name.
func Predicates() []*Predicate {
	return slices.SortedFunc(maps.Values(predicates), func(a, b *Predicate) int { return cmp.Compare(a.Name, b.Name) })
}

var predicates = map[string]*Predicate{}

func init() {
	add := func(name, signature string, reifiable bool, fits func([][]Operand) bool, holds func(values) bool) {
		predicates[name] = &Predicate{name, signature, reifiable, fits, holds}
	}
	for name, accepts := range map[string][]int{"eq": {0}, "ne": {-1, 1}, "le": {-1, 0}, "lt": {-1}} {
		compares := func(v values) bool { return slices.Contains(accepts, v.at(0).Cmp(v.at(1))) }
		weighs := func(v values) bool { return slices.Contains(accepts, dot(v[0], v[1]).Cmp(v.at(2))) }
		add("int_"+name, "ii", true, nil, compares)
		add("bool_"+name, "bb", true, nil, compares)
		add("int_lin_"+name, "KIk", true, sameLength(0, 1), weighs)
		add("bool_lin_"+name, "KBi", true, sameLength(0, 1), weighs)
	}
	for name, f := range functions {
		add(name, "iii", false, nil, func(v values) bool {
			result, defined := f(v.at(0), v.at(1))
			return defined && result.Cmp(v.at(2)) == 0
		})
	}
	for name, signature := range map[string]string{"array_int_element": "iKi", "array_var_int_element": "iIi", "array_bool_element": "iBb", "array_var_bool_element": "iBb"} {
		add(name, signature, false, nil, isElement)
	}
	add("int_abs", "ii", false, nil, func(v values) bool { return v.at(0).Abs().Cmp(v.at(1)) == 0 })
	add("bool2int", "bi", false, nil, func(v values) bool { return v.at(0) == v.at(1) })
	add("set_in", "is", true, nil, func(v values) bool { return isMember(v.at(0), v[1]) })
	add("bool_and", "bb", true, nil, func(v values) bool { return v.isTrue(0) && v.isTrue(1) })
	add("bool_or", "bb", true, nil, func(v values) bool { return v.isTrue(0) || v.isTrue(1) })
	add("bool_xor", "bb", true, nil, func(v values) bool { return v.isTrue(0) != v.isTrue(1) })
	add("bool_not", "b", true, nil, func(v values) bool { return !v.isTrue(0) })
	add("bool_clause", "BB", true, nil, func(v values) bool { return trues(v[0]) > 0 || trues(v[1]) < len(v[1]) })
	add("array_bool_and", "B", true, nil, func(v values) bool { return trues(v[0]) == len(v[0]) })
	add("array_bool_or", "B", true, nil, func(v values) bool { return trues(v[0]) > 0 })
	add("array_bool_xor", "B", true, nil, func(v values) bool { return trues(v[0])%2 == 1 })
	add("array_int_maximum", "iI", false, nil, func(v values) bool { return len(v[1]) > 0 && slices.MaxFunc(v[1], num.Int.Cmp).Cmp(v.at(0)) == 0 })
	add("array_int_minimum", "iI", false, nil, func(v values) bool { return len(v[1]) > 0 && slices.MinFunc(v[1], num.Int.Cmp).Cmp(v.at(0)) == 0 })
	add("idlsmt_all_different", "I", false, nil, func(v values) bool { return allDiffer(v[0]) })
	add("idlsmt_table", "IK", false, fillsRows, isRow)
	add("idlsmt_regular", "IkkKks", false, isAutomaton, isAccepted)
	add("idlsmt_circuit", "Ik", false, nil, func(v values) bool { return isCircuit(v, false) })
	add("idlsmt_subcircuit", "Ik", false, nil, func(v values) bool { return isCircuit(v, true) })
	add("idlsmt_cumulative", "IIIiB", false, sameLength(0, 1, 2, 4), isWithinCapacity)
}

// bind gives a constraint its predicate and its arguments.
func (c *Constraint) bind(name string, args []value) error {
	base, reified := strings.CutSuffix(name, "_reif")
	base, implied := strings.CutSuffix(base, "_imp")
	c.Predicate = predicates[base]
	if c.Predicate == nil || reified && implied || (reified || implied) && !c.Reifiable {
		return fmt.Errorf("the predicate %.60s is not supported: compile the model for idlsmt, whose library decomposes it", name)
	}
	signature := c.Signature
	// The connectives have a result without a suffix, which comes to the same as _reif.
	if isConnective := slices.Contains(connectives, base); reified || implied || isConnective && len(args) > len(signature) {
		signature, c.Form = signature+"b", map[bool]Form{false: Reified, true: Implied}[implied]
	}
	if len(args) != len(signature) {
		return fmt.Errorf("%s takes %d arguments, not %d", name, len(signature), len(args))
	}
	c.Args = make([][]Operand, len(args))
	for i, arg := range args {
		if wanted := letters[signature[i]]; !arg.suits(wanted.value) {
			return fmt.Errorf("argument %d of %s has to be %s", i+1, name, wanted.words)
		}
		c.Args[i] = arg.items
	}
	if c.Form != Plain {
		c.Args, c.Control = c.Args[:len(args)-1], c.Args[len(args)-1][0]
	}
	if c.fits != nil && !c.fits(c.Args) {
		return fmt.Errorf("the arrays of %s do not fit each other", name)
	}
	return nil
}

var connectives = []string{"bool_and", "bool_or", "bool_xor", "bool_not", "array_bool_and", "array_bool_or", "array_bool_xor"}

var letters = [...]struct {
	value
	words string
}{
	'i': {value{sort: intSort, varies: true}, "an integer"},
	'b': {value{sort: boolSort, varies: true}, "a Boolean"},
	'k': {value{sort: intSort}, "a constant integer"},
	's': {value{sort: setSort}, "a set"},
	'I': {value{sort: intSort, varies: true, isArray: true}, "an array of integers"},
	'B': {value{sort: boolSort, varies: true, isArray: true}, "an array of Booleans"},
	'K': {value{sort: intSort, isArray: true}, "an array of constant integers"},
}

func (v value) suits(wanted value) bool {
	return v.isArray == wanted.isArray && (v.sort == wanted.sort || v.sort == anySort && v.isArray) && (wanted.varies || !v.varies)
}

func sameLength(places ...int) func([][]Operand) bool {
	return func(args [][]Operand) bool {
		return !slices.ContainsFunc(places, func(i int) bool { return len(args[i]) != len(args[places[0]]) })
	}
}

func fillsRows(args [][]Operand) bool { return len(args[0]) > 0 && len(args[1])%len(args[0]) == 0 }

// isAutomaton takes the word, the numbers of states and of symbols, the transitions, the first state and the final ones.
func isAutomaton(args [][]Operand) bool {
	states, symbols, first := args[1][0].Value, args[2][0].Value, args[4][0].Value
	return symbols > 0 && states == int64(len(args[3]))/symbols && states*symbols == int64(len(args[3])) && 1 <= first && first <= states &&
		!slices.ContainsFunc(args[3], func(next Operand) bool { return next.Value < 0 || next.Value > states })
}
