package proof_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/idlsmt/idlsmt"
	"github.com/idlsmt/idlsmt/benchmarks"
	"github.com/idlsmt/idlsmt/internal/certificate/checker"
	"github.com/idlsmt/idlsmt/smtlib"
)

// Each problem needs the lemmas of another theory, which its counter confirms.
func TestTheCheckerFollowsEachKindOfStep(t *testing.T) {
	for _, c := range []struct {
		generator, counter string
		size               map[string]int
	}{
		{"dtp", "matrix-uses", map[string]int{"vars": 15, "clauses": 150}},
		{"diamonds", "bound-changes", map[string]int{"diamonds": 12}},
		{"jobshop", "edge-finding-bounds", map[string]int{"jobs": 7, "machines": 7}},
		{"colouring", "cliques-uses", map[string]int{"nodes": 20, "colours": 4, "clique": 5}},
		{"fischer", "circuits-uses", map[string]int{"processes": 4, "depth": 14}},
		{"durations", "sum-bounds", map[string]int{"jobs": 3, "machines": 2}},
		{"deadlines", "sum-booleans", map[string]int{"jobs": 8}},
	} {
		var problem, certificates strings.Builder
		require.NoError(t, benchmarks.Generate(&problem, c.generator, c.size))
		in, err := smtlib.New(smtlib.Config{Options: idlsmt.Options{Proof: &certificates}})
		require.NoError(t, err)
		require.NoError(t, in.Run(t.Context(), strings.NewReader(problem.String())))
		assert.Regexp(t, ":"+c.counter+" [1-9]", in.Statistics(), c.generator)
		claims := 0
		assert.NoError(t, checker.Check(strings.NewReader(problem.String()), strings.NewReader(certificates.String()), func(checker.Claim) { claims++ }), c.generator)
		assert.Equal(t, 1, claims, c.generator)
	}
}
