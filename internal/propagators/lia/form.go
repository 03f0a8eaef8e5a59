package lia

import (
	"cmp"
	"encoding/binary"
	"slices"

	"github.com/idlsmt/idlsmt/internal/base/num"
)

// Term is a variable times a coefficient.
type Term struct {
	Variable    int32
	Coefficient num.Int
}

// Form is a sum of terms. Inside the package it is in order of variable, has no zero, and is changed only in a tableau.
type Form []Term

func (f Form) normal() Form {
	sorted := slices.Clone(f)
	slices.SortFunc(sorted, func(a, b Term) int { return cmp.Compare(a.Variable, b.Variable) })
	merged := sorted[:0]
	for _, t := range sorted {
		if last := len(merged) - 1; last >= 0 && merged[last].Variable == t.Variable {
			merged[last].Coefficient = merged[last].Coefficient.Add(t.Coefficient)
		} else {
			merged = append(merged, t)
		}
	}
	return slices.DeleteFunc(merged, func(t Term) bool { return t.Coefficient.Sign() == 0 })
}

// Value evaluates f, given a value for each variable.
func (f Form) Value(values []num.Int) (total num.Int) {
	for _, t := range f {
		total = total.Add(t.Coefficient.Mul(values[t.Variable]))
	}
	return total
}

func (f Form) coefficient(variable int32) num.Int {
	low, high := 0, len(f)
	for low < high {
		if middle := (low + high) / 2; f[middle].Variable < variable {
			low = middle + 1
		} else {
			high = middle
		}
	}
	if low < len(f) && f[low].Variable == variable {
		return f[low].Coefficient
	}
	return num.Int{}
}

func (f Form) times(factor num.Int) Form { return combine(f, factor, nil, factor) }

// combine returns p × a + q × b.
func combine(a Form, p num.Int, b Form, q num.Int) Form { return Form(nil).set(a, p, b, q) }

// set is combine into the memory of f.
func (f Form) set(a Form, p num.Int, b Form, q num.Int) Form {
	sum := slices.Grow(f[:0], len(a)+len(b))
	for len(a)+len(b) > 0 {
		var t Term
		switch {
		case len(b) == 0 || len(a) > 0 && a[0].Variable < b[0].Variable:
			t, a = Term{a[0].Variable, p.Mul(a[0].Coefficient)}, a[1:]
		case len(a) == 0 || b[0].Variable < a[0].Variable:
			t, b = Term{b[0].Variable, q.Mul(b[0].Coefficient)}, b[1:]
		default:
			t, a, b = Term{a[0].Variable, p.Mul(a[0].Coefficient).Add(q.Mul(b[0].Coefficient))}, a[1:], b[1:]
		}
		if t.Coefficient.Sign() != 0 {
			sum = append(sum, t)
		}
	}
	return sum
}

// divisor returns the greatest number that divides the given one and every coefficient.
func (f Form) divisor(gcd num.Int) num.Int {
	for i := 0; i < len(f) && gcd != num.One; i++ {
		gcd = gcd.GCD(f[i].Coefficient)
	}
	return gcd
}

func (f Form) divided(by num.Int) Form {
	if by == num.One {
		return f
	}
	quotient := make(Form, len(f))
	for i, t := range f {
		quotient[i] = Term{t.Variable, t.Coefficient.Div(by)}
	}
	return quotient
}

// cost is the work of an operation on f, in steps.
func (f Form) cost() int {
	cost := 1 + len(f)
	for _, t := range f {
		cost += 8 * t.Coefficient.Words() * (1 + t.Coefficient.Words()/16)
	}
	return cost
}

// roundingError is the most that rounding every variable adds to f, itself rounded down. A difference keeps its integer bounds.
func (f Form) roundingError() (total num.Int) {
	if len(f) == 2 && f[0].Coefficient == num.One && f[1].Coefficient == num.Of(-1) {
		return total
	}
	for _, t := range f {
		total = total.Add(t.Coefficient.Abs())
	}
	return total.Div(num.Of(2))
}

func (f Form) appendKey(key []byte) []byte {
	for _, t := range f {
		key = binary.AppendUvarint(key, uint64(t.Variable))
		if small, ok := t.Coefficient.Small(); ok {
			key = binary.AppendVarint(append(key, 0), small)
		} else {
			key = append(t.Coefficient.Big().Append(key, 32), ' ')
		}
	}
	return key
}
