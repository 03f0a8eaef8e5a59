package tester

import (
	"math/big"

	"github.com/idlsmt/idlsmt/internal/base/num"
)

// valuation holds each variable's value by index, with 1 for true. Reals are in multiples of 1 / v[unit].
type valuation map[int]num.Int

const unit = -1

// valuationOf takes the values of variables. Every fraction in a script has a denominator that divides 60.
func valuationOf(vars []*expr, values []*big.Rat) valuation {
	v := valuation{unit: num.Of(60)}
	for _, value := range values {
		v[unit] = v[unit].LCM(num.OfBig(value.Denom()))
	}
	for i, value := range values {
		if v[vars[i].index] = num.OfBig(value.Num()); vars[i].op == realVar {
			v[vars[i].index] = v[vars[i].index].Mul(v[unit]).Div(num.OfBig(value.Denom()))
		}
	}
	return v
}

func (v valuation) rat(e *expr) *big.Rat {
	if e.isReal() {
		return new(big.Rat).SetFrac(v.value(e).Big(), v[unit].Big())
	}
	return new(big.Rat).SetInt(v.value(e).Big())
}

func (v valuation) holds(e *expr) bool { return v.value(e).Sign() != 0 }

func (v valuation) holdsAll(exprs []*expr) bool {
	for _, e := range exprs {
		if !v.holds(e) {
			return false
		}
	}
	return true
}

func truth(b bool) num.Int {
	if b {
		return num.Of(1)
	}
	return num.Int{}
}

func (v valuation) value(e *expr) num.Int {
	switch e.op {
	case "":
		return e.value
	case intVar, boolVar, realVar:
		return v[e.index]
	case fraction:
		return e.value.Mul(v[unit]).Div(num.Of(int64(e.denominator)))
	case "+":
		var total num.Int
		for _, arg := range e.args {
			total = total.Add(v.value(arg))
		}
		return total
	case "no-overlap", "cumulative", "stock":
		return v.value(e.plain())
	case "and":
		return truth(v.holdsAll(e.args))
	case "or":
		for _, arg := range e.args {
			if v.holds(arg) {
				return truth(true)
			}
		}
		return truth(false)
	case "distinct":
		for i, a := range e.args {
			for _, b := range e.args[:i] {
				if v.value(a).Cmp(v.value(b)) == 0 {
					return truth(false)
				}
			}
		}
		return truth(true)
	case "ite":
		if v.holds(e.args[0]) {
			return v.value(e.args[1])
		}
		return v.value(e.args[2])
	}
	a := v.value(e.args[0])
	if len(e.args) == 2 {
		return binary(e.op, a, v.value(e.args[1]))
	}
	switch {
	case e.op == "not":
		return truth(a.Sign() == 0)
	case e.op == "abs" && a.Sign() >= 0:
		return a
	}
	return a.Neg()
}

func binary(op string, a, b num.Int) num.Int {
	switch op {
	case "div":
		return num.OfBig(new(big.Int).Div(a.Big(), b.Big()))
	case "mod":
		return num.OfBig(new(big.Int).Mod(a.Big(), b.Big()))
	case "-":
		return a.Sub(b)
	case "*":
		return a.Mul(b)
	case "<=", "=>":
		return truth(a.Cmp(b) <= 0)
	case "<":
		return truth(a.Cmp(b) < 0)
	case ">=":
		return truth(a.Cmp(b) >= 0)
	case ">":
		return truth(a.Cmp(b) > 0)
	case "xor":
		return truth(a.Cmp(b) != 0)
	}
	return truth(a.Cmp(b) == 0)
}
