package idlsmt_test

import (
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/idlsmt/idlsmt"
)

var modes = []idlsmt.Mode{idlsmt.ModeAuto, idlsmt.ModeSMT, idlsmt.ModeSeparate, idlsmt.ModeHybrid, idlsmt.ModeGlobal, idlsmt.ModeSimplified}

func TestACycleThroughDurationsIsRefutedAtOnce(t *testing.T) {
	for _, mode := range modes {
		for _, horizon := range []int64{0, 1 << 40} {
			s := solverWith(t, idlsmt.Options{Mode: mode})
			a, b, long, short := s.IntVar(), s.IntVar(), s.IntVar(), s.IntVar()
			require.NoError(t, s.Assert(s.Gt(long, s.Int(0)), s.Ge(short, s.Int(0)), s.Le(s.Add(a, long), b), s.Le(s.Add(b, short), a)))
			if horizon > 0 {
				require.NoError(t, s.Assert(s.Ge(a, s.Int(0)), s.Le(a, s.Int(horizon))))
			}
			assert.Equal(t, idlsmt.Unsat, verdict(t, s), mode)
			counts := s.Stats().Counts
			assert.Less(t, counts["bound-changes"], uint64(5000), mode)
			assert.True(t, mode != idlsmt.ModeAuto || counts["simplex-runs"] == 0 && counts["bound-changes"] < 20, counts)
		}
	}
}

func TestUnboundedSums(t *testing.T) {
	for _, mode := range modes {
		s := solverWith(t, idlsmt.Options{Mode: mode})
		x, y, z := s.IntVar(), s.IntVar(), s.IntVar()
		times := func(k int64, v idlsmt.Term) idlsmt.Term { return s.Mul(s.Int(k), v) }
		require.NoError(t, s.Assert(s.Eq(s.Add(times(1009, x), times(-1013, y)), s.Int(1))))
		assert.Equal(t, idlsmt.Sat, verdict(t, s, s.Gt(x, s.Int(1<<50))), mode)
		assert.Equal(t, idlsmt.Unsat, verdict(t, s, s.Eq(s.Mod(z, s.Int(4)), s.Int(1)), s.Eq(s.Mod(z, s.Int(6)), s.Int(2))), mode)
		require.NoError(t, s.Maximize(s.Add(x, y)))
		require.Equal(t, idlsmt.Sat, verdict(t, s))
		optima, err := s.Optima()
		require.NoError(t, err)
		assert.True(t, optima[0].Unbounded, mode)
	}
}

// Without bounds to branch on, a market split is beyond the budget of the simplex method.
func TestIncompleteLeavesTheSolverUsable(t *testing.T) {
	s := solverWith(t, idlsmt.Options{Mode: idlsmt.ModeSMT})
	s.Push()
	var sums [4][]idlsmt.Term
	var totals [4]int64
	r := rand.New(rand.NewPCG(1, 1))
	for range 34 {
		v := s.IntVar()
		require.NoError(t, s.Assert(s.Ge(v, s.Int(0)), s.Le(v, s.Int(1))))
		for row := range sums {
			weight := r.Int64N(100)
			sums[row], totals[row] = append(sums[row], s.Mul(s.Int(weight), v)), totals[row]+weight
		}
	}
	for row := range sums {
		require.NoError(t, s.Assert(s.Eq(s.Add(sums[row]...), s.Int(totals[row]/2))))
	}
	status, err := s.Check(t.Context())
	assert.Equal(t, idlsmt.Unknown, status)
	require.ErrorIs(t, err, idlsmt.ErrIncomplete)
	require.NoError(t, s.Pop())
	assert.Equal(t, idlsmt.Sat, verdict(t, s))
}

func TestALongCountTakesLinearWork(t *testing.T) {
	const pairs = 5000
	s := newSolver()
	total := s.Int(0)
	for range pairs {
		a, b := s.BoolVar(), s.BoolVar()
		require.NoError(t, s.Assert(s.Or(a, b)))
		total = s.Add(total, s.Ite(a, s.Int(1), s.Int(0)), s.Ite(b, s.Int(1), s.Int(0)))
	}
	require.Equal(t, idlsmt.Sat, verdict(t, s, s.Le(total, s.Int(pairs))))
	assert.Less(t, s.Stats().Counts["propagations"], uint64(10*pairs))
}

func TestCoresBoundWishesFromBelow(t *testing.T) {
	const pairs = 60 // counting through them takes exponentially many conflicts
	s := solverWith(t, idlsmt.Options{ResourceLimit: 20_000})
	for range pairs {
		a, b := s.BoolVar(), s.BoolVar()
		require.NoError(t, s.Assert(s.Or(a, b)))
		require.NoError(t, s.AssertSoft(s.Not(a), s.Int(2), "wishes"))
		require.NoError(t, s.AssertSoft(s.Not(b), s.Int(3), "wishes"))
	}
	require.Equal(t, idlsmt.Sat, verdict(t, s))
	optima, err := s.Optima()
	require.NoError(t, err)
	assert.Equal(t, big.NewInt(2*pairs), optima[0].Lower)
}

func TestRealsAreScaledAgainAsTheyGrow(t *testing.T) {
	s := newSolver()
	first := s.RealVar()
	require.NoError(t, s.Assert(s.Gt(first, s.Int(0))))
	last := first
	for i := range int64(40) {
		next := s.RealVar()
		require.NoError(t, s.Assert(s.Lt(last, next), s.Lt(next, s.Real(big.NewRat(1, i+2)))))
		require.Equal(t, idlsmt.Sat, verdict(t, s))
		last = next
	}
	require.NoError(t, s.Maximize(first))
	require.Equal(t, idlsmt.Sat, verdict(t, s))
	optima, err := s.Optima()
	require.NoError(t, err)
	assert.Equal(t, []string{"1/41", "-41"}, []string{optima[0].Real.Upper.RatString(), optima[0].Real.Epsilon.RatString()})
}

func TestAKeptMemberKeepsItsRange(t *testing.T) {
	s := newSolver()
	colours := s.Enumeration(2)
	s.Push()
	v := s.EnumVar(colours[0])
	s.Keep()
	neither := s.Distinct(v, colours[0], colours[1])
	assert.Equal(t, idlsmt.Unsat, verdict(t, s, neither))
	require.NoError(t, s.Pop())
	assert.Equal(t, idlsmt.Unsat, verdict(t, s, s.Distinct(v, colours[0], colours[1])))
	s.Reset()
	assert.Equal(t, idlsmt.Unsat, verdict(t, s, s.Distinct(v, colours[0], colours[1])))
}

// The cores find a better model here, which has to survive their own bound on better ones.
func TestWishesBesideAVariable(t *testing.T) {
	for seed := range uint64(30) {
		s, r := solverWith(t, idlsmt.Options{Seed: seed}), rand.New(rand.NewPCG(seed, 0))
		x := s.IntVar()
		costs, least := []idlsmt.Term{x}, int64(0)
		require.NoError(t, s.Assert(s.Ge(x, s.Int(0))))
		for range 40 {
			a, b, weights := s.BoolVar(), s.BoolVar(), [2]int64{1 + r.Int64N(9), 1 + r.Int64N(9)}
			require.NoError(t, s.Assert(s.Or(a, b)))
			costs, least = append(costs, s.Ite(a, s.Int(weights[0]), s.Int(0)), s.Ite(b, s.Int(weights[1]), s.Int(0))), least+min(weights[0], weights[1])
		}
		require.NoError(t, s.Minimize(s.Add(costs...)))
		require.Equal(t, idlsmt.Sat, verdict(t, s))
		optima, err := s.Optima()
		require.NoError(t, err)
		assert.Equal(t, big.NewInt(least), optima[0].Upper)
	}
}

func TestBothBranchesOfAnIteDoNotCrawl(t *testing.T) {
	s := solverWith(t, idlsmt.Options{Disable: []string{"substitution"}})
	x, y, z := s.IntVar(), s.IntVar(), s.IntVar()
	either := s.Ite(s.BoolVar(), x, y)
	require.NoError(t, s.Assert(s.Ge(x, s.Int(0)), s.Ge(y, s.Int(0)), s.Lt(either, x), s.Lt(either, y), s.Le(s.Add(either, z, z), s.IntVar())))
	assert.Equal(t, idlsmt.Unsat, verdict(t, s))
	assert.Less(t, s.Stats().Counts["bound-changes"], uint64(1000))
}
