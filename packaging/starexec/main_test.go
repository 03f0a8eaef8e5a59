//go:build unix

package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestEachModeHasAScript(t *testing.T) {
	folder := t.TempDir()
	bin := filepath.Join(folder, "bin")
	require.NoError(t, os.Mkdir(bin, 0o700))
	require.NoError(t, os.WriteFile(filepath.Join(bin, "idlsmt"), []byte("#!/bin/sh\nprintf '[%s]' \"$@\"\n"), 0o700))
	require.NoError(t, write(folder, "1.0"))
	for name, mode := range map[string]string{"auto": "auto", "smt": "smt", "sp": "sp", "hybrid": "hybrid", "gp": "gp", "gp_s": "gp+s"} {
		cmd := exec.Command("./starexec_run_"+name, "a b.smt2", "output folder")
		cmd.Dir = bin
		out, err := cmd.Output()
		require.NoError(t, err)
		assert.Equal(t, "[--mode="+mode+"][a b.smt2]", string(out))
	}
}
