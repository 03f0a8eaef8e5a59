package main

import (
	"errors"
	"io/fs"
	"os/exec"
	"strconv"
	"syscall"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"
	"github.com/stretchr/testify/assert"
)

// TestMain puts idlsmt on the PATH, as a process of its own.
func TestMain(m *testing.M) { testscript.Main(m, map[string]func(){"idlsmt": main}) }

func TestScripts(t *testing.T) {
	testscript.Run(t, testscript.Params{
		Dir:  "testdata/script",
		Cmds: map[string]func(*testscript.TestScript, bool, []string){"status": expectStatus},
	})
}

// expectStatus is the script command "status N PROGRAM ARGS...".
func expectStatus(ts *testscript.TestScript, _ bool, args []string) {
	got := 0
	var exit *exec.ExitError
	if err := ts.Exec(args[1], args[2:]...); errors.As(err, &exit) {
		got = exit.ExitCode()
	} else {
		ts.Check(err)
	}
	if strconv.Itoa(got) != args[0] {
		ts.Fatalf("exit status %d, want %s", got, args[0])
	}
}

func TestClosedPipes(t *testing.T) {
	failure := func(errno syscall.Errno) error { return &fs.PathError{Op: "write", Err: errno} }
	assert.True(t, isClosedPipe(failure(syscall.EPIPE), "linux"))
	assert.False(t, isClosedPipe(failure(109), "linux"))
	assert.True(t, isClosedPipe(failure(109), "windows"), "ERROR_BROKEN_PIPE")
	assert.True(t, isClosedPipe(failure(232), "windows"), "ERROR_NO_DATA")
	assert.False(t, isClosedPipe(failure(112), "windows"), "ERROR_DISK_FULL")
}
