//go:build unix

package main

import (
	"bufio"
	"os"
	"os/exec"
	"strings"
	"testing"

	"github.com/creack/pty"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// onTerminal returns what a narrow terminal gets from a run on a hard script. Ctrl-C follows the second status line.
func onTerminal(t *testing.T, args ...string) string {
	t.Helper()
	screen, tty, err := pty.Open()
	require.NoError(t, err)
	defer screen.Close()
	require.NoError(t, pty.Setsize(screen, &pty.Winsize{Rows: 24, Cols: 12}))
	process := exec.CommandContext(t.Context(), "idlsmt", append(args, "--mode", "smt")...)
	process.Stdin, process.Stdout, process.Stderr = strings.NewReader(pigeons()+"(check-sat)"), tty, tty
	require.NoError(t, process.Start())
	require.NoError(t, tty.Close())

	var shown strings.Builder
	for reader := bufio.NewReader(screen); ; {
		text, err := reader.ReadString(',')
		shown.WriteString(text)
		if err != nil {
			break
		}
		if strings.Count(shown.String(), ",") == 2 {
			require.NoError(t, process.Process.Signal(os.Interrupt))
		}
	}
	require.NoError(t, process.Wait())
	return shown.String()
}

func TestStatusLine(t *testing.T) {
	t.Parallel()
	assert.Regexp(t, `^(\r\d+\.\d s, [^\r\n]{0,4}){2,}\r {11}\runknown\r\n$`, onTerminal(t, "--timeout", "1m"))
	assert.Equal(t, "unknown\r\n", onTerminal(t, "--timeout", "1300ms", "--no-progress"))
}
