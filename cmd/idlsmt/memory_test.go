package main

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// The set-up of the heap depends on the size of the file, and on how the runtime grows a stack.
func TestFilesOfEverySizeStart(t *testing.T) {
	t.Setenv("GOGC", "")
	for _, size := range []int{0, 20 << 10, 100 << 10, 8 << 20} {
		path := filepath.Join(t.TempDir(), "padded.smt2")
		require.NoError(t, os.WriteFile(path, []byte(strings.Repeat(" ", size)+"(check-sat)"), 0o600))
		output, err := exec.CommandContext(t.Context(), "idlsmt", path).CombinedOutput()
		require.NoError(t, err, "%s", output)
		assert.Equal(t, "sat\n", string(output))
	}
}

// A soft limit left behind by the flag would have the collector run all the time.
func TestAScriptLiftsTheMemoryLimit(t *testing.T) {
	t.Setenv("GOGC", "")
	t.Setenv("GODEBUG", "gctrace=1")
	var script strings.Builder
	script.WriteString("(set-option :memory 0)")
	for i := range 600_000 {
		fmt.Fprintf(&script, "(declare-const p%d Bool)(assert p%[1]d)", i)
	}
	collections := func(args ...string) int {
		cmd := exec.CommandContext(t.Context(), "idlsmt", args...)
		cmd.Stdin = strings.NewReader(script.String() + "(check-sat)")
		output, err := cmd.CombinedOutput()
		require.NoError(t, err)
		require.Contains(t, string(output), "sat\n")
		return strings.Count(string(output), "gc ")
	}
	assert.LessOrEqual(t, collections("--memory=1MB"), collections()+3)
}
