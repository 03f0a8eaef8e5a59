package tester

import "github.com/idlsmt/idlsmt"

// Shape is a kind of script. Small uniform formulas never call for most of the
// solver's techniques, so each of those has a shape that does.
type Shape struct {
	Name string
	// Radius, if not zero, says that a satisfiable script has a model within it.
	Radius int
	// Nonlinear says that it has products, which no certificate can state and no peer is sure to decide.
	Nonlinear bool

	start          func(*generator)
	steps, maxVars int
	powers         []uint // constants are near these powers of two
	boxed          bool   // the script itself keeps each variable within Radius
	crawls         bool   // separate propagators may not finish
	forAuto        bool
	sums, reals    bool // its atoms and objectives have those too
}

// Shapes lists them all.
func Shapes() []Shape {
	return []Shape{
		{Name: "tiny", Radius: 9, start: uniform(3, 1, 2), steps: 14},
		{Name: "boxed", Radius: 2, start: uniform(3, 1, 3), steps: 30, maxVars: 6, boxed: true},
		{Name: "mixed", start: uniform(5, 2, 6), steps: 120, maxVars: 12},
		{Name: "wide", start: uniform(4, 1, 2), steps: 60, maxVars: 8, powers: []uint{31, 32, 53, 60, 61, 62, 63, 64, 100}, crawls: true},
		{Name: "near32", start: uniform(4, 1, 2), steps: 60, maxVars: 8, powers: []uint{24, 29, 30, 31, 32, 49}, crawls: true},
		{Name: "shop", start: shop, steps: 12, maxVars: 40, forAuto: true, crawls: true},
		{Name: "dense", start: dense, steps: 10, forAuto: true, crawls: true},
		{Name: "colouring", start: colouring, steps: 8, forAuto: true, crawls: true},
		{Name: "circuit", start: circuit, steps: 20, maxVars: 40, crawls: true},
		{Name: "packing", start: packing, steps: 3, forAuto: true, crawls: true},
		{Name: "diamonds", start: diamonds, steps: 6, crawls: true},
		{Name: "program", start: program, steps: 12, maxVars: 20, forAuto: true, crawls: true},
		{Name: "durations", start: durations, steps: 10, maxVars: 30, sums: true, crawls: true},
		{Name: "sums", start: sums, steps: 40, maxVars: 16, sums: true, crawls: true},
		{Name: "widesums", start: sums, steps: 20, maxVars: 14, powers: []uint{24, 31, 49, 53, 60, 62, 64}, sums: true, crawls: true},
		{Name: "project", start: project, steps: 12, maxVars: 24, crawls: true},
		{Name: "plant", start: plant, steps: 3, forAuto: true, crawls: true},
		{Name: "counts", start: counts, steps: 20, maxVars: 26, sums: true, crawls: true},
		{Name: "reals", start: reals, steps: 60, maxVars: 16, reals: true, crawls: true},
		{Name: "clauses", start: clauses, steps: 10, forAuto: true},
		{Name: "sparse", start: sparse, steps: 1, forAuto: true, crawls: true},
		{Name: "hours", start: hours, steps: 6, forAuto: true, crawls: true},
		{Name: "functions", start: uninterpreted, steps: 40, sums: true, crawls: true},
		{Name: "fleet", start: fleet, steps: 3, forAuto: true, crawls: true},
		{Name: "goals", start: goals, steps: 4, maxVars: 30, crawls: true},
		{Name: "choices", start: choices, steps: 25, maxVars: 12, forAuto: true, sums: true, crawls: true},
		{Name: "costs", start: costs, steps: 6, maxVars: 12, forAuto: true, sums: true, crawls: true},
		{Name: "sites", start: sites, steps: 6, maxVars: 12, forAuto: true, sums: true, crawls: true},
		{Name: "crew", start: crew, steps: 4, maxVars: 12, forAuto: true, sums: true, crawls: true},
		{Name: "tropical", start: tropical, steps: 15, maxVars: 18, forAuto: true, sums: true, crawls: true},
		{Name: "products", Nonlinear: true, Radius: 3, start: products, steps: 20, maxVars: 5, boxed: true, sums: true, crawls: true},
		{Name: "pipeline", start: pipeline, steps: 12, maxVars: 12, forAuto: true, crawls: true},
		{Name: "lags", start: lags, steps: 5, maxVars: 16, forAuto: true, crawls: true},
		{Name: "ranks", start: answerSets, steps: 5, maxVars: 24, forAuto: true, crawls: true},
		{Name: "long", start: long, steps: 10, crawls: true},
	}
}

func uniform(ints, bools, spread int) func(*generator) {
	return func(g *generator) {
		g.spread = spread
		g.newVars(intVar, ints)
		g.newVars(boolVar, bools)
		for range g.IntN(2 * ints) {
			g.add(require, g.formula(g.IntN(3)))
		}
	}
}

// shop is a job shop with a deadline near the optimum, and sometimes with set-up times.
func shop(g *generator) {
	jobs, machines, setup := g.between(4, 6), g.between(1, 4), pick(g, 1, 1, 3)
	origin, end := g.newVar(intVar), g.newVar(intVar)
	unit := pick(g, 1, 1, 1_000_000) // with a large one, a bound that moves by one at a time never arrives
	type task struct {
		start    *expr
		duration int
	}
	onMachine := make([][]task, machines)
	for range jobs {
		previous := task{origin, unit * g.IntN(8)}
		for _, m := range g.Perm(machines) {
			t := task{g.newVar(intVar), unit * g.between(1, 9)}
			g.add(require, atMost(previous.start, t.start, -previous.duration))
			for _, other := range onMachine[m] {
				g.requireApart(t.start, other.start, t.duration+g.IntN(setup), other.duration+g.IntN(setup))
			}
			onMachine[m], previous = append(onMachine[m], t), t
		}
		g.add(require, atMost(previous.start, end, -previous.duration-unit*g.IntN(8)))
	}
	for range g.IntN(3) {
		g.add(require, atMost(pick(g, onMachine[0]...).start, pick(g, onMachine[0]...).start, unit*g.between(2, 12)-1))
	}
	g.spread = 20 * unit
	g.add(pick(g, require, require, track), atMost(end, origin, unit*(5*(jobs+machines)+g.between(-4, 10))))
	if g.oneIn(2) {
		g.add(minimize, apply("-", end, origin))
	}
}

// plant is a shop that is wide and loose, so that an optimisation gets to its other jobs and an oracle can still follow.
func plant(g *generator) {
	origin, end := pick(g, constant(0), g.newVar(intVar)), g.newVar(intVar)
	for range g.between(7, 9) {
		machine, starts := apply("no-overlap"), g.newVars(intVar, 4)
		for i, start := range starts {
			duration := g.between(1, 9)
			g.add(require, apply("and", atMost(origin, start, -g.IntN(5)), atMost(start, end, -duration)))
			if earlier := g.variable(intVar); earlier.index < starts[0].index && earlier != end {
				g.add(require, atMost(earlier, start, -g.between(1, 9)))
			}
			machine.args = append(machine.args, start, constant(duration), apply("<=", constant(0), constant(0)))
			if i > 0 && g.oneIn(12) {
				g.add(require, atMost(start, starts[0], g.between(5, 25)))
			}
		}
		g.add(require, machine)
	}
	g.spread = 30
	g.add(minimize, apply("-", end, origin))
}

func dense(g *generator) {
	vars := g.newVars(intVar, g.between(4, 14))
	g.spread = pick(g, 3, 30, 30, 1<<24)
	atom := func() *expr { return atMost(pick(g, vars...), pick(g, vars...), g.between(-g.spread, g.spread)) }
	for range len(vars) * g.between(3, 6) {
		g.add(require, apply("or", atom(), pick(g, atom(), atom(), atom(), apply("or", atom(), atom()))))
	}
}

// colouring has disequalities over small domains, given in any of the usual ways.
func colouring(g *generator) {
	origin := pick(g, constant(0), g.newVar(intVar))
	vars, colours, low := g.newVars(intVar, g.between(3, 9)), g.between(2, 5), g.between(-2, 2)
	staircase, holes, shifts := g.IntN(3), g.oneIn(4), pick(g, 0, 0, 2)
	for i, v := range vars {
		size := []int{colours, min(colours, i+1), min(colours, max(1, i+g.between(-1, 1)))}[staircase]
		values := apply("or", apply("=", apply("-", v, origin), constant(low)))
		for value := range size {
			if !holes || !g.oneIn(3) {
				values.args = append(values.args, apply("=", apply("-", v, origin), constant(low+value)))
			}
		}
		if g.oneIn(2) {
			g.add(require, values)
		} else {
			g.within(v, origin, low, low+size-1)
		}
		for _, other := range vars[:i] {
			if !g.oneIn(3) {
				g.add(require, apply("distinct", apply("-", v, other), constant(g.between(-shifts, shifts))))
			}
		}
	}
	for range pick(g, 0, 0, 1, 3) {
		unary := func() *expr {
			return apply(pick(g, "<=", ">", "=", "distinct"), apply("-", pick(g, vars...), origin), constant(low+g.IntN(colours)))
		}
		if g.oneIn(2) {
			g.add(check)
		}
		g.add(pick(g, require, track), apply("or", unary(), pick(g, unary(), unary(), g.atom())))
	}
}

// circuit unrolls a small transition system.
func circuit(g *generator) {
	now := g.newVars(intVar, 3)
	g.newVars(boolVar, 2)
	first := now
	for range g.between(2, 5) {
		next, moves := g.newVars(intVar, len(now)), apply("or")
		for range 3 {
			move := apply("and", g.formula(0))
			for i := range next {
				move.args = append(move.args, apply("=", apply("-", next[i], pick(g, now[i], now[i], now[0])), constant(g.between(-1, 2))))
			}
			moves.args = append(moves.args, move)
		}
		g.add(require, moves)
		now = next
	}
	g.add(require, apply("=", apply("-", now[1], first[1]), g.constant()))
}

// packing fills machines exactly, which takes the search long enough to let local search in.
func packing(g *generator) {
	machines, slots := 3, g.between(3, 4)
	origin := g.newVar(intVar)
	starts, places := g.newVars(intVar, machines*slots), g.newVars(intVar, machines*slots)
	for i := range starts {
		g.within(starts[i], origin, 0, 3*(slots-1))
		g.within(places[i], origin, 0, machines-1)
		for j := range i {
			g.add(require, apply("or", apply("distinct", places[i], places[j]), atMost(starts[i], starts[j], -3), atMost(starts[j], starts[i], -3)))
		}
	}
	// Local search leaves these to another search, for which its solution may be a dead end.
	for range g.IntN(3) {
		logged := g.newVar(intVar)
		g.add(require, apply("or", atMost(pick(g, places...), origin, 1), apply("and", atMost(pick(g, starts...), logged, -1), atMost(logged, pick(g, starts...), 2))))
	}
}

func diamonds(g *generator) {
	joints := g.newVars(intVar, g.between(9, 11))
	for i, to := range joints[1:] {
		arms := apply("or")
		for _, middle := range g.newVars(intVar, 2) {
			arms.args = append(arms.args, apply("and", atMost(joints[i], middle, 0), atMost(middle, to, g.IntN(21)/20)))
		}
		g.add(require, arms)
	}
	g.add(pick(g, require, track), atMost(joints[len(joints)-1], joints[0], -g.between(1, 3)))
}

// long has enough edges for Bellman-Ford, zero cycles, and enough decisions for a short jump.
func long(g *generator) {
	if o := &g.steps[0].options; o.Mode != "" && g.oneIn(2) {
		*o = idlsmt.Options{Mode: idlsmt.ModeSimplified}
	}
	vars := g.newVars(intVar, g.between(70, 120))
	near := func(slack int) *expr {
		i := g.IntN(len(vars) - 4)
		j := i + g.between(1, 4)
		if g.oneIn(2) {
			i, j = j, i
		}
		return atMost(vars[i], vars[j], 2*(i-j)+slack)
	}
	if g.oneIn(2) {
		g.add(push)
	}
	for range len(vars) {
		g.add(require, near(g.IntN(4)))
	}
	for range g.IntN(6) {
		i := g.IntN(len(vars) - 2)
		g.add(require, apply("and", atMost(vars[i], vars[i+1], -2), atMost(vars[i+1], vars[i+2], -2), atMost(vars[i+2], vars[i], 4)))
	}
	for range g.IntN(3 * len(vars)) {
		g.add(require, apply("or", near(g.between(-6, 1)), near(g.between(0, 3))))
	}
	for range g.IntN(4) {
		g.add(require, near(-g.IntN(5)))
	}
}

// program steps a counter through chains of tests, as software model checkers do.
func program(g *generator) {
	g.newVars(intVar, 2)
	g.newVars(boolVar, 3)
	value := func() *expr { return constant(g.between(-2, 4)) }
	counter := apply("ite", g.formula(0), value(), value())
	data := pick(g, value(), g.variable(intVar))
	sign := "-" // the negative of a name would make a sum
	for range g.between(1, 4) {
		next := pick(g, counter, counter, value(), apply("+", counter, constant(1)))
		for range g.between(1, 4) {
			branch := pick(g, value(), counter, apply(sign, counter), apply("ite", pick(g, g.formula(0), apply("=", counter, value())), value(), counter))
			if test := apply("=", counter, value()); g.oneIn(3) {
				next = apply("ite", apply("not", test), next, branch)
			} else {
				next = apply("ite", test, branch, next)
			}
		}
		data = apply("ite", apply(pick(g, "=", "<"), counter, value()), pick(g, value(), apply("-", data)), data)
		// A name keeps the text short.
		counter = next
		if len(counter.String()) > 300 {
			counter, sign = g.newVar(intVar), "+"
			g.add(require, apply("=", counter, next))
		}
		g.pool = append(g.pool, apply("=", counter, value()), apply("<=", data, value()))
	}
	other := apply("ite", g.formula(0), value(), apply("ite", g.formula(0), value(), value()))
	g.add(require, apply(pick(g, "=", "<=", "distinct"), apply(pick(g, "+", "-"), counter, other), value()))
	g.add(require, apply(pick(g, "=", "<=", "distinct"), apply("+", data, pick(g, value(), other)), value()))
	g.add(require, apply("=", g.variable(boolVar), g.formula(2)))
}

// durations has sums that are differences because some of their variables are pinned.
func durations(g *generator) {
	g.newVars(boolVar, 1)
	var starts, lengths []*expr
	for i := range g.between(2, 5) {
		start, length := g.newVar(intVar), g.newVar(intVar)
		pin := apply("=", length, constant(g.between(1, 5)))
		if i > 0 && g.oneIn(3) {
			pin = apply("=", length, apply("+", lengths[0], constant(g.IntN(3))))
		}
		g.addAsIs(require, pin)
		if g.oneIn(2) {
			wait := g.newVar(intVar)
			g.addAsIs(g.tracking(), apply("=", apply("+", start, wait), pick(g, append([]*expr{constant(9)}, starts...)...)))
			g.addAsIs(g.tracking(), apply("or", g.variable(boolVar), apply(pick(g, "<=", ">=", "distinct"), wait, constant(g.between(-2, 4)))))
		}
		g.addAsIs(g.tracking(), apply("and", apply(">=", start, constant(0)), apply("<=", apply("+", start, length), constant(g.between(5, 15)))))
		for j, other := range starts {
			late := apply("ite", apply("<=", apply("+", start, length), other), constant(0), pick(g, constant(1), lengths[j]))
			g.addAsIs(g.tracking(), apply("or", apply("<=", late, constant(0)), apply("<=", apply("+", other, lengths[j]), start)))
		}
		starts, lengths = append(starts, start), append(lengths, length)
	}
	if g.oneIn(2) {
		g.add(minimize, apply("+", starts[0], lengths[0]))
	}
}

// clauses is a Boolean problem with gates, hard enough for inprocessing, and a few atoms.
func clauses(g *generator) {
	g.newVars(intVar, 4)
	inputs := g.newVars(boolVar, pick(g, 25, 60, 200))
	literal := func() *expr {
		v := pick(g, inputs...)
		return pick(g, v, apply("not", v))
	}
	for range len(inputs) * 41 / 10 {
		a := literal()
		switch n := g.IntN(40); {
		case n == 0:
			a = g.atom()
		case n < 3:
			a = apply(pick(g, "and", "or", "xor"), a, literal())
		case n == 3: // a cycle of implications, which makes three literals equivalent
			b, c := g.newVar(boolVar), g.newVar(boolVar)
			g.add(require, apply("and", apply("=>", a, b), apply("=>", b, c), apply("=>", c, a)))
			a = c
		case n == 4: // a literal that fails
			b, c := g.newVar(boolVar), literal()
			g.add(require, apply("and", apply("=>", b, c), apply("=>", b, a), apply("or", apply("not", b), apply("not", c), apply("not", a))))
			a = apply("or", a, b)
		}
		g.add(require, apply("or", a, literal(), literal()))
	}
	if g.oneIn(2) {
		colouring(g)
	}
}

// sparse is easy but long, with disjunctions that join distant places, so that backjumps are deep.
func sparse(g *generator) {
	// The checking build takes minutes to confirm the bounds along such chains.
	o := &g.steps[0].options
	*o = idlsmt.Options{Seed: o.Seed, Threads: o.Threads, Disable: []string{"bounds"}}
	vars := g.newVars(intVar, 3000)
	near := func(slack int) *expr {
		i := g.IntN(len(vars) - 3)
		j := i + g.between(1, 3)
		if g.oneIn(2) {
			i, j = j, i
		}
		return atMost(vars[i], vars[j], 10*(i-j)+slack)
	}
	for range len(vars) {
		g.add(require, apply("and", near(g.IntN(20)), apply("or", near(g.between(-40, 10)), near(g.IntN(20)))))
	}
}

// hours has constants with a large common factor, and later questions of which some lack it.
func hours(g *generator) {
	const hour = 3_600_000_000_000
	vars := g.newVars(intVar, g.between(3, 6))
	atom := func(slack int) *expr { return atMost(pick(g, vars...), pick(g, vars...), hour*g.between(-3, 3)+slack) }
	for _, v := range vars {
		g.within(v, vars[0], -3*hour, 3*hour)
		for range 3 {
			g.add(require, apply("or", atom(0), pick(g, atom(0), apply("=", apply("-", v, vars[0]), constant(hour)))))
		}
	}
	for range g.IntN(6) {
		g.add(pick(g, check, check, require), atom(pick(g, 0, -1, hour/2)))
		g.add(pick(g, check, push))
	}
	if g.oneIn(2) {
		g.add(minimize, g.difference())
	}
}

// goals has enough objectives to be settled in batches. Some of them get in each other's way.
func goals(g *generator) {
	vars := g.newVars(intVar, g.between(16, 24))
	g.newVar(boolVar)
	for _, v := range vars {
		g.within(v, constant(0), -g.IntN(3), g.IntN(5))
	}
	for range g.IntN(6) {
		g.add(require, apply("or", g.atom(), g.atom()))
	}
	for _, v := range vars {
		g.add(pick(g, minimize, maximize), v)
	}
}
