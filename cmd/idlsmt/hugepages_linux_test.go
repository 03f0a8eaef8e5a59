package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestHugePagesCostNoRunUnderAnAddressLimit(t *testing.T) {
	// Not this test's own program, which may link the C library and its address space.
	program := filepath.Join(t.TempDir(), "idlsmt")
	output, err := exec.CommandContext(t.Context(), "go", "build", "-pgo=off", "-o", program, ".").CombinedOutput()
	require.NoError(t, err, "%s", output)
	path := filepath.Join(t.TempDir(), "padded.smt2")
	require.NoError(t, os.WriteFile(path, []byte(strings.Repeat(" ", 2*largeInput)+"(check-sat)"), 0o600))
	answers := func(mib int, godebug string) bool {
		cmd := exec.CommandContext(t.Context(), "sh", "-c", `ulimit -v "$0" && exec "$@"`, strconv.Itoa(mib<<10), program, path)
		cmd.Env = append(os.Environ(), "GOGC=", "GODEBUG="+godebug)
		output, _ := cmd.Output()
		return string(output) == "sat\n"
	}
	// The runtime's own needs vary a little from run to run, so one failure shows nothing.
	const tries = 5
	possible := 0
	for mib := 700; mib <= 2600; mib += 50 {
		with, without := 0, 0
		for range tries {
			if answers(mib, "") {
				with++
			}
			if answers(mib, "disablethp=1") {
				without++
			}
		}
		if without == tries {
			possible++
			assert.Positive(t, with, "%d MiB", mib)
		}
	}
	assert.Positive(t, possible)
}

func TestGODEBUGTurnsHugePagesOff(t *testing.T) {
	for godebug, want := range map[string]bool{"": false, "disablethp=1": true, "a=1,disablethp=1,b=2": true, "disablethp=1,disablethp=0": false} {
		assert.Equal(t, want, disablesHugePages(godebug), godebug)
	}
}
