package tester

import "slices"

// The solver and the evaluator get a resource as it is. The peers get its plain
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
	case len(e.args) == 0:
		return e
	case e.op == "+" && len(e.args) == 1: // cvc5 wants two
		return e.args[0].plain()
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
		load := apply("+", constant(0), constant(0))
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
		level := apply("+", constant(0), constant(0))
		for _, event := range e.items() {
			level.args = append(level.args, apply("ite", apply("and", event[2], apply("<=", event[0], at[0])), event[1], constant(0)))
		}
		all.args = append(all.args, apply("or", apply("<", at[0], e.args[0]), apply("and", apply("<=", e.args[1], level), apply("<=", level, e.args[2]))))
	}
	return all
}
