package checker

import (
	"encoding/binary"
	"math"
	"math/big"
)

// number is an exact integer. Beyond the limit it is wide, and small then only orders it among the others.
type number struct {
	small int64
	wide  *big.Int
}

const (
	limit = 1 << 61
	// maxBits stops a short text from squaring a number again and again.
	maxBits = 1 << 22
)

var (
	zero, one, minusOne = whole(0), whole(1), whole(-1)
	// infinity is above all numbers, and takes part in no arithmetic.
	infinity = number{small: math.MaxInt64}
)

func whole(n int64) number {
	if -limit <= n && n <= limit {
		return number{small: n}
	}
	return ofBig(big.NewInt(n))
}

func ofBig(n *big.Int) number {
	if n.IsInt64() && -limit <= n.Int64() && n.Int64() <= limit {
		return number{small: n.Int64()}
	}
	readable(n.BitLen() <= maxBits, "a number is too wide")
	return number{int64(n.Sign()) * (limit + 1), n}
}

func parseNumber(digits string) number {
	readable(len(digits) <= maxBits/3, "a number is too wide")
	n, ok := new(big.Int).SetString(digits, 10)
	require(ok, "expected a number")
	return ofBig(n)
}

func (a number) big() *big.Int {
	if a.wide == nil {
		return big.NewInt(a.small)
	}
	return a.wide
}

func (a number) apply(op func(z, x, y *big.Int) *big.Int, b number) number {
	return ofBig(op(new(big.Int), a.big(), b.big()))
}

func (a number) less(b number) bool {
	return a.small < b.small || a.small == b.small && a.wide != nil && a.wide.Cmp(b.wide) < 0
}

func (a number) equals(b number) bool { return !a.less(b) && !b.less(a) }

func (a number) plus(b number) number {
	if a.wide != nil || b.wide != nil {
		return a.apply((*big.Int).Add, b)
	}
	return whole(a.small + b.small)
}

func (a number) minus(b number) number { return a.plus(b.negated()) }

func (a number) negated() number {
	if a.wide != nil {
		return number{-a.small, new(big.Int).Neg(a.wide)}
	}
	return number{small: -a.small}
}

func (a number) abs() number {
	if a.small < 0 {
		return a.negated()
	}
	return a
}

func (a number) times(b number) number {
	if a.wide == nil && b.wide == nil && math.Abs(float64(a.small)*float64(b.small)) < limit/2 {
		return number{small: a.small * b.small}
	}
	return a.apply((*big.Int).Mul, b)
}

// over divides by a positive number, and rounds down.
func (a number) over(b number) number {
	switch {
	case b == one:
		return a
	case a.wide != nil || b.wide != nil:
		return a.apply((*big.Int).Div, b)
	case a.small%b.small < 0:
		return number{small: a.small/b.small - 1}
	}
	return number{small: a.small / b.small}
}

func (a number) modulo(b number) number { return a.minus(a.over(b).times(b)) }

func (a number) gcd(b number) number {
	if a.wide != nil || b.wide != nil {
		return ofBig(new(big.Int).GCD(nil, nil, a.big(), b.big()))
	}
	for b.small != 0 {
		a.small, b.small = b.small, a.small%b.small
	}
	return a.abs()
}

// appendTo adds bytes from which the number could be read back.
func (a number) appendTo(key []byte) []byte {
	key = binary.AppendVarint(key, a.small)
	if a.wide != nil {
		key = append(a.wide.Append(key, 32), ' ')
	}
	return key
}
