package report

import (
	"bytes"
	_ "embed"
	"encoding/base64"
	"html/template"

	"github.com/idlsmt/idlsmt/compare/internal/plain"
)

//go:embed page.html
var page string

// HTML returns one page that holds the tables and the plots, and loads nothing else.
func (r *Report) HTML(plots []Plot) ([]byte, error) {
	t, err := template.New("page").Funcs(template.FuncMap{
		"line": plain.Line,
		// As an image, an SVG can run no script and clashes with no other.
		"embed": func(svg []byte) template.URL {
			return template.URL("data:image/svg+xml;base64," + base64.StdEncoding.EncodeToString(svg))
		},
	}).Parse(page)
	if err != nil {
		return nil, err
	}
	tables := r.tables()
	var b bytes.Buffer
	err = t.Execute(&b, map[string]any{
		"Disagreements": r.disagreements, "Facts": r.facts, "Overall": tables[0], "Plots": plots, "Tables": tables[1:],
	})
	return b.Bytes(), err
}
