package tester

import (
	"github.com/idlsmt/idlsmt/internal/base/num"
)

func (g *generator) fraction() *expr {
	return &expr{op: fraction, value: num.Of(int64(g.between(-2*g.spread, 2*g.spread))), denominator: pick(g, 1, 1, 1, 2, 2, 3, 4, 5)}
}

func (g *generator) realAtom(op string) *expr {
	x, y, k := g.variable(realVar), g.variable(realVar), g.fraction()
	switch g.IntN(10) {
	case 0, 1:
		return apply(op, x, k)
	case 2:
		return apply(op, x, y)
	case 3:
		return apply(op, apply("*", constant(g.between(-3, 3)), apply("-", x, y)), k)
	case 4:
		return apply(op, apply("ite", g.condition(), x, apply("+", y, g.fraction())), apply("+", g.variable(realVar), apply("ite", g.condition(), k, g.fraction())))
	case 5:
		return apply(op, apply("abs", apply("-", x, y)), k)
	case 6:
		total := apply("+", k)
		for range g.between(3, 6) {
			total.args = append(total.args, apply("ite", g.condition(), g.fraction(), g.fraction()))
		}
		return apply(op, pick(g, x, apply("-", x, y), apply("*", constant(3), x)), total)
	}
	return apply(op, apply("-", x, y), k)
}

func reals(g *generator) {
	g.newVars(intVar, 2)
	g.newVars(boolVar, 2)
	for _, v := range g.newVars(realVar, g.between(2, 7)) {
		if g.oneIn(2) {
			g.add(require, apply(pick(g, "<", "<="), g.fraction(), v))
		}
	}
	for range g.IntN(10) {
		g.add(require, g.formula(g.IntN(3)))
	}
}
