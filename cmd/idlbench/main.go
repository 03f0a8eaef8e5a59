// Idlbench compares idlsmt configurations and other SMT solvers, and makes benchmarks for them.
package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"strings"
	"syscall"
	"unicode"

	"github.com/spf13/cobra"

	"github.com/idlsmt/idlsmt/compare"
	"github.com/idlsmt/idlsmt/internal/cluster"
)

// version is set by the linker.
var version = "devel"

// The exit statuses other than success.
const (
	exitDisagreement = 1
	exitErrorReply   = 1 // of solve, as in idlsmt
	exitError        = 2
	exitInterrupted  = 130
)

func main() {
	root := &cobra.Command{
		Use:           "idlbench",
		Short:         "Compare idlsmt configurations and other solvers, or solve one hard script in parts",
		Version:       version,
		SilenceUsage:  true,
		SilenceErrors: true,
	}
	root.SetFlagErrorFunc(func(cmd *cobra.Command, err error) error {
		return fmt.Errorf("%w (see %s --help)", err, cmd.CommandPath())
	})
	root.AddCommand(runCommand(), reportCommand(), jobsCommand(), mergeCommand(), genCommand(), convertCommand(), splitCommand(), solveCommand(), workCommand())
	err := root.Execute()
	switch {
	case err == nil:
		return
	case errors.Is(err, cluster.ErrErrorReply):
		os.Exit(exitErrorReply)
	case errors.Is(err, context.Canceled):
		fmt.Fprintln(os.Stderr, "idlbench: interrupted; the same command resumes")
		os.Exit(exitInterrupted)
	}
	fmt.Fprintln(os.Stderr, "idlbench:", strings.Map(printable, err.Error()))
	if errors.Is(err, compare.ErrDisagreement) {
		os.Exit(exitDisagreement)
	}
	if errors.Is(err, errInterrupted) {
		os.Exit(exitInterrupted)
	}
	os.Exit(exitError)
}

// expect replaces the error of check, which only counts arguments, with one that says what they are.
func expect(check cobra.PositionalArgs, what string) cobra.PositionalArgs {
	return func(cmd *cobra.Command, args []string) error {
		if check(cmd, args) != nil {
			return fmt.Errorf("give %s (see %s --help)", what, cmd.CommandPath())
		}
		return nil
	}
}

// printable keeps a file name in a message from steering the terminal.
func printable(c rune) rune {
	if unicode.IsGraphic(c) || c == '\n' || c == '\t' {
		return c
	}
	return unicode.ReplacementChar
}

// untilSignal returns a context that Ctrl-C and the like end.
func untilSignal(cmd *cobra.Command) (context.Context, context.CancelFunc) {
	signals := []os.Signal{os.Interrupt, syscall.SIGTERM}
	if !signal.Ignored(syscall.SIGHUP) { // as it is under nohup
		signals = append(signals, syscall.SIGHUP)
	}
	return signal.NotifyContext(cmd.Context(), signals...)
}

func warnOn(cmd *cobra.Command) func(string) {
	return func(line string) { fmt.Fprintln(cmd.ErrOrStderr(), line) }
}
