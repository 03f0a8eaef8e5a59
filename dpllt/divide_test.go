package dpllt

import (
	"errors"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// addPigeons puts each of some integers into one of fewer holes, and no two into one.
func addPigeons(s *Solver, holes int) {
	var rows [][]Lit
	for range holes + 1 {
		x, row := s.NewInt(), make([]Lit, holes)
		s.AddImplication(True, Bound{x, int64(holes - 1)})
		s.AddImplication(True, Bound{x.Neg(), 0})
		for h := range row {
			row[h] = s.NewVar().Lit()
			s.AddImplication(row[h], Bound{x, int64(h)})
			s.AddImplication(row[h], Bound{x.Neg(), -int64(h)})
			for _, other := range rows {
				s.AddClause(row[h].Not(), other[h].Not())
			}
		}
		s.AddClause(row...)
		rows = append(rows, row)
	}
}

// The Solvers take turns, so that the test can look at them in between.
func TestSolversDivideALongSearch(t *testing.T) {
	solvers := []*Solver{New(Config{Seed: 1}), New(Config{Seed: 2}), New(Config{Seed: 3})}
	Share(solvers...)
	for _, s := range solvers {
		addPigeons(s, 8)
	}
	opposed := 0
	for turn := 0; ; turn++ {
		sat, err := solvers[turn%len(solvers)].Solve(t.Context(), 50)
		if !errors.Is(err, ErrConflictLimit) {
			require.NoError(t, err)
			assert.False(t, sat)
			break
		}
		for _, c := range solvers[0].cube {
			for _, other := range solvers[1].cube {
				if other == c.not() {
					opposed++
				}
			}
		}
	}
	assert.Positive(t, opposed)
}

func TestTheClauseOfACubeHasOneBoundForEachView(t *testing.T) {
	x, l := View(0), Var(1).Lit()
	clause := negation([]cell{boundCell(Bound{x, 7}), litCell(l), boundCell(Bound{x, 3})})
	assert.Equal(t, []cell{boundCell(Bound{x, 3}.Not()), litCell(l.Not())}, clause)
}

func TestPopDropsACubeThatHasNotBeenTaken(t *testing.T) {
	giver, taker := New(Config{}), New(Config{})
	Share(giver, taker)
	for _, s := range []*Solver{giver, taker} {
		_, err := s.Push(t.Context())
		require.NoError(t, err)
		addPigeons(s, 9)
	}
	_, err := giver.Solve(t.Context(), 3000)
	require.ErrorIs(t, err, ErrConflictLimit)
	require.NotEmpty(t, taker.self.gift)
	giver.Pop()
	taker.Pop()
	assert.Empty(t, giver.cube)
	assert.Empty(t, taker.self.gift)
}

func TestALooseSearchIsNotDivided(t *testing.T) {
	const conflicts = 3000
	giver, taker := New(Config{}), New(Config{})
	Share(giver, taker)
	addPigeons(giver, 9)
	addPigeons(taker, 9)
	giver.stats.Decisions = looseSearch * conflicts
	_, err := giver.Solve(t.Context(), conflicts)
	require.ErrorIs(t, err, ErrConflictLimit)
	assert.Empty(t, taker.self.gift)
}
