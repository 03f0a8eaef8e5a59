package dpllt_test

import (
	"context"
	"math/rand/v2"
	"slices"
	"sync"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/idlsmt/idlsmt/dpllt"
)

func newVars(s *dpllt.Solver, n int) []dpllt.Lit {
	lits := make([]dpllt.Lit, n)
	for i := range lits {
		lits[i] = s.NewVar().Lit()
	}
	return lits
}

// addPigeons requires, under guard, one more pigeon than there are holes.
func addPigeons(s *dpllt.Solver, guard dpllt.Lit, holes int) {
	var rows [][]dpllt.Lit
	for range holes + 1 {
		row := newVars(s, holes)
		s.AddClause(append([]dpllt.Lit{guard.Not()}, row...)...)
		for _, other := range rows {
			for h := range row {
				s.AddClause(row[h].Not(), other[h].Not())
			}
		}
		rows = append(rows, row)
	}
}

func solve(t *testing.T, s *dpllt.Solver, assumptions ...dpllt.Lit) bool {
	t.Helper()
	sat, err := s.Solve(t.Context(), 0, assumptions...)
	require.NoError(t, err)
	return sat
}

// The set of all models must equal that found by trying every assignment.
func TestFindsEveryModel(t *testing.T) {
	const n = 10
	for seed := range uint64(150) {
		random := rand.New(rand.NewPCG(seed, 0))
		s := dpllt.New(dpllt.Config{Seed: seed, Style: dpllt.Style(seed % 3)})
		vars := newVars(s, n)
		clauses := make([][]dpllt.Lit, 25+random.IntN(20))
		for i := range clauses {
			for range 2 + random.IntN(4) {
				clauses[i] = append(clauses[i], vars[random.IntN(n)]^dpllt.Lit(random.IntN(2)))
			}
			s.AddClause(clauses[i]...)
		}
		var want, got []int
		for bits := range 1 << n {
			isTrue := func(l dpllt.Lit) bool { return bits>>(l.Var()-1)&1 != int(l&1) }
			if !slices.ContainsFunc(clauses, func(c []dpllt.Lit) bool { return !slices.ContainsFunc(c, isTrue) }) {
				want = append(want, bits)
			}
		}
		for solve(t, s) {
			bits, block := 0, slices.Clone(vars)
			for i, l := range vars {
				if s.IsTrue(l) {
					bits, block[i] = bits|1<<i, l.Not()
				}
			}
			got = append(got, bits)
			s.AddClause(block...)
		}
		slices.Sort(got)
		require.Equal(t, want, got, "seed %d", seed)
	}
}

func TestReductionInsideScopes(t *testing.T) {
	s := dpllt.New(dpllt.Config{})
	outer := s.NewVar().Lit()
	addPigeons(s, outer, 7)
	vars := s.NumVars()
	for range 2 {
		selector, err := s.Push(t.Context())
		require.NoError(t, err)
		addPigeons(s, selector, 7)
		assert.False(t, solve(t, s))
		assert.Empty(t, s.Core())
		s.Pop()
		assert.Equal(t, vars, s.NumVars())
		assert.True(t, solve(t, s))
	}
	assert.False(t, solve(t, s, outer))
	assert.Equal(t, []dpllt.Lit{outer}, s.Core())
	assert.Greater(t, s.Stats().Conflicts, uint64(2000), "enough for several reductions")
}

func TestLearntClausesOutliveAScope(t *testing.T) {
	s := dpllt.New(dpllt.Config{})
	guard := s.NewVar().Lit()
	addPigeons(s, guard, 6)
	selector, err := s.Push(t.Context())
	require.NoError(t, err)
	s.AddClause(selector.Not(), guard)
	require.False(t, solve(t, s))
	s.Pop()
	conflicts := s.Stats().Conflicts
	assert.False(t, solve(t, s, guard))
	assert.Less(t, s.Stats().Conflicts-conflicts, conflicts/10)
}

// Hundreds of assumptions make each backjump long, and so at first a short one.
func TestShortJumpsStayRight(t *testing.T) {
	for seed := range uint64(40) {
		random := rand.New(rand.NewPCG(seed, 1))
		plain, padded := dpllt.New(dpllt.Config{}), dpllt.New(dpllt.Config{})
		vars := newVars(plain, 50)
		newVars(padded, 50)
		for range 213 {
			clause := make([]dpllt.Lit, 3)
			for i := range clause {
				clause[i] = vars[random.IntN(50)] ^ dpllt.Lit(random.IntN(2))
			}
			plain.AddClause(clause...)
			padded.AddClause(clause...)
		}
		assumptions := append([]dpllt.Lit{vars[0]}, newVars(padded, 400)...)
		require.Equal(t, solve(t, plain, vars[0]), solve(t, padded, assumptions...), "seed %d", seed)
		require.Equal(t, solve(t, plain), solve(t, padded, assumptions[1:]...), "seed %d", seed)
	}
}

func TestBoundsAreLiterals(t *testing.T) {
	s := dpllt.New(dpllt.Config{})
	x, lits := s.NewInt(), newVars(s, 3)
	s.AddImplication(lits[0], dpllt.Bound{View: x, Max: 3})
	s.AddImplication(lits[1], dpllt.Bound{View: x, Max: 3}.Not())
	s.AddImplication(lits[2], dpllt.Bound{View: x, Max: 2}.Not())
	require.True(t, solve(t, s, lits[0], lits[2]))
	assert.Equal(t, [2]int64{3, -3}, [2]int64{s.Upper(x), s.Upper(x.Neg())})
	require.False(t, solve(t, s, lits[2], lits[0], lits[1]))
	assert.ElementsMatch(t, lits[:2], s.Core())
}

func TestLimitsLeaveTheSolverUsable(t *testing.T) {
	s := dpllt.New(dpllt.Config{})
	addPigeons(s, dpllt.True, 6)
	_, err := s.Solve(t.Context(), 10)
	require.ErrorIs(t, err, dpllt.ErrConflictLimit)
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	_, err = s.Solve(ended, 0)
	require.ErrorIs(t, err, context.Canceled)
	assert.False(t, solve(t, s))
}

func TestSharing(t *testing.T) {
	solvers := []*dpllt.Solver{dpllt.New(dpllt.Config{Seed: 1}), dpllt.New(dpllt.Config{Seed: 2})}
	dpllt.Share(solvers...)
	for _, s := range solvers {
		addPigeons(s, dpllt.True, 7)
	}
	_, err := solvers[0].Solve(t.Context(), 100)
	require.ErrorIs(t, err, dpllt.ErrConflictLimit)
	var running sync.WaitGroup
	for _, s := range solvers {
		running.Go(func() {
			sat, err := s.Solve(t.Context(), 0)
			assert.NoError(t, err)
			assert.False(t, sat)
		})
	}
	running.Wait()
	assert.Positive(t, solvers[1].Stats().Received)
}

// forbidden is the theory that some literals and a bound never hold together.
type forbidden struct {
	dpllt.Inert
	solver *dpllt.Solver
	lits   [2]dpllt.Lit
	bound  dpllt.Bound
}

func (f forbidden) Propagate() bool {
	if !f.solver.IsTrue(f.lits[0]) || !f.solver.IsTrue(f.lits[1]) || f.solver.Upper(f.bound.View) > f.bound.Max {
		return true
	}
	r := f.solver.Conflict()
	r.Add(f.lits[0])
	r.Add(f.lits[1])
	r.AddBound(f.bound)
	return false
}

// x ≤ 5 implies a, which implies x ≤ 3. Minimisation may drop one of the last two, but not both.
func TestLiteralAndBoundDoNotRemoveEachOther(t *testing.T) {
	s := dpllt.New(dpllt.Config{})
	x, lits := s.NewInt(), newVars(s, 3)
	first, a, second := lits[0], lits[1], lits[2]
	s.AddImplication(first, dpllt.Bound{View: x, Max: 5})
	s.AddImplication(a.Not(), dpllt.Bound{View: x, Max: 5}.Not())
	s.AddImplication(a, dpllt.Bound{View: x, Max: 3})
	s.AddTheory(forbidden{solver: s, lits: [2]dpllt.Lit{second, a}, bound: dpllt.Bound{View: x, Max: 3}})
	require.False(t, solve(t, s, first, second))
	assert.True(t, solve(t, s, second))
}

func TestPopDropsClausesOnTheirWay(t *testing.T) {
	solvers := []*dpllt.Solver{dpllt.New(dpllt.Config{}), dpllt.New(dpllt.Config{})}
	dpllt.Share(solvers...)
	for _, s := range solvers {
		selector, err := s.Push(t.Context())
		require.NoError(t, err)
		addPigeons(s, selector, 5)
	}
	require.False(t, solve(t, solvers[0]))
	for _, s := range solvers {
		s.Pop()
		addPigeons(s, dpllt.True, 6)
	}
	require.False(t, solve(t, solvers[1]))
	assert.Positive(t, solvers[1].Stats().Restarts)
	assert.Zero(t, solvers[1].Stats().Received)
}
