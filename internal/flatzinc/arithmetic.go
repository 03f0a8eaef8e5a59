package flatzinc

import (
	"cmp"
	"math/bits"
	"slices"

	"github.com/idlsmt/idlsmt"
	"github.com/idlsmt/idlsmt/internal/base/num"
	"github.com/idlsmt/idlsmt/internal/flatzinc/model"
)

// extreme returns the formula that the result is the last of some operands in an order.
func (t *translator) extreme(result model.Operand, operands []model.Operand, precedes func(a, b idlsmt.Term) idlsmt.Term) idlsmt.Term {
	last, terms := t.integer(result), each(operands, t.integer)
	follows := each(terms, func(x idlsmt.Term) idlsmt.Term { return precedes(x, last) })
	reaches := each(terms, func(x idlsmt.Term) idlsmt.Term { return precedes(last, x) })
	return t.And(append(follows, t.Or(reaches...))...)
}

func (t *translator) absolute(c *model.Constraint) idlsmt.Term {
	x, result := t.integer(c.Args[0][0]), t.integer(c.Args[1][0])
	negative := t.Lt(x, t.Int(0))
	return t.And(t.Le(x, result), t.Le(t.Neg(x), result), t.Le(t.Int(0), result), t.Ite(negative, t.Le(result, t.Neg(x)), t.Le(result, x)))
}

// divide serves int_div and int_mod. The quotient is rounded towards zero, so the remainder has the sign of the dividend.
func (t *translator) divide(c *model.Constraint) idlsmt.Term {
	dividend, divisor, zero := t.integer(c.Args[0][0]), t.integer(c.Args[1][0]), t.Int(0)
	quotient, parts := t.integer(c.Args[2][0]), []idlsmt.Term{t.Not(t.Eq(divisor, zero))}
	remainder := quotient
	if c.Name == "int_mod" {
		quotient = t.IntVar()
		parts = append(parts, t.between(quotient, t.quotients(c.Args[0][0], c.Args[1][0])), t.Eq(dividend, t.Add(t.Mul(divisor, quotient), remainder)))
	} else {
		remainder = t.Sub(dividend, t.Mul(divisor, quotient))
	}
	for _, sign := range [...]int64{1, -1} {
		signed := func(x idlsmt.Term) idlsmt.Term { return t.Mul(t.Int(sign), x) }
		parts = append(parts,
			t.Implies(t.hasSign(c.Args[0][0], sign), t.Ge(signed(remainder), zero)),
			t.Implies(t.hasSign(c.Args[1][0], sign), t.And(t.Lt(remainder, signed(divisor)), t.Lt(t.Neg(remainder), signed(divisor)))))
	}
	return t.And(parts...)
}

// hasSign returns the formula that an operand is zero or has the given sign. It is a constant if the domain decides it.
func (t *translator) hasSign(o model.Operand, sign int64) idlsmt.Term {
	low, high := t.domain(o).Hull()
	if sign < 0 {
		low, high = -int64(cmp.Compare(high, 0)), -int64(cmp.Compare(low, 0))
	}
	if low >= 0 || high < 0 {
		return t.Bool(low >= 0)
	}
	return t.Ge(t.Mul(t.Int(sign), t.integer(o)), t.Int(0))
}

// quotients encloses those of two operands.
func (t *translator) quotients(dividend, divisor model.Operand) model.Range {
	low, high := t.domain(dividend).Hull()
	least, _ := t.domain(divisor).Hull()
	switch {
	case low == model.Integers[0].Low:
		return model.Integers[0]
	case least >= 0:
		return model.Range{Low: min(low, 0) / max(least, 1), High: max(high, 0) / max(least, 1)}
	}
	return model.Range{Low: min(low, -high), High: max(high, -low)}
}

// mostPowers is the number of pairs of a base and an exponent up to which all are listed.
const mostPowers = 4096

func (t *translator) power(c *model.Constraint) idlsmt.Term {
	base, exponent, result := c.Args[0][0], c.Args[1][0], c.Args[2][0]
	if t.domain(base).Size()*max(t.domain(exponent).Size(), 1) > mostPowers {
		return t.powerByCases(t.integer(base), exponent, result)
	}
	var cases []idlsmt.Term
	for a := range t.domain(base).Values {
		for b := range t.domain(exponent).Values {
			if value, defined := model.Power(num.Of(a), num.Of(b)); defined && t.domain(result).Holds(value) {
				cases = append(cases, t.And(t.is(t.integer(base), a), t.is(t.integer(exponent), b), t.Eq(t.integer(result), t.BigInt(value.Big()))))
			}
		}
	}
	return t.Or(cases...)
}

// powerByCases has a case for each exponent under which the result can be that of a base other than -1, 0 and 1.
func (t *translator) powerByCases(base idlsmt.Term, exponent, result model.Operand) idlsmt.Term {
	y, z, zero := t.integer(exponent), t.integer(result), t.Int(0)
	low, high := t.domain(result).Hull()
	greatest := int64(min(model.MaxExponent, max(bits.Len64(uint64(max(high, 0))), bits.Len64(-uint64(min(low, 0))))))
	isEven, isUnit := t.is(t.Mod(y, t.Int(2)), 0), t.Or(t.is(base, 1), t.is(base, -1))
	cases := []idlsmt.Term{
		t.And(isUnit, t.Eq(z, t.Ite(isEven, t.Int(1), base))),
		t.And(t.Eq(base, zero), t.Gt(y, zero), t.Eq(z, zero)),
		t.And(t.Not(t.between(base, model.Range{Low: -1, High: 1})), t.Lt(y, zero), t.Eq(z, zero)),
	}
	powers := []idlsmt.Term{t.Int(1), base}
	for k := range t.domain(exponent).Intersect(model.Between(0, greatest)).Values {
		for n := len(powers); int64(n) <= k; n++ {
			powers = append(powers, t.Mul(powers[n/2], powers[n-n/2]))
		}
		cases = append(cases, t.And(t.is(y, k), t.Eq(z, powers[k])))
	}
	return t.Or(cases...)
}

// mostIndices is the number of cells of an array up to which the equation for an index into it becomes a table.
const mostIndices = 1 << 12

// equation gives one that asks for domain consistency, as that for the index of a[i, j] does, a table of its solutions too.
func (t *translator) equation(c *model.Constraint) idlsmt.Term {
	plain := linear((*translator).Eq)(t, c)
	weights, operands := c.Args[0], c.Args[1]
	if !c.Domain || c.Form != model.Plain || len(operands) < 2 {
		return plain
	}
	const safe = 1 << 24 // keeps the sums below within a machine word
	widest, combinations := 0, 1.0
	for i, o := range operands {
		low, high := t.domain(o).Hull()
		if len(operands) > 8 || low > high || weights[i].Value == 0 || min(low, weights[i].Value, c.Args[2][0].Value) < -safe || max(high, weights[i].Value, c.Args[2][0].Value) > safe {
			return plain
		}
		combinations *= t.domain(o).Size()
		if t.domain(o).Size() > t.domain(operands[widest]).Size() {
			widest = i
		}
	}
	if combinations > mostIndices*t.domain(operands[widest]).Size() {
		return plain
	}
	var rows [][]int64
	row := make([]int64, len(operands))
	var fill func(i int, rest int64)
	fill = func(i int, rest int64) {
		switch i {
		case len(operands):
			if rest%weights[widest].Value == 0 {
				row[widest] = rest / weights[widest].Value
				rows = append(rows, slices.Clone(row))
			}
		case widest:
			fill(i+1, rest)
		default:
			for row[i] = range t.domain(operands[i]).Values {
				fill(i+1, rest-weights[i].Value*row[i])
			}
		}
	}
	fill(0, c.Args[2][0].Value)
	return t.table(operands, rows)
}
