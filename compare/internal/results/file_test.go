package results

import (
	"os"
	"path/filepath"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// golden must never change: it stands for the files that users have stored.
const golden = "testdata/version1.jsonl"

func TestVersion1StaysReadable(t *testing.T) {
	c, err := Read(golden)
	require.NoError(t, err)
	require.Len(t, c.Runs, 4)
	assert.Empty(t, c.Skipped)
	assert.Empty(t, cmp.Diff(Run{
		Version: 1,
		Setup: Setup{
			File: "shop/a.smt2", SHA256: "aa", Solver: "gp level=1", Command: "idlsmt --mode=gp --level=1", Build: "b1",
			Timeout: 10, Memory: 1 << 32, Models: true,
		},
		Family: "shop", Options: map[string]string{"mode": "gp", "level": "1"}, Defaults: map[string]string{"level": "3"},
		Machine: "linux/amd64", Started: time.Date(2026, 1, 2, 3, 4, 5, 0, time.UTC),
		End: Finished, Wall: 9.5, CPU: 9.25, Peak: 1 << 20,
		Checks: []Check{{Status: Sat, Answer: Unknown, Model: Valid, Objectives: []Objective{{Maximize: true, Value: "-5", Bound: Infinity}}}},
	}, c.Runs[0]))
	assert.True(t, c.Runs[1].Checks[0].Optimal)
	assert.Equal(t, Check{Answer: Sat, Model: Invalid, Why: "the assertion on line 3 is false"}, c.Runs[2].Checks[0])
	assert.Equal(t, Timeout, c.Runs[2].End)
	assert.Equal(t, Failed, c.Runs[3].End)
	assert.Equal(t, "signal: killed", c.Runs[3].Note)
}

func TestATearAtAnyByteLosesOnlyThatLine(t *testing.T) {
	whole, err := Read(golden)
	require.NoError(t, err)
	path := filepath.Join(t.TempDir(), "r.jsonl")
	line := string(whole.Lines[3])
	for before, prefix := range []string{"", line + "\n"} {
		for cut := 0; cut <= len(line); cut += 1 + min(cut/16, max(0, len(line)-cut-1)) {
			require.NoError(t, os.WriteFile(path, []byte(prefix+line[:cut]), 0o600))
			log, _, err := Open(path)
			require.NoError(t, err)
			require.NoError(t, log.Append(whole.Runs[0]))
			require.NoError(t, log.Close())
			c, err := Read(path)
			require.NoError(t, err)
			require.Len(t, c.Runs, before+cut/len(line)+1, "cut at %d", cut)
			assert.Equal(t, whole.Runs[0], c.Runs[len(c.Runs)-1])
		}
	}
}

func TestOpenLeavesOtherFilesAlone(t *testing.T) {
	for content, want := range map[string]string{
		"(check-sat)\n":                 ":1: not an idlbench results file",
		"\nnotes\n":                     ":1: not an idlbench results file",
		`{"idlbench":2,"checks":"new"}`: ":1: format version 2 needs a newer idlbench",
	} {
		path := filepath.Join(t.TempDir(), "r")
		require.NoError(t, os.WriteFile(path, []byte(content), 0o600))
		_, _, err := Open(path)
		assert.ErrorContains(t, err, want)
	}
}

func TestOneWriterAtATime(t *testing.T) {
	path := filepath.Join(t.TempDir(), "r")
	log, _, err := Open(path)
	require.NoError(t, err)
	defer log.Close()
	_, _, err = Open(path)
	assert.ErrorContains(t, err, "in use")
}

func TestADamagedFirstLineCostsOnlyItself(t *testing.T) {
	whole, err := os.ReadFile(golden)
	require.NoError(t, err)
	path := filepath.Join(t.TempDir(), "r")
	require.NoError(t, os.WriteFile(path, append([]byte("\x00\x00\n"), whole...), 0o600))
	c, err := Read(path)
	require.NoError(t, err)
	assert.Len(t, c.Runs, 4)
	assert.Len(t, c.Skipped, 1)
}
