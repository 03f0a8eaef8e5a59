package flatzinc_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/idlsmt/idlsmt/internal/flatzinc/model"
)

// generator writes one random model twice: for idlsmt, and with the predicates that Gecode has.
type generator struct {
	*rand.Rand
	ints, bools       []string
	domains           map[string][]int
	declarations      string
	auxiliary         string // declarations for Gecode alone
	ours, theirs      string // the constraints
	annotations, goal string
}

func generate(seed uint64) *generator {
	g := &generator{Rand: rand.New(rand.NewPCG(seed, 22)), domains: map[string][]int{}}
	for i := range 1 + g.IntN(4) {
		g.bools = append(g.bools, fmt.Sprint("b", i))
		g.declare(g.bools[i], "bool", g.IntN(2) == 0)
	}
	for i, room := 0, 1500; i < 2 || i < 6 && room > 3; i++ {
		name := fmt.Sprint("x", i)
		g.ints, g.domains[name] = append(g.ints, name), g.domain()
		g.declare(name, "{"+join(g.domains[name])+"}", i == 0 || g.IntN(4) > 0)
		room /= len(g.domains[name])
	}
	predicates := model.Predicates()
	g.constrain(predicates[seed%uint64(len(predicates))])
	for range g.IntN(4) {
		g.constrain(pick(g, predicates...))
	}
	if g.IntN(2) == 0 {
		g.annotations = fmt.Sprintf(":: seq_search([int_search([%s], %s, %s, complete), bool_search([%s], input_order, indomain_max, complete)]) :: warm_start([%s], [%d])",
			join(g.ints), pick(g, "input_order", "first_fail", "anti_first_fail", "smallest", "largest"),
			pick(g, "indomain_min", "indomain_max", "indomain_median", "indomain_random", "indomain_split", "indomain_reverse_split"), join(g.bools), pick(g, g.ints...), g.IntN(4))
	}
	g.goal = pick(g, "satisfy", "satisfy", "satisfy", "satisfy", "minimize x0", "maximize x0")
	return g
}

func pick[T any](g *generator, options ...T) T { return options[g.IntN(len(options))] }

func join[T any](items []T) string {
	return strings.ReplaceAll(strings.Trim(fmt.Sprint(items), "[]"), " ", ",")
}

func list[T any](items []T) string { return "[" + join(items) + "]" }

func times[T any](n int, item func() T) (items []T) {
	for range n {
		items = append(items, item())
	}
	return items
}

func (g *generator) domain() (values []int) {
	low, size, step := pick(g, -3, -1, 0, 0, 1, 1), pick(g, 1, 2, 2, 3, 4, 4, 5, 7, 7, 40), pick(g, 1, 1, 1, 1, 1, 1, 2, 9)
	for i := range size {
		if i == 0 || g.IntN(8) > 0 {
			values = append(values, low+i*step)
		}
	}
	return values
}

func (g *generator) declare(name, domain string, shown bool) {
	g.declarations += fmt.Sprintf("var %s: %s%s;\n", domain, name, map[bool]string{true: " :: output_var"}[shown])
}

func (g *generator) fresh(domain string) string {
	name := fmt.Sprint("aux", len(g.auxiliary))
	g.auxiliary += fmt.Sprintf("var %s: %s :: var_is_introduced;\n", domain, name)
	return name
}

func (g *generator) constant() string {
	return fmt.Sprint(pick(g, -3, -2, -1, -1, 0, 1, 1, 1, 2, 2, 3, 4, 11))
}

func (g *generator) integer() string {
	if g.IntN(5) == 0 {
		return g.constant()
	}
	return pick(g, g.ints...)
}

// natural is an integer that cannot be negative.
func (g *generator) natural() string {
	if x := pick(g, g.ints...); g.domains[x][0] >= 0 {
		return x
	}
	return fmt.Sprint(g.IntN(4))
}

func (g *generator) truth() string { return pick(g, "true", "false") }

func (g *generator) boolean() string {
	if g.IntN(6) == 0 {
		return g.truth()
	}
	return pick(g, g.bools...)
}

func (g *generator) set() string {
	return pick(g, "{"+join(g.domain())+"}", "{}", "1..3", "0..0")
}

func call(name string, args ...string) string { return name + "(" + strings.Join(args, ", ") + ")" }

func (g *generator) gecode(name string, args ...string) {
	g.theirs += "constraint " + call(name, args...) + ";\n"
}

func (g *generator) constrain(p *model.Predicate) {
	n := g.IntN(5)
	args := g.arguments(p, n)
	name, flat := p.Name, make([]string, len(args))
	for i, arg := range args {
		flat[i] = arg[0]
		if p.Signature[i] < 'a' {
			flat[i] = list(arg[1:])
		}
	}
	notes := pick(g, "", "", " :: domain", " :: defines_var("+pick(g, g.ints...)+")")
	if !p.Reifiable {
		g.ours += "constraint " + call(name, flat...) + notes + ";\n"
		g.decompose(name, args, flat)
		return
	}
	holds, control, suffix := g.reify(name, args, flat), "true", pick(g, "", "_reif", "_imp")
	if suffix != "" {
		control = g.boolean()
		flat, notes = append(flat, control), pick(g, "", " :: defines_var("+control+")")
	}
	g.ours += "constraint " + call(name+suffix, flat...) + notes + ";\n"
	g.gecode(map[bool]string{true: "bool_le", false: "bool_eq"}[suffix == "_imp"], control, holds)
}

// arguments returns a scalar as a list of one, and an array after an empty first item.
func (g *generator) arguments(p *model.Predicate, n int) (args [][]string) {
	array := func(n int, item func() string) []string { return append([]string{""}, times(n, item)...) }
	upTo := func(low, high int) func() string {
		return func() string { return fmt.Sprint(low + g.IntN(high-low+1)) }
	}
	switch p.Name {
	case "idlsmt_table":
		return [][]string{array(1+n%3, g.integer), array((1+n%3)*g.IntN(12), g.constant)}
	case "idlsmt_regular":
		return [][]string{array(1+n, g.integer), {"3"}, {"3"}, array(9, upTo(0, 3)), {upTo(1, 3)()}, {pick(g, "1..3", "{2}", "{1,3}")}}
	case "idlsmt_circuit", "idlsmt_subcircuit":
		return [][]string{append([]string{""}, g.ints[:min(len(g.ints), 2+n%3)]...), {upTo(-1, 1)()}}
	case "idlsmt_cumulative":
		return [][]string{array(n, g.integer), array(n, g.natural), array(n, g.natural), {g.integer()}, array(n, g.boolean)}
	case "array_bool_element":
		return [][]string{{g.integer()}, array(1+n, g.truth), {g.boolean()}}
	case "int_pow_fixed":
		return [][]string{{g.integer()}, {g.constant()}, {g.integer()}}
	}
	if !p.Reifiable {
		n++ // Gecode takes no empty array there
	}
	items := map[rune]func() string{'i': g.integer, 'b': g.boolean, 'k': g.constant, 's': g.set}
	for _, letter := range p.Signature {
		if item := items[unicode.ToLower(letter)]; unicode.IsUpper(letter) {
			args = append(args, array(n, item))
		} else {
			args = append(args, []string{item()})
		}
	}
	return args
}

// reify returns a Boolean of Gecode's that is true exactly if a predicate holds.
func (g *generator) reify(name string, args [][]string, flat []string) string {
	holds := g.fresh("bool")
	switch {
	case name == "array_bool_xor":
		g.gecode(name, list(append(slices.Clone(args[0][1:]), holds, "true")))
	case strings.HasPrefix(name, "bool_lin"):
		terms := []string{flat[2]}
		for _, b := range args[1][1:] {
			terms = append(terms, g.fresh("0..1"))
			g.gecode("bool2int", b, terms[len(terms)-1])
		}
		g.gecode("int"+name[len("bool"):]+"_reif", list(append([]string{"-1"}, args[0][1:]...)), list(terms), "0", holds)
	case slices.Contains([]string{"bool_and", "bool_or", "bool_xor", "bool_not", "array_bool_and", "array_bool_or"}, name):
		g.gecode(name, append(slices.Clone(flat), holds)...)
	default:
		g.gecode(name+"_reif", append(slices.Clone(flat), holds)...)
	}
	return holds
}

// decompose states a predicate for Gecode.
func (g *generator) decompose(name string, args [][]string, flat []string) {
	switch name {
	case "idlsmt_all_different":
		for i, x := range args[0][1:] {
			for _, y := range args[0][1:][:i] {
				g.gecode("int_ne", x, y)
			}
		}
	case "idlsmt_table":
		g.table(args[0][1:], slices.Collect(slices.Chunk(args[1][1:], len(args[0])-1)))
	case "idlsmt_regular":
		state := flat[4]
		for _, letter := range args[0][1:] {
			cell, next := g.fresh("1..9"), g.fresh("1..3")
			g.gecode("set_in", letter, "1..3")
			g.gecode("int_lin_eq", "[3,1,-1]", list([]string{state, letter, cell}), "3")
			g.gecode("array_int_element", cell, flat[3], next)
			state = next
		}
		g.gecode("set_in", state, flat[5])
	case "idlsmt_circuit", "idlsmt_subcircuit":
		g.table(args[0][1:], tours(len(args[0])-1, g.values(flat[1])[0], name == "idlsmt_subcircuit"))
	case "idlsmt_cumulative":
		g.cumulative(args)
	case "int_pow", "int_pow_fixed":
		g.table(flat, g.powers(flat[0], flat[1]))
	default:
		g.gecode(name, g.unshared(name, flat)...)
	}
}

// unshared gives the arithmetic of Gecode a variable for each argument, since it is wrong on some that are the same.
func (g *generator) unshared(name string, flat []string) []string {
	for i := 0; strings.HasPrefix(name, "int_") && i < len(flat); i++ {
		own := g.fresh("-400..400")
		g.gecode("int_lin_le", "[1,-1]", list([]string{own, flat[i]}), "0")
		g.gecode("int_lin_le", "[-1,1]", list([]string{own, flat[i]}), "0")
		flat[i] = own
	}
	return flat
}

func (g *generator) values(operand string) []int {
	if n, err := strconv.Atoi(operand); err == nil {
		return []int{n}
	}
	return g.domains[operand]
}

func (g *generator) table(columns []string, rows [][]string) {
	if len(rows) == 0 {
		g.gecode("bool_eq", "true", "false")
		return
	}
	index := g.fresh(fmt.Sprint("1..", len(rows)))
	for i, x := range columns {
		var column []string
		for _, row := range rows {
			column = append(column, row[i])
		}
		g.gecode("array_int_element", index, list(column), x)
	}
}

// tours lists the successors for each cycle through all nodes or, with skips, through any number of them but one.
func tours(n, first int, skips bool) (rows [][]string) {
	var extend func(path []int)
	extend = func(path []int) {
		if len(path) == n || skips && len(path) != 1 {
			row := make([]string, n)
			for node := range n {
				row[node] = fmt.Sprint(first + node)
			}
			for i, node := range path {
				row[node] = fmt.Sprint(first + path[(i+1)%len(path)])
			}
			rows = append(rows, row)
		}
		for node := range n {
			if !slices.Contains(path, node) {
				extend(append(slices.Clone(path), node))
			}
		}
	}
	extend(nil)
	return rows
}

func (g *generator) powers(base, exponent string) (rows [][]string) {
	for _, a := range g.values(base) {
		for _, b := range g.values(exponent) {
			if power := math.Trunc(math.Pow(float64(a), float64(b))); math.Abs(power) < 1000 {
				rows = append(rows, strings.Fields(fmt.Sprint(a, b, int(power))))
			}
		}
	}
	return rows
}

// cumulative adds up the demands at each start.
func (g *generator) cumulative(args [][]string) {
	starts, durations, demands, capacity, present := args[0][1:], args[1][1:], args[2][1:], args[3][0], args[4][1:]
	g.gecode("int_le", "0", capacity)
	for _, time := range starts {
		weights, loads := []string{"-1"}, []string{capacity}
		for i, start := range starts {
			started, lasts, runs, factor, load := g.fresh("bool"), g.fresh("bool"), g.fresh("bool"), g.fresh("0..1"), g.fresh("0..400")
			g.gecode("int_le_reif", start, time, started)
			g.gecode("int_lin_le_reif", "[1,-1,-1]", list([]string{time, start, durations[i]}), "-1", lasts)
			g.gecode("array_bool_and", list([]string{started, lasts, present[i]}), runs)
			g.gecode("bool2int", runs, factor)
			g.gecode("int_times", factor, demands[i], load)
			weights, loads = append(weights, "1"), append(loads, load)
		}
		g.gecode("int_lin_le", list(weights), list(loads), "0")
	}
}

func (g *generator) forIdlsmt() string {
	return g.declarations + g.ours + "solve " + g.annotations + " " + g.goal + ";\n"
}

func (g *generator) forGecode() string {
	return g.declarations + g.auxiliary + g.theirs + "solve satisfy;\n"
}
