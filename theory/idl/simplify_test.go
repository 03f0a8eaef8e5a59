package idl

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/idlsmt/idlsmt/dpllt"
)

func TestSimplify(t *testing.T) {
	const b, c = dpllt.Lit(2), dpllt.Lit(4)
	path := []Edge{fact(x, y, 1), fact(y, z, 2)}
	for name, test := range map[string]struct {
		edges, want []Edge
		stats       Stats
		falsified   []dpllt.Lit
	}{
		"a longer active edge goes":     {edges: append([]Edge{fact(x, z, 4)}, path...), want: path, stats: Stats{Redundant: 1}},
		"one of two equal edges stays":  {edges: append([]Edge{fact(x, y, 1)}, path...), want: path, stats: Stats{Redundant: 1}},
		"an entailed implied edge goes": {edges: append([]Edge{{b, x, z, 3}}, path...), want: path, stats: Stats{Entailed: 1}},
		"a tighter implied edge stays":  {edges: []Edge{{b, x, y, 0}, fact(x, y, 1)}, want: []Edge{{b, x, y, 0}, fact(x, y, 1)}},
		"a cycle fixes a Boolean": {
			edges: append([]Edge{{b, z, x, -4}, {c, z, x, -3}}, path...), want: append([]Edge{{c, z, x, -3}}, path...),
			stats: Stats{Implied: 1}, falsified: []dpllt.Lit{b},
		},
		"a zero cycle becomes views, and the graph is subsumed": {
			edges: append([]Edge{fact(z, x, -3)}, path...), stats: Stats{Unified: 2, Isolated: 1, Subsumed: 1},
		},
		"the edge of a fixed node becomes a bound": {
			edges: []Edge{fact(x, origin, 5), fact(origin, x, -5), {b, y, x, 1}}, want: []Edge{{b, y, origin, 6}}, stats: Stats{Fixed: 1, Subsumed: 1},
		},
		"bounds disable an edge": {
			edges: []Edge{fact(origin, x, -5), fact(y, origin, 2), {b, x, y, 2}}, want: []Edge{fact(origin, x, -5), fact(y, origin, 2)},
			stats: Stats{Implied: 1, Subsumed: 1}, falsified: []dpllt.Lit{b},
		},
		"it repeats to a fixpoint": {
			edges: []Edge{fact(x, y, -1), {b, y, x, 0}, {b.Not(), y, z, -1}, {c, z, x, 1}}, want: []Edge{fact(x, y, -1), {b.Not(), y, z, -1}},
			stats: Stats{Implied: 2}, falsified: []dpllt.Lit{b, c},
		},
	} {
		t.Run(name, func(t *testing.T) {
			sat := newSearch(4)
			sat.NewVar()
			sat.NewVar()
			got, stats, err := Simplify(t.Context(), sat, test.edges, new(Views), 1000)
			require.NoError(t, err)
			assert.ElementsMatch(t, test.want, got)
			stats.Relaxed, stats.Repairs = 0, 0
			assert.Equal(t, test.stats, stats)
			for _, l := range test.falsified {
				assert.True(t, sat.IsTrue(l.Not()))
			}
			assert.Len(t, sat.Trail(), 1+len(test.falsified))
		})
	}
}

func TestSimplifyFindsNegativeCycle(t *testing.T) {
	sat := newSearch(3)
	_, _, err := Simplify(t.Context(), sat, []Edge{fact(x, y, 0), fact(y, x, -2)}, new(Views), 1000)
	require.NoError(t, err)
	assert.True(t, sat.Refuted())
}
