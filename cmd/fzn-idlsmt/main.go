// Command fzn-idlsmt solves FlatZinc models, as MiniZinc calls a solver.
package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"path/filepath"
	"runtime"
	"runtime/debug"
	"strings"
	"syscall"

	"github.com/idlsmt/idlsmt/internal/base/build"
	"github.com/idlsmt/idlsmt/internal/flatzinc"
	"github.com/idlsmt/idlsmt/internal/flatzinc/library"
	"github.com/idlsmt/idlsmt/internal/flatzinc/model"
)

// The exit statuses.
const (
	exitOK       = 0
	exitBadModel = 1
	exitBadCall  = 2
)

// version is set by the linker in a release.
var version string

func main() { os.Exit(run(os.Args[1:])) }

func run(args []string) int {
	call, err := parseArguments(args)
	switch {
	case err != nil:
		return fail(exitBadCall, fmt.Errorf("%w (see fzn-idlsmt --help)", err))
	case call.help:
		fmt.Print(usage())
		return exitOK
	case call.version:
		fmt.Println("fzn-idlsmt", build.Version(version))
		return exitOK
	case call.register:
		return register(call.Name)
	}
	input := os.Stdin
	if call.Name != "-" {
		input, err = os.Open(call.Name)
		if err != nil {
			return fail(exitBadCall, err)
		}
		defer input.Close()
	}
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	defer stop()
	if call.limit > 0 {
		ctx, stop = context.WithTimeout(ctx, call.limit)
		defer stop()
	}
	tuneCollector()
	err = flatzinc.Run(ctx, input, call.Config)
	if _, hasPlace := errors.AsType[*model.Error](err); hasPlace {
		err = fmt.Errorf("%s:%w", call.Name, err)
		if strings.HasSuffix(call.Name, ".mzn") {
			err = fmt.Errorf("%w (give a MiniZinc model to minizinc --solver idlsmt)", err)
		}
	}
	if err != nil {
		return fail(exitBadModel, err)
	}
	return exitOK
}

// tuneCollector has the collector wait while the heap is small, since nearly all of a model that is being built stays in use.
func tuneCollector() {
	if os.Getenv("GOGC") == "" {
		const usualPercent, firstPercent = 100, 3200 // of a least heap of 4 MiB
		debug.SetGCPercent(firstPercent)
		runtime.AddCleanup(new([64]byte), func(int) { debug.SetGCPercent(usualPercent) }, 0)
	}
}

// register writes the configuration into a folder, or where MiniZinc looks for those of the user.
func register(folder string) int {
	path, err := install(folder)
	if err != nil {
		return fail(exitBadCall, err)
	}
	fmt.Println("wrote", path)
	return exitOK
}

func install(folder string) (string, error) {
	program, err := os.Executable()
	if err != nil {
		return "", err
	}
	if folder == "" {
		home, err := os.UserHomeDir()
		if err != nil {
			return "", err
		}
		folder = filepath.Join(home, ".minizinc", "solvers")
	}
	// Beside the program, a relative path lets the folder be moved.
	own, errOwn := os.Stat(filepath.Dir(program))
	given, errGiven := os.Stat(folder)
	if errOwn == nil && errGiven == nil && os.SameFile(own, given) {
		program = "./" + filepath.Base(program)
	}
	return library.Install(folder, program, build.Version(version))
}

func fail(status int, err error) int {
	fmt.Fprintln(os.Stderr, "fzn-idlsmt:", err)
	return status
}
