package script

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/idlsmt/idlsmt/compare/internal/results"
)

func TestResources(t *testing.T) {
	for term, want := range map[string]results.Verdict{
		"(no-overlap 0 3 3 2)":                  results.Valid,
		"(no-overlap 0 3 2 2)":                  results.Invalid,
		"(no-overlap 0 3 2 2 (not p))":          results.Valid,
		"(no-overlap 0 3 p 2 2)":                results.Invalid,
		"(no-overlap 0 3 1 0 2 (- 1))":          results.Valid,
		"(cumulative 3 0 4 2 1 2 1 3 1 1)":      results.Valid,
		"(cumulative 3 0 4 2 1 3 1 3 1 1)":      results.Invalid,
		"(cumulative (- 1) 0 1 1 (not p))":      results.Invalid,
		"(stock 0 1 2 0 3 0 (- 1) 5 (- 1))":     results.Valid,
		"(stock 0 1 2 1 2)":                     results.Invalid,
		"(stock 0 1 2 (- 2) 5 (- 1) (- 4))":     results.Valid,
		"(stock 0 1 2 0 2 7 (- 2) 7 1 (not p))": results.Invalid,
	} {
		check := replay(t, constants+"(assert "+term+")(check-sat)", "sat\n"+model).Checks[0]
		assert.Equal(t, want, check.Model, "%s: %s", term, check.Why)
	}
	check := replay(t, constants+"(assert (cumulative 3 0 4 p))(check-sat)", "sat\n"+model).Checks[0]
	assert.Contains(t, check.Why, "cannot evaluate 'cumulative'")
}
