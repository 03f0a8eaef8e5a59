package model

import (
	"cmp"
	"math"
	"slices"

	"github.com/idlsmt/idlsmt/internal/base/num"
)

// Range is the integers from Low to High.
type Range struct{ Low, High int64 }

// Set is ranges in rising order, none empty and no two adjacent.
type Set []Range

// Integers is the domain of a variable without bounds. No other set has its least member, which a file may not hold.
var Integers = Set{{math.MinInt64, math.MaxInt64}}

var booleans = Set{{0, 1}}

// Between returns the set from low to high.
func Between(low, high int64) Set {
	if low > high {
		return Set{}
	}
	return Set{{low, high}}
}

// SetOf returns the set of some values, which it sorts.
func SetOf(values []int64) Set {
	slices.Sort(values)
	s := Set{}
	for _, v := range values {
		if last := len(s) - 1; last >= 0 && (v == s[last].High || v-1 == s[last].High) {
			s[last].High = v
		} else {
			s = append(s, Range{v, v})
		}
	}
	return s
}

// AsSet returns the set that an argument of a constraint stands for.
func AsSet(arg []Operand) Set {
	s := make(Set, len(arg)/2)
	for i := range s {
		s[i] = Range{arg[2*i].Value, arg[2*i+1].Value}
	}
	return s
}

func (s Set) asArgument() (arg []Operand) {
	for _, r := range s {
		arg = append(arg, Operand{Value: r.Low}, Operand{Value: r.High})
	}
	return arg
}

// Has reports whether v is a member.
func (s Set) Has(v int64) bool {
	i, _ := slices.BinarySearchFunc(s, v, func(r Range, v int64) int { return cmp.Compare(r.High, v) })
	return i < len(s) && s[i].Low <= v
}

// Holds is Has for an integer of any size.
func (s Set) Holds(n num.Int) bool {
	if small, ok := n.Small(); ok {
		return s.Has(small)
	}
	return slices.Equal(s, Integers) || n.Big().IsInt64() && s.Has(n.Big().Int64())
}

// Hull returns the least and the greatest member. For an empty set, the first is above the second.
func (s Set) Hull() (low, high int64) {
	if len(s) == 0 {
		return 1, 0
	}
	return s[0].Low, s[len(s)-1].High
}

// Size returns the number of members, roughly if that is huge.
func (s Set) Size() (n float64) {
	for _, r := range s {
		n += float64(uint64(r.High-r.Low)) + 1
	}
	return n
}

// Values yields the members in rising order.
func (s Set) Values(yield func(int64) bool) {
	for _, r := range s {
		for v := r.Low; ; v++ {
			if !yield(v) {
				return
			}
			if v == r.High {
				break
			}
		}
	}
}

// Intersect returns the members that s and other share.
func (s Set) Intersect(other Set) Set {
	both := Set{}
	for len(s) > 0 && len(other) > 0 {
		both = append(both, Between(max(s[0].Low, other[0].Low), min(s[0].High, other[0].High))...)
		if s[0].High < other[0].High {
			s = s[1:]
		} else {
			other = other[1:]
		}
	}
	return both
}
