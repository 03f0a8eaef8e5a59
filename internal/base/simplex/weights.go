package simplex

// The weights are those of dual steepest edge (Forrest and Goldfarb). Without costs
// that is not worth its time, and they are estimated by the Devex rule.

// length returns the weight of the variable whose line is at hand.
func (lp *LP) length(v Var) (weight float64) {
	if lp.vars[v].isRow {
		weight = 1
	}
	for _, other := range lp.line.support {
		if lp.vars[other].isRow {
			weight += lp.line.values[other] * lp.line.values[other]
		}
	}
	return max(weight, noise)
}

// multiplyLines computes the product of each basic variable's line with that of the one that leaves.
func (lp *LP) multiplyLines() {
	lp.moves = lp.moves[:0]
	for _, v := range lp.line.support {
		if lp.vars[v].isRow {
			lp.moves = append(lp.moves, Entry{v, lp.line.values[v]})
		}
	}
	lp.follow(lp.moves...)
	lp.products, lp.direction = lp.direction, lp.products
}

// reweigh comes before an exchange.
func (lp *LP) reweigh(entering Var) {
	const lightest = 1e-4 // rounding must not make a weight vanish
	pivot := lp.line.values[entering]
	weight := lp.length(lp.leaving.Var)
	for _, v := range lp.direction.support {
		x, ratio := &lp.vars[v], lp.direction.values[v]/pivot
		switch {
		case x.weight == 0:
		case len(lp.costs) == 0:
			x.weight = max(x.weight, ratio*ratio*weight)
		default:
			x.weight = max(x.weight+ratio*(ratio*weight-2*lp.products.values[v]), lightest)
		}
	}
	lp.vars[entering].weight = weight / (pivot * pivot)
	lp.Steps += uint64(len(lp.direction.support))
}
