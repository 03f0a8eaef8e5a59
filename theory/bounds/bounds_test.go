package bounds_test

import (
	"context"
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/idlsmt/idlsmt/dpllt"
	"github.com/idlsmt/idlsmt/theory/bounds"
	"github.com/idlsmt/idlsmt/theory/idl"
)

const x, y, z, u, v, w idl.Node = 0, 1, 2, 3, 4, 5

var modes = []string{"sp", "hybrid", "gp"}

// system is the propagators of one mode.
type system struct {
	testing.TB
	*dpllt.Solver
	graph    *idl.Graph
	separate *bounds.Separate
	mover    interface {
		dpllt.BoundTheory
		Stats() bounds.Stats
	}
}

func newSystem(t testing.TB, mode string, nodes int, explanation bounds.Explanation, incImp bool) *system {
	s := &system{TB: t, Solver: dpllt.New(dpllt.Config{})}
	for range nodes {
		s.NewInt()
	}
	if mode != "sp" {
		s.graph = idl.New(s.Solver, idl.Config{IncImp: incImp, Bounds: mode == "gp"})
		s.graph.Attach()
	}
	if mode == "gp" {
		global := bounds.NewGlobal(s.Solver, s.graph, explanation)
		global.Attach()
		s.mover = global
	} else {
		s.separate = bounds.NewSeparate(s.Solver, explanation)
		s.separate.Attach()
		s.mover = s.separate
	}
	return s
}

func (s *system) add(guard dpllt.Lit, from, to idl.Node, weight int64) {
	e := idl.Edge{Guard: guard, From: from, To: to, Weight: weight}
	if s.graph != nil {
		s.graph.Add(e)
	}
	if s.separate != nil {
		s.separate.Add(e)
	}
}

func atMost(n idl.Node, k int64) dpllt.Bound  { return dpllt.Bound{View: n.View(), Max: k} }
func atLeast(n idl.Node, k int64) dpllt.Bound { return dpllt.Bound{View: n.View().Neg(), Max: -k} }

func (s *system) confine(n idl.Node, low, high int64) {
	s.AddImplication(dpllt.True, atLeast(n, low))
	s.AddImplication(dpllt.True, atMost(n, high))
}

// fixpoint returns every domain, or nil after a conflict.
func (s *system) fixpoint() (domains [][2]int64) {
	require.NoError(s, s.Propagate(context.Background()))
	for n := idl.Node(0); !s.Refuted() && int(n) < s.NumInts(); n++ {
		domains = append(domains, [2]int64{-s.Upper(n.View().Neg()), s.Upper(n.View())})
	}
	return domains
}

func (s *system) steps() uint64 {
	if s.graph == nil {
		return s.mover.Stats().Relaxed
	}
	return s.mover.Stats().Relaxed + s.graph.Stats().Relaxed
}

func forEachMode(t *testing.T, nodes int, test func(*testing.T, *system)) {
	t.Helper()
	for _, mode := range modes {
		t.Run(mode, func(t *testing.T) { test(t, newSystem(t, mode, nodes, bounds.Simple, false)) })
	}
}

func TestExample1(t *testing.T) {
	steps := func(mode string, n int64) uint64 {
		s := newSystem(t, mode, 2, bounds.Lifted, false)
		s.confine(x, 0, n)
		s.confine(y, 0, n)
		s.add(dpllt.True, x, y, 0)
		s.add(dpllt.True, y, x, -2)
		require.Nil(t, s.fixpoint())
		return s.steps()
	}
	assert.InEpsilon(t, 1000*steps("sp", 1000), steps("sp", 1_000_000), 0.05)
	assert.Equal(t, steps("gp", 1000), steps("gp", 1_000_000))
	assert.Equal(t, steps("hybrid", 1000), steps("hybrid", 1_000_000))
}

func TestExample2(t *testing.T) {
	for _, mode := range modes {
		for _, incImp := range []bool{false, true} {
			s := newSystem(t, mode, 3, bounds.Lifted, incImp)
			b := s.NewVar().Lit()
			for n := range idl.Node(3) {
				s.confine(n, 0, 10)
			}
			s.add(dpllt.True, y, x, -2)
			s.add(dpllt.True, x, z, 3)
			s.add(b, z, y, -2)
			assert.Equal(t, [][2]int64{{2, 10}, {0, 8}, {0, 10}}, s.fixpoint())
			assert.Equal(t, incImp && mode != "sp", s.IsTrue(b.Not()), "mode %s, IncImp %t", mode, incImp)
		}
	}
}

func TestExample4(t *testing.T) {
	forEachMode(t, 2, func(t *testing.T, s *system) {
		b := s.NewVar().Lit()
		s.confine(x, 5, 10)
		s.confine(y, 0, 10)
		s.add(dpllt.True, x, y, 4)
		s.add(b, x, y, -6)
		assert.Equal(t, [][2]int64{{5, 10}, {1, 10}}, s.fixpoint())
		require.True(t, s.IsTrue(b.Not()))

		var moved, disabled dpllt.Reason
		s.mover.ExplainBound(atLeast(y, 1), 0, &moved)
		_, premises := moved.Premises()
		assert.Equal(t, []dpllt.Bound{atLeast(x, 5)}, premises)
		s.mover.Explain(b.Not(), 2, &disabled)
		_, premises = disabled.Premises()
		assert.Equal(t, []dpllt.Bound{atLeast(x, 5), atMost(y, 10)}, premises)
	})
}

func TestExample6(t *testing.T) {
	forEachMode(t, 3, func(t *testing.T, s *system) {
		for n := range idl.Node(3) {
			s.confine(n, 0, 10)
		}
		s.add(dpllt.True, y, z, 3)
		s.fixpoint()
		s.add(dpllt.True, x, y, -2)
		assert.Equal(t, [][2]int64{{0, 8}, {2, 10}, {0, 10}}, s.fixpoint())
	})
}

// The paper's t is w here. With the errata, the new bounds are t ≥ 4 and y ≥ 7.
func TestExample7(t *testing.T) {
	forEachMode(t, 6, func(t *testing.T, s *system) {
		domains := [][2]int64{x: {0, 18}, y: {2, 20}, z: {6, 19}, u: {8, 20}, v: {11, 20}, w: {0, 18}}
		for n, d := range domains {
			s.confine(idl.Node(n), d[0], d[1])
		}
		for _, e := range []idl.Edge{
			{From: x, To: y, Weight: -2}, {From: y, To: z, Weight: 3}, {From: z, To: u, Weight: -1},
			{From: u, To: v, Weight: 2}, {From: x, To: w, Weight: 1}, {From: w, To: z, Weight: -1},
		} {
			s.add(dpllt.True, e.From, e.To, e.Weight)
		}
		require.Equal(t, domains, s.fixpoint())
		before := s.steps()
		s.confine(w, 1, 18)
		s.confine(x, 5, 18)
		domains[x][0], domains[y][0], domains[w][0] = 5, 7, 4
		assert.Equal(t, domains, s.fixpoint())
		if s.separate == nil {
			assert.Equal(t, uint64(4), s.steps()-before, "the edges of x, y and t, once each; u is never reached")
		}
	})
}

// example8 adds the edges of y0 in the paper's unlucky order. Node i is y_i, and n+1+i is x_i.
func example8(t testing.TB, mode string, n idl.Node) *system {
	s := newSystem(t, mode, int(2*n+2), bounds.Lifted, false)
	for i := range 2*n + 2 {
		s.confine(i, 0, 11*int64(n))
	}
	for i := n; i >= 1; i-- {
		s.add(dpllt.True, 0, i, int64(i-1))
	}
	for i := idl.Node(2); i <= n+1; i++ {
		s.add(dpllt.True, i-1, i, 0)
	}
	for i := n + 1; i <= 2*n+1; i++ {
		for j := i + 1; j <= 2*n+1; j++ {
			s.add(dpllt.True, i, j, 0)
		}
	}
	s.fixpoint()
	return s
}

// tenFixpoints returns the steps taken.
func (s *system) tenFixpoints(n idl.Node) uint64 {
	before := s.steps()
	for k := range int64(10) {
		s.AddImplication(dpllt.True, atLeast(0, (k+1)*int64(n)))
		require.NoError(s, s.Propagate(context.Background()))
	}
	require.Equal(s, -10*int64(n), s.Upper((2*n + 1).View().Neg()))
	return s.steps() - before
}

func TestExample8(t *testing.T) {
	growth := func(mode string) float64 {
		return float64(example8(t, mode, 120).tenFixpoints(120)) / float64(example8(t, mode, 60).tenFixpoints(60))
	}
	assert.InDelta(t, 8, growth("sp"), 0.7)
	assert.InDelta(t, 4, growth("gp"), 0.3)
}

func BenchmarkExample8(b *testing.B) {
	for _, mode := range []string{"gp", "sp"} {
		for n := idl.Node(100); n <= 1000; n += 100 {
			b.Run(fmt.Sprintf("%s/%d", mode, n), func(b *testing.B) {
				var steps uint64
				for range b.N {
					b.StopTimer()
					s := example8(b, mode, n)
					b.StartTimer()
					steps = s.tenFixpoints(n)
				}
				b.ReportMetric(float64(steps), "steps")
			})
		}
	}
}

func TestThreeExplanationsDiffer(t *testing.T) {
	for _, mode := range modes {
		for explanation, want := range map[bounds.Explanation][]dpllt.Bound{
			bounds.Simple: {atLeast(x, 10), atMost(y, 0)},
			bounds.Lifted: {atLeast(x, 6), atMost(y, 0)},
			bounds.Lazy:   {atLeast(x, 9), atMost(y, 3)}, // y ≤ 3 holds at the root, and so is free
		} {
			s := newSystem(t, mode, 2, explanation, false)
			b, lowerY, raiseX := s.NewVar().Lit(), s.NewVar().Lit(), s.NewVar().Lit()
			s.confine(x, -20, 20)
			s.confine(y, -20, 3)
			s.add(b, x, y, 5)
			s.AddImplication(lowerY, atMost(y, 0))
			s.AddImplication(raiseX, atLeast(x, 10))
			sat, err := s.Solve(t.Context(), 0, lowerY, raiseX)
			require.NoError(t, err)
			require.True(t, sat && s.IsTrue(b.Not()))

			var r dpllt.Reason
			s.mover.Explain(b.Not(), 0, &r)
			_, got := r.Premises()
			assert.Equal(t, want, got)
		}
	}
}

// closure is Floyd-Warshall. It returns nil for a negative cycle.
func closure(nodes int, edges []idl.Edge) [][]int64 {
	const far = 1 << 40
	d := make([][]int64, nodes)
	for i := range d {
		for j := range nodes {
			d[i] = append(d[i], far*int64(min(1, (i-j)*(i-j))))
		}
	}
	for _, e := range edges {
		d[e.From][e.To] = min(d[e.From][e.To], e.Weight)
	}
	for k := range d {
		for i := range d {
			for j := range d {
				d[i][j] = min(d[i][j], d[i][k]+d[k][j])
			}
		}
		if d[k][k] < 0 {
			return nil
		}
	}
	return d
}

// Theorem 2: bounds and differences checked apart decide the same as one graph
// with an origin does. All three modes reach the bounds that this graph implies.
func TestTheorem2(t *testing.T) {
	const nodes, origin = 6, idl.Node(6)
	outcomes := map[bool]int{}
	for seed := range uint64(600) {
		for _, mode := range modes {
			random := rand.New(rand.NewPCG(seed, 0))
			edge := func(guard dpllt.Lit) idl.Edge {
				from := idl.Node(random.IntN(nodes))
				return idl.Edge{Guard: guard, From: from, To: (from + 1 + idl.Node(random.IntN(nodes-1))) % nodes, Weight: random.Int64N(17) - 6}
			}
			s := newSystem(t, mode, nodes, bounds.Lifted, true)
			var together, probes []idl.Edge
			for n := range idl.Node(nodes) {
				low, high := -random.Int64N(12), random.Int64N(12)
				s.confine(n, low, high)
				together = append(together, idl.Edge{From: n, To: origin, Weight: high}, idl.Edge{From: origin, To: n, Weight: -low})
			}
			for range 8 {
				fact, probe := edge(dpllt.True), edge(s.NewVar().Lit())
				s.add(fact.Guard, fact.From, fact.To, fact.Weight)
				s.add(probe.Guard, probe.From, probe.To, probe.Weight)
				together, probes = append(together, fact), append(probes, probe)
				s.fixpoint()
			}

			domains, d := s.fixpoint(), closure(nodes+1, together)
			require.Equal(t, d == nil, domains == nil, "seed %d, %s", seed, mode)
			outcomes[d == nil]++
			for n, domain := range domains {
				require.Equal(t, [2]int64{-d[origin][n], d[n][origin]}, domain, "seed %d, %s", seed, mode)
			}
			for i := 0; d != nil && mode != "sp" && i < len(probes); i++ {
				p := probes[i]
				require.Equal(t, d[p.To][p.From]+p.Weight < 0, s.IsTrue(p.Guard.Not()), "seed %d, %s", seed, mode)
			}
		}
	}
	assert.Greater(t, min(outcomes[true], outcomes[false]), 200)
}

func TestOriginFinderPrefersFacts(t *testing.T) {
	var finder bounds.OriginFinder
	for range 10 {
		finder.Count(3, false)
	}
	assert.Equal(t, 3, finder.Origin())
	finder.Count(7, true)
	finder.Count(7, true)
	assert.Equal(t, 7, finder.Origin())
}
