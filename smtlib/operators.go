package smtlib

import (
	"fmt"
	"math"
	"slices"

	"github.com/idlsmt/idlsmt"
)

// The operators and reserved words, whose IDs index the table below.
const (
	opNot symbolID = iota
	opAnd
	opOr
	opImplies
	opXor
	opEq
	opDistinct
	opIte
	opLe
	opLt
	opGe
	opGt
	opAdd
	opSub
	opMul
	opOldImplies // from here on, not every logic has them: see mayDefine
	opAbs
	opDiv
	opMod
	opRem
	opOver
	opToReal
	opNoOverlap
	opCumulative
	opStock
	wordTrue
	wordFalse
	wordInt
	wordBool
	wordReal
	wordLet // from here on, reserved words
	wordAnnotate
	wordAs
	wordIndexed
	wordForall
	wordExists
	wordMatch
	wordPar
	firstCommand
)

const lastOperator = opStock

const many = math.MaxInt

var operators = [firstCommand]struct {
	name         string
	fewest, most int
	args, result sort
}{
	opNot:        {"not", 1, 1, boolSort, boolSort},
	opAnd:        {"and", 0, many, boolSort, boolSort},
	opOr:         {"or", 0, many, boolSort, boolSort},
	opImplies:    {"=>", 2, many, boolSort, boolSort},
	opXor:        {"xor", 1, many, boolSort, boolSort},
	opEq:         {"=", 2, many, anySort, boolSort},
	opDistinct:   {"distinct", 1, many, anySort, boolSort},
	opIte:        {"ite", 3, 3, anySort, anySort},
	opLe:         {"<=", 2, many, numberSort, boolSort},
	opLt:         {"<", 2, many, numberSort, boolSort},
	opGe:         {">=", 2, many, numberSort, boolSort},
	opGt:         {">", 2, many, numberSort, boolSort},
	opAdd:        {"+", 1, many, numberSort, anySort},
	opSub:        {"-", 1, many, numberSort, anySort},
	opMul:        {"*", 1, many, numberSort, anySort},
	opOldImplies: {"implies", 2, many, boolSort, boolSort},
	opAbs:        {"abs", 1, 1, numberSort, anySort},
	opDiv:        {"div", 2, many, intSort, intSort},
	opMod:        {"mod", 2, 2, intSort, intSort},
	opRem:        {"rem", 2, 2, intSort, intSort},
	opOver:       {"/", 2, many, numberSort, realSort},
	opToReal:     {"to_real", 1, 1, numberSort, realSort},
	opNoOverlap:  {name: "no-overlap"}, opCumulative: {name: "cumulative"}, opStock: {name: "stock"},

	wordTrue: {name: "true"}, wordFalse: {name: "false"}, wordInt: {name: "Int"}, wordBool: {name: "Bool"}, wordReal: {name: "Real"},
	wordLet: {name: "let"}, wordAnnotate: {name: "!"}, wordAs: {name: "as"}, wordIndexed: {name: "_"},
	wordForall: {name: "forall"}, wordExists: {name: "exists"}, wordMatch: {name: "match"}, wordPar: {name: "par"},
}

// isReserved reports whether the name is a reserved word that this reader gives a meaning.
func isReserved(id symbolID) bool {
	return wordLet <= id && id < firstCommand+standardCommands
}

// otherReserved are the remaining reserved words of SMT-LIB 2.7. They serve as
// plain names here, but a strict reader of our replies wants bars around them.
var otherReserved = []string{"BINARY", "DECIMAL", "HEXADECIMAL", "NUMERAL", "STRING", "lambda"}

// checkArguments returns the sort of the result.
func (in *Interpreter) checkArguments(op symbolID, args []idlsmt.Term) (sort, error) {
	o := &operators[op]
	switch {
	case o.fewest == o.most && len(args) != o.most:
		return 0, fmt.Errorf("%s takes %s, not %d", o.name, arguments(o.most), len(args))
	case len(args) < o.fewest:
		return 0, fmt.Errorf("%s takes at least %s, not %d", o.name, arguments(o.fewest), len(args))
	}
	want, first := o.args, 0
	if op == opIte {
		first = 1
		if !args[0].IsBool() {
			return 0, fmt.Errorf("the condition of ite must be Bool, not %s", in.sortName(sortOf(args[0])))
		}
	}
	switch {
	case want == numberSort || want == anySort && isNumber(args[first]):
		want = intSort
		if slices.ContainsFunc(args[first:], idlsmt.Term.IsReal) {
			want = realSort
		}
	case want == anySort:
		want = sortOf(args[first])
	}
	for i := first; i < len(args); i++ {
		if !want.takes(args[i]) {
			return 0, in.wrongSort(i, o.name, want, args[i])
		}
	}
	if o.result == anySort {
		return want, nil
	}
	return o.result, nil
}

// countFormulas makes 1 or 0 of each formula among the terms of a sum or a product, as Z3 does.
func (in *Interpreter) countFormulas(f *frame, args []idlsmt.Term) error {
	for i, arg := range args {
		if !arg.IsBool() {
			continue
		}
		args[i] = in.solver.Ite(arg, in.solver.Int(1), in.solver.Int(0))
		if err := args[i].Err(); err != nil {
			return in.beyond(faultAt(f.pos, "%v", err))
		}
	}
	return nil
}

func arguments(n int) string {
	if n == 1 {
		return "1 argument"
	}
	return fmt.Sprintf("%d arguments", n)
}

func (in *Interpreter) wrongSort(index int, function string, want sort, got idlsmt.Term) error {
	return fmt.Errorf("argument %d of %s must be %s, not %s", index+1, function, in.sortName(want), in.sortName(sortOf(got)))
}

// apply builds an application whose arguments are checked. It overwrites Boolean arguments, and
// leaves integers for the text of an error.
func apply(s *idlsmt.Solver, op symbolID, args []idlsmt.Term) idlsmt.Term {
	switch op {
	case opNot:
		return s.Not(args[0])
	case opAnd:
		return s.And(args...)
	case opOr:
		return s.Or(args...)
	case opImplies, opOldImplies:
		for i := range len(args) - 1 {
			args[i] = s.Not(args[i])
		}
		return s.Or(args...)
	case opDistinct:
		return s.Distinct(args...)
	case opIte:
		return s.Ite(args[0], args[1], args[2])
	case opAdd:
		return s.Add(args...)
	case opSub:
		if len(args) == 1 {
			return s.Neg(args[0])
		}
		return s.Sub(args[0], args[1:]...)
	case opAbs:
		return s.Abs(args[0])
	case opToReal:
		return toReal(s, args[0])
	case opXor, opMul, opDiv, opMod, opRem, opOver:
		result := args[0]
		for _, arg := range args[1:] {
			result = applyBinary(s, op, result, arg)
		}
		return result
	}
	if len(args) == 2 {
		return applyBinary(s, op, args[0], args[1])
	}
	links := make([]idlsmt.Term, len(args)-1)
	for i := range links {
		links[i] = applyBinary(s, op, args[i], args[i+1])
	}
	return s.And(links...)
}

func applyBinary(s *idlsmt.Solver, op symbolID, a, b idlsmt.Term) idlsmt.Term {
	switch op {
	case opEq:
		return s.Eq(a, b)
	case opLe:
		return s.Le(a, b)
	case opLt:
		return s.Lt(a, b)
	case opGe:
		return s.Ge(a, b)
	case opGt:
		return s.Gt(a, b)
	case opXor:
		return s.Xor(a, b)
	case opMul:
		return s.Mul(a, b)
	case opDiv:
		return s.Div(a, b)
	case opRem: // as in Z3, it has the sign of the divisor
		if s.Format(s.Lt(b, s.Int(0)), nil) == "true" {
			return s.Neg(s.Mod(a, b))
		}
	case opOver:
		return s.Div(toReal(s, a), b)
	}
	return s.Mod(a, b)
}
