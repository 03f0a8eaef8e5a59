// Package num is exact integers that allocate only beyond a machine word.
package num

import (
	"cmp"
	"math/big"
	"math/bits"
)

// maxSmall lets two small values be added without overflow.
const maxSmall = 1 << 61

// Int is an immutable integer. The zero value is 0.
type Int struct {
	small int64
	big   *big.Int // nil if the value is within maxSmall
}

// One is 1. Like any value of magnitude up to 2^61, it can be compared by ==.
var One = Int{small: 1}

// Of returns n.
func Of(n int64) Int {
	if n < -maxSmall || n > maxSmall {
		return Int{big: big.NewInt(n)}
	}
	return Int{small: n}
}

// OfBig returns n, which the caller must not change afterwards.
func OfBig(n *big.Int) Int {
	if n.IsInt64() {
		return Of(n.Int64())
	}
	return Int{big: n}
}

// Small returns the value if its magnitude is at most 2^61.
func (a Int) Small() (int64, bool) { return a.small, a.big == nil }

// Big returns the value. The caller must not change it.
func (a Int) Big() *big.Int {
	if a.big != nil {
		return a.big
	}
	return big.NewInt(a.small)
}

// Add returns a + b.
func (a Int) Add(b Int) Int {
	if a.big == nil && b.big == nil {
		return Of(a.small + b.small)
	}
	return OfBig(new(big.Int).Add(a.Big(), b.Big()))
}

// Sub returns a - b.
func (a Int) Sub(b Int) Int { return a.Add(b.Neg()) }

// Neg returns -a.
func (a Int) Neg() Int {
	if a.big == nil {
		return Int{small: -a.small}
	}
	return Int{big: new(big.Int).Neg(a.big)}
}

// Mul returns a × b.
func (a Int) Mul(b Int) Int {
	if a.big == nil && b.big == nil {
		if high, low := bits.Mul64(uint64(max(a.small, -a.small)), uint64(max(b.small, -b.small))); high == 0 && low <= maxSmall {
			return Int{small: a.small * b.small}
		}
	}
	return OfBig(new(big.Int).Mul(a.Big(), b.Big()))
}

// DivMod is Euclidean division, as in SMT-LIB. b must not be zero.
func (a Int) DivMod(b Int) (quotient, remainder Int) {
	if a.big == nil && b.big == nil {
		r := a.small % b.small
		if r < 0 {
			r += max(b.small, -b.small)
		}
		return Of((a.small - r) / b.small), Int{small: r}
	}
	q, r := new(big.Int).DivMod(a.Big(), b.Big(), new(big.Int))
	return OfBig(q), OfBig(r)
}

// Div returns the quotient of DivMod, which is rounded down if b is positive.
func (a Int) Div(b Int) Int {
	quotient, _ := a.DivMod(b)
	return quotient
}

// Divides reports whether b is a multiple of a, which must not be zero.
func (a Int) Divides(b Int) bool {
	_, remainder := b.DivMod(a)
	return remainder.Sign() == 0
}

// Abs returns the magnitude of a.
func (a Int) Abs() Int {
	if a.Sign() < 0 {
		return a.Neg()
	}
	return a
}

// GCD returns the greatest common divisor, which is not negative.
func (a Int) GCD(b Int) Int {
	if a.big != nil || b.big != nil {
		return OfBig(new(big.Int).GCD(nil, nil, a.Big(), b.Big()))
	}
	x, y := a.small, b.small
	for y != 0 {
		x, y = y, x%y
	}
	return Int{small: max(x, -x)}
}

// LCM returns the least common multiple of two positive numbers.
func (a Int) LCM(b Int) Int { return a.Div(a.GCD(b)).Mul(b) }

// Float returns an approximation, which may be infinite.
func (a Int) Float() float64 {
	if a.big == nil {
		return float64(a.small)
	}
	f, _ := a.big.Float64()
	return f
}

// Cmp returns the sign of a - b.
func (a Int) Cmp(b Int) int {
	if a.big == nil && b.big == nil {
		return cmp.Compare(a.small, b.small)
	}
	return a.Big().Cmp(b.Big())
}

// Sign returns -1, 0 or 1.
func (a Int) Sign() int {
	if a.big == nil {
		return cmp.Compare(a.small, 0)
	}
	return a.big.Sign()
}

// Words returns the memory that the value takes beyond an Int.
func (a Int) Words() int {
	if a.big == nil {
		return 0
	}
	return len(a.big.Bits())
}

func (a Int) String() string { return a.Big().String() }
