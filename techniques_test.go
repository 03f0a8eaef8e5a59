//go:build !checked && !race

package idlsmt_test

import (
	"cmp"
	"fmt"
	"maps"
	"math/rand/v2"
	"os"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/idlsmt/idlsmt"
	"github.com/idlsmt/idlsmt/benchmarks"
	"github.com/idlsmt/idlsmt/internal/plan/technique"
	"github.com/idlsmt/idlsmt/smtlib"
)

// trial is a problem on which a technique saves work.
type trial struct {
	script  func(*testing.T) string
	counter string // of the technique; by default, the searches that have used it
	// cost is a counter that is far lower with it. Where its gain on one
	// problem is within the luck of a search, this is empty, and the search only has to differ.
	cost string
}

func generated(family string, sizes ...any) func(*testing.T) string {
	return func(t *testing.T) string {
		t.Helper()
		var text strings.Builder
		params := map[string]int{}
		for pair := range slices.Chunk(sizes, 2) {
			params[pair[0].(string)] = pair[1].(int)
		}
		require.NoError(t, benchmarks.Generate(&text, family, params))
		return text.String()
	}
}

// written declares a function f and 300 each of x, y and p, and repeats each format so often, with its number and the next.
func written(times int, formats ...string) func(*testing.T) string {
	return func(*testing.T) (text string) {
		text = "(declare-fun f (Int) Int)"
		for i := range 301 {
			text += fmt.Sprintf("(declare-const x%d Int)(declare-const y%[1]d Int)(declare-const p%[1]d Bool)", i)
		}
		for _, format := range formats {
			for i := 0; i < times && (i == 0 || strings.Contains(format, "%")); i++ {
				text += strings.NewReplacer("%i", strconv.Itoa(i), "%j", strconv.Itoa(i+1)).Replace(format)
			}
		}
		return text + "(check-sat)"
	}
}

func replaced(script func(*testing.T) string, pattern, with string) func(*testing.T) string {
	return func(t *testing.T) string {
		t.Helper()
		return regexp.MustCompile(pattern).ReplaceAllString(script(t), with)
	}
}

// gates is random 3-SAT near the threshold, in which some variables have a second name.
func gates(*testing.T) (text string) {
	const inputs = 200
	r := rand.New(rand.NewPCG(2, 0))
	for i := range inputs {
		text += fmt.Sprintf("(declare-const a%d Bool)(declare-const b%[1]d Bool)(assert (or a%[1]d (not b%[1]d)))(assert (or b%[1]d (not a%[1]d)))", i)
	}
	literal := func() string {
		return fmt.Sprintf([]string{" a%d", " b%d", " (not a%d)", " (not b%d)"}[r.IntN(4)], r.IntN(inputs))
	}
	for range inputs * 44 / 10 {
		a, b, c := literal(), literal(), literal()
		text += "(assert (or" + a + b + c + "))(assert (or" + a + b + c + literal() + "))"
	}
	return text + "(check-sat)"
}

// randomGraph has too many edges for its colours, but no clique that shows it.
func randomGraph(*testing.T) (text string) {
	r := rand.New(rand.NewPCG(1, 0))
	for i := range 50 {
		text += fmt.Sprintf("(declare-const c%d Int)(assert (<= 0 c%[1]d 6))", i)
		for j := range i {
			if r.IntN(100) < 45 {
				text += fmt.Sprintf("(assert (distinct c%d c%d))", i, j)
			}
		}
	}
	return text + "(check-sat)"
}

var (
	tightShop = generated("jobshop", "jobs", 10, "machines", 6, "makespan", 640)
	dense     = generated("dtp", "vars", 30, "clauses", 200)
	sparse    = generated("sparse", "atoms", 40_000)
)

// The jobs for objectives have their trials in their own packages, against the descent alone.
var trials = map[string]trial{
	"bounds":       {generated("diamonds", "diamonds", 12), "bounds-runs", "conflicts"},
	"resources":    {tightShop, "edge-finding-bounds", "conflicts"},
	"phases":       {sparse, "", "potential-repairs"},
	"targets":      {replaced(generated("dtp", "vars", 500, "clauses", 1400), `\(check-sat\)`, `(set-option :disable "bounds")$0`), "", ""},
	"circuits":     {generated("fischer", "processes", 4, "depth", 14), "", ""},
	"matrix":       {dense, "implied-edges", "conflicts"},
	"relevancy":    {dense, "", ""},
	"domains":      {generated("queens", "size", 30), "", "bound-changes"},
	"cliques":      {generated("colouring", "nodes", 30, "colours", 7, "clique", 8), "", "conflicts"},
	"symmetry":     {randomGraph, "", "conflicts"},
	"local-search": {generated("flexible", "jobs", 20, "machines", 8), "local-search-steps", "conflicts"},
	"substitution": {written(100, "(assert (= p%i (< x%i x%j)))(assert (or p%i p%j))(assert (= y%i (+ x%i 1)))"), "", "propagations"},
	"recentring":   {replaced(tightShop, `\(check-sat\)`, "(assert (>= start 179772480000000000000))$0"), "", "conflicts"},
	"scaling":      {replaced(tightShop, `\) ([1-9]\d*)\)`, ") ${1}000000000000000000)"), "", "conflicts"},
	"slacks":       {written(100, "(assert (= (+ x%i y%i) x%j))(assert (or (= y%i 3) (> y%i 5)))", `(set-option :disable "simplex")`), "", "bound-changes"},
	"tables":       {written(100, "(assert (< (ite p%i (ite p%j 1 5) 3) (ite p%j 4 2)))"), "", "graph-runs"},
	"side-search":  {replaced(tightShop, `(?m)^\(assert (.*)\)$`, "(push 1)$0"), "", "conflicts"},
	"parts":        {replaced(generated("queens", "size", 10, "toroidal", 1), `\(check-sat\)`, "(declare-const u Int)(declare-const v Int)(assert (< (+ u u) v))$0"), "", "conflicts"},
	"postponement": {generated("sparse", "atoms", 200_000), "postponed-variables", "decisions"},
	"equivalence":  {gates, "equivalent-variables", ""},
	"subsumption":  {gates, "subsumed-clauses", ""},
	"elimination":  {replaced(generated("fischer", "processes", 6, "depth", 14), `\(check-sat\)`, `(set-option :disable "equivalence")$0`), "eliminated-variables", ""},
	"partial-sums": {generated("optional", "jobs", 35), "", ""},
	"pairs":        {written(1, "(assert (no-overlap x0 3 x1 3 x2 3 x3 3 x4 3 x5 3 x6 4))(assert (and (<= 0 x0 x1 18) (<= 0 x2 18) (<= 0 x3 18) (<= 0 x4 18) (<= 0 x5 18) (<= 0 x6 17)))"), "", "timetable-steps"},
	"dispatch":     {written(300, "(assert (<= 0 x%i))", "(assert (cumulative 3", " x%i 2 1", "))"), "dispatched-tasks", "bound-changes"},
	"values":       {written(9, "(assert (<= 0 x%i 8))(assert (distinct (+ x%i 1) x%j))", "(assert (distinct", " x%i", "))(assert (= (+ x0 x1 x2) (+ x3 x4 x5 7)))"), "value-literals", "graph-runs"},
	"hulls":        {written(20, "(assert (<= 0 x%i 9))(assert (or (<= y%j (+ y%i x%i)) (<= y%j (+ y%i 7))))", "(assert (<= y0 0))(assert (> y20 180))"), "hull-clauses", "conflicts"},
	"simplex":      {written(12, "(assert (or p%i (= x%j (+ x%i y%i))))(assert (or (not p%i) (= x%j (+ x%i x%i y%j))))(assert (> y%i 0))", "(assert (< 0 x0))(assert (< x12 x0))"), "", "bound-changes"},
	"orders":       {written(30, "(assert (<= (- x%i 1) x%j (+ x%i 3)))(assert (or (<= (+ x%i 2) x%j) (<= (+ x%j 2) x%i)))", "(assert (< x30 (+ x0 60)))(assert (no-overlap x0 2 x1 2 x2 2))", "(assert (< y0 y%j))(assert (< y%j (+ y0 99)))"), "", "propagations"},
	"ranks":        {written(40, "(assert (=> p%i (or (and p%j (> x%i x%j)) (and p0 (> x%i x0)))))", "(assert (=> p40 (and p0 (> x40 x0))))(assert (or p1 p20))"), "unfounded-sets", "graph-runs"},
	"classes":      {written(12, "(assert (= x%j (ite (= x%i y%i) (f x%i) (ite p%i (f y%i) (f x%i)))))(assert (= y%j (ite (and p%i (distinct x%i y%i)) (f x%i) (f y%i))))", "(assert (= x0 y0))(assert (distinct x12 y12))"), "class-implications", "decisions"},
	"tabu":         {generated("jobshop", "jobs", 20, "machines", 15, "makespan", 1520), "tabu-moves", "decisions"},
}

func statisticsOf(t *testing.T, script string, disabled ...string) map[string]int {
	t.Helper()
	script = strings.ReplaceAll(script, `:disable "`, `:disable "`+strings.Join(append(disabled, ""), ","))
	in, err := smtlib.New(smtlib.Config{Options: idlsmt.Options{ResourceLimit: 30_000, Disable: disabled}})
	require.NoError(t, err)
	require.NoError(t, in.Run(t.Context(), strings.NewReader(script)))
	counts := map[string]int{}
	for _, match := range regexp.MustCompile(`:([a-z-]+) (\d+)`).FindAllStringSubmatch(in.Statistics(), -1) {
		counts[match[1]], _ = strconv.Atoi(match[2])
	}
	return counts
}

func TestEachTechniqueIsCountedAndSavesWork(t *testing.T) {
	inOwnPackages := []string{"cores", "lower-bounds", "neighbourhoods", "pinning", "ranking", "branchings", "fixing", "flows", "components", "jumps", "relaxation", "loads", "dives", "blocks", "serial", "baseline"}
	assert.ElementsMatch(t, technique.Names(), slices.AppendSeq(inOwnPackages, maps.Keys(trials)))
	for name, c := range trials {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			script, counter := c.script(t), cmp.Or(c.counter, name+"-uses")
			with, without := statisticsOf(t, script), statisticsOf(t, script, name)
			assert.Positive(t, with[counter], counter)
			assert.Zero(t, without[counter], counter)
			if c.cost == "" {
				assert.NotEqual(t, with["propagations"], without["propagations"])
			} else {
				assert.Less(t, with[c.cost], without[c.cost], c.cost)
			}
		})
	}
}

func TestTheGraphTakesOverWhereTheSimplexMethodGivesUp(t *testing.T) {
	script, err := os.Open("testdata/badly-scaled.smt2")
	require.NoError(t, err)
	defer script.Close()
	var replies strings.Builder
	in, err := smtlib.New(smtlib.Config{Stdout: &replies})
	require.NoError(t, err)
	require.NoError(t, in.Run(t.Context(), script))
	assert.Equal(t, "sat\n", replies.String())
	assert.Contains(t, in.Statistics(), ":lp-pivots")
}

func TestTheDefaultModeHasEveryJobForObjectives(t *testing.T) {
	counts := statisticsOf(t, generated("deadlines", "jobs", 20, "machines", 6)(t))
	for _, name := range []string{"cores", "lower-bounds", "neighbourhoods", "pinning", "ranking"} {
		assert.Positive(t, counts[name+"-work"], name)
	}
}
