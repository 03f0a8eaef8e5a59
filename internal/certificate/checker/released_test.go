package checker_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/idlsmt/idlsmt/internal/certificate/checker"
)

func TestReleasedCertificatesStayValid(t *testing.T) {
	claims, err := check(read(t, "released-cd5c20d.smt2"), read(t, "released-cd5c20d.cert"))
	require.NoError(t, err)
	require.Len(t, claims, 17)
	for i, claim := range claims[:12] {
		assert.Equal(t, checker.Claim{Check: i + 1, Text: "unsat"}, claim)
	}
	assert.Equal(t, "objective 1 is 1 at best while objective 2 is 0 or better", claims[12].Text)
	assert.Equal(t, "the Pareto front has no point beyond those of the last 4 optima", claims[16].Text)
}
