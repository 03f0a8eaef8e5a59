package lia_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/idlsmt/idlsmt/internal/base/num"
	"github.com/idlsmt/idlsmt/internal/propagators/lia"
)

var budget = lia.Budget{Steps: 1 << 20, Depth: 40, Interrupted: func() bool { return false }}

// atMost takes the coefficients of the variables in order, and then the bound.
func atMost(numbers ...int64) lia.Constraint {
	c := lia.Constraint{Max: num.Of(numbers[len(numbers)-1])}
	for v, a := range numbers[:len(numbers)-1] {
		c.Form = append(c.Form, lia.Term{Variable: int32(v), Coefficient: num.Of(a)})
	}
	return c
}

func between(low, high int64, coefficients ...int64) []lia.Constraint {
	negated := slices.Clone(coefficients)
	for i := range negated {
		negated[i] = -negated[i]
	}
	return []lia.Constraint{atMost(append(coefficients, high)...), atMost(append(negated, -low)...)}
}

func holdsAll(constraints []lia.Constraint, model []num.Int) bool {
	return !slices.ContainsFunc(constraints, func(c lia.Constraint) bool { return c.Form.Value(model).Cmp(c.Max) > 0 })
}

func random(r *rand.Rand, variables int) (constraints []lia.Constraint) {
	for range 1 + r.IntN(2*variables) {
		coefficients := make([]int64, variables)
		for range 3 {
			coefficients[r.IntN(variables)] = r.Int64N(15) - 7
		}
		low := r.Int64N(40) - 25
		constraints = append(constraints, between(low, low+r.Int64N(4), coefficients...)[r.IntN(2):]...)
	}
	return constraints
}

func TestEveryAnswerChecks(t *testing.T) {
	const problems = 5000
	var models, refutations int
	for seed := range uint64(problems) {
		r := rand.New(rand.NewPCG(seed, 0))
		variables := 2 + r.IntN(6)
		constraints := random(r, variables)
		switch result := lia.Solve(constraints, make([]num.Int, variables), budget); {
		case result.Model != nil:
			models++
			require.True(t, holdsAll(constraints, result.Model), "seed %d", seed)
		case result.Refutation != nil:
			refutations++
			require.True(t, result.Refutation.Refutes(constraints), "seed %d", seed)
		}
	}
	t.Logf("%d models, %d refutations", models, refutations)
	assert.Greater(t, min(models, refutations), problems/4)
	assert.Greater(t, models+refutations, problems*995/1000)
}

func TestARelaxationRefutesTheShortestPrefix(t *testing.T) {
	const variables = 5
	var kept lia.Relaxation
	start, refuted := make([]num.Int, variables), 0
	for seed := range uint64(2000) {
		constraints := random(rand.New(rand.NewPCG(seed, 0)), variables)
		refutation := kept.Refute(constraints, start, budget).Refutation
		if refutation != nil {
			require.True(t, refutation.Refutes(constraints), "seed %d", seed)
			constraints, refuted = constraints[:slices.Max(refutation.Givens())], refuted+1
		}
		require.Nil(t, new(lia.Relaxation).Refute(constraints, start, budget).Refutation, "seed %d", seed)
	}
	assert.Greater(t, refuted, 200)
}

func TestUnboundedDirections(t *testing.T) {
	for name, constraints := range map[string][]lia.Constraint{
		"even and odd":      slices.Concat(between(0, 0, 1, -2, 0), between(1, 1, 1, 0, -2)),
		"a thin strip":      slices.Concat(between(1, 2, 3, -3, 1), between(0, 0, 0, 0, 1)),
		"two remainders":    slices.Concat(between(1, 2, 1, -6, 0), between(3, 5, 1, 0, -6)),
		"a hidden equality": {atMost(1, -2, 0, 0), atMost(0, 2, -2, -1), atMost(-1, 0, 2, 1), atMost(0, 1, -1, 5)},
	} {
		refutation := lia.Solve(constraints, make([]num.Int, 3), budget).Refutation
		require.NotNil(t, refutation, name)
		assert.True(t, refutation.Refutes(constraints), name)
	}
}

func TestARefutationNeedsItsPremises(t *testing.T) {
	constraints := []lia.Constraint{atMost(1, 1, 0, 3), atMost(0, 0, 1, 9), atMost(-1, 0, 0, -2), atMost(0, -1, 0, -2)}
	refutation := lia.Solve(constraints, make([]num.Int, 3), budget).Refutation
	assert.ElementsMatch(t, []int{0, 2, 3}, refutation.Givens())
	constraints[0].Max = num.Of(4)
	assert.False(t, refutation.Refutes(constraints))
}

func TestMinimize(t *testing.T) {
	constraints := []lia.Constraint{atMost(-2, -1, -24), atMost(-1, 0, -2), atMost(0, -1, -4)}
	start := []num.Int{num.Of(50), num.Of(50)}
	best, unbounded := lia.Minimize(constraints, atMost(1, 1, 0).Form, start, budget)
	assert.False(t, unbounded)
	assert.Equal(t, []num.Int{num.Of(10), num.Of(4)}, best)
	_, unbounded = lia.Minimize(constraints, atMost(1, -1, 0).Form, start, budget)
	assert.True(t, unbounded)
}
