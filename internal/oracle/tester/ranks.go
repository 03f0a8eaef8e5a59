package tester

// answerSets is the completion of a random logic program, with a rank for each atom.
// Some rules break that pattern in ways that leave the integers mere ranks.
func answerSets(g *generator) {
	count := g.between(3, 9)
	atoms, ranks, free := g.newVars(boolVar, count), g.newVars(intVar, count), g.newVars(boolVar, 3)
	for head, atom := range atoms {
		bodies, supports := apply("or", pick(g, free...)), apply("or")
		supports.args = append(supports.args, apply("and", bodies.args[0], pick(g, free...)))
		if !g.oneIn(4) {
			bodies.args[0], supports.args[0] = apply("<", constant(0), constant(0)), apply("<", constant(0), constant(0))
		}
		for range g.between(1, 3) {
			body := apply("and", pick(g, pick(g, free...), apply("not", pick(g, free...)), apply("not", pick(g, atoms...))))
			support := apply("and", body)
			for range pick(g, 1, 1, 1, 2) {
				needed := g.IntN(count)
				body.args = append(body.args, pick(g, atoms[needed], atoms[needed], atoms[needed], atoms[needed], pick(g, free...)))
				support.args = append(support.args, atMost(ranks[needed], ranks[head], -pick(g, 1, 1, 1, 3)))
			}
			bodies.args, supports.args = append(bodies.args, body), append(supports.args, support)
		}
		if g.oneIn(2) {
			g.add(require, apply("=", atom, bodies))
		}
		g.add(pick(g, require, require, track), apply("=>", atom, supports))
		if g.oneIn(8) {
			g.add(require, apply("or", pick(g, free...), atMost(pick(g, ranks...), ranks[head], -1)))
		}
	}
	g.add(pick(g, require, track), apply("or", pick(g, atoms...), pick(g, atoms...)))
	for range g.IntN(4) { // later formulas of any other kind soon mention a rank
		g.add(push)
		g.add(pick(g, require, track), pick(g, pick(g, atoms...), apply("not", pick(g, free...))))
		g.add(check, pick(g, atoms...))
		g.add(pop)
	}
}
