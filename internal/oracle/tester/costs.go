package tester

// costs minimises a sum over independent groups of differences, whose costs are spelt in many ways and are mostly convex.
func costs(g *generator) {
	g.newVars(boolVar, 1)
	total := apply("+", g.constant())
	for range g.between(1, 3) {
		vars := g.newVars(intVar, 4)
		x, y, z, name := vars[0], vars[1], vars[2], vars[3]
		for _, v := range vars[:3] {
			g.within(v, constant(0), g.between(-4, 0), g.between(3, 12))
		}
		before := func(a, b *expr) *expr { return apply("<=", apply("+", a, constant(g.between(-1, 3))), b) }
		g.add(require, pick(g, before(x, y), before(x, y), apply("or", before(x, y), before(y, x))))
		g.add(require, before(pick(g, x, y), z))
		d := pick(g, x, apply("-", y, x), apply("-", z, y))
		line := func() *expr { return apply("+", apply("*", constant(g.between(-2, 2)), d), g.constant()) }
		cost := name
		switch a, b := line(), line(); g.IntN(4) {
		case 0:
			g.add(require, apply("and", apply(">=", name, a), apply(">=", name, b)))
		case 1:
			g.add(require, apply("and", apply(">=", name, apply("-", y, x)), apply(">=", name, apply("-", z, x))))
		case 2:
			cost = apply("ite", apply(">", a, constant(0)), a, apply("ite", apply(">", b, constant(0)), b, constant(0)))
		default:
			cost = apply("ite", apply("<", a, b), pick(g, b, b, line()), a)
		}
		total.args = append(total.args, apply("*", constant(g.between(1, 3)), cost), apply("*", constant(g.between(-2, 2)), pick(g, x, y, z)))
	}
	g.add(minimize, total)
}
