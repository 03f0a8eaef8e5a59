package graph_test

import (
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/idlsmt/idlsmt/internal/base/graph"
	"github.com/idlsmt/idlsmt/internal/base/num"
)

type edge struct {
	from, to int
	gap      num.Int
}

func TestLongestPathsAgainstPlainRelaxation(t *testing.T) {
	const nodes = 7
	random, cycles := rand.New(rand.NewPCG(1, 2)), 0
	for range 3000 {
		edges := make([]edge, 1+random.IntN(14))
		for i := range edges {
			edges[i] = edge{from: random.IntN(nodes), to: random.IntN(nodes), gap: num.Of(random.Int64N(12) - 8)}
		}
		want, settled := map[int]num.Int{0: {}}, false
		for range nodes + 1 {
			settled = true
			for _, e := range edges {
				from, reached := want[e.from]
				if old, known := want[e.to]; reached && (!known || from.Add(e.gap).Cmp(old) > 0) {
					want[e.to], settled = from.Add(e.gap), false
				}
			}
		}
		f := graph.Longest(t.Context(), edges, func(e edge) (int, int, num.Int) { return e.from, e.to, e.gap }, 0)
		require.Equal(t, settled, f.Cycle == nil)
		if !settled {
			cycles++
			assert.Positive(t, walk(t, f.Cycle, f.Cycle[0].from, f.Cycle[0].from).Sign())
			continue
		}
		for id := range nodes {
			length, reached := f.Length(id)
			_, wanted := want[id]
			require.Equal(t, wanted, reached)
			if reached {
				assert.Equal(t, want[id], length)
				assert.Equal(t, length, walk(t, f.Path(0, id), 0, id))
			}
		}
	}
	assert.Positive(t, cycles)
}

func walk(t *testing.T, path []edge, from, to int) (length num.Int) {
	t.Helper()
	for _, e := range path {
		require.Equal(t, from, e.from)
		from, length = e.to, length.Add(e.gap)
	}
	require.Equal(t, to, from)
	return length
}

func TestStretch(t *testing.T) {
	n := graph.Network{Interrupted: func() bool { return false }}
	a, b, c := n.AddNode(num.Int{}), n.AddNode(num.Int{}), n.AddNode(num.Int{})
	n.Link(graph.Edge{From: a, To: b, Weight: num.Of(3)})
	n.Link(graph.Edge{From: b, To: c, Weight: num.Of(4)})
	assert.True(t, n.Stretch(a, c))
	assert.Equal(t, num.Of(7), n.Values[a].Sub(n.Values[c]))
	assert.False(t, n.Stretch(c, a))
}
