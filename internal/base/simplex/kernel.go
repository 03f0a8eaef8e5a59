package simplex

import (
	"math"
	"slices"
)

// kernel is the basis.
type kernel struct {
	basic, tight []Var       // columns and rows, as many of each
	inverse      [][]float64 // how much each basic column grows with each tight row
	updates      int         // since it was computed afresh
}

// maxKernel keeps the inverse within about 50 MB, and a pivot within milliseconds.
const maxKernel = 2200

// express sets the line to a sum of columns, in terms of the variables that are not basic.
func (lp *LP) express(sum []Entry) {
	lp.line.clear()
	lp.clearScratch()
	dense := lp.dense
	for _, e := range sum {
		place := lp.vars[e.Var].place
		if place == outside {
			lp.line.add(e.Var, e.Coefficient)
			continue
		}
		addScaled(dense, e.Coefficient, lp.inverse[place])
		lp.Steps += uint64(len(dense) / vectorised)
	}
	for t, y := range dense {
		if math.Abs(y) <= noise {
			continue
		}
		lp.line.add(lp.tight[t], y)
		entries := lp.vars[lp.tight[t]].entries
		for _, e := range entries {
			if lp.vars[e.Var].place == outside {
				lp.line.add(e.Var, -y*e.Coefficient)
			}
		}
		lp.Steps += uint64(len(entries))
	}
}

// expressVariable is express for one that is basic.
func (lp *LP) expressVariable(v Var) {
	if lp.vars[v].isRow {
		lp.express(lp.vars[v].entries)
	} else {
		lp.express([]Entry{{v, 1}})
	}
}

// follow sets the direction to how all variables change with some moves of those that are not basic.
func (lp *LP) follow(moves ...Entry) {
	d := &lp.direction
	d.clear()
	// A tight row first collects what the basic columns have to make up for.
	for _, m := range moves {
		d.add(m.Var, m.Coefficient)
		if lp.vars[m.Var].isRow {
			continue
		}
		for _, e := range lp.vars[m.Var].entries {
			if lp.vars[e.Var].place == outside {
				d.add(e.Var, m.Coefficient*e.Coefficient)
			} else {
				d.add(e.Var, -m.Coefficient*e.Coefficient)
			}
		}
		lp.Steps += uint64(len(lp.vars[m.Var].entries))
	}
	lp.clearScratch()
	for _, v := range d.support {
		if row := &lp.vars[v]; row.isRow && row.place != outside {
			lp.setScratch(row.place, d.values[v])
			d.values[v] = 0
		}
	}
	for _, m := range moves {
		d.values[m.Var] = m.Coefficient
	}
	for s := 0; s < len(lp.basic) && len(lp.sparse) > 0; s++ {
		if change := lp.times(lp.inverse[s]); math.Abs(change) > noise {
			lp.spread(lp.basic[s], change)
		}
	}
	lp.Steps += uint64(len(lp.basic) * min(len(lp.sparse), len(lp.tight)/vectorised))
}

// spread adds the change of a basic column to the direction, with those of its basic rows.
func (lp *LP) spread(column Var, change float64) {
	lp.direction.add(column, change)
	for _, e := range lp.vars[column].entries {
		if lp.vars[e.Var].place == outside {
			lp.direction.add(e.Var, change*e.Coefficient)
		}
	}
	lp.Steps += uint64(len(lp.vars[column].entries))
}

// exchange is a step of Gauss and Jordan's. The line is that of the variable that
// leaves the basis, and the direction is that of a unit move of the one that enters.
func (lp *LP) exchange(leaving, entering Var) {
	out, in, pivot := &lp.vars[leaving], &lp.vars[entering], lp.line.values[entering]
	// The kernel first grows by a row and a column that stand for the two as they are.
	if out.isRow && in.isRow {
		out.place, in.place = in.place, outside
		lp.tight[out.place] = leaving
	} else if out.isRow {
		lp.addTight(leaving)
	}
	if !in.isRow {
		lp.addBasic(entering)
	}
	lp.clearScratch()
	for _, v := range lp.line.support {
		if row := &lp.vars[v]; row.isRow && row.place != outside {
			lp.setScratch(row.place, lp.line.values[v])
		}
	}
	for _, v := range lp.direction.support {
		column := &lp.vars[v]
		if column.isRow || column.place == outside || v == leaving {
			continue
		}
		factor, line := lp.direction.values[v]/pivot, lp.inverse[column.place]
		lp.subtract(line, factor)
		if out.isRow {
			line[out.place] = factor
		}
	}
	if !out.isRow {
		lp.dropBasic(leaving)
	}
	if !out.isRow && in.isRow {
		lp.dropTight(entering)
	}
	lp.updates++
}

func (lp *LP) addTight(row Var) {
	lp.vars[row].place = int32(len(lp.tight))
	lp.tight = append(lp.tight, row)
	for s := range lp.inverse {
		lp.inverse[s] = append(lp.inverse[s], 0)
	}
	lp.Steps += uint64(len(lp.inverse))
}

// addBasic uses the memory of a line that has been dropped, if there is one.
func (lp *LP) addBasic(column Var) {
	s := len(lp.basic)
	lp.vars[column].place = int32(s)
	lp.basic = append(lp.basic, column)
	lp.inverse = slices.Grow(lp.inverse, 1)[:s+1]
	lp.inverse[s] = slices.Grow(lp.inverse[s][:0], len(lp.tight))[:len(lp.tight)]
	clear(lp.inverse[s])
}

func (lp *LP) dropBasic(column Var) {
	s, last := lp.vars[column].place, len(lp.basic)-1
	lp.basic[s], lp.vars[lp.basic[last]].place = lp.basic[last], s
	lp.inverse[s], lp.inverse[last] = lp.inverse[last], lp.inverse[s]
	lp.basic, lp.inverse, lp.vars[column].place = lp.basic[:last], lp.inverse[:last], outside
}

func (lp *LP) dropTight(row Var) {
	t, last := lp.vars[row].place, len(lp.tight)-1
	lp.tight[t], lp.vars[lp.tight[last]].place = lp.tight[last], t
	for s, line := range lp.inverse {
		line[t] = line[last]
		lp.inverse[s] = line[:last]
	}
	lp.tight, lp.vars[row].place = lp.tight[:last], outside
	lp.Steps += uint64(len(lp.inverse))
}

// refresh computes the inverse, the values and the reduced costs afresh, which rids them of
// rounding errors. A row that has come to depend on the others is no longer tight after it.
func (lp *LP) refresh() {
	rows, wanted := slices.Clone(lp.tight), make([]bool, len(lp.vars))
	for i, row := range rows {
		wanted[lp.basic[i]] = true
		lp.vars[row].place, lp.vars[lp.basic[i]].place = outside, outside
	}
	lp.basic, lp.tight, lp.inverse = lp.basic[:0], lp.tight[:0], lp.inverse[:0]
	for v := range lp.vars {
		if row := &lp.vars[v]; row.isRow {
			row.value = 0
			for _, e := range row.entries {
				row.value += e.Coefficient * lp.vars[e.Var].value
			}
			lp.Steps += uint64(len(row.entries))
		}
		lp.vars[v].weight = 0
	}
	// Short rows first, since they leave the inverse sparse.
	slices.SortStableFunc(rows, func(a, b Var) int { return len(lp.vars[a].entries) - len(lp.vars[b].entries) })
	for i := 0; i < len(rows) && !lp.isInterrupted(); i++ {
		lp.expressVariable(rows[i])
		best := Entry{outside, pivotal}
		for _, v := range lp.line.support {
			if size := math.Abs(lp.line.values[v]); wanted[v] && size > best.Coefficient {
				best = Entry{v, size}
			}
		}
		if best.Var != outside {
			lp.follow(Entry{best.Var, 1})
			lp.exchange(rows[i], best.Var)
		}
	}
	lp.updates = 0
	lp.price()
}
