package idl

import (
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/idlsmt/idlsmt/dpllt"
)

const origin, x, y, z Node = 0, 1, 2, 3

func newSearch(nodes int) *dpllt.Solver {
	sat := dpllt.New(dpllt.Config{})
	for range nodes {
		sat.NewInt()
	}
	return sat
}

func newGraph(nodes int, config Config) (*dpllt.Solver, *Graph) {
	sat := newSearch(nodes)
	g := New(sat, config)
	g.Attach()
	return sat, g
}

func fact(from, to Node, weight int64) Edge { return Edge{dpllt.True, from, to, weight} }

func solve(t *testing.T, sat *dpllt.Solver, assumptions ...dpllt.Lit) bool {
	t.Helper()
	ok, err := sat.Solve(t.Context(), 0, assumptions...)
	require.NoError(t, err)
	return ok
}

// example5 is the graph of the paper's Example 5, with its potential.
func example5(t *testing.T, config Config, xBeforeY func(*dpllt.Solver) dpllt.Lit) (*dpllt.Solver, *Graph) {
	t.Helper()
	sat, g := newGraph(4, config)
	g.Add(Edge{xBeforeY(sat), x, y, -2}, fact(y, z, 3))
	for n, potential := range []int64{0, -3, -8, -7} {
		g.setValue(Node(n).View().Neg(), potential)
		if n > 0 {
			g.Add(fact(origin, Node(n), 0), fact(Node(n), origin, 10))
		}
	}
	require.NoError(t, sat.Propagate(t.Context()))
	require.Zero(t, g.Stats().Repairs, "the paper's potential is valid")
	return sat, g
}

func TestExample5IncSat(t *testing.T) {
	var first dpllt.Lit
	sat, g := example5(t, Config{}, func(s *dpllt.Solver) dpllt.Lit { first = s.NewVar().Lit(); return first })
	second := sat.NewVar().Lit()
	g.Add(Edge{second, y, x, 0})
	require.False(t, solve(t, sat, first, second))
	assert.ElementsMatch(t, []dpllt.Lit{first, second}, sat.Core())
	assert.LessOrEqual(t, g.Stats().Relaxed, uint64(2), "only the edges of x are examined")
	assert.Equal(t, []int64{3, 8, 7}, []int64{g.Value(x.View()), g.Value(y.View()), g.Value(z.View())}, "a cycle leaves the potential alone")
}

func TestExample5IncImp(t *testing.T) {
	var premise dpllt.Lit
	sat, g := example5(t, Config{IncImp: true}, func(s *dpllt.Solver) dpllt.Lit { premise = s.NewVar().Lit(); return premise })
	// The path from x to z has length 1. Each guard stands for the negation of x - z ≤ d.
	above := map[int64]dpllt.Lit{}
	for _, d := range []int64{0, 1, 4} {
		above[d] = sat.NewVar().Lit()
		g.Add(Edge{above[d], z, x, -d - 1})
	}
	require.NoError(t, sat.Propagate(t.Context()))
	require.True(t, sat.IsFree(above[4]))
	sat.AddClause(premise)
	require.NoError(t, sat.Propagate(t.Context()))
	assert.True(t, sat.IsTrue(above[4].Not()))
	assert.True(t, sat.IsTrue(above[1].Not()))
	assert.True(t, sat.IsFree(above[0]))
}

func TestEdgeAddedAfterCheckIsTestedAgainstPaths(t *testing.T) {
	sat, g := newGraph(4, Config{IncImp: true})
	g.Add(fact(x, y, -2), fact(y, z, 3))
	require.True(t, solve(t, sat))
	impossible, possible := sat.NewVar().Lit(), sat.NewVar().Lit()
	g.Add(Edge{impossible, z, x, -2}, Edge{possible, z, x, -1})
	require.NoError(t, sat.Propagate(t.Context()))
	assert.True(t, sat.IsTrue(impossible.Not()))
	assert.True(t, sat.IsFree(possible))
}

func TestPotentialIsRenormalisedBeforeItWraps(t *testing.T) {
	sat, g := newGraph(3, Config{})
	b := sat.NewVar().Lit()
	g.Add(Edge{b, x, y, -MaxPath / 2}, Edge{b.Not(), y, x, -MaxPath / 2})
	for round := range 2000 {
		require.True(t, solve(t, sat, b^dpllt.Lit(round%2)))
		require.GreaterOrEqual(t, g.slack(g.edges[round%2]), int64(0))
		require.LessOrEqual(t, max(g.Value(x.View()), g.Value(y.View())), int64(maxDrift))
	}
}

func TestLongChainTakesLinearWorkInAnyOrder(t *testing.T) {
	const n = 5000
	for _, order := range []func(int) int{func(i int) int { return i }, func(i int) int { return n - 2 - i }, func(i int) int { return i * 1999 % (n - 1) }} {
		sat, g := newGraph(n, Config{})
		for i := range n - 1 {
			g.Add(fact(Node(order(i)), Node(order(i)+1), -1))
		}
		require.True(t, solve(t, sat))
		assert.Less(t, g.Stats().Relaxed, uint64(20*n))
		g.Add(fact(n-1, 0, n-2))
		assert.False(t, solve(t, sat))
	}
}

func TestBulkActivationExplainsItsCycle(t *testing.T) {
	sat, g := newGraph(200, Config{})
	chain, closing, other := sat.NewVar().Lit(), sat.NewVar().Lit(), sat.NewVar().Lit()
	g.Add(Edge{closing, 150, 20, 129}, Edge{other, 10, 0, 10})
	for n := range Node(199) {
		g.Add(Edge{chain, n, n + 1, -1})
	}
	require.False(t, solve(t, sat, other, closing, chain))
	assert.ElementsMatch(t, []dpllt.Lit{chain, closing}, sat.Core())
	assert.True(t, solve(t, sat, other, chain))
}

func TestViews(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	values := make([]int64, 50)
	for i := range values {
		values[i] = random.Int64N(100)
	}
	var views Views
	for range 400 {
		a, b := Node(random.IntN(50)), Node(random.IntN(50))
		require.True(t, views.Unify(a, b, values[a]-values[b]))
		require.False(t, views.Unify(a, b, values[a]-values[b]+1))
	}
	for n, value := range values {
		kept, offset := views.Resolve(Node(n))
		assert.Equal(t, origin, kept)
		assert.Equal(t, value-values[0], offset)
	}
}
