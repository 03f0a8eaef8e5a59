package tester

import (
	"github.com/idlsmt/idlsmt"
	"github.com/idlsmt/idlsmt/internal/base/num"
)

// project has tasks with lags on a few resources of all kinds.
func project(g *generator) {
	origin, starts := pick(g, constant(0), g.newVar(intVar)), g.newVars(intVar, g.between(3, 7))
	g.newVars(boolVar, 2)
	scale, bounded, varied := pick(g, 1, 1, 1, 50), !g.oneIn(4), g.oneIn(4)
	end, durations := g.newVar(intVar), make([]*expr, len(starts))
	for i, start := range starts {
		durations[i] = constant(pick(g, scale, scale, 1) * g.between(0, 5))
		if varied && g.oneIn(2) {
			durations[i] = g.newVar(intVar)
			g.within(durations[i], constant(0), g.between(-1, 2), 4)
		}
		g.add(require, apply("and", atMost(origin, start, 0), apply("<=", apply("+", start, durations[i]), end)))
		if g.oneIn(3) {
			g.add(require, atMost(start, pick(g, starts...), scale*g.between(-2, 5)))
		}
	}
	if bounded {
		g.add(pick(g, require, track), atMost(end, origin, scale*g.between(4, 20)))
	}
	for range g.between(1, 3) {
		r := g.resource(origin, starts, durations)
		g.add(pick(g, require, require, track), pick(g, r, r, r, apply("or", g.variable(boolVar), r)))
	}
	g.spread = 6 * scale
	if g.oneIn(2) {
		g.add(minimize, apply("-", end, origin))
	}
}

func (g *generator) resource(origin *expr, starts, durations []*expr) *expr {
	r := pick(g, apply("no-overlap"), apply("cumulative", constant(g.between(2, 6))), apply("cumulative", constant(g.between(2, 6))),
		apply("stock", apply("+", origin, constant(g.between(-1, 1))), constant(g.between(-4, 1)), constant(g.between(1, 5))))
	if g.oneIn(12) { // limits that little or nothing fits in
		r = pick(g, apply("cumulative", constant(g.between(-1, 1))), apply("stock", origin, constant(g.between(-1, 4)), constant(g.between(-4, 3))))
		starts = starts[:g.between(0, len(starts))]
	}
	for i, start := range starts {
		present := apply("<=", constant(0), constant(0))
		r.args = append(r.args, pick(g, start, start, start, apply("+", start, constant(1))))
		switch r.op {
		case "stock":
			r.args = append(r.args, &expr{value: num.Of(int64((1 - i%2*2) * g.between(0, 4)))})
		case "cumulative":
			r.args = append(r.args, durations[i], constant(g.between(0, 3)))
		default:
			r.args = append(r.args, durations[i])
		}
		r.args = append(r.args, pick(g, present, present, present, present, g.condition()))
	}
	return r
}

// fleet has enough tasks to be dispatched, on many small resources, so that the oracle's plain encoding stays small.
func fleet(g *generator) {
	const depots = 70
	g.newVars(boolVar, 2)
	for range depots {
		r, horizon := apply("cumulative", constant(3)), pick(g, 20, 20, 20, g.between(8, 20))
		stock, batch := apply("stock", constant(g.IntN(3)), constant(0), constant(4)), g.between(1, 4)
		always := apply("<=", constant(0), constant(0))
		for i, start := range g.newVars(intVar, 4) {
			g.within(start, constant(0), g.IntN(3), horizon)
			r.args = append(r.args, start, constant(g.between(1, 4)), constant(g.between(1, 2)), always)
			stock.args = append(stock.args, apply("+", start, constant(g.IntN(3))), constant((i/2*2-1)*batch), always)
		}
		g.add(require, r)
		if g.oneIn(8) {
			g.add(require, stock)
		}
	}
}

// lags is a project with several cycles of minimal and maximal time lags, which are often too tight for its resources.
func lags(g *generator) {
	if o := &g.steps[0].options; o.Mode != "" && g.oneIn(2) {
		*o = idlsmt.Options{Mode: idlsmt.ModeSimplified}
	}
	origin, end, always := pick(g, constant(0), g.newVar(intVar)), g.newVar(intVar), apply("<=", constant(0), constant(0))
	resources := []*expr{apply("cumulative", constant(g.between(3, 5))), pick(g, apply("no-overlap"), apply("cumulative", constant(4)))}
	var earlier []*expr
	for range g.between(2, 3) {
		starts, slack := g.newVars(intVar, g.between(2, 4)), g.between(3, 9)
		for i, start := range starts {
			duration := g.between(1, 4)
			g.add(require, apply("and", atMost(origin, start, 0), atMost(start, end, -duration)))
			g.add(pick(g, require, require, track), atMost(start, starts[(i+1)%len(starts)], g.between(-2, slack)))
			if len(earlier) > 0 && g.oneIn(3) {
				g.add(require, atMost(pick(g, earlier...), start, g.between(-4, 2)))
			}
			for _, r := range resources[:g.between(1, 2)] {
				r.args = append(r.args, pick(g, start, start, apply("+", start, constant(g.between(-2, 2)))), constant(duration))
				if r.op == "cumulative" {
					r.args = append(r.args, constant(g.between(1, 3)))
				}
				r.args = append(r.args, always)
			}
		}
		earlier = append(earlier, starts...)
	}
	for _, r := range resources {
		g.add(pick(g, require, require, track), r)
	}
	g.add(pick(g, require, track), atMost(end, origin, pick(g, 100, 100, g.between(8, 25))))
	g.spread = 8
	if g.oneIn(2) {
		g.add(minimize, apply("-", end, origin))
	}
}
