//go:build unix

package main

import (
	"bufio"
	"context"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// client drives the program over pipes.
type client struct {
	t       *testing.T
	process *exec.Cmd
	stdin   io.WriteCloser
	stdout  io.ReadCloser
	replies *bufio.Reader
	stderr  strings.Builder
}

func start(t *testing.T, args ...string) *client {
	// The deadline turns a missing reply into a failure.
	ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
	t.Cleanup(cancel)
	c := &client{t: t, process: exec.CommandContext(ctx, "idlsmt", args...)}
	c.process.Stderr = &c.stderr
	var err error
	c.stdin, err = c.process.StdinPipe()
	require.NoError(t, err)
	c.stdout, err = c.process.StdoutPipe()
	require.NoError(t, err)
	c.replies = bufio.NewReader(c.stdout)
	require.NoError(t, c.process.Start())
	return c
}

func (c *client) send(text string) {
	_, err := io.WriteString(c.stdin, text)
	require.NoError(c.t, err)
}

func (c *client) line() string {
	line, err := c.replies.ReadString('\n')
	require.NoError(c.t, err)
	return strings.TrimSuffix(line, "\n")
}

// ask sends no newline, so a reply shows that none is waited for.
func (c *client) ask(command string) string {
	c.send(command)
	return c.line()
}

// interrupt presses Ctrl-C until there is a reply, since one before the check starts does nothing.
func (c *client) interrupt() string {
	ctx, stop := context.WithCancel(c.t.Context())
	done := make(chan struct{})
	defer func() { stop(); <-done }()
	go func() {
		defer close(done)
		for ctx.Err() == nil && c.process.Process.Signal(os.Interrupt) == nil {
			time.Sleep(10 * time.Millisecond)
		}
	}()
	return c.line()
}

func (c *client) expectQuietExit(status int) {
	err := c.process.Wait()
	assert.Equal(c.t, status, c.process.ProcessState.ExitCode(), "%v", err)
	assert.Empty(c.t, c.stderr.String())
}

// pigeons takes mode smt for ever.
func pigeons() string {
	var declarations, names strings.Builder
	for i := range 31 {
		fmt.Fprintf(&declarations, "(declare-const h%[1]d Int)(assert (<= 1 h%[1]d 30))", i)
		fmt.Fprintf(&names, " h%d", i)
	}
	return declarations.String() + "(assert (distinct" + names.String() + "))"
}

func TestLockstep(t *testing.T) {
	c := start(t)
	for _, step := range [][2]string{
		{"(set-option :print-success true)", "success"},
		{`(set-option :diagnostic-output-channel "stdout")`, "success"},
		{"(set-logic QF_IDL)", "success"},
		{"(declare-fun x () Int)", "success"},
		{"(assert (= x (- 5)))", "success"},
		{"(push 1)", "success"},
		{"(assert (> x 0))", "success"},
		{"(check-sat)", "unsat"},
		{"(pop 1)", "success"},
		{"\n(assert (< z 1))", `(error "2:12: unknown symbol z")`},
		{"(check-sat)", "sat"},
		{"(get-value (x))", "((x (- 5)))"},
		{`(echo "a")`, `"a"`},
		{"(get-proof)", "unsupported"},
		{"(exit)", "success"},
	} {
		require.Equal(t, step[1], c.ask(step[0]), step[0])
	}
	c.expectQuietExit(exitErrorReply)
}

func TestCtrlCOverAPipeEndsOnlyTheCheck(t *testing.T) {
	c := start(t, "--mode=smt")
	require.Equal(t, `"ready"`, c.ask("(push)"+pigeons()+`(echo "ready")`))
	c.send("(check-sat)")
	assert.Equal(t, "unknown", c.interrupt())
	assert.Equal(t, "(:reason-unknown interrupted)", c.ask("(get-info :reason-unknown)"))
	assert.Equal(t, "(:assertion-stack-levels 0)", c.ask("(pop)(get-info :assertion-stack-levels)"))
	assert.Equal(t, "sat", c.ask("(check-sat)"))
	require.NoError(t, c.stdin.Close())
	c.expectQuietExit(exitOK)
}

func TestStoppingAFileEndsTheRun(t *testing.T) {
	path := filepath.Join(t.TempDir(), "hard.smt2")
	script := `(set-option :timeout 500)` + pigeons() + `(check-sat)(set-option :timeout 0)(echo "ready")(check-sat)(echo "too far")`
	require.NoError(t, os.WriteFile(path, []byte(script), 0o600))
	c := start(t, "--mode=smt", path)
	require.Equal(t, "unknown", c.line(), "the first check outlasts signalDelay")
	require.Equal(t, `"ready"`, c.line())
	require.NoError(t, c.process.Process.Signal(os.Interrupt))
	rest, err := io.ReadAll(c.replies)
	require.NoError(t, err)
	assert.Equal(t, "unknown\n", string(rest))
	c.expectQuietExit(exitOK)
}

func TestRunLimitEndsAnIdleRunWithItsStatus(t *testing.T) {
	c := start(t, "-T:1")
	assert.Contains(t, c.ask("(pop)"), "(error ")
	c.expectQuietExit(exitErrorReply)
}

func TestClosedOutputEndsTheRunQuietly(t *testing.T) {
	c := start(t)
	require.NoError(t, c.stdout.Close())
	c.send("(check-sat)")
	c.expectQuietExit(exitOK)
}
