package compare

import (
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"slices"

	"github.com/idlsmt/idlsmt/compare/internal/report"
	"github.com/idlsmt/idlsmt/compare/internal/results"
	"github.com/idlsmt/idlsmt/compare/internal/score"
)

// ReportOptions says what Report reads and writes.
type ReportOptions struct {
	// Results are results files, or folders of them named *.jsonl.
	Results []string
	// Files and Solvers, if set, keep the names that they match. The runs of
	// other solvers still serve to check the answers.
	Files, Solvers *regexp.Regexp
	// Baseline is the solver that ratios refer to. If empty, it is the best one.
	Baseline string
	// CPU scores by CPU time instead of wall time.
	CPU bool

	// Text, if set, receives the tables for a terminal.
	Text io.Writer
	// HTML, Markdown, CSV (the standings) and RunsCSV (a row for each run) name files to write, or are empty.
	HTML, Markdown, CSV, RunsCSV string
	// Plots, if not empty, names a folder for the plots as SVG files.
	Plots string
	// Warn, if set, is told of damaged lines in the results.
	Warn func(line string)
}

// Report checks and scores the newest run of each solver on each file.
func Report(o ReportOptions) error {
	stored, err := load(o.Results, o.Warn)
	if err != nil {
		return err
	}
	excluded := func(pattern *regexp.Regexp, name string) bool { return pattern != nil && !pattern.MatchString(name) }
	matrix := score.New(slices.DeleteFunc(stored.Runs, func(r results.Run) bool { return excluded(o.Files, r.File) }), o.CPU)
	matrix.Solvers = slices.DeleteFunc(matrix.Solvers, func(name string) bool { return excluded(o.Solvers, name) })
	r, err := report.New(matrix, o.Baseline, o.CPU)
	if err != nil {
		return err
	}
	if err := o.writeFiles(r); err != nil {
		return err
	}
	if o.Text != nil {
		if _, err := o.Text.Write(r.Terminal()); err != nil {
			return err
		}
	}
	return disagreement(matrix.Disagreements)
}

func (o ReportOptions) writeFiles(r *report.Report) error {
	type output struct {
		path   string
		render func() ([]byte, error)
	}
	var plots []report.Plot
	if o.HTML != "" || o.Plots != "" {
		var err error
		plots, err = r.Plots()
		if err != nil {
			return err
		}
	}
	outputs := []output{
		{o.HTML, func() ([]byte, error) { return r.HTML(plots) }},
		{o.Markdown, func() ([]byte, error) { return r.Markdown(), nil }},
		{o.CSV, r.CSV},
		{o.RunsCSV, r.RunsCSV},
	}
	for _, p := range plots {
		if o.Plots != "" {
			outputs = append(outputs, output{filepath.Join(o.Plots, p.Name+".svg"), func() ([]byte, error) { return p.SVG, nil }})
		}
	}
	for _, out := range outputs {
		if out.path == "" {
			continue
		}
		content, err := out.render()
		if err == nil {
			err = save(out.path, content)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// save spares a results file, which a forgotten argument easily names.
func save(path string, content []byte) error {
	if info, err := os.Stat(path); err == nil && info.Mode().IsRegular() {
		if old, err := results.Read(path); len(old.Runs) > 0 || errors.Is(err, results.ErrNewer) {
			return fmt.Errorf("%s holds results, and will not be overwritten", path)
		}
	}
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		return err
	}
	return os.WriteFile(path, content, 0o666)
}
