package main

import (
	"fmt"

	"github.com/spf13/cobra"

	"github.com/idlsmt/idlsmt/compare"
)

func mergeCommand() *cobra.Command {
	var target string
	cmd := &cobra.Command{
		Use:   "merge [flags] RESULTS...",
		Short: "Join results files, or folders of them, into one",
		Args:  expect(cobra.MinimumNArgs(1), "at least one results file or folder"),
		RunE: func(cmd *cobra.Command, sources []string) error {
			added, err := compare.Merge(target, sources, warnOn(cmd))
			if err == nil {
				_, err = fmt.Fprintf(cmd.OutOrStdout(), "runs added: %d\n", added)
			}
			return err
		},
	}
	cmd.Flags().StringVarP(&target, "results", "o", defaultResults, "the `file` to append to")
	return cmd
}
