// Command idlsmt solves SMT-LIB scripts in difference logic.
package main

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"os/signal"
	"runtime"
	"sync"
	"syscall"

	"golang.org/x/term"

	"github.com/idlsmt/idlsmt/internal/base/build"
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

func main() {
	growStack(nil)
	os.Exit(run(os.Args[1:]))
}

func run(args []string) int {
	call, err := parseArguments(args)
	switch {
	case err != nil:
		return fail(fmt.Errorf("%w (see idlsmt --help)", err))
	case call.help:
		fmt.Print(usage())
		return exitOK
	case call.version:
		fmt.Println("idlsmt", build.Version(version))
		return exitOK
	}

	input := os.Stdin
	if call.file != "" {
		input, err = os.Open(call.file)
		if err != nil {
			return fail(err)
		}
		defer input.Close()
	}
	config := smtlib.Config{
		Options: call.options, Parameters: call.parameters, Stdout: os.Stdout, Stderr: os.Stderr,
		Verbose: call.verbose, PrintModel: call.model, Why: call.why, Name: cmp.Or(call.file, "<stdin>"), Version: build.Version(version),
	}
	if err := checkOutputs(call, input); err != nil {
		return fail(err)
	}
	if call.proof != "" {
		proof, err := os.Create(call.proof)
		if err != nil {
			return fail(err)
		}
		defer proof.Close() // each certificate is written through, and a failure reported then
		config.Options.Proof = proof
	}
	page := pageFile{busy: new(sync.Mutex)}
	if call.html != "" {
		page.file, err = os.Create(call.html)
		if err != nil {
			return fail(err)
		}
		config.Page = page.open
	}
	if !call.noProgress {
		config.Status = statusLine(os.Stderr)
	}
	kind, size := classify(input)
	if call.file != "" {
		kind = file
	}
	config.Interactive = kind == terminal
	tuneMemory(size, call.options.Memory)
	interpreter, err := smtlib.New(config)
	if err != nil {
		return fail(err)
	}
	signal.Ignore(syscall.SIGPIPE)
	err = interpreter.Run(supervise(interpreter, kind, call.runLimit, page.busy), input)
	if page.file != nil {
		err = cmp.Or(page.finish(config.Name), err)
	}
	return finish(call, interpreter, err)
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
