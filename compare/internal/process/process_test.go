package process

import (
	"bufio"
	"context"
	"io"
	"os"
	"os/exec"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// pipe reaches its end only when every process that holds it is gone.
func pipe(t *testing.T) (r, w *os.File) {
	t.Helper()
	r, w, err := os.Pipe()
	require.NoError(t, err)
	t.Cleanup(func() { r.Close() })
	require.NoError(t, r.SetReadDeadline(time.Now().Add(20*time.Second)))
	return r, w
}

func shell(script string, out *os.File, timeout time.Duration) Command {
	return Command{Path: "/bin/sh", Args: []string{"-c", script}, Stdout: out, Stderr: out, Timeout: timeout}
}

func TestNothingOutlivesARun(t *testing.T) {
	for name, c := range map[string]struct {
		script  string
		timeout time.Duration
		want    Limit
	}{
		"exit":        {"sleep 60 &", time.Minute, None},
		"timeout":     {"trap '' TERM; sleep 60 & sleep 60", 200 * time.Millisecond, Time},
		"other group": {"bash -c 'set -m; sleep 60 &'", time.Minute, None},
		"memory":      {`sleep 60 & awk 'BEGIN { s = "x"; for (i = 0; i < 27; i++) s = s s; system("sleep 60") }'; :`, time.Minute, Memory},
	} {
		t.Run(name, func(t *testing.T) {
			r, w := pipe(t)
			command := shell(c.script, w, c.timeout)
			command.Memory = 64 << 20
			usage, err := command.Run(t.Context())
			w.Close()
			require.NoError(t, err)
			assert.Equal(t, c.want, usage.Exceeded)
			_, err = io.ReadAll(r)
			assert.NoError(t, err)
		})
	}
}

func TestCancel(t *testing.T) {
	r, w := pipe(t)
	defer w.Close()
	ctx, cancel := context.WithCancel(t.Context())
	go func() {
		_, _ = r.Read(make([]byte, 1))
		cancel()
	}()
	usage, err := shell("echo; sleep 60", w, time.Minute).Run(ctx)
	assert.ErrorIs(t, err, context.Canceled)
	assert.False(t, usage.State.Exited())
}

func TestNothingOutlivesAKilledRunner(t *testing.T) {
	if os.Getenv("BE_THE_RUNNER") != "" {
		_, err := shell("sleep 60 & sleep 0.2; echo up; sleep 60", os.Stdout, time.Minute).Run(t.Context())
		require.NoError(t, err)
		return
	}
	r, w := pipe(t)
	runner := exec.Command(os.Args[0], "-test.run=^"+t.Name()+"$")
	runner.Env, runner.Stdout = append(os.Environ(), "BE_THE_RUNNER=1"), w
	require.NoError(t, runner.Start())
	w.Close()
	line, _ := bufio.NewReader(r).ReadString('\n')
	require.NoError(t, runner.Process.Kill())
	require.Error(t, runner.Wait())
	assert.Equal(t, "up\n", line)
	_, err := io.ReadAll(r)
	assert.NoError(t, err)
}
