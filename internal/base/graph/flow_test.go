package graph_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/idlsmt/idlsmt/internal/base/graph"
)

func costOf(t *graph.Tension, values []int64) (total int64, feasible bool) {
	for v, cost := range t.Costs {
		total += cost * values[v]
	}
	for _, a := range t.Arcs {
		if excess := values[a.From] - values[a.To] - a.Weight; excess > 0 && a.Penalty == graph.Hard {
			return 0, false
		} else if excess > 0 {
			total += a.Penalty * excess
		}
	}
	return total, true
}

// The cost is L-convex, so values are optimal unless raising some set of them by one lowers it.
func TestTensionIsOptimal(t *testing.T) {
	unbounded := 0
	for seed := range uint64(3000) {
		r := rand.New(rand.NewPCG(seed, 0))
		n := 2 + r.IntN(6)
		p := &graph.Tension{Costs: make([]int64, n)}
		for v := 1; v < n; v++ {
			p.Costs[v] = r.Int64N(7) - 3
			p.Costs[0] -= p.Costs[v]
		}
		for range r.IntN(4 * n) {
			a := graph.Arc{From: r.Int32N(int32(n)), To: r.Int32N(int32(n)), Weight: r.Int64N(4), Penalty: graph.Hard}
			if r.IntN(2) == 0 {
				a.Weight, a.Penalty = r.Int64N(9)-4, r.Int64N(5)
			}
			p.Arcs = append(p.Arcs, a)
		}
		values, err := p.Solve(t.Context())
		step := int64(1)
		if err != nil {
			require.ErrorIs(t, err, graph.ErrUnbounded)
			values, step = make([]int64, n), 100_000
			unbounded++
		}
		least, feasible := costOf(p, values)
		require.True(t, feasible, seed)
		improves := false
		for set := range 1 << n {
			moved := slices.Clone(values)
			for v := range moved {
				moved[v] += step * int64(set>>v&1)
			}
			cost, feasible := costOf(p, moved)
			improves = improves || feasible && cost < least
		}
		require.Equal(t, err != nil, improves, seed)
	}
	assert.InDelta(t, 1500, unbounded, 1200)
}
