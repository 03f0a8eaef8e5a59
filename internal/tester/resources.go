package tester

import (
	"slices"

	"github.com/idlsmt/idlsmt"
	"github.com/idlsmt/idlsmt/internal/base/num"
)

// The solver gets a resource as it is. The oracles and the evaluator get its plain
// encoding, which checks the resource at each start or event.

// Each resource has so many leading arguments, and then so many for each task, the last of which is its presence.
var resourceLayouts = map[string]struct{ lead, each int }{"no-overlap": {0, 3}, "cumulative": {1, 4}, "stock": {3, 3}}

func (e *expr) items() [][]*expr {
	layout := resourceLayouts[e.op]
	return slices.Collect(slices.Chunk(e.args[layout.lead:], layout.each))
}

func (e *expr) isResource() bool { return resourceLayouts[e.op].each > 0 }

// plain returns e without resources.
func (e *expr) plain() *expr {
	switch {
	case e.op == "stock":
		return e.plainStock()
	case e.isResource():
		return e.plainTasks()
	case !e.isBool() || len(e.args) == 0:
		return e
	}
	return apply(e.op, plainAll(e.args)...)
}

func plainAll(exprs []*expr) (plain []*expr) {
	for _, e := range exprs {
		plain = append(plain, e.plain())
	}
	return plain
}

func (e *expr) plainTasks() *expr {
	capacity := constant(1)
	if e.op == "cumulative" {
		capacity = e.args[0]
	}
	all := apply("and", apply("<=", constant(0), capacity))
	for _, at := range e.items() {
		load := apply("+", constant(0))
		for _, t := range e.items() {
			runs, demand := apply("and", t[len(t)-1], apply("<=", t[0], at[0]), apply("<", at[0], apply("+", t[0], t[1]))), constant(1)
			if e.op == "cumulative" {
				demand = t[2]
			}
			load.args = append(load.args, apply("ite", runs, demand, constant(0)))
		}
		all.args = append(all.args, apply("<=", load, capacity))
	}
	return all
}

func (e *expr) plainStock() *expr {
	all := apply("and")
	for _, at := range append(e.items(), e.args) {
		level := apply("+", constant(0))
		for _, event := range e.items() {
			level.args = append(level.args, apply("ite", apply("and", event[2], apply("<=", event[0], at[0])), event[1], constant(0)))
		}
		all.args = append(all.args, apply("or", apply("<", at[0], e.args[0]), apply("and", apply("<=", e.args[1], level), apply("<=", level, e.args[2]))))
	}
	return all
}

func (l *library) buildResource(e *expr) idlsmt.Term {
	amount := func(e *expr) int64 { return e.value.Big().Int64() }
	var tasks []idlsmt.Task
	var events []idlsmt.Event
	for _, item := range e.items() {
		parts := l.buildAll(item)
		tasks = append(tasks, idlsmt.Task{Start: parts[0], Duration: parts[1], Demand: amount(item[2]), Present: parts[len(parts)-1]})
		events = append(events, idlsmt.Event{Time: parts[0], Change: amount(item[1]), Present: parts[2]})
	}
	switch e.op {
	case "no-overlap":
		return l.solver.NoOverlap(tasks...)
	case "cumulative":
		return l.solver.Cumulative(amount(e.args[0]), tasks...)
	}
	return l.solver.Stock(l.build(e.args[0]), amount(e.args[1]), amount(e.args[2]), events...)
}

// project has tasks with lags on a few resources of all kinds.
func project(g *generator) {
	origin, starts := pick(g, constant(0), g.newVar(intVar)), g.newVars(intVar, g.between(3, 7))
	g.newVars(boolVar, 2)
	scale, bounded, varied := pick(g, 1, 1, 1, 50), !g.oneIn(4), g.oneIn(4)
	end, durations := g.newVar(intVar), make([]*expr, len(starts))
	for i, start := range starts {
		if durations[i] = constant(pick(g, scale, scale, 1) * g.between(0, 5)); varied && g.oneIn(2) {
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
	if g.spread = 6 * scale; g.oneIn(2) {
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
		switch r.args = append(r.args, pick(g, start, start, start, apply("+", start, constant(1)))); r.op {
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
