package page_test

import (
	"bytes"
	"html"
	"math/big"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/idlsmt/idlsmt/internal/explain"
	"github.com/idlsmt/idlsmt/internal/explain/page"
	"github.com/idlsmt/idlsmt/internal/explain/progress"
)

const hostile = `</script><img src=x onerror=alert(1)><!--/* script */`

// report has every kind of content, with markup in each name and numbers beyond a float.
func report() *page.Report {
	huge := new(big.Rat).SetInt(new(big.Int).Lsh(big.NewInt(1), 2000))
	bars := []explain.Bar{{Name: hostile, Start: huge, End: new(big.Rat).Add(huge, big.NewRat(5, 2)), Demand: 2, Critical: true}}
	return &page.Report{
		File: hostile, Verdict: "unsat", Time: time.Second, Objectives: []page.Objective{{Name: hostile, Value: "1"}},
		Sections: []page.Section{{Title: hostile, Lines: []string{hostile}, Quotes: []page.Quote{{Text: hostile, Note: hostile}}}},
		Graph:    &explain.Graph{Nodes: []explain.Node{{Name: hostile}, {Name: "b"}}, Links: []explain.Link{{To: 1, Gap: "3"}}},
		Chart:    &explain.Chart{Resources: []explain.Row{{Name: "r", Capacity: 3, Tasks: bars}}, Variables: bars},
		History:  []progress.Point{{Best: huge}, {Time: time.Millisecond, Best: big.NewRat(1, 1), Bound: big.NewRat(1, 1)}},
	}
}

func TestNamesStayText(t *testing.T) {
	var out strings.Builder
	require.NoError(t, page.Write(&out, report()))
	assert.NotContains(t, out.String(), "<img")
	assert.Equal(t, 2, strings.Count(out.String(), "</script>"))
	assert.Equal(t, 1, strings.Count(out.String(), "function buildPage"))
	assert.Contains(t, out.String(), `"From":0,"To":2.5`)
}

func TestInABrowser(t *testing.T) {
	browser, err := exec.LookPath("chromium")
	if err != nil && os.Getenv("CI") == "" {
		t.Skip("chromium is not on PATH")
	}
	require.NoError(t, err)
	var text bytes.Buffer
	require.NoError(t, page.Write(&text, report()))
	path := filepath.Join(t.TempDir(), "page.html")
	require.NoError(t, os.WriteFile(path, text.Bytes(), 0o600))
	// The browser's helpers may write here after it has ended, which would fail the removal of a TempDir.
	profile, err := os.MkdirTemp("", "browser") //nolint:usetesting
	require.NoError(t, err)
	defer os.RemoveAll(profile)

	args := []string{"--headless", "--disable-gpu", "--no-first-run", "--disable-background-networking", "--disable-component-update", "--user-data-dir=" + profile}
	if os.Geteuid() == 0 {
		args = append(args, "--no-sandbox")
	}
	dom, err := exec.CommandContext(t.Context(), browser, append(args, "--dump-dom", "file://"+path)...).Output()
	require.NoError(t, err)
	drawn, _, _ := strings.Cut(string(dom), "</main>")
	for _, part := range []string{"<canvas", `class="best"`, `class="bound"`, `class="link order"`, "<pre class=\"frame\">" + html.EscapeString(hostile)} {
		assert.Contains(t, drawn, part)
	}
	assert.NotContains(t, drawn, "<img")
	assert.NotContains(t, drawn, "NaN")
}
