package tester

func weighted(condition *expr, weight int) *expr {
	return apply("ite", condition, constant(weight), constant(0))
}

// sites is an integer program whose relaxation is fractional: choices with costs and capacities, which exclude and imply each other.
func sites(g *generator) {
	opens, total := g.newVars(boolVar, g.between(2, 5)), apply("+", constant(0))
	loads := make([]*expr, len(opens))
	for i, open := range opens {
		loads[i], total.args = apply("+", constant(0)), append(total.args, weighted(open, g.between(3, 12)))
	}
	for range g.between(4, 7) {
		choices, demand := g.choice(len(opens)), g.between(1, 6)
		cost := g.newVar(intVar)
		g.within(cost, constant(0), 0, 12)
		for i, c := range choices {
			g.add(pick(g, require, require, track), apply("=>", c, opens[i]))
			g.add(require, apply("=>", c, apply(pick(g, ">=", "="), cost, constant(g.between(0, 9)))))
			loads[i].args = append(loads[i].args, weighted(c, demand))
		}
		total.args = append(total.args, cost)
	}
	for _, load := range loads {
		g.add(pick(g, require, require, track), apply("<=", load, constant(g.between(6, 14))))
	}
	picks := g.newVars(boolVar, g.between(0, 9))
	for i, p := range picks {
		total.args = append(total.args, weighted(p, -g.between(2, 5)))
		for _, other := range picks[:i] {
			if !g.oneIn(3) {
				g.add(require, apply("not", apply("and", p, other)))
			}
		}
	}
	if g.oneIn(3) {
		g.add(pick(g, require, track), apply("<=", total, constant(g.between(10, 35))))
	} else {
		g.add(minimize, total)
	}
}

// choice returns so many conditions of which one holds: Booleans, or the values of an integer.
func (g *generator) choice(n int) (conditions []*expr) {
	if g.oneIn(2) {
		v := g.newVar(intVar)
		g.within(v, constant(0), 0, n-1)
		for value := range n {
			conditions = append(conditions, apply("=", v, constant(value)))
		}
		return conditions
	}
	conditions = g.newVars(boolVar, n)
	count := apply("+", constant(0))
	for _, c := range conditions {
		count.args = append(count.args, weighted(c, 1))
	}
	g.add(require, apply("=", count, constant(1)))
	return conditions
}

// crew has tasks that choose a worker, on whom their duration depends, or that may be left out.
func crew(g *generator) {
	end, workers, optional := g.newVar(intVar), g.between(2, 3), g.oneIn(3)
	var starts, ends []*expr
	var choices [][]*expr
	var machines []*expr // as resources, in place of pairs
	for asResources := g.oneIn(3); asResources && len(machines) < workers; {
		machines = append(machines, apply("cumulative", constant(g.between(2, 3))))
	}
	profit := apply("+", constant(0))
	for i := range g.between(3, 6) {
		start, finish, own := g.newVar(intVar), g.newVar(intVar), g.choice(workers)
		g.add(require, apply("and", apply(">=", start, constant(g.between(0, 3))), atMost(finish, end, -g.between(0, 2))))
		if optional {
			own = own[1:]
			profit.args = append(profit.args, weighted(own[0], -g.between(1, 9)))
		}
		g.addDuration(start, finish, own)
		for w := range machines {
			machines[w].args = append(machines[w].args, start, apply("-", finish, start), constant(g.between(1, 2)), own[min(w, len(own)-1)])
		}
		for j := 0; j < i && len(machines) == 0; j++ {
			for w := range own {
				apart := apply("or", atMost(finish, starts[j], pick(g, 0, 0, -1, 1)), atMost(ends[j], start, 0))
				g.add(require, apply("=>", apply("and", own[w], choices[j][w]), apart))
			}
		}
		if i > 0 && g.oneIn(3) {
			g.add(require, atMost(pick(g, ends...), start, 0))
		}
		starts, ends, choices = append(starts, start), append(ends, finish), append(choices, own)
	}
	for _, m := range machines {
		g.add(require, m)
	}
	if optional {
		g.add(require, atMost(end, constant(0), g.between(4, 14)))
		end = profit
	}
	g.add(minimize, end)
}

func (g *generator) addDuration(start, finish *expr, conditions []*expr) {
	sum, chain := apply("+", start), constant(g.between(-1, 3))
	spelling := g.IntN(3)
	for _, c := range conditions {
		duration := g.between(0, 6)
		sum.args, chain = append(sum.args, weighted(c, duration)), apply("ite", c, constant(duration), chain)
		if spelling == 0 {
			g.add(require, apply("=>", c, apply(pick(g, "=", ">="), finish, apply("+", start, constant(duration)))))
		}
	}
	if spelling > 0 {
		g.add(require, apply(pick(g, "=", ">="), finish, pick(g, sum, apply("+", start, chain))))
	}
}

// tropical has guarded sums and minima of integers without bounds.
func tropical(g *generator) {
	values := g.newVars(intVar, g.between(2, 4))
	g.newVars(boolVar, 3)
	for range g.between(3, 12) {
		a, b, c := pick(g, values...), pick(g, values...), g.newVar(intVar)
		sum := apply("+", a, apply("*", constant(pick(g, 1, 1, 1, 2, 3, -2)), b), constant(g.between(-1, 1)))
		definition := apply("=", c, sum)
		if g.oneIn(4) {
			definition = apply("and", atMost(c, a, 0), atMost(c, b, 0), apply("or", apply("=", c, a), apply("=", c, b)))
		}
		g.add(pick(g, require, require, track), pick(g, definition, apply("or", g.condition(), definition)))
		values = append(values, c)
	}
	for range g.between(2, 8) {
		g.add(require, apply("or", g.sumAtom(pick(g, "<", ">")), atMost(pick(g, values...), pick(g, values...), -1)))
	}
}
