package tester

import (
	"slices"

	"github.com/idlsmt/idlsmt/internal/base/num"
)

// condition is a formula that does not nest further.
func (g *generator) condition() *expr {
	if !g.oneIn(3) && slices.ContainsFunc(g.vars, (*expr).isBool) {
		return pick(g, g.variable(boolVar), g.variable(boolVar), apply("not", g.variable(boolVar)))
	}
	return apply(pick(g, "<=", "<", "="), pick(g, g.variable(intVar), g.difference()), g.constant())
}

func (g *generator) count(terms int) *expr {
	sum, weighted := apply("+", constant(0)), g.oneIn(2)
	wide := weighted && g.oneIn(6)
	for range terms {
		weight, otherwise := constant(1), constant(0)
		if weighted {
			weight, otherwise = g.constant(), pick(g, otherwise, otherwise, apply("ite", g.condition(), constant(2), constant(3)))
		}
		if wide && g.oneIn(2) {
			weight = &expr{value: num.Of(int64(g.between(-3, 3)) << 58).Mul(num.Of(pick[int64](g, 1, 1, 1<<50+1))).Add(weight.value)}
		}
		sum.args = append(sum.args, apply("ite", g.condition(), weight, otherwise))
	}
	return sum
}

func (g *generator) linear(depth int) *expr {
	if depth == 0 {
		return pick(g, g.variable(intVar), g.variable(intVar), g.difference(), apply("*", constant(g.between(-5, 5)), g.variable(intVar)))
	}
	a, b := g.linear(g.IntN(depth)), g.linear(g.IntN(depth))
	switch g.IntN(12) {
	case 0:
		return apply("abs", a)
	case 1, 2:
		return apply(pick(g, "div", "mod", "mod"), apply("+", a, g.constant()), constant(pick(g, 2, 3, 4, 6, 8, -3)))
	case 3:
		return apply("ite", g.condition(), a, pick(g, b, g.constant()))
	case 4:
		return apply("ite", apply(pick(g, "<", "<=", ">", ">="), a, apply("+", b, constant(g.between(-1, 1)))), a, b)
	case 5:
		return apply("+", a, g.count(g.between(1, 5)))
	case 6:
		return apply("-", a, b)
	case 7:
		return apply("+", a, b, g.linear(0))
	}
	return apply("+", a, b)
}

func (g *generator) sumAtom(op string) *expr {
	switch g.IntN(8) {
	case 0, 1:
		return apply(op, g.count(g.between(3, 12)), constant(g.between(0, 5)))
	case 2:
		return apply("distinct", g.difference(), g.difference(), g.difference())
	case 3:
		return apply(op, apply("+", g.variable(intVar), g.variable(intVar)), g.variable(intVar))
	}
	return apply(op, g.linear(g.between(1, 2)), pick(g, g.constant(), g.constant(), g.linear(0)))
}

// addLinearObjective gives the wishes of group 0 integer weights, and those of group 1 fractions.
func (g *generator) addLinearObjective() {
	direction := pick(g, minimize, maximize)
	switch {
	case g.oneIn(3):
		group := g.IntN(2)
		for range g.between(1, 9) {
			g.add(wish, g.formula(g.IntN(2)), []*expr{pick(g, constant(1), g.constant()), g.fraction()}[group], constant(group))
		}
	case g.shape.reals && slices.ContainsFunc(g.vars, (*expr).isReal):
		x, y := g.variable(realVar), g.variable(realVar)
		g.add(direction, pick(g, x, x, apply("-", x, y), apply("+", x, apply("*", constant(g.between(-2, 3)), y)), apply("abs", apply("-", x, g.fraction()))))
	default:
		g.add(direction, pick(g, g.linear(g.IntN(3)), g.count(g.between(2, 12))))
	}
}

// sums bounds only some of its variables, as people do.
func sums(g *generator) {
	for _, v := range g.newVars(intVar, g.between(3, 6)) {
		if low := g.between(-3, 1); g.oneIn(2) {
			g.within(v, constant(0), low, low+pick(g, 1, 1, 5, 20, 100_000))
		} else if g.oneIn(2) {
			g.add(require, apply(">=", v, constant(low)))
		}
	}
	g.newVars(boolVar, g.between(2, 8))
	for range g.IntN(7) {
		g.add(require, g.formula(g.IntN(3)))
	}
}

// counts is clauses and counts over Booleans, with wishes.
func counts(g *generator) {
	g.newVars(intVar, 3)
	bools := g.newVars(boolVar, g.between(8, 20))
	for range len(bools) {
		g.add(require, apply("or", g.condition(), g.condition(), g.condition()))
	}
	for range g.between(1, 5) {
		g.add(require, apply("or", g.condition(), apply(pick(g, "<=", ">=", "="), g.count(g.between(4, 14)), constant(g.between(1, 5)))))
	}
	if g.oneIn(2) {
		for _, b := range bools {
			g.add(wish, apply("and", b, g.condition()), constant(pick(g, 1, 1, 2, 7)), constant(0))
		}
	}
}
