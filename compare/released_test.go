package compare_test

import (
	"os"
	"path/filepath"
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
