package compare

import (
	"fmt"
	"os"
	"path/filepath"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func folderOf(t *testing.T, names ...string) string {
	t.Helper()
	root := filepath.Join(t.TempDir(), "set")
	for _, name := range names {
		path := filepath.Join(root, name)
		require.NoError(t, os.MkdirAll(filepath.Dir(path), 0o700))
		require.NoError(t, os.WriteFile(path, nil, 0o600))
	}
	return root
}

func planOver(paths ...string) Plan {
	return Plan{Paths: paths, Solvers: []string{"z3"}, Timeout: time.Second}
}

func TestFileNames(t *testing.T) {
	root := folderOf(t, "top.smt2", "a/x.smt2.gz", "a/deep/y.smt2.zst", "a/notes.txt", "a/._x.smt2", "b/new\nline.smt2")
	require.NoError(t, os.Symlink(root, filepath.Join(root, "a", "loop")))
	require.NoError(t, os.Symlink("b", filepath.Join(root, "c")))
	files, _, err := planOver(root, filepath.Join(root, "b"), filepath.Join(root, "top.smt2")).List()
	require.NoError(t, err)
	assert.Equal(t, []string{"a/deep/y.smt2.zst", "a/x.smt2.gz", `b/new\nline.smt2`, `c/new\nline.smt2`, "set/top.smt2"}, files)

	_, _, err = planOver(root, folderOf(t, "top.smt2")).List()
	assert.ErrorContains(t, err, "would both be named set/top.smt2")
}

func TestSample(t *testing.T) {
	names := []string{"rare/only.smt2"}
	for i := range 40 {
		names = append(names, fmt.Sprintf("common/%d.smt2", i))
	}
	p := planOver(folderOf(t, names...))
	draw := func(size int, seed uint64) []string {
		p.Sample, p.Seed = size, seed
		files, _, err := p.List()
		require.NoError(t, err)
		return files
	}
	assert.Len(t, draw(5, 1), 5)
	assert.Contains(t, draw(2, 1), "rare/only.smt2")
	assert.Subset(t, draw(9, 1), draw(5, 1))
	assert.NotEqual(t, draw(5, 1), draw(5, 2))
	assert.Len(t, draw(99, 1), len(names))
}
