package main

import (
	"errors"
	"fmt"
	"io"
	"os"

	"github.com/spf13/cobra"

	"github.com/idlsmt/idlsmt/benchmarks"
)

func genCommand() *cobra.Command {
	gen := &cobra.Command{
		Use:   "gen",
		Short: "Generate an SMT-LIB problem",
		Long:  "Generate an SMT-LIB problem. The same flags always give the same bytes.",
		Example: `  idlbench gen dtp --vars 50 --clauses 325 --seed 7 -o dtp.smt2
  idlbench gen fischer --buggy --trace | idlsmt
  idlbench gen scramble dtp.smt2 --seed 2`,
		// Without this, cobra answers a mistyped family with the help text and success.
		Args:               cobra.ArbitraryArgs,
		FParseErrWhitelist: cobra.FParseErrWhitelist{UnknownFlags: true},
		RunE: func(_ *cobra.Command, args []string) error {
			if len(args) == 0 {
				return errors.New("name a family: idlbench gen --help lists them")
			}
			return fmt.Errorf("unknown family %q: idlbench gen --help lists them", args[0])
		},
	}
	output := gen.PersistentFlags().StringP("output", "o", "", "write to this `file` instead of standard output")
	for _, family := range benchmarks.Families() {
		gen.AddCommand(familyCommand(family, output))
	}
	gen.AddCommand(scrambleCommand(output))
	return gen
}

func familyCommand(family benchmarks.Family, output *string) *cobra.Command {
	cmd := &cobra.Command{Use: family.Name, Short: family.Summary, Args: expect(cobra.NoArgs, "each parameter as a flag")}
	numbers, switches := map[string]*int{}, map[string]*bool{}
	for _, p := range family.Params {
		if p.Min == 0 && p.Max == 1 {
			switches[p.Name] = cmd.Flags().Bool(p.Name, p.Default == 1, p.Usage)
		} else {
			numbers[p.Name] = cmd.Flags().Int(p.Name, p.Default, p.Usage)
		}
	}
	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		params := map[string]int{}
		for name, value := range numbers {
			params[name] = *value
		}
		for name, on := range switches {
			params[name] = 0
			if *on {
				params[name] = 1
			}
		}
		return writeProblem(cmd, *output, func(w io.Writer) error { return benchmarks.Generate(w, family.Name, params) })
	}
	return cmd
}

func scrambleCommand(output *string) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "scramble FILE",
		Short: "A shuffled, renamed copy of an SMT-LIB file with one check-sat (- is standard input)",
		Args:  expect(cobra.ExactArgs(1), "one script, or - for standard input"),
	}
	seed := cmd.Flags().Uint64("seed", 1, "seed of the names and the order")
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		return translateFile(cmd, args[0], *output, func(w io.Writer, r io.Reader) error { return benchmarks.Scramble(w, r, *seed) })
	}
	return cmd
}

// writeProblem runs write on the file at path, or on standard output if there is none.
func writeProblem(cmd *cobra.Command, path string, write func(io.Writer) error) error {
	if path == "" || path == "-" {
		return write(cmd.OutOrStdout())
	}
	out := lateFile{path: path}
	err := write(&out)
	if out.file != nil {
		err = errors.Join(err, out.file.Close())
	}
	return err
}

// lateFile is created by its first write. Package benchmarks checks its input
// before it writes, so bad input leaves an existing file as it was.
type lateFile struct {
	path string
	file *os.File
}

func (f *lateFile) Write(p []byte) (int, error) {
	if f.file == nil {
		file, err := os.Create(f.path)
		if err != nil {
			return 0, err
		}
		f.file = file
	}
	return f.file.Write(p)
}
