package main

import (
	"errors"
	"io"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/idlsmt/idlsmt/compare"
)

func jobsCommand() *cobra.Command {
	var plan compare.Plan
	var dir string
	var limit int
	var slurm bool
	shared := pflag.NewFlagSet("", pflag.ContinueOnError)
	planFlags(shared, &plan)
	cmd := &cobra.Command{
		Use:   "jobs [flags] PATH...",
		Short: "Print the runs as a job list for GNU parallel, or as a Slurm array",
		Long: "Print one shell command for each share of the runs. Each job has its own results file,\n" +
			"and resumes it when it runs again. All machines need the same paths.\n" +
			"Run one job at a time on each machine, since jobs side by side spoil each other's times.\n\n" + solverHelp,
		Example: "  idlbench jobs -s sweep benchmarks/QF_IDL | parallel -j 1\n  idlbench merge parts",
		Args:    expect(cobra.MinimumNArgs(1), "at least one benchmark file or folder"),
		RunE: func(cmd *cobra.Command, paths []string) error {
			if limit < 1 {
				return errors.New("--max-jobs must be at least 1")
			}
			plan.Paths = paths
			files, solvers, err := plan.List()
			if err != nil {
				return err
			}
			runs := len(files) * len(solvers)
			list, err := newJobList(givenFlags(shared), paths, dir, min(runs, limit))
			if err != nil {
				return err
			}
			var text string
			if slurm {
				text = slurmArray(list, plan, runs)
			} else {
				text, err = list.lines()
			}
			if err == nil {
				_, err = io.WriteString(cmd.OutOrStdout(), text)
			}
			return err
		},
	}
	flags := cmd.Flags()
	flags.AddFlagSet(shared)
	flags.StringVar(&dir, "parts", "parts", "the `folder` for the results files of the jobs")
	flags.IntVar(&limit, "max-jobs", 1000, "share the runs among at most `N` jobs")
	flags.BoolVar(&slurm, "slurm", false, "print a script for sbatch")
	return cmd
}

func givenFlags(flags *pflag.FlagSet) []string {
	var words []string
	flags.VisitAll(func(f *pflag.Flag) {
		if !f.Changed {
			return
		}
		values := []string{f.Value.String()}
		if list, ok := f.Value.(pflag.SliceValue); ok {
			values = list.GetSlice()
		}
		for _, value := range values {
			words = append(words, "--"+f.Name+"="+value)
		}
	})
	return words
}
