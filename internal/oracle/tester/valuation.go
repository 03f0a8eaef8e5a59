package tester

import (
	"math/big"
	"slices"

	"github.com/idlsmt/idlsmt/internal/oracle/evaluate"
)

// valuation holds each variable's value by index.
type valuation map[int]evaluate.Value

// valuationOf takes the values of variables, with 1 for true.
func valuationOf(vars []*expr, values []*big.Rat) valuation {
	v := valuation{}
	for i, value := range values {
		v.set(vars[i], value)
	}
	return v
}

func (v valuation) set(variable *expr, value *big.Rat) {
	v[variable.index] = evaluate.Value{Number: value}
	if variable.op == boolVar {
		v[variable.index] = evaluate.Value{Truth: value.Sign() != 0}
	}
}

func (v valuation) holdsAll(exprs []*expr) bool {
	return !slices.ContainsFunc(exprs, func(e *expr) bool { return !v.value(e).Truth })
}

func (v valuation) value(e *expr) evaluate.Value {
	switch e.op {
	case "":
		return evaluate.Value{Number: new(big.Rat).SetInt(e.value.Big())}
	case fraction:
		return evaluate.Value{Number: new(big.Rat).SetFrac(e.value.Big(), big.NewInt(int64(e.denominator)))}
	case intVar, boolVar, realVar:
		return v[e.index]
	case "and":
		return evaluate.Value{Truth: v.holdsAll(e.args)}
	}
	args := make([]evaluate.Value, len(e.args))
	for i, arg := range e.args {
		args[i] = v.value(arg)
	}
	value, ok := evaluate.Operate(e.op, args)
	if !ok {
		panic("the tester has made a term without a value: " + e.String())
	}
	return value
}
