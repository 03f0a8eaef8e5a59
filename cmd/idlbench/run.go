package main

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/idlsmt/idlsmt/compare"
)

const defaultResults = "results.jsonl"

func runCommand() *cobra.Command {
	var plan compare.Plan
	var shard string
	var quiet, dry bool
	cmd := &cobra.Command{
		Use:   "run [flags] PATH...",
		Short: "Run solvers on files and folders, and check their answers",
		Long: "Run each solver on each file, check the answers, and append the results to a file.\n" +
			"The same command resumes after an interruption. The exit status is 1 after a disagreement.\n\n" + solverHelp,
		Example: "  idlbench run -s modes -s z3 -s 'mine=./solver --fast {file}' benchmarks/QF_IDL",
		Args:    expect(cobra.MinimumNArgs(1), "at least one benchmark file or folder"),
		RunE: func(cmd *cobra.Command, paths []string) error {
			plan.Paths = paths
			if shard != "" {
				part, parts, _ := strings.Cut(shard, "/")
				plan.Shard, _ = strconv.Atoi(part) // 0 on error
				plan.Shards, _ = strconv.Atoi(parts)
				if plan.Shard < 1 || plan.Shard > plan.Shards {
					return fmt.Errorf("--shard cannot be '%s': give I/N with I from 1 to N", shard)
				}
			}
			if dry {
				return describePlan(cmd, plan)
			}
			ctx, stop := untilSignal(cmd)
			defer stop()
			plan.Warn = warnOn(cmd)
			if !quiet {
				meter := &progress{out: cmd.ErrOrStderr()}
				defer meter.finish()
				plan.Progress, plan.Warn = meter.update, meter.warn
			}
			return compare.Run(ctx, plan)
		},
	}
	flags := cmd.Flags()
	planFlags(flags, &plan)
	flags.StringVarP(&plan.Results, "results", "o", defaultResults, "the `file` to append to")
	flags.IntVarP(&plan.Jobs, "jobs", "j", 1, "runs at a time")
	flags.StringVar(&shard, "shard", "", "make only part `I/N` of the runs")
	flags.BoolVarP(&quiet, "quiet", "q", false, "show no progress")
	flags.BoolVarP(&dry, "dry-run", "n", false, "list the solvers and files, and run nothing")
	cmd.MarkFlagsMutuallyExclusive("shard", "dry-run")
	return cmd
}

func describePlan(cmd *cobra.Command, plan compare.Plan) error {
	files, solvers, err := plan.List()
	if err != nil {
		return err
	}
	runs := len(files) * len(solvers)
	rounds := (runs-1)/max(1, plan.Jobs) + 1
	_, err = fmt.Fprintf(cmd.OutOrStdout(), "Solvers (%d):\n  %s\nFiles (%d):\n  %s\nRuns: %d, at most %.1f minutes\n",
		len(solvers), strings.Join(solvers, "\n  "), len(files), strings.Join(files, "\n  "), runs, float64(rounds)*plan.Timeout.Minutes())
	return err
}
