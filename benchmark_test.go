package idlsmt_test

import (
	"bytes"
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/idlsmt/idlsmt/benchmarks"
	"github.com/idlsmt/idlsmt/smtlib"
)

func generate(b *testing.B, family string, params map[string]int) string {
	b.Helper()
	var text bytes.Buffer
	require.NoError(b, benchmarks.Generate(&text, family, params))
	return text.String()
}

func runScripts(b *testing.B, scripts ...string) {
	b.Helper()
	for b.Loop() {
		for _, script := range scripts {
			in, err := smtlib.New(smtlib.Config{})
			require.NoError(b, err)
			require.NoError(b, in.Run(b.Context(), strings.NewReader(script)))
			require.Zero(b, in.Errors())
		}
	}
}

// BenchmarkRounds pushes, declares, asserts, checks and pops over a base of 300 variables.
func BenchmarkRounds(b *testing.B) {
	for _, rounds := range []int{10_000, 100_000} {
		b.Run(fmt.Sprint(rounds), func(b *testing.B) { runScripts(b, generate(b, "rounds", map[string]int{"rounds": rounds})) })
	}
}

// BenchmarkDeepening checks Fischer's protocol to each depth, in one script or in one script each.
func BenchmarkDeepening(b *testing.B) {
	const processes, depth = 5, 14
	b.Run("incremental", func(b *testing.B) {
		runScripts(b, generate(b, "fischer", map[string]int{"processes": processes, "depth": depth, "trace": 1}))
	})
	b.Run("afresh", func(b *testing.B) {
		var scripts []string
		for d := 1; d <= depth; d++ {
			scripts = append(scripts, generate(b, "fischer", map[string]int{"processes": processes, "depth": d}))
		}
		runScripts(b, scripts...)
	})
}

// BenchmarkFamilies is the workload from which make pgo takes the compiler's profile.
func BenchmarkFamilies(b *testing.B) {
	for _, problem := range []struct {
		family string
		params map[string]int
	}{
		{"fischer", map[string]int{"processes": 5, "depth": 14}},
		{"jobshop", map[string]int{"jobs": 10, "machines": 10}},
		{"dtp", map[string]int{"vars": 50, "clauses": 350}},
		{"queens", map[string]int{"size": 12, "toroidal": 1}},
		{"flexible", map[string]int{"jobs": 30, "operations": 4, "machines": 15, "shortest": 4, "longest": 4, "makespan": 32}},
		{"sparse", map[string]int{"atoms": 30_000}},
		{"rounds", map[string]int{"rounds": 2000}},
	} {
		b.Run(problem.family, func(b *testing.B) { runScripts(b, generate(b, problem.family, problem.params)) })
	}
}
