package simplex

import "github.com/idlsmt/idlsmt/internal/base/slab"

// vector has a number for each variable, and lists those that may not be zero.
type vector struct {
	values  []float64
	listed  []bool
	support []Var
}

func (x *vector) cover(n int) {
	x.values, x.listed = slab.Extend(x.values, n, 0), slab.Extend(x.listed, n, false)
}

func (x *vector) add(v Var, amount float64) {
	if !x.listed[v] {
		x.listed[v] = true
		x.support = append(x.support, v)
	}
	x.values[v] += amount
}

func (x *vector) clear() {
	for _, v := range x.support {
		x.values[v], x.listed[v] = 0, false
	}
	x.support = x.support[:0]
}
