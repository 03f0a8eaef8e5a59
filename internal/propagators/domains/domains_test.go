package domains_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/idlsmt/idlsmt/internal/plan/technique"
	"github.com/idlsmt/idlsmt/internal/propagators"
	"github.com/idlsmt/idlsmt/internal/propagators/difference"
	"github.com/idlsmt/idlsmt/internal/propagators/domains"
	"github.com/idlsmt/idlsmt/internal/propagators/searchtest"
	"github.com/idlsmt/idlsmt/internal/term/termtest"
)

var subject = searchtest.Subject{Table: propagators.Table{domains.Kind, difference.Kind}, Config: searchtest.Auto}

func colouring(name string, nodes, colours int, joined func() bool) (text string) {
	for i := range nodes {
		text += fmt.Sprintf("(>= %s%d 1) (<= %[1]s%[2]d %d)", name, i, colours)
		for j := range i {
			if joined() {
				text += fmt.Sprintf("(distinct %s%d %[1]s%[3]d)", name, i, j)
			}
		}
	}
	return text
}

func TestAgainstBruteForce(t *testing.T) {
	results := subject.AgainstBruteForce(t, 4, func(r *rand.Rand) string {
		return colouring("x", 5, 3, func() bool { return r.IntN(4) > 0 }) + []string{
			"", "(or (= x0 7) (= x1 2))", "(or (< x0 2) (> x1 2))", "(< x0 x1)", "(distinct x0 (+ x1 1))",
		}[r.IntN(5)]
	})
	assert.True(t, slices.ContainsFunc(results, func(r searchtest.Result) bool { return r.Plan.Techniques.Has(technique.Symmetry) }))
	assert.True(t, slices.ContainsFunc(results, func(r searchtest.Result) bool { return r.Plan.Domains != nil && r.Counts["graph-runs"] > 0 }),
		"some problem should need the graph as well")
}

func TestTheCoreIsTheClique(t *testing.T) {
	b, all := termtest.New(t), func() bool { return true }
	clique := colouring("x", 21, 20, all)
	r := subject.Solve(t, b, b.Tracked(colouring("y", 10, 20, all)+clique+"(distinct x0 y0)"))
	assert.ElementsMatch(t, b.Formulas(clique), r.Core)
}
