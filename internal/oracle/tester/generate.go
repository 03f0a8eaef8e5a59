package tester

import (
	"math/big"
	"math/rand/v2"
	"slices"
	"time"

	"github.com/idlsmt/idlsmt"
	"github.com/idlsmt/idlsmt/internal/base/num"
)

// generator writes one script.
type generator struct {
	*rand.Rand
	Script
	state
	spelling
	shape    Shape
	declared int
	spread   int     // of the constants
	pool     []*expr // earlier formulas, to share
}

// Generate returns the script of a seed. Unless options are given, they are random too.
func Generate(shape Shape, seed uint64, options *idlsmt.Options) Script {
	g := &generator{Rand: rand.New(rand.NewPCG(seed, uint64(len(shape.Name)))), shape: shape, spread: 4}
	g.hasSums = shape.sums
	if options == nil {
		g.configure()
	} else {
		g.steps = append(g.steps, step{action: configure, options: *options})
	}
	if shape.Radius == 0 && !g.oneIn(3) {
		g.respelt(shape.start)
	} else {
		shape.start(g)
	}
	if first := &g.steps[0].options; g.shape.crawls && first.Mode != "" && options == nil {
		first.Timeout = crawlLimit
	}
	if options == nil {
		g.limitCores(&g.steps[0].options)
	}
	g.add(check)
	for range g.IntN(shape.steps + 1) {
		g.randomStep(options == nil)
	}
	g.add(check)
	return g.Script
}

// crawlLimit ends a check in which separate propagators move a bound through a huge domain.
const crawlLimit = 20 * time.Millisecond

func (g *generator) add(a action, exprs ...*expr) {
	a, exprs = g.respell(a, exprs)
	g.addAsIs(a, exprs...)
}

func (g *generator) addAsIs(a action, exprs ...*expr) {
	if st := (step{action: a, exprs: exprs, delay: g.IntN(1 << g.IntN(11))}); g.admits(st) {
		g.advance(st, len(g.steps))
		g.steps = append(g.steps, st)
	}
}

func (g *generator) oneIn(n int) bool { return g.IntN(n) == 0 }

func (g *generator) between(low, high int) int { return low + g.IntN(high-low+1) }

func pick[T any](g *generator, items ...T) T { return items[g.IntN(len(items))] }

func (g *generator) configure() {
	var o idlsmt.Options
	if g.oneIn(2) && (!g.shape.forAuto || g.oneIn(4)) {
		o.Mode = pick(g, idlsmt.ModeSMT, idlsmt.ModeSeparate, idlsmt.ModeHybrid, idlsmt.ModeGlobal, idlsmt.ModeGlobal, idlsmt.ModeSimplified, idlsmt.ModeSimplified)
	}
	for _, s := range idlsmt.Settings() {
		if next := o; s.Name != "mode" && s.Values != nil && g.oneIn(2) && next.Set(s.Name, pick(g, s.Values...)) == nil && next.Validate() == nil {
			o = next
		}
	}
	o.Seed, o.Threads = pick(g, 0, g.Uint64N(1000)), pick(g, 1, 1, 1, 1, 2, 3)
	if g.oneIn(10) {
		o.ResourceLimit = 1 + g.Uint64N(10)
	}
	if o.Mode != "" && g.shape.crawls {
		o.Timeout = crawlLimit
	}
	g.limitCores(&o)
	g.steps = append(g.steps, step{action: configure, options: o})
}

// limitCores spares a hard problem one check for each of many names, in the solver and again in the oracle.
func (g *generator) limitCores(o *idlsmt.Options) {
	const mostNames = 400
	o.MinimalCores = o.MinimalCores && len(g.tracked) <= mostNames
}

func (g *generator) newVar(kind string) *expr {
	v := &expr{op: kind, index: g.declared}
	g.declared++
	g.add(declare, v)
	if kind == intVar && g.shape.boxed {
		g.within(v, constant(0), -g.shape.Radius, g.shape.Radius)
	}
	return v
}

func (g *generator) newVars(kind string, n int) []*expr {
	vars := make([]*expr, n)
	for i := range vars {
		vars[i] = g.newVar(kind)
	}
	return vars
}

func atMost(x, y *expr, k int) *expr { return apply("<=", apply("-", x, y), constant(k)) }

func (g *generator) within(v, origin *expr, low, high int) {
	g.add(require, apply("and", atMost(v, origin, high), atMost(origin, v, -low)))
}

func (g *generator) randomStep(reconfigure bool) {
	if len(g.vars) == 0 { // the opening problem was in a scope
		g.newVars(intVar, 3)
	}
	switch n := g.IntN(100); {
	case n < 37 && g.outer == nil && !g.oneIn(8):
		// A weak one, since all checks are trivial once the base is unsatisfiable.
		g.add(pick(g, require, require, track), apply("or", g.formula(g.IntN(3)), g.atom()))
	case n < 25:
		g.add(require, g.formula(g.IntN(4)))
	case n < 37:
		g.add(track, g.formula(g.IntN(3)))
	case n < 49:
		g.add(push)
	case n < 63 && g.outer != nil:
		g.add(pop)
	case n < 66 && len(g.vars) < g.shape.maxVars:
		g.newVar(pick(g, intVar, pick(g, g.vars...).op, boolVar))
	case n == 66 && !g.shape.boxed && g.oneIn(3):
		g.add(resetAssertions)
	case n == 67 && reconfigure:
		g.configure()
	case 67 < n && n < 74 && len(g.objectives) < 3 && (g.shape.sums || g.shape.reals):
		g.addLinearObjective()
	case 67 < n && n < 70 && len(g.objectives) < 2 && (g.shape.boxed || g.shape.Radius == 0):
		g.add(pick(g, minimize, maximize), pick(g, g.variable(intVar), g.difference(), apply("+", apply("*", constant(3), g.difference()), g.constant())))
	case n == 74 && g.shape.Radius == 0:
		v, value := pick(g, g.vars...), constant(g.between(-3, 9))
		if v.isBool() {
			value = atMost(value, constant(0), 3)
		}
		g.addAsIs(hint, v, value)
	default:
		var assumptions []*expr
		for range pick(g, 0, 0, 1, 2, 4) {
			assumptions = append(assumptions, g.formula(g.IntN(2)))
		}
		g.add(pick(g, check, check, check, check, check, check, interruptedCheck), assumptions...)
	}
}

func (g *generator) variable(kind string) *expr {
	vars := slices.DeleteFunc(slices.Clone(g.vars), func(v *expr) bool { return v.op != kind })
	if len(vars) == 0 {
		return g.atom()
	}
	return pick(g, vars...)
}

func (g *generator) difference() *expr { return apply("-", g.variable(intVar), g.variable(intVar)) }

func (g *generator) constant() *expr {
	k := constant(g.between(-g.spread, g.spread))
	if len(g.shape.powers) > 0 && !g.oneIn(3) {
		power := num.OfBig(new(big.Int).Lsh(big.NewInt(pick[int64](g, 1, -1)), pick(g, g.shape.powers...)))
		k.value = k.value.Add(power)
	}
	return k
}

func (g *generator) atom() *expr {
	op := pick(g, "<=", "<=", "<", ">=", ">", "=", "distinct")
	switch {
	case g.shape.reals && !g.oneIn(4) && slices.ContainsFunc(g.vars, (*expr).isReal):
		return g.realAtom(op)
	case g.shape.sums && g.oneIn(2):
		return g.sumAtom(op)
	}
	x, y, k := g.variable(intVar), g.variable(intVar), g.constant()
	forms := 12
	if !g.shape.boxed && g.shape.Radius > 0 {
		forms = 6 // the others could need values beyond the radius
	}
	switch g.IntN(forms) {
	case 0:
		return apply(op, x, k)
	case 1:
		return apply(op, apply("+", x, k), y)
	case 2:
		return apply(op, x, y)
	case 6:
		return apply(op, apply("*", constant(g.between(-3, 3)), apply("-", x, y)), k)
	case 7:
		return apply(op, apply("abs", apply("-", x, y)), k)
	case 8:
		return apply(op, apply("ite", g.formula(1), x, apply("ite", g.formula(0), k, apply("+", y, g.constant()))), g.variable(intVar))
	case 9:
		return apply(op, apply("+", x, apply("ite", g.formula(0), k, g.constant())), apply("-", y, apply("ite", g.formula(0), constant(1), constant(0))))
	case 10:
		z := g.variable(intVar)
		return pick(g, apply(op, apply("+", x, z), apply("+", apply("+", z, k), y)), apply(op, apply("-", x), k), apply("distinct", x, y, z))
	}
	return apply(op, apply("-", x, y), k)
}

func (g *generator) formula(depth int) *expr {
	if len(g.pool) > 0 && g.oneIn(5) {
		if old := pick(g, g.pool...); g.admits(step{action: require, exprs: []*expr{old}}) {
			return pick(g, old, apply("not", old))
		}
	}
	var f *expr
	switch op := pick(g, "or", "or", "or", "and", "=>", "not", "xor", "=", "ite"); {
	case depth == 0 && g.oneIn(5):
		f = g.variable(boolVar)
	case depth == 0:
		f = g.atom()
	default:
		f = apply(op)
		for range map[string]int{"or": g.between(2, 3), "and": g.between(2, 3), "=>": 2, "not": 1, "xor": 2, "=": 2, "ite": 3}[op] {
			f.args = append(f.args, g.formula(g.IntN(depth)))
		}
	}
	if depth < 2 {
		g.pool = append(g.pool, f)
	}
	return f
}
