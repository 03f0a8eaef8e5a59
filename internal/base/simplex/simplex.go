// Package simplex is a dual simplex method in floating point, which goes on from its last basis when
// bounds change or rows are added. Its results are hints: a caller has to confirm them in exact arithmetic.
//
// Columns and rows are both variables with bounds. The basis is kept as the inverse of its kernel, which is the
// square of the basic columns and the tight rows. So a row costs next to nothing until it is violated.
package simplex

import (
	"math"
)

// Var is a column or a row.
type Var int32

// Entry is a variable times a coefficient.
type Entry struct {
	Var         Var
	Coefficient float64
}

type variable struct {
	bounds  [2]float64 // the lower and the upper
	value   float64
	reduced float64 // its cost, while it is not basic
	weight  float64 // the squared length of its line over the rows, while it is basic; zero if that is not known
	place   int32   // in the kernel, or outside
	isRow   bool
	suspect bool    // it is listed in suspects
	entries []Entry // the columns of a row, or the rows of a column
}

const outside = -1

func (v *variable) isBasic() bool { return v.isRow == (v.place == outside) }

// LP is a linear program. The zero value is an empty one.
type LP struct {
	// Steps estimates its time so far, in entries touched.
	Steps, Pivots uint64
	// Interrupted may be nil.
	Interrupted func() bool

	vars     []variable
	suspects []Var // those that may be out of place, by their bounds
	kernel
	scratch

	costs     []Entry // perturbed
	farthest  float64 // the greatest magnitude of a bound so far
	line      vector  // the variable that leaves the basis, in terms of those that are not basic
	direction vector  // of the step at hand
	products  vector  // of lines, for the weights
	leaving   Entry   // with 1 if it is above its bounds, and -1 if it is below
	breaks    []breakpoint
	moves     []Entry
}

// Tolerances.
const (
	feasible = 1e-7  // by which a value may exceed a bound
	pivotal  = 1e-6  // the share of the largest coefficient below which one is no pivot
	noise    = 1e-11 // below which a number is the remains of a cancellation
)

func (lp *LP) isInterrupted() bool { return lp.Interrupted != nil && lp.Interrupted() }

// AddColumn returns one without bounds or cost.
func (lp *LP) AddColumn() Var {
	lp.vars = append(lp.vars, variable{bounds: [2]float64{math.Inf(-1), math.Inf(1)}, place: outside})
	lp.line.cover(len(lp.vars))
	lp.direction.cover(len(lp.vars))
	lp.products.cover(len(lp.vars))
	return Var(len(lp.vars) - 1)
}

// AddRow returns a variable without bounds that equals a sum of distinct columns. It keeps the entries.
func (lp *LP) AddRow(entries []Entry) Var {
	v := lp.AddColumn()
	row := &lp.vars[v]
	row.isRow, row.entries = true, entries
	for _, e := range entries {
		column := &lp.vars[e.Var]
		column.entries = append(column.entries, Entry{v, e.Coefficient})
		row.value += e.Coefficient * column.value
	}
	return v
}

// SetBounds takes infinities for those that are missing.
func (lp *LP) SetBounds(v Var, low, high float64) {
	lp.vars[v].bounds = [2]float64{low, high}
	for _, bound := range lp.vars[v].bounds {
		if size := math.Abs(bound); size > lp.farthest && !math.IsInf(bound, 0) {
			lp.farthest = size
		}
	}
	lp.doubt(v)
}

func (lp *LP) doubt(v Var) {
	if !lp.vars[v].suspect {
		lp.vars[v].suspect = true
		lp.suspects = append(lp.suspects, v)
	}
}

// Minimise replaces the costs of the columns, and keeps the list. Without any, Solve only looks for a feasible point.
func (lp *LP) Minimise(costs []Entry) {
	lp.costs = costs
	lp.price()
}

// price computes the reduced costs afresh.
func (lp *LP) price() {
	lp.express(lp.costs)
	for v := range lp.vars {
		lp.vars[v].reduced = lp.line.values[v]
		lp.doubt(Var(v))
	}
}

// Value returns that of a variable at the current point.
func (lp *LP) Value(v Var) float64 { return lp.vars[v].value }

// Duals appends multipliers of rows that prove the current cost a lower bound: the costs
// plus those multiples are the reduced costs. A positive one needs the row's upper bound.
func (lp *LP) Duals(multipliers []Entry) []Entry {
	for _, v := range lp.tight {
		if y := lp.vars[v].reduced; math.Abs(y) > noise {
			multipliers = append(multipliers, Entry{v, -y})
		}
	}
	return multipliers
}

// Ray follows Infeasible. It appends multipliers of rows whose sum the bounds of the columns cannot satisfy.
func (lp *LP) Ray(multipliers []Entry) []Entry {
	if lp.vars[lp.leaving.Var].isRow {
		multipliers = append(multipliers, lp.leaving)
	}
	for _, v := range lp.line.support {
		if y := lp.line.values[v]; lp.vars[v].isRow && math.Abs(y) > noise {
			multipliers = append(multipliers, Entry{v, -y * lp.leaving.Coefficient})
		}
	}
	return multipliers
}
