// Command idlsmt solves SMT-LIB scripts in integer difference logic.
package main

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"os/signal"
	"runtime"
	"runtime/debug"
	"strings"
	"syscall"

	"golang.org/x/term"

	"github.com/idlsmt/idlsmt/smtlib"
)

// The exit statuses.
const (
	exitOK         = 0
	exitErrorReply = 1
	exitBadCall    = 2
)

// version is set by the linker in a release.
var version string

func main() { os.Exit(run(os.Args[1:])) }

func run(args []string) int {
	call, err := parseArguments(args)
	switch {
	case err != nil:
		return fail(fmt.Errorf("%w (see idlsmt --help)", err))
	case call.help:
		fmt.Print(usage())
		return exitOK
	case call.version:
		fmt.Println("idlsmt", versionText())
		return exitOK
	}

	input := os.Stdin
	if call.file != "" {
		if input, err = os.Open(call.file); err != nil {
			return fail(err)
		}
		defer input.Close()
	}
	if call.proof != "" {
		proof, err := createProof(call.proof, input)
		if err != nil {
			return fail(err)
		}
		defer proof.Close() // each certificate is written through, and a failure reported then
		call.options.Proof = proof
	}
	kind, size := classify(input)
	if call.file != "" {
		kind = file
	}
	tuneMemory(size, call.options.Memory)
	interpreter, err := smtlib.New(smtlib.Config{
		Options: call.options, Stdout: os.Stdout, Stderr: os.Stderr,
		Verbose: call.verbose, PrintModel: call.model, Interactive: kind == terminal, Version: versionText(),
	})
	if err != nil {
		return fail(err)
	}
	signal.Ignore(syscall.SIGPIPE)
	ctx := supervise(interpreter, kind, call.runLimit)
	return finish(call, interpreter, interpreter.Run(ctx, input))
}

// createProof refuses to overwrite a script, which a forgotten name would do.
func createProof(path string, input *os.File) (*os.File, error) {
	if existing, err := os.Stat(path); err == nil && existing.Mode().IsRegular() && existing.Size() > 0 {
		script, err := input.Stat()
		bare := strings.TrimSuffix(strings.TrimSuffix(path, ".gz"), ".zst")
		if err == nil && os.SameFile(script, existing) || strings.HasSuffix(bare, ".smt2") {
			return nil, fmt.Errorf("--proof would overwrite the script %s", path)
		}
	}
	return os.Create(path)
}

func classify(input *os.File) (kind inputKind, size int64) {
	if info, err := input.Stat(); err == nil && info.Mode().IsRegular() {
		return file, info.Size()
	}
	if term.IsTerminal(int(input.Fd())) {
		return terminal, 0
	}
	return pipe, 0
}

func finish(call *invocation, interpreter *smtlib.Interpreter, err error) int {
	if call.stats {
		fmt.Fprintln(os.Stderr, interpreter.Statistics())
	}
	var named *fs.PathError
	switch {
	case err == nil || isClosedPipe(err, runtime.GOOS):
	case errors.As(err, &named) || call.file == "":
		return fail(err)
	default:
		return fail(fmt.Errorf("%s: %w", call.file, err))
	}
	return status(interpreter)
}

// isClosedPipe reports whether a write failed because nobody reads any more.
func isClosedPipe(err error, goos string) bool {
	const brokenPipe, noData, notConnected syscall.Errno = 109, 232, 233 // Windows never gives EPIPE
	errno, _ := errors.AsType[syscall.Errno](err)
	if goos == "windows" {
		return errno == brokenPipe || errno == noData || errno == notConnected
	}
	return errno == syscall.EPIPE
}

func status(interpreter *smtlib.Interpreter) int {
	if interpreter.Errors() > 0 {
		return exitErrorReply
	}
	return exitOK
}

func fail(err error) int {
	fmt.Fprintln(os.Stderr, "idlsmt:", err)
	return exitBadCall
}

func versionText() string {
	if version != "" {
		return version
	}
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" {
		return info.Main.Version
	}
	return "(devel)"
}
