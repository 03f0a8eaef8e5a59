package report

import (
	"bytes"
	"encoding/csv"
	"fmt"
	"slices"
	"strconv"
	"strings"

	pretty "github.com/jedib0t/go-pretty/v6/table"
	"github.com/jedib0t/go-pretty/v6/text"

	"github.com/idlsmt/idlsmt/compare/internal/plain"
	"github.com/idlsmt/idlsmt/compare/internal/score"
)

// Terminal returns the tables as aligned text. Disagreements come last, where the eye rests.
func (r *Report) Terminal() []byte {
	var b bytes.Buffer
	for _, t := range r.tables() {
		w := pretty.NewWriter()
		w.SetStyle(pretty.StyleLight)
		w.Style().Format.Header = text.FormatDefault
		w.Style().Options.DrawBorder, w.Style().Options.SeparateColumns = false, false
		var numbers []pretty.ColumnConfig
		for i := t.Labels; i < len(t.Header); i++ {
			numbers = append(numbers, pretty.ColumnConfig{Number: i + 1, Align: text.AlignRight, AlignHeader: text.AlignRight})
		}
		w.SetColumnConfigs(numbers)
		w.AppendHeader(terminalRow(t.Header))
		for _, row := range t.Rows {
			w.AppendRow(terminalRow(row))
		}
		fmt.Fprintf(&b, "%s\n%s\n\n", plain.Line(t.Title), w.Render())
	}
	for _, fact := range r.facts {
		fmt.Fprintln(&b, plain.Line(fact))
	}
	for _, d := range r.disagreements {
		fmt.Fprintln(&b, "DISAGREEMENT:", plain.Line(d))
	}
	return b.Bytes()
}

func terminalRow(cells []string) pretty.Row {
	row := make(pretty.Row, len(cells))
	for i, cell := range cells {
		row[i] = plain.Line(cell)
	}
	return row
}

// Markdown returns the tables in GitHub's dialect.
func (r *Report) Markdown() []byte {
	var b bytes.Buffer
	row := func(cells []string) {
		for _, cell := range cells {
			fmt.Fprintf(&b, "| %s ", plain.Markdown(cell))
		}
		b.WriteString("|\n")
	}
	b.WriteString("# Solver comparison\n\n")
	for _, d := range r.disagreements {
		fmt.Fprintln(&b, "- **DISAGREEMENT:**", plain.Markdown(d))
	}
	for _, fact := range r.facts {
		fmt.Fprintln(&b, "-", plain.Markdown(fact))
	}
	for _, t := range r.tables() {
		fmt.Fprintf(&b, "\n## %s\n\n", plain.Markdown(t.Title))
		row(t.Header)
		fmt.Fprintf(&b, "%s%s|\n", strings.Repeat("| --- ", t.Labels), strings.Repeat("| ---: ", len(t.Header)-t.Labels))
		for _, cells := range t.Rows {
			row(cells)
		}
	}
	return b.Bytes()
}

// CSV returns the standings, overall and by family, as one table.
func (r *Report) CSV() ([]byte, error) {
	all := table{Header: slices.Concat([]string{"Scope"}, r.standings[0].Header), Labels: 2}
	for _, t := range r.standings {
		for _, row := range t.Rows {
			all.Rows = append(all.Rows, slices.Concat([]string{t.Title}, row))
		}
	}
	return all.csv()
}

// RunsCSV returns one row for each run.
func (r *Report) RunsCSV() ([]byte, error) {
	t := table{Labels: 6, Header: []string{
		"File", "Family", "Solver", "Outcome", "Answers", "Note", "Objectives", "Valid models", "Wall (s)", "CPU (s)", "Peak (bytes)",
	}}
	for e := range r.entries {
		var answers []string
		note := e.Note
		for _, c := range e.Checks {
			answers = append(answers, string(c.Answer))
			if note == "" {
				note = c.Why
			}
		}
		valid, _ := e.CountModels()
		t.Rows = append(t.Rows, []string{
			e.File, e.Family, e.Solver, e.Outcome(), strings.TrimSpace(strings.Join(answers, " ")), note,
			score.Values(e.Checks[len(e.Checks)-1]), strconv.Itoa(valid),
			decimal(e.Wall, 4), decimal(e.CPU, 4), strconv.FormatUint(e.Peak, 10),
		})
	}
	return t.csv()
}

func (t table) csv() ([]byte, error) {
	records := [][]string{t.Header}
	for _, row := range t.Rows {
		row = slices.Clone(row)
		for i, cell := range row {
			if _, err := strconv.ParseFloat(cell, 64); i < t.Labels || err != nil {
				row[i] = plain.Cell(cell)
			}
		}
		records = append(records, row)
	}
	var b bytes.Buffer
	err := csv.NewWriter(&b).WriteAll(records)
	return b.Bytes(), err
}
