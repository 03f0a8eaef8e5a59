package benchmarks

import (
	"errors"
	"fmt"
	"io"
	"maps"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func generated(t *testing.T, family string, params values) string {
	t.Helper()
	var out strings.Builder
	require.NoError(t, Generate(&out, family, params))
	return out.String()
}

func TestProvedStatuses(t *testing.T) {
	t.Parallel()
	var scripts []string
	add := func(family string, params values) {
		if script := generated(t, family, params); statuses(script)[0] != "unknown" {
			scripts = append(scripts, script)
		}
	}
	for n := 1; n <= 6; n++ {
		for on := range 2 {
			add("queens", values{"size": n + 1, "toroidal": on})
			add("diamonds", values{"diamonds": n, "side": 1 + n%2, "sat": on})
			add("colouring", values{"nodes": 12, "colours": 1 + n/2, "clique": 1 + n/2 + on, "density": 20 * (n - 1), "seed": n})
			add("fischer", values{"processes": 2, "depth": n + 1, "delay": n, "buggy": on})
			add("flexible", values{"jobs": 3, "machines": 2, "makespan": 2*n + on + 3, "seed": n})
		}
		add("example1", values{"n": n})
		add("example8", values{"n": n, "k": n, "trace": n % 2})
		add("sparse", values{"atoms": 8 * n * n, "seed": n})
		add("rounds", values{"rounds": 30, "vars": 1 + n*n, "seed": n})
	}
	add("fischer", values{"processes": 2, "depth": 12, "trace": 1})
	for i, output := range z3(t, scripts...) {
		assert.Equal(t, statuses(scripts[i]), answers(output), "%.200s", scripts[i])
	}
}

func TestEveryParameterChangesTheProblem(t *testing.T) {
	body := func(family string, params values) string {
		_, after, _ := strings.Cut(generated(t, family, params), "|)\n")
		return after
	}
	for _, family := range Families() {
		standard := body(family.Name, nil)
		assert.Equal(t, standard, body(family.Name, nil))
		for _, p := range family.Params {
			assert.NotEqual(t, standard, body(family.Name, values{p.Name: p.Default + 1}), "%s %s", family.Name, p.Name)
		}
	}
}

func TestSmallestParameters(t *testing.T) {
	var scripts []string
	for _, family := range Families() {
		params := values{}
		for _, p := range family.Params {
			params[p.Name] = p.Min
		}
		scripts = append(scripts, generated(t, family.Name, params))
	}
	for i, output := range z3(t, scripts...) {
		assert.Len(t, answers(output), 1, scripts[i])
	}
}

func TestSparseCountsItsAtoms(t *testing.T) {
	for _, atoms := range []int{8, 9, 1001} {
		assert.Equal(t, atoms, strings.Count(generated(t, "sparse", values{"atoms": atoms}), "(<= "))
	}
}

func TestRoundsMixesAnswers(t *testing.T) {
	list := statuses(generated(t, "rounds", values{"rounds": 20}))
	assert.Len(t, list, 20)
	assert.Subset(t, list, []string{"sat", "unsat"})
}

func TestGenerateRejects(t *testing.T) {
	for want, m := range map[string]member{
		`unknown family "kings"`:                            {family: "kings"},
		"queens: size must be from 2 to 5000, not 1":        {family: "queens", params: values{"size": 1}},
		`unknown parameter "seed": choose from size, toroi`: {family: "queens", params: values{"seed": 1}},
		"clique (8) must not exceed nodes (5)":              {family: "colouring", params: values{"nodes": 5}},
		"shortest (9) must not exceed longest (4)":          {family: "flexible", params: values{"shortest": 9}},
	} {
		var out strings.Builder
		before := maps.Clone(m.params)
		assert.ErrorContains(t, Generate(&out, m.family, m.params), want)
		assert.Empty(t, out.String())
		assert.Equal(t, before, m.params)
	}
}

func TestWriteErrorsAreReturned(t *testing.T) {
	full := errors.New("disk full")
	r, w := io.Pipe()
	r.CloseWithError(full)
	assert.ErrorIs(t, Generate(w, "sparse", nil), full)
	assert.ErrorIs(t, Convert(w, strings.NewReader(sampleJobShop), ConvertOptions{Format: "jobshop"}), full)
	assert.ErrorIs(t, Scramble(w, strings.NewReader("(check-sat)"), 1), full)
}

func ExampleGenerate() {
	var problem strings.Builder
	if err := Generate(&problem, "example1", map[string]int{"n": 10}); err != nil {
		fmt.Println(err)
	}
	fmt.Print(problem.String())
	// Output:
	// (set-info :smt-lib-version 2.6)
	// (set-logic QF_IDL)
	// (set-info :source |idlbench gen example1 --n=10|)
	// (set-info :status unsat)
	// (declare-fun x () Int)
	// (declare-fun y () Int)
	// (assert (and (>= x 0) (<= x 10)))
	// (assert (and (>= y 0) (<= y 10)))
	// (assert (<= (- x y) 0))
	// (assert (<= (- y x) (- 2)))
	// (check-sat)
	// (exit)
}
