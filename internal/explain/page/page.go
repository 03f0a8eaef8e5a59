// Package page writes one self-contained HTML page about a check.
//
// The page is a fixed script that draws from JSON. It links no template engine, whose
// start-up every small file would pay for, and no text of a user's ever becomes markup.
package page

import (
	_ "embed"
	"encoding/json"
	"io"
	"strings"
	"time"

	"github.com/idlsmt/idlsmt/internal/explain"
	"github.com/idlsmt/idlsmt/internal/explain/progress"
)

// Report is what a page shows. Its Verdict is empty if there has been no check.
type Report struct {
	File, Verdict, Cause string
	Time                 time.Duration `json:"-"`
	Conflicts            uint64
	Objectives           []Objective
	Sections             []Section
	Graph                *explain.Graph
	Chart                *explain.Chart   `json:"-"`
	History              []progress.Point `json:"-"`
}

// Objective is one with its result in words.
type Objective struct{ Name, Value string }

// Section is a conflict or a critical chain.
type Section struct {
	Title  string
	Quotes []Quote
	Lines  []string
}

// Quote is a part of the script.
type Quote struct {
	Part, Line, Column int
	Text               string
	Note               string `json:",omitempty"`
}

var (
	//go:embed page.html
	skeleton string
	//go:embed page.css
	style string
	//go:embed page.js
	mainScript string
	//go:embed gantt.js
	ganttScript string
	//go:embed history.js
	historyScript string
	//go:embed graph.js
	graphScript string
)

// Write writes the page.
func Write(out io.Writer, r *Report) error {
	// Marshal escapes <, > and &, so nothing in the data can end its element.
	data, err := json.Marshal(struct {
		*Report
		Seconds float64
		Chart   *chart
		History []point
	}{r, r.Time.Seconds(), newChart(r.Chart), newHistory(r.History)})
	if err != nil {
		return err
	}
	script := ganttScript + historyScript + graphScript + mainScript
	_, err = strings.NewReplacer("/* style */", style, "/* script */", script, "/* data */", string(data)).WriteString(out, skeleton)
	return err
}
