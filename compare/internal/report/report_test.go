package report

import (
	"bytes"
	"encoding/csv"
	"encoding/xml"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/idlsmt/idlsmt/compare/internal/results"
	"github.com/idlsmt/idlsmt/compare/internal/score"
)

func TestOddNamesStayText(t *testing.T) {
	const odd = "=1+1|<script>\x1b[2J\n&\"../"
	var runs []results.Run
	add := func(family, solver string, end results.End, answer results.Answer) {
		runs = append(runs, results.Run{
			Setup:  results.Setup{File: family + odd, Solver: solver, Timeout: 1},
			Family: family, Machine: odd, Note: odd, Options: map[string]string{odd: solver},
			End: end, Checks: []results.Check{{Answer: answer}},
		})
	}
	add(odd, odd, results.Finished, results.Sat)
	add(odd, odd+"/", results.Failed, "")
	add(odd, "plain", results.Finished, results.Sat)
	add("other", odd, results.Finished, results.Sat)
	add("other", "plain", results.Finished, results.Unsat)
	r, err := New(score.New(runs, false), "plain", false)
	require.NoError(t, err)
	plots, err := r.Plots()
	require.NoError(t, err)
	var names []string
	for _, p := range plots {
		names = append(names, p.Name)
		assert.NoError(t, xml.Unmarshal(p.SVG, new(struct{})))
		assert.NotContains(t, string(p.SVG), "<script")
		assert.NotContains(t, string(p.SVG), "NaN")
	}
	assert.Equal(t, []string{"cactus", "scatter-1+1-script-2J-", "scatter-1+1-script-2J-_", "box-1+1-script-2J-"}, names)

	page, err := r.HTML(plots)
	require.NoError(t, err)
	assert.NotContains(t, string(page), "<script")
	assert.Equal(t, len(plots), bytes.Count(page, []byte(`<img src="data:image/svg`)))
	assert.Contains(t, string(r.Markdown()), `| =1+1\|\<script\>\\x1b\[2J\\n\&"../ |`)
	for _, text := range [][]byte{page, r.Markdown(), r.Terminal()} {
		assert.NotContains(t, string(text), "\x1b")
		assert.Contains(t, string(text), "but unsat from plain")
		assert.Contains(t, string(text), "runs missing: 1")
	}
	for _, render := range []func() ([]byte, error){r.CSV, r.RunsCSV} {
		text, err := render()
		require.NoError(t, err)
		records, err := csv.NewReader(bytes.NewReader(text)).ReadAll()
		require.NoError(t, err)
		assert.Contains(t, string(text), "'=1+1")
		for _, record := range records {
			assert.NotContains(t, "\n"+strings.Join(record, "\n"), "\n=")
		}
	}
}

func TestPlotsWithNothingSolved(t *testing.T) {
	var runs []results.Run
	for _, solver := range []string{"a", "b"} {
		runs = append(runs, results.Run{Setup: results.Setup{File: solver, Solver: solver, Timeout: 1}, End: results.Timeout, Checks: []results.Check{{}}})
	}
	r, err := New(score.New(runs, false), "", false)
	require.NoError(t, err)
	plots, err := r.Plots()
	require.NoError(t, err)
	assert.Len(t, plots, 2)
}
