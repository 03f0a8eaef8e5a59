package tester

// choices is what a constraint model comes to: small domains, disequalities, indices into arrays and maxima.
func choices(g *generator) {
	vars := g.newVars(intVar, g.between(4, 8))
	g.newVars(boolVar, 2)
	for _, v := range vars {
		low := g.between(-2, 1)
		g.within(v, constant(0), low, low+pick(g, 2, 3, 4, 5, 30))
	}
	item := func() *expr {
		return pick(g, pick(g, vars...), apply("+", pick(g, vars...), g.constant()), g.constant())
	}
	for range g.between(2, 7) {
		x, y, cases := pick(g, vars...), pick(g, vars...), apply("or")
		switch g.IntN(4) {
		case 0:
			g.add(require, apply("distinct", x, y, item()))
		case 1:
			g.add(require, apply("or", g.condition(), apply("distinct", x, item())))
		case 2:
			for index := range g.between(2, 4) {
				cases.args = append(cases.args, apply("=", x, constant(index)))
				g.add(require, apply("=>", cases.args[index], apply("=", y, item())))
			}
			g.add(require, cases)
		default:
			for i := range g.between(2, 4) {
				operand := item()
				cases.args = append(cases.args, apply("<=", x, operand))
				if i > 0 {
					g.add(require, apply("<=", operand, x))
				}
			}
			g.add(require, cases)
		}
	}
	g.addAsIs(hint, vars[0], constant(1))
}

// products multiplies up to three factors.
func products(g *generator) {
	vars := g.newVars(intVar, 3)
	g.newVars(boolVar, 1)
	factor := func() *expr {
		return pick(g, pick(g, vars...), pick(g, vars...), apply("+", pick(g, vars...), g.constant()), apply("-", pick(g, vars...), pick(g, vars...)))
	}
	product := func() *expr { return apply("*", factor(), pick(g, factor(), factor(), apply("*", factor(), factor()))) }
	for i := range g.between(2, 6) {
		atom := apply(pick(g, "<=", ">=", "=", "distinct"), product(), pick(g, g.constant(), factor(), product()))
		g.pool = append(g.pool, atom)
		if i%2 == 0 {
			g.add(require, atom)
		}
	}
	if g.oneIn(3) {
		g.add(pick(g, minimize, maximize), apply("+", product(), factor()))
	}
}
