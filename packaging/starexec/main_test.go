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

// packaged writes a package whose idlsmt prints its arguments.
func packaged(t *testing.T, version string) (folder string) {
	folder = t.TempDir()
	bin := filepath.Join(folder, "bin")
	require.NoError(t, os.Mkdir(bin, 0o700))
	require.NoError(t, os.WriteFile(filepath.Join(bin, "idlsmt"), []byte("#!/bin/sh\nprintf '[%s]' \"$@\"\n"), 0o700))
	require.NoError(t, write(folder, version))
	return folder
}

func TestEachModeHasAScript(t *testing.T) {
	folder := packaged(t, "1.0")
	for name, mode := range map[string]string{
		"default": "auto", "auto": "auto", "smt": "smt", "sp": "sp", "hybrid": "hybrid", "gp": "gp", "gp_s": "gp+s",
	} {
		for want, args := range map[string][]string{"[a b.smt2]": {"a b.smt2", "output folder"}, "": nil} {
			cmd := exec.Command("./starexec_run_"+name, args...)
			cmd.Dir = filepath.Join(folder, "bin")
			out, err := cmd.Output()
			require.NoError(t, err)
			assert.Equal(t, "[--mode="+mode+"]"+want, string(out))
		}
	}
}

func TestDescriptionHoldsNoSign(t *testing.T) {
	description, err := os.ReadFile(filepath.Join(packaged(t, "v1.0.0-3-gabc+x"), "starexec_description.txt"))
	require.NoError(t, err)
	assert.Contains(t, string(description), "v1.0.0_3_gabc_x")
	assert.NotRegexp(t, "[-+]", string(description))
}
