package compare_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/idlsmt/idlsmt/compare"
)

// The results are as idlbench wrote them at commit 1febef8, and the table is its own report of them.
func TestReleasedResultsOpenWhole(t *testing.T) {
	const released = "testdata/released-1febef8"
	merged, runs := filepath.Join(t.TempDir(), "merged.jsonl"), filepath.Join(t.TempDir(), "runs.csv")
	warn := func(line string) { t.Error(line) }
	added, err := compare.Merge(merged, []string{released + ".jsonl"}, warn)
	require.NoError(t, err)
	assert.Equal(t, 9, added)
	require.NoError(t, compare.Report(compare.ReportOptions{Results: []string{merged}, RunsCSV: runs, Warn: warn}))
	want, err := os.ReadFile(released + ".csv")
	require.NoError(t, err)
	got, err := os.ReadFile(runs)
	require.NoError(t, err)
	assert.Equal(t, string(want), string(got))
}

// The same for commit cd5c20d, which added certificates, blocked models, fractions and values that are only approached.
func TestReleasedResultsWithCertificatesOpenWhole(t *testing.T) {
	const released = "testdata/released-cd5c20d"
	merged, runs := filepath.Join(t.TempDir(), "merged.jsonl"), filepath.Join(t.TempDir(), "runs.csv")
	warn := func(line string) { t.Error(line) }
	added, err := compare.Merge(merged, []string{released + ".jsonl"}, warn)
	require.NoError(t, err)
	assert.Equal(t, 20, added)
	var text strings.Builder
	err = compare.Report(compare.ReportOptions{Results: []string{merged}, RunsCSV: runs, Text: &text, Warn: warn})
	require.ErrorIs(t, err, compare.ErrDisagreement) // Z3 4.8.12 misses an optimum that is only approached
	assert.Contains(t, text.String(), "z3 claims the optimum 7/2 5/4, but auto reaches 7/2 1/4")
	assert.Contains(t, text.String(), "Answers certified: 16.")
	for want, got := range map[string]string{released + ".jsonl": merged, released + ".csv": runs} {
		assert.Equal(t, contents(t, want), contents(t, got))
	}
}

func contents(t *testing.T, path string) string {
	t.Helper()
	data, err := os.ReadFile(path)
	require.NoError(t, err)
	return string(data)
}
