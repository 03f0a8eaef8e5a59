package main

import (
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
