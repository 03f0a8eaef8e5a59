package overwrite

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestOnlyScriptsAreKept(t *testing.T) {
	dir := t.TempDir()
	for name, text := range map[string]string{"input": "x", "other.smt2.gz": "x", "old.cert": "x", "empty.smt2": ""} {
		require.NoError(t, os.WriteFile(filepath.Join(dir, name), []byte(text), 0o600))
	}
	script, err := os.Stat(filepath.Join(dir, "input"))
	require.NoError(t, err)
	for name, refused := range map[string]bool{"input": true, "other.smt2.gz": true, "old.cert": false, "empty.smt2": false, "new.smt2": false} {
		assert.Equal(t, refused, Check("proof", filepath.Join(dir, name), script) != nil, name)
	}
	assert.NoError(t, Check("proof", filepath.Join(dir, "input"), nil))
}
