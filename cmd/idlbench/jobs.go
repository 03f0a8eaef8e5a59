package main

import (
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"unicode"

	"github.com/dustin/go-humanize"
	"github.com/kballard/go-shellquote"
	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/idlsmt/idlsmt/compare"
)

const (
	// Each run gets this much on top of its limit, for copying the file and validating the model.
	slackSeconds = 10
	// idlbench itself needs room in the job too.
	slackMemory = humanize.GiByte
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
			"and resumes it when it runs again. All machines need the same paths.\n\n" + solverHelp,
		Example: "  idlbench jobs -s sweep benchmarks/QF_IDL | parallel\n  idlbench merge parts",
		Args:    cobra.MinimumNArgs(1),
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
			lines, err := jobLines(givenFlags(shared), paths, dir, min(runs, limit))
			if err != nil {
				return err
			}
			text := strings.Join(lines, "\n") + "\n"
			if slurm {
				text = slurmArray(lines, plan, runs)
			}
			_, err = io.WriteString(cmd.OutOrStdout(), text)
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

func jobLines(flags, paths []string, dir string, count int) ([]string, error) {
	self, err := os.Executable()
	if err != nil {
		return nil, err
	}
	cwd, err := os.Getwd()
	if err != nil {
		return nil, err
	}
	words := slices.Concat([]string{self, cwd, dir}, flags, paths)
	if i := slices.IndexFunc(words, func(word string) bool { return strings.ContainsFunc(word, unicode.IsControl) }); i >= 0 {
		return nil, fmt.Errorf("a job list cannot hold the control character in %q", words[i])
	}
	// Paths start with / or ./, so that none is taken for a flag or a comment.
	paths = slices.Clone(paths)
	for i, path := range paths {
		if !filepath.IsAbs(path) {
			paths[i] = "./" + path
		}
	}
	lines := make([]string, count)
	for i := range lines {
		own := []string{
			self, "run", "--quiet", fmt.Sprintf("--shard=%d/%d", i+1, count),
			"--results=" + filepath.Join(dir, fmt.Sprintf("%d-of-%d.jsonl", i+1, count)),
		}
		lines[i] = shellquote.Join("cd", cwd) + " && " + shellquote.Join(slices.Concat(own, flags, paths)...)
	}
	return lines, nil
}

func slurmArray(lines []string, plan compare.Plan, runs int) string {
	var b strings.Builder
	runsPerJob := (runs-1)/len(lines) + 1
	minutes := math.Ceil(float64(runsPerJob)*(plan.Timeout.Seconds()+slackSeconds)/60) + 1
	fmt.Fprintf(&b, "#!/bin/sh\n#SBATCH --job-name=idlbench\n#SBATCH --array=1-%d\n#SBATCH --time=%.0f\n", len(lines), minutes)
	if plan.Memory > 0 {
		fmt.Fprintf(&b, "#SBATCH --mem=%dM\n", (plan.Memory+slackMemory)/humanize.MiByte)
	}
	b.WriteString("case ${SLURM_ARRAY_TASK_ID:?submit this script with sbatch} in\n")
	for i, line := range lines {
		fmt.Fprintf(&b, "%d) %s ;;\n", i+1, line)
	}
	b.WriteString("*) echo 'no such job' >&2; exit 2 ;;\nesac\n")
	return b.String()
}
