package tester

import (
	"math"
	"math/big"
	"slices"

	"github.com/idlsmt/idlsmt/internal/base/num"
)

// spelling is how the opening problem of a script is written. Real clients differ
// in these ways, and each takes another path through the solver.
type spelling struct {
	named    bool    // assertions are tracked
	switches []*expr // each guards some assertions, and checks assume them
	flagged  bool    // atoms under connectives are Booleans, tied to them
	aliased  bool    // integers are offsets of others
	apart    int     // the form of an either-or pair

	standIns map[string]*expr // flags and aliases, by the text that they stand for
}

// respelt writes the opening problem in a random spelling.
func (g *generator) respelt(start func(*generator)) {
	if g.oneIn(4) {
		g.add(push)
	}
	g.spelling = spelling{named: g.oneIn(3), flagged: g.oneIn(4), aliased: g.oneIn(4), apart: g.IntN(8), standIns: map[string]*expr{}}
	if g.oneIn(4) {
		g.switches = g.newVars(boolVar, g.between(1, 3))
	}
	start(g)
	if g.oneIn(6) {
		timestamp := num.OfBig(new(big.Int).Lsh(big.NewInt(pick[int64](g, 3, -3)), pick[uint](g, 29, 59, 70)))
		g.add(require, apply("=", g.vars[slices.IndexFunc(g.vars, func(v *expr) bool { return v.op == intVar })], &expr{value: timestamp}))
		g.shape.crawls = true
	}
	for i := 0; g.oneIn(6) && i < len(g.vars); i += 2 {
		g.add(require, apply("<=", g.variable(intVar), &expr{value: num.Of(pick[int64](g, math.MaxInt32, math.MaxInt64))}))
		g.shape.crawls = true
	}
	if g.oneIn(4) {
		a, b := g.newVar(intVar), pick(g, g.newVar(intVar), g.variable(intVar))
		g.add(require, apply("or", g.newVar(boolVar), atMost(a, b, -7), atMost(b, a, -7)))
	}
	g.spelling = spelling{switches: g.switches}
}

// respell returns the step to take for an assertion or a check.
func (g *generator) respell(a action, exprs []*expr) (action, []*expr) {
	switch {
	case a == check || a == interruptedCheck:
		for _, on := range g.switches {
			if slices.Contains(g.vars, on) && !g.oneIn(8) {
				exprs = append(exprs, on)
			}
		}
	case a == require && g.standIns != nil:
		formula := g.rewrite(exprs[0], true)
		if len(g.switches) > 0 {
			formula = apply("=>", pick(g, g.switches...), formula)
		}
		return g.tracking(), []*expr{formula}
	}
	return a, exprs
}

func (g *generator) tracking() action {
	if g.named && !g.oneIn(8) {
		return track
	}
	return require
}

func (g *generator) rewrite(e *expr, top bool) *expr {
	if e.op == intVar && g.aliased && e.index%3 > 0 {
		offset := constant(e.index%7 - 2)
		return apply("-", g.standIn(intVar, apply("+", e, offset)), offset)
	}
	if len(e.args) == 0 || e.isResource() { // which cannot be tied to a flag
		return e
	}
	result := apply(e.op)
	for _, arg := range e.args {
		result.args = append(result.args, g.rewrite(arg, top && e.op == "and"))
	}
	if g.flagged && !top && e.isBool() && !e.args[0].isBool() {
		return g.standIn(boolVar, result)
	}
	return result
}

// standIn returns a variable that is tied to e, by an equality or by its two halves.
func (g *generator) standIn(kind string, e *expr) *expr {
	v := g.standIns[e.String()]
	if v != nil && slices.Contains(g.vars, v) {
		return v
	}
	v = g.newVar(kind)
	g.standIns[e.String()] = v
	if half := map[string]string{boolVar: "=>", intVar: "<="}[kind]; g.oneIn(4) {
		g.addAsIs(g.tracking(), apply(half, v, e))
		g.addAsIs(g.tracking(), apply(half, e, v))
	} else {
		g.addAsIs(g.tracking(), apply("=", v, e))
	}
	return v
}

// requireApart says that y starts at least p after x, or x at least q after y.
func (g *generator) requireApart(x, y *expr, p, q int) {
	a, b := atMost(x, y, -p), atMost(y, x, -q)
	formula := apply("or", a, b)
	switch g.apart {
	case 1:
		formula = apply("xor", a, b)
	case 2:
		formula = apply("and", apply("=>", apply("<=", x, y), a), apply("=>", apply("<=", y, x), b))
	case 3:
		formula = apply("ite", pick(g, g.newVar(boolVar), apply("<", x, y)), a, b)
	case 4:
		first, second := g.newVar(boolVar), g.newVar(boolVar)
		g.add(require, apply("=>", first, a))
		g.add(require, apply("=>", second, b))
		formula = apply(pick(g, "or", "xor"), first, second)
	case 5:
		formula = apply("or", apply("<=", g.endOf(x, p), y), apply("<=", g.endOf(y, q), x))
	}
	g.add(require, formula)
}

// endOf returns a variable that is at least duration after start.
func (g *generator) endOf(start *expr, duration int) *expr {
	key := "end " + apply("+", start, constant(duration)).String()
	if !slices.Contains(g.vars, g.standIns[key]) {
		g.standIns[key] = g.newVar(intVar)
		g.add(require, atMost(start, g.standIns[key], -duration))
	}
	return g.standIns[key]
}
