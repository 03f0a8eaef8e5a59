package main

import (
	"github.com/spf13/cobra"

	"github.com/idlsmt/idlsmt/compare"
)

func reportCommand() *cobra.Command {
	var o compare.ReportOptions
	cmd := &cobra.Command{
		Use:   "report [flags] [RESULTS...]",
		Short: "Check and score results, as tables and plots",
		Long: "Print the standings overall and by family, and write any other formats that are asked for.\n" +
			"RESULTS are results files or folders of them, by default " + defaultResults + ".\n" +
			"The exit status is 1 if the results hold a disagreement.",
		Example: "  idlbench report --baseline sp --html report.html --plots plots",
		RunE: func(cmd *cobra.Command, sources []string) error {
			if len(sources) == 0 {
				sources = []string{defaultResults}
			}
			o.Results, o.Text, o.Warn = sources, cmd.OutOrStdout(), warnOn(cmd)
			return compare.Report(o)
		},
	}
	flags := cmd.Flags()
	flags.StringVar(&o.Baseline, "baseline", "", "the `solver` that ratios refer to (default: the best)")
	flags.BoolVar(&o.CPU, "cpu", false, "score by CPU time instead of wall time")
	flags.Var(regexpFlag{&o.Files}, "match", "keep the files whose name (family/file) matches")
	flags.Var(regexpFlag{&o.Solvers}, "solvers", "keep the solvers whose name matches")
	flags.StringVar(&o.HTML, "html", "", "write tables and plots to one self-contained `file`")
	flags.StringVar(&o.Markdown, "markdown", "", "write the tables to a Markdown `file`")
	flags.StringVar(&o.CSV, "csv", "", "write the standings to a CSV `file`")
	flags.StringVar(&o.RunsCSV, "runs-csv", "", "write a row for each run to a CSV `file`")
	flags.StringVar(&o.Plots, "plots", "", "write each plot as an SVG file into a `folder`")
	return cmd
}
