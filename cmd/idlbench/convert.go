package main

import (
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/idlsmt/idlsmt/benchmarks"
)

func convertCommand() *cobra.Command {
	formats := []string{"jobshop", "rcpsp-max", "prodcons"}
	cmd := &cobra.Command{
		Use:   "convert FORMAT FILE...",
		Short: "Convert scheduling instances to QF_IDL",
		Long: `Convert scheduling instances to QF_IDL.

FORMAT is one of ` + strings.Join(formats, ", ") + `. The FILE - is standard input.
The problem minimises the makespan, unless --makespan fixes a limit for it.`,
		Example: `  idlbench convert jobshop ft06 | idlsmt
  idlbench convert rcpsp-max PSP1.SCH --makespan 26 -o psp1.smt2
  idlbench convert prodcons ubo10/*.sch --dir problems`,
		Args: expect(cobra.MinimumNArgs(2), "a format and at least one file"),
	}
	makespan := cmd.Flags().Int64("makespan", 0, "ask whether a schedule ends by this `time`")
	globals := cmd.Flags().Bool("globals", false, "write no-overlap, cumulative and stock, which only idlsmt reads")
	output := cmd.Flags().StringP("output", "o", "", "write to this `file` instead of standard output")
	dir := cmd.Flags().String("dir", "", "write NAME.smt2 into this `folder` for each input")
	cmd.MarkFlagsMutuallyExclusive("output", "dir")
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		options, inputs := benchmarks.ConvertOptions{Format: args[0], Globals: *globals}, args[1:]
		if !slices.Contains(formats, options.Format) {
			return fmt.Errorf("unknown format %q: choose one of %s", options.Format, strings.Join(formats, ", "))
		}
		if cmd.Flags().Changed("makespan") {
			options.Makespan = makespan
		}
		convert := func(w io.Writer, r io.Reader) error { return benchmarks.Convert(w, r, options) }
		switch {
		case *dir != "":
			return translateFiles(cmd, inputs, *dir, convert)
		case len(inputs) > 1:
			return errors.New("several inputs need --dir")
		}
		return translateFile(cmd, inputs[0], *output, convert)
	}
	return cmd
}

// translateFiles goes on after a faulty input, and reports them all.
func translateFiles(cmd *cobra.Command, inputs []string, dir string, translate func(io.Writer, io.Reader) error) error {
	outputs := make([]string, len(inputs))
	for i, input := range inputs {
		if input == "-" {
			return errors.New("standard input has no name for --dir: use --output")
		}
		outputs[i] = filepath.Join(dir, strings.TrimSuffix(filepath.Base(input), filepath.Ext(input))+".smt2")
		if first := slices.Index(outputs, outputs[i]); first < i {
			return fmt.Errorf("%q and %q would both be written to %q", inputs[first], input, outputs[i])
		}
	}
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return err
	}
	var faults []error
	for i, input := range inputs {
		faults = append(faults, translateFile(cmd, input, outputs[i], translate))
	}
	return errors.Join(faults...)
}

// translateFile runs translate from the file input, or standard input for "-", to the file output.
func translateFile(cmd *cobra.Command, input, output string, translate func(io.Writer, io.Reader) error) error {
	in, label := cmd.InOrStdin(), "standard input"
	if input != "-" {
		file, err := os.Open(input)
		if err != nil {
			return err
		}
		defer file.Close()
		in, label = file, fmt.Sprintf("%q", input)
		if isSameFile(file, output) {
			return fmt.Errorf("%s is both the input and the output", label)
		}
	}
	if err := writeProblem(cmd, output, func(w io.Writer) error { return translate(w, in) }); err != nil {
		return fmt.Errorf("%s: %w", label, err)
	}
	return nil
}

func isSameFile(file *os.File, path string) bool {
	a, errA := file.Stat()
	b, errB := os.Stat(path)
	return errA == nil && errB == nil && os.SameFile(a, b)
}
