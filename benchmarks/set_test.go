package benchmarks

import (
	"flag"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

var update = flag.Bool("update", false, "rewrite the files in QF_IDL")

// member is a file of the built-in set. Its answer is unknown where the generator proves one itself.
type member struct {
	family, name string
	params       values
	answer       status
}

var set = []member{
	{"colouring", "40-5-clique5", values{"nodes": 40, "colours": 5, "density": 40, "clique": 5}, unknown},
	{"colouring", "50-6-clique7", values{"nodes": 50, "colours": 6, "clique": 7, "seed": 2}, unknown},
	{"colouring", "80-10-clique10", values{"nodes": 80, "colours": 10, "clique": 10, "seed": 3}, unknown},
	{"diamonds", "8-3", values{"diamonds": 8}, unknown},
	{"diamonds", "11-2", values{"diamonds": 11, "side": 2}, unknown},
	{"diamonds", "9-4-sat", values{"diamonds": 9, "side": 4, "sat": 1}, unknown},
	{"dtp", "25-150", values{"vars": 25, "clauses": 150}, sat},
	{"dtp", "30-220", values{"vars": 30, "clauses": 220, "seed": 2}, unsat},
	{"dtp", "35-200", values{"vars": 35, "clauses": 200, "seed": 3}, sat},
	{"dtp", "35-260", values{"vars": 35, "clauses": 260, "seed": 4}, unsat},
	{"example1", "1000", values{"n": 1000}, unknown},
	{"example1", "1000000", values{"n": 1_000_000}, unknown},
	{"example8", "30", values{"n": 30}, unknown},
	{"example8", "100", values{"n": 100}, unknown},
	{"fischer", "3-8", values{"processes": 3, "depth": 8}, unknown},
	{"fischer", "4-9", values{"processes": 4, "depth": 9}, unknown},
	{"fischer", "5-10-buggy", values{"processes": 5, "depth": 10, "buggy": 1}, unknown},
	{"fischer", "3-8-buggy-trace", values{"processes": 3, "depth": 8, "buggy": 1, "trace": 1}, unknown},
	{"flexible", "10-2-5", values{}, unknown},
	{"flexible", "6-3-3", values{"jobs": 6, "operations": 3, "machines": 3, "makespan": 24, "seed": 2}, unknown},
	{"flexible", "4-2-2-short", values{"jobs": 4, "machines": 2, "makespan": 11, "seed": 3}, unknown},
	{"jobshop", "example", values{"jobs": 3, "machines": 2, "longest": 5, "makespan": 16}, sat},
	{"jobshop", "4x4-minimize", values{"jobs": 4, "machines": 4, "longest": 20}, unknown},
	{"jobshop", "5x5-minimize", values{"jobs": 5, "machines": 5, "longest": 20, "seed": 2}, unknown},
	{"jobshop", "6x6-minimize", values{"longest": 10, "seed": 3}, unknown},
	{"jobshop", "8x8-631", values{"jobs": 8, "machines": 8, "makespan": 631, "seed": 4}, sat},
	{"jobshop", "8x8-630", values{"jobs": 8, "machines": 8, "makespan": 630, "seed": 4}, unsat},
	{"queens", "20", values{"size": 20}, unknown},
	{"queens", "8-toroidal", values{"size": 8, "toroidal": 1}, unknown},
	{"queens", "11-toroidal", values{"size": 11, "toroidal": 1}, unknown},
	{"sparse", "2000", values{"atoms": 2000}, unknown},
}

func (m member) path() string {
	if m.name == "example" {
		return filepath.Join("QF_IDL", m.family, "example.smt2")
	}
	return filepath.Join("QF_IDL", m.family, m.family+"-"+m.name+".smt2")
}

func readFile(t *testing.T, path string) string {
	t.Helper()
	data, err := os.ReadFile(path)
	require.NoError(t, err)
	return strings.ReplaceAll(string(data), "\r\n", "\n") // git may check text out with CRLF
}

// The committed files also pin the generators' bytes across platforms and Go releases.
func TestSetMatchesGenerators(t *testing.T) {
	var paths []string
	size := 0
	for _, m := range set {
		var want strings.Builder
		require.NoError(t, generate(&want, m.family, m.params, m.answer))
		if *update {
			require.NoError(t, os.MkdirAll(filepath.Dir(m.path()), 0o777))
			require.NoError(t, os.WriteFile(m.path(), []byte(want.String()), 0o666))
		}
		assert.Empty(t, cmp.Diff(want.String(), readFile(t, m.path())), "%s: run go generate ./benchmarks", m.path())
		paths = append(paths, m.path())
		size += want.Len()
	}
	found, err := filepath.Glob("QF_IDL/*/*")
	require.NoError(t, err)
	assert.ElementsMatch(t, paths, found)
	assert.Less(t, size, 2_000_000)
}

func TestSetStatuses(t *testing.T) {
	for _, m := range set {
		t.Run(filepath.Base(m.path()), func(t *testing.T) {
			t.Parallel()
			script := readFile(t, m.path())
			require.NotContains(t, statuses(script), "unknown")
			assert.Equal(t, statuses(script), answers(z3(t, script)[0]))
		})
	}
}
