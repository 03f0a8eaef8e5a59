package main

import (
	"context"
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/idlsmt/idlsmt"
	"github.com/idlsmt/idlsmt/internal/cluster"
)

// maxParts guards against a typing error, since each part is a file.
const maxParts = 100_000

var (
	errParts       = fmt.Errorf("--parts must be from 1 to %d", maxParts)
	errInterrupted = errors.New("interrupted")
)

func oneFile(cmd *cobra.Command, args []string) error {
	if len(args) != 1 || args[0] == "-" {
		return fmt.Errorf("give the name of one script (see %s --help)", cmd.CommandPath())
	}
	return nil
}

func splitCommand() *cobra.Command {
	var parts int
	var dir string
	var options idlsmt.Options
	cmd := &cobra.Command{
		Use:   "split [flags] FILE",
		Short: "Split a script into parts that any solver can take",
		Long: "Write N scripts part-*.smt2 into a folder. Each is the script with a few more assertions, and each model\n" +
			"of the script is one of exactly one part. So the script is sat if any part is, and unsat if all are.",
		Example: "  idlbench split hard.smt2 --parts 64 --dir parts",
		Args:    oneFile,
		RunE: func(cmd *cobra.Command, args []string) error {
			if parts < 1 || parts > maxParts {
				return errParts
			}
			if dir == "" {
				return errors.New("--dir needs the name of a folder")
			}
			ctx, stop := untilSignal(cmd)
			defer stop()
			written, err := cluster.WriteParts(ctx, args[0], options, parts, dir)
			if errors.Is(err, context.Canceled) {
				return errInterrupted
			}
			if err == nil && written < parts {
				warnOn(cmd)(fmt.Sprintf("the script has too few variables for more than %d parts", written))
			}
			return err
		},
	}
	flags := cmd.Flags()
	flags.IntVar(&parts, "parts", 64, "write `N` parts")
	flags.StringVar(&dir, "dir", "parts", "the `folder` for them")
	flags.Uint64Var(&options.Seed, "seed", 0, "varies the split")
	return cmd
}
