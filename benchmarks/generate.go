package benchmarks

import (
	"cmp"
	"fmt"
	"io"
	"maps"
	"math"
	"slices"
	"strings"
)

// Family describes a generator.
type Family struct {
	Name    string
	Summary string
	Params  []Param
}

// Param is a parameter of a Family. One that ranges from 0 to 1 is a switch.
type Param struct {
	Name              string
	Usage             string
	Default, Min, Max int
}

// values holds every parameter of one family, each within its range.
type values map[string]int

func (v values) on(param string) bool { return v[param] != 0 }
func (v values) random() random       { return newRandom(uint64(v["seed"])) }

// ordered rejects a pair of parameters of which the first exceeds the second.
func (v values) ordered(small, large string) error {
	if v[small] > v[large] {
		return fmt.Errorf("%s (%d) must not exceed %s (%d)", small, v[small], large, v[large])
	}
	return nil
}

type generator struct {
	Family
	logic string             // QF_IDL if it is empty
	check func(values) error // what the ranges cannot say; may be nil
	write func(*script, values)
}

// maxConstant bounds the numbers in parameters and instances, so that no sum of them overflows.
const maxConstant = 1_000_000_000

var seedParam = Param{"seed", "seed of the random choices", 1, 0, math.MaxInt32}

func switchParam(name, usage string) Param { return Param{name, usage, 0, 0, 1} }

var generators = []generator{
	colouring, diamonds, dtp, example1, example8, fischer, flexibleShop, randomShop, queens, rounds, sparse,
	optionalTasks, workers, flexibleDurations, tardiness, periodic, deadlines, count,
}

// Families lists what Generate can write.
func Families() []Family {
	families := make([]Family, len(generators))
	for i, g := range generators {
		families[i] = Family{g.Name, g.Summary, slices.Clone(g.Params)}
	}
	return families
}

// Generate writes one problem of the named family. Parameters left out take their
// defaults. The same arguments give the same bytes on every platform and Go release.
// The problem's :status is unknown unless its construction proves the answer.
func Generate(w io.Writer, family string, params map[string]int) error {
	return generate(w, family, params, unknown)
}

func generate(w io.Writer, family string, params map[string]int, answer status) error {
	var names []string
	for _, g := range generators {
		if g.Name != family {
			names = append(names, g.Name)
			continue
		}
		v, err := g.complete(params)
		if err != nil {
			return fmt.Errorf("%s: %w", family, err)
		}
		s := newScript(w, cmp.Or(g.logic, differences), g.commandLine(v))
		s.answer = answer
		g.write(s, v)
		return s.finish()
	}
	return fmt.Errorf("unknown family %q: choose one of %s", family, strings.Join(names, ", "))
}

// complete checks params and adds the defaults.
func (g generator) complete(params map[string]int) (values, error) {
	v := values{}
	for _, p := range g.Params {
		value, given := params[p.Name]
		if !given {
			value = p.Default
		}
		if value < p.Min || value > p.Max {
			return nil, fmt.Errorf("%s must be from %d to %d, not %d", p.Name, p.Min, p.Max, value)
		}
		v[p.Name] = value
	}
	for _, param := range slices.Sorted(maps.Keys(params)) {
		if _, known := v[param]; !known {
			return nil, fmt.Errorf("unknown parameter %q: choose from %s", param, strings.Join(slices.Sorted(maps.Keys(v)), ", "))
		}
	}
	if g.check != nil {
		return v, g.check(v)
	}
	return v, nil
}

// commandLine spells the command that writes the same problem again.
func (g generator) commandLine(v values) string {
	words := []string{"idlbench gen", g.Name}
	for _, p := range g.Params {
		switch {
		case p.Max > 1:
			words = append(words, fmt.Sprintf("--%s=%d", p.Name, v[p.Name]))
		case v.on(p.Name):
			words = append(words, "--"+p.Name)
		}
	}
	return strings.Join(words, " ")
}
