package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"runtime"
	"slices"
	"strconv"
	"time"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/idlsmt/idlsmt"
	"github.com/idlsmt/idlsmt/internal/base/build"
	"github.com/idlsmt/idlsmt/internal/cluster"
)

const (
	// With so many parts for each worker, the last ones to end leave few idle.
	partsPerWorker = 8
	// slurmWorkers is the default there, where the processors of this machine say nothing.
	slurmWorkers = 64
)

func solveCommand() *cobra.Command {
	c := cluster.Config{Settings: map[string]string{}}
	var quiet bool
	cmd := &cobra.Command{
		Use:   "solve [flags] FILE",
		Short: "Solve one hard script in parts, here or on a cluster",
		Long: "Split the one check of a script into parts, solve those side by side, and print what idlsmt would print.\n" +
			"A part that runs out of time is split again. The same command resumes after an interruption.\n" +
			"All machines need idlbench and the --dir folder at the same paths.\n\n" +
			"The options of idlsmt hold for each worker, except that --timeout is for the whole check.",
		Example: "  idlbench solve hard.smt2\n" +
			"  idlbench solve --on parallel -j 8 --parts 256 -X --sshloginfile=hosts hard.smt2\n" +
			"  idlbench solve --on slurm -j 200 -X --partition=short --proof hard.cert hard.smt2",
		Args: oneFile,
		RunE: func(cmd *cobra.Command, args []string) error {
			if err := completeSolve(&c, cmd.Flags()); err != nil {
				return err
			}
			meter := newPartMeter(cmd.ErrOrStderr(), quiet)
			c.Path, c.Progress, c.Warn = args[0], meter.update, meter.warn
			c.Script.Stdout, c.Script.Stderr, c.Script.Version = cmd.OutOrStdout(), cmd.ErrOrStderr(), build.Version(releasedVersion())
			ctx, stop := untilSignal(cmd)
			defer stop()
			return cluster.Solve(ctx, c)
		},
	}
	flags := cmd.Flags()
	flags.SortFlags = false
	flags.StringVar(&c.Scheduler, "on", cluster.Local, "the `scheduler`: local, parallel or slurm")
	flags.IntVarP(&c.Workers, "jobs", "j", 0, fmt.Sprintf("`N` workers at a time; with parallel, on each machine (default: as the processors allow, and %d with slurm)", slurmWorkers))
	flags.StringArrayVarP(&c.SchedulerOptions, "scheduler-option", "X", nil, "pass one `argument` to parallel or sbatch; repeat for more")
	flags.IntVar(&c.Parts, "parts", 0, fmt.Sprintf("split the problem into `N` parts at first (default: %d for each worker)", partsPerWorker))
	flags.DurationVar(&c.PartLimit, "part-timeout", 10*time.Second, "split a part again after this time, which doubles for its parts")
	flags.StringVar(&c.Dir, "dir", "solving", "the `folder` for the results of the parts")
	flags.StringVar(&c.Proof, "proof", "", "write a certificate of unsat to this `file`")
	flags.BoolVar(&c.Script.PrintModel, "model", false, "print the model after sat")
	flags.BoolVarP(&quiet, "quiet", "q", false, "show no progress")
	for _, s := range idlsmt.Settings() {
		flags.Func(s.Name, s.Usage, func(value string) error {
			c.Settings[s.Name] = value
			return new(idlsmt.Options).Set(s.Name, value)
		})
		flags.Lookup(s.Name).NoOptDefVal = s.Implied
	}
	return cmd
}

func releasedVersion() string {
	if version == "devel" {
		return ""
	}
	return version
}

// completeSolve checks the flags, and fills in the defaults that depend on others.
func completeSolve(c *cluster.Config, flags *pflag.FlagSet) error {
	switch {
	case !slices.Contains([]string{cluster.Local, cluster.Parallel, cluster.Slurm}, c.Scheduler):
		return fmt.Errorf("--on cannot be '%s': give local, parallel or slurm", c.Scheduler)
	case c.Scheduler == cluster.Local && len(c.SchedulerOptions) > 0:
		return errors.New("--scheduler-option needs --on parallel or --on slurm")
	case flags.Changed("jobs") && (c.Workers < 1 || c.Workers > maxParts):
		return fmt.Errorf("--jobs must be from 1 to %d", maxParts)
	case flags.Changed("parts") && (c.Parts < 1 || c.Parts > maxParts):
		return errParts
	case c.PartLimit < time.Millisecond:
		return errors.New("--part-timeout must be at least 1ms")
	case c.Dir == "" || flags.Changed("proof") && (c.Proof == "" || c.Proof[0] == '-'):
		return errors.New("--dir and --proof need a name")
	case c.Scheduler == cluster.Slurm:
		c.Workers = cmp.Or(c.Workers, slurmWorkers)
	}
	threads, _ := strconv.Atoi(c.Settings["threads"]) // 0 if it is not given
	c.Workers = cmp.Or(c.Workers, max(1, runtime.GOMAXPROCS(0)/max(1, threads)))
	c.Parts = cmp.Or(c.Parts, min(partsPerWorker*c.Workers, maxParts))
	self, err := os.Executable()
	c.Worker = []string{self, "work"}
	return err
}

// workCommand is what solve has its scheduler run. Users have no need of it, and it may change.
func workCommand() *cobra.Command {
	var attached bool
	cmd := &cobra.Command{
		Use:    "work FOLDER RUN PART",
		Hidden: true,
		Args:   cobra.ExactArgs(3),
		RunE: func(cmd *cobra.Command, args []string) error {
			ctx, stop := context.WithCancel(cmd.Context())
			defer stop()
			if attached {
				go func() {
					_, _ = io.Copy(io.Discard, cmd.InOrStdin()) // it ends in any case
					stop()
				}()
			}
			return cluster.Work(ctx, args[0], args[1], args[2])
		},
	}
	cmd.Flags().BoolVar(&attached, "attached", false, "end when the input does")
	return cmd
}
