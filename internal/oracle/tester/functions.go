package tester

import "slices"

// An application of a function is a variable here, whose value has to agree with those at equal arguments.

// functions has one for each sort of value.
var functions = map[string]string{intVar: "f", boolVar: "g", realVar: "h"}

const functionDeclarations = "(declare-fun f (Int) Int)(declare-fun g (Int Bool) Bool)(declare-fun h (Int) Real)"

// uninterpreted has applications to constants, variables, sums and each other, in narrow ranges that make their arguments meet.
func uninterpreted(g *generator) {
	g.spread = 2
	for _, v := range g.newVars(intVar, g.between(2, 4)) {
		if !g.oneIn(5) {
			g.within(v, constant(0), -1, g.between(0, 2))
		}
	}
	g.newVar(boolVar)
	for range g.between(3, 8) {
		g.newApplication(pick(g, intVar, intVar, boolVar))
	}
	if g.oneIn(4) {
		a, b := g.newApplication(realVar), g.newApplication(realVar)
		g.add(pick(g, require, track), apply("<", a, b))
	}
	for range g.between(3, 10) {
		g.add(pick(g, require, require, track), g.formula(g.IntN(2)))
	}
}

// pipeline compares two chains of registers, each of which is a function of the last or is forwarded, as in a processor.
func pipeline(g *generator) {
	g.spread = 1
	g.newVars(boolVar, 2)
	registers := g.newVars(intVar, 2)
	for range g.between(3, 6) {
		g.newApplication(intVar)
		for i, next := range g.newVars(intVar, 2) {
			hazard := apply(pick(g, "and", "or"), apply("=", g.variable(intVar), g.variable(intVar)), g.variable(boolVar))
			forwarded := apply("ite", hazard, g.variable(intVar), apply("+", registers[i], constant(g.IntN(2))))
			g.add(pick(g, require, require, track), apply("or", apply("and", apply("=", next, forwarded), apply("not", hazard)), apply("=", next, registers[1-i])))
			registers[i] = next
		}
	}
	g.add(pick(g, require, track), apply("distinct", registers[0], registers[1], g.variable(intVar)))
}

func (g *generator) newApplication(kind string) *expr {
	x := g.variable(intVar)
	v := &expr{op: kind, index: g.declared}
	v.at = []*expr{pick(g, x, x, x, constant(g.IntN(2)), apply("+", x, constant(1)), apply("-", x, g.variable(intVar)))}
	if kind == boolVar {
		v.at = append(v.at, pick(g, g.variable(boolVar), atMost(x, constant(0), 0)))
	}
	g.declared++
	g.add(declare, v)
	return v
}

// isFunctional reports whether equal arguments give equal values.
func (v valuation) isFunctional(vars []*expr) bool {
	equal := func(a, b *expr) bool { return v.value(apply("=", a, b)).Truth }
	vars = slices.DeleteFunc(slices.Clone(vars), func(e *expr) bool { return e.at == nil })
	for i, a := range vars {
		for _, b := range vars[:i] {
			if a.op == b.op && slices.EqualFunc(a.at, b.at, equal) && !equal(a, b) {
				return false
			}
		}
	}
	return true
}
