package lia

import (
	"slices"

	"github.com/idlsmt/idlsmt/internal/base/num"
)

// Relaxation refutes constraints over the rationals. It keeps its tableau from
// call to call, so a list that is like the last one takes few pivots. The zero value is ready.
type Relaxation struct {
	*tableau
	variables map[string]int32 // by form
	lineOf    []int32          // by variable, unless it is notBasic or dropped
	key       []byte
}

const notBasic, dropped = -1, -2

// Refute adds the constraints one by one, and so refutes the shortest prefix that it
// can. It never has a model. start has a value for each variable, as for Solve.
func (r *Relaxation) Refute(constraints []Constraint, start []num.Int, budget Budget) (result Result) {
	const mostStale = 8 // forms for each constraint
	if r.tableau == nil || r.given != len(start) || len(r.variables) > mostStale*len(constraints) {
		r.tableau, r.variables = new(solver).newTableau(nil, start), map[string]int32{}
		r.lineOf = make([]int32, len(start))
	}
	r.solver = &solver{Budget: budget}
	for v := range r.bounds {
		r.bounds[v].sides = [2]side{}
	}
	// A line is quicker made again than kept in step with the pivots before its turn.
	r.lines = slices.DeleteFunc(r.lines, func(l line) bool {
		if int(l.basic) >= r.given {
			r.lineOf[l.basic] = dropped
		}
		return int(l.basic) >= r.given
	})
	r.locate()
	rows := rowsOf(constraints)
	for i := 0; i < len(rows) && result.Refutation == nil && r.spend(rows[i].form.cost()); i++ {
		result.Refutation = r.add(rows[i])
	}
	result.Steps = r.spent
	return result
}

func (r *Relaxation) add(next row) (refutation *Proof) {
	if len(next.form) == 0 {
		return next.refutation()
	}
	v := r.variableFor(next.form)
	next.tighten(r.bounds[v])
	r.bounds[v] = next
	if next.refutation() != nil {
		return next.refutation()
	}
	own := &line{basic: v, over: num.One, value: r.values[v]}
	if r.lineOf[v] >= 0 {
		own = &r.lines[r.lineOf[v]]
	}
	if side, violated := r.violation(own); violated {
		if r.lineOf[v] < 0 {
			r.move(v, r.limit(v, side))
		}
		_, refutation = r.check()
		r.locate()
	}
	return refutation
}

func (r *Relaxation) variableFor(f Form) int32 {
	if len(f) == 1 {
		return f[0].Variable
	}
	r.key = f.appendKey(r.key[:0])
	v, known := r.variables[string(r.key)]
	if !known {
		v = int32(len(r.bounds))
		r.variables[string(r.key)], r.lineOf = v, append(r.lineOf, dropped)
		r.bounds, r.values = append(r.bounds, row{}), append(r.values, num.Int{})
	}
	if r.lineOf[v] == dropped {
		r.lineOf[v], r.lines = int32(len(r.lines)), append(r.lines, line{v, slices.Clone(f), num.One, f.Value(r.values)})
		for _, t := range f {
			if i := r.lineOf[t.Variable]; i >= 0 {
				l := &r.lines[i]
				r.substitute(&r.lines[len(r.lines)-1], l, combine(l.form, num.One, Form{{l.basic, l.over}}, num.Of(-1)))
			}
		}
	}
	return v
}

func (r *Relaxation) locate() {
	for v, i := range r.lineOf {
		r.lineOf[v] = min(i, notBasic)
	}
	for i := range r.lines {
		r.lineOf[r.lines[i].basic] = int32(i)
	}
	r.spent += len(r.lines)
}
