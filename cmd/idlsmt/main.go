// Command idlsmt solves SMT-LIB scripts in integer difference logic.
package main

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"os/signal"
	"runtime/debug"
	"runtime/pprof"
	"syscall"
	"time"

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
	if f := os.Getenv("T_prof"); f != "" {
		w, _ := os.Create(f)
		pprof.StartCPUProfile(w)
		defer pprof.StopCPUProfile()
	}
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
	tuneCollector(call.options.Memory)
	return solve(call, input)
}

func solve(call *invocation, input *os.File) int {
	interactive := term.IsTerminal(int(input.Fd()))
	interpreter, err := smtlib.New(smtlib.Config{
		Options: call.options, Stdout: os.Stdout, Stderr: os.Stderr,
		Verbose: call.verbose, PrintModel: call.model, Interactive: interactive, Version: versionText(),
	})
	if err != nil {
		return fail(err)
	}
	ctx, stop := context.WithCancel(context.Background())
	defer stop()
	if call.runLimit > 0 {
		ctx, stop = context.WithTimeout(ctx, call.runLimit)
		defer stop()
	}
	interrupts := make(chan os.Signal, 1)
	signal.Notify(interrupts, os.Interrupt)
	signal.Ignore(syscall.SIGPIPE)

	done := make(chan error, 1)
	go func() { done <- interpreter.Run(ctx, input) }()
	for ended, overdue := ctx.Done(), (<-chan time.Time)(nil); ; {
		select {
		case err := <-done:
			return finish(call, interpreter, err)
		case <-interrupts:
			// Over a pipe, a signal that just missed its check must not end the client's work.
			if call.file != "" || isRegular(input) || !interpreter.Interrupt() && interactive {
				stop()
			}
		case <-ended:
			ended, overdue = nil, time.After(grace)
		case <-overdue:
			return exitOK
		}
	}
}

// grace is how long a stopped run gets to reply. One that waits for input never will.
const grace = 500 * time.Millisecond

func isRegular(f *os.File) bool {
	info, err := f.Stat()
	return err == nil && info.Mode().IsRegular()
}

func finish(call *invocation, interpreter *smtlib.Interpreter, err error) int {
	if call.stats {
		fmt.Fprintln(os.Stderr, interpreter.Statistics())
	}
	var named *fs.PathError
	switch {
	case err == nil || errors.Is(err, syscall.EPIPE):
	case errors.As(err, &named) || call.file == "":
		return fail(err)
	default:
		return fail(fmt.Errorf("%s: %w", call.file, err))
	}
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
