package idlsmt_test

import (
	"context"
	"math"
	"math/big"
	"math/rand/v2"
	"runtime"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"go.uber.org/goleak"

	"github.com/idlsmt/idlsmt"
	"github.com/idlsmt/idlsmt/internal/base/build"
)

func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

func solverWith(t testing.TB, options idlsmt.Options) *idlsmt.Solver {
	t.Helper()
	s, err := idlsmt.New(options)
	require.NoError(t, err)
	return s
}

func verdict(t testing.TB, s *idlsmt.Solver, assumptions ...idlsmt.Term) idlsmt.Status {
	t.Helper()
	status, err := s.Check(t.Context(), assumptions...)
	require.NoError(t, err)
	return status
}

// addShop asserts a job shop of n jobs and n machines, and returns its makespan.
func addShop(t testing.TB, s *idlsmt.Solver, n int) idlsmt.Term {
	t.Helper()
	makespan, random := s.IntVar(), rand.New(rand.NewPCG(1, 2))
	onMachine := make([][][2]idlsmt.Term, n)
	for range n {
		ready, route := s.Int(0), random.Perm(n)
		for step := range n {
			start, machine := s.IntVar(), route[step]
			end := s.Add(start, s.Int(1+random.Int64N(30)))
			require.NoError(t, s.Assert(s.Le(ready, start)))
			for _, other := range onMachine[machine] {
				require.NoError(t, s.Assert(s.Or(s.Le(end, other[0]), s.Le(other[1], start))))
			}
			onMachine[machine], ready = append(onMachine[machine], [2]idlsmt.Term{start, end}), end
		}
		require.NoError(t, s.Assert(s.Le(ready, makespan)))
	}
	return makespan
}

func TestMisuseReturnsErrors(t *testing.T) {
	s, other := newSolver(), newSolver()
	x, y, b := s.IntVar(), s.IntVar(), s.BoolVar()
	s.Push()
	popped := s.IntVar()
	require.NoError(t, s.Pop())
	s.IntVar() // takes the place of the popped variable
	r, colours := s.RealVar(), s.Enumeration(2)

	for name, test := range map[string]struct {
		term idlsmt.Term
		want error
	}{
		"zero term":        {idlsmt.Term{}, idlsmt.ErrForeignTerm},
		"other solver":     {s.Le(x, other.IntVar()), idlsmt.ErrForeignTerm},
		"other constant":   {s.Le(x, other.Int(1)), idlsmt.ErrForeignTerm},
		"popped":           {s.Le(x, popped), idlsmt.ErrForeignTerm},
		"integer":          {x, idlsmt.ErrSort},
		"mixed equality":   {s.Eq(b, x), idlsmt.ErrSort},
		"mixed branches":   {s.Ite(b, b, x), idlsmt.ErrSort},
		"mixed distinct":   {s.Distinct(x, y, b), idlsmt.ErrSort},
		"nil constant":     {s.Le(x, s.BigInt(nil)), idlsmt.ErrSort},
		"sum":              {s.Not(s.And(b, s.Le(s.Add(r, s.RealVar()), s.Int(0)))), idlsmt.ErrNotDifference},
		"product":          {s.Le(s.Mul(x, s.RealVar()), x), idlsmt.ErrNotDifference},
		"variable divisor": {s.Le(s.Mod(x, y), x), idlsmt.ErrNotDifference},
		"real remainder":   {s.Le(s.Mod(r, s.Int(2)), r), idlsmt.ErrSort},
		"two enumerations": {s.Eq(colours[0], s.Enumeration(2)[0]), idlsmt.ErrSort},
		"ordered members":  {s.Le(colours[0], colours[1]), idlsmt.ErrSort},
		"no enumeration":   {s.Eq(s.EnumVar(x), x), idlsmt.ErrSort},
		"nil fraction":     {s.Le(r, s.Real(nil)), idlsmt.ErrSort},
		"divided by zero":  {s.Le(x, s.Div(s.Int(1), s.Int(0))), idlsmt.ErrNotDifference},
		"huge distinct":    {s.Distinct(repeat(x, 5000)...), idlsmt.ErrTooLarge},
	} {
		require.ErrorIs(t, s.Assert(s.Bool(false), test.term), test.want, name)
		_, err := s.Check(t.Context(), test.term)
		require.ErrorIs(t, err, test.want, name)
	}
	require.ErrorIs(t, s.Pop(), idlsmt.ErrNoScope)
	require.ErrorIs(t, s.Minimize(s.Div(x, y)), idlsmt.ErrNotDifference)
	require.ErrorIs(t, s.AssertSoft(b, x, ""), idlsmt.ErrSort)
	require.ErrorIs(t, s.Maximize(b), idlsmt.ErrSort)
	_, err := s.Value(x)
	require.ErrorIs(t, err, idlsmt.ErrNoModel)

	require.Equal(t, idlsmt.Sat, verdict(t, s), "a failed Assert adds nothing")
	_, err = s.Core()
	require.ErrorIs(t, err, idlsmt.ErrNoCore)
	_, err = s.Holds(x)
	require.ErrorIs(t, err, idlsmt.ErrSort)
	s.Push()
	_, err = s.Holds(b)
	require.ErrorIs(t, err, idlsmt.ErrNoModel)
}

func repeat(t idlsmt.Term, n int) (terms []idlsmt.Term) {
	for range n {
		terms = append(terms, t)
	}
	return terms
}

func TestKeepAndTry(t *testing.T) {
	s := newSolver()
	s.Push()
	kept := s.BoolVar()
	s.Keep()
	lost := s.BoolVar()
	require.NoError(t, s.Pop())
	require.NoError(t, s.Assert(kept))
	require.ErrorIs(t, s.Assert(lost), idlsmt.ErrForeignTerm)

	s.Try(func() bool { lost = s.BoolVar(); return false })
	require.ErrorIs(t, s.Assert(lost), idlsmt.ErrForeignTerm)
	s.Try(func() bool { kept = s.BoolVar(); return s.Assert(kept) != nil })
	assert.Equal(t, idlsmt.Unsat, verdict(t, s, s.Not(kept)), "a term in use is never freed")
}

func TestWordEdges(t *testing.T) {
	s := newSolver()
	x, y, z := s.IntVar(), s.IntVar(), s.IntVar()
	require.NoError(t, s.Assert(s.Eq(x, s.Int(math.MinInt64)), s.Eq(s.Sub(x, y), s.Int(math.MaxInt64)), s.Eq(z, s.Neg(s.Int(math.MinInt64)))))
	require.Equal(t, idlsmt.Sat, verdict(t, s))
	value, err := s.Value(s.Sub(z, y))
	require.NoError(t, err)
	want := new(big.Int).Lsh(big.NewInt(3), 63)
	assert.Equal(t, want.Sub(want, big.NewInt(1)), value)
}

// skipIfAudited leaves a test to the usual build. In the checking build, confirming each lemma would take it over a minute.
func skipIfAudited(t *testing.T) {
	if build.Checked {
		t.Skip("too large for the checking build")
	}
}

func TestDeepFormulas(t *testing.T) {
	skipIfAudited(t)
	s := newSolver()
	x, b := s.IntVar(), s.BoolVar()
	formula, chain := b, x
	for i := range int64(100_000) {
		formula = s.Xor(formula, s.Le(x, s.Int(i%7)))
		if i < 5000 {
			chain = s.Ite(b, chain, s.Int(i))
		}
	}
	// Then x is -5, and an even number of atoms is true.
	require.NoError(t, s.Assert(b, s.Eq(chain, s.Int(-5))))
	assert.Equal(t, idlsmt.Sat, verdict(t, s, formula))
	assert.Equal(t, idlsmt.Unsat, verdict(t, s, s.Not(formula)))
}

func TestLimits(t *testing.T) {
	skipIfAudited(t)
	for want, options := range map[error]idlsmt.Options{
		idlsmt.ErrResourceLimit:  {ResourceLimit: 5},
		idlsmt.ErrMemoryLimit:    {Memory: 1},
		context.DeadlineExceeded: {Timeout: 1},
	} {
		s := solverWith(t, options)
		require.NoError(t, s.Minimize(addShop(t, s, 11)))
		status, err := s.Check(t.Context())
		require.ErrorIs(t, err, want)
		require.Equal(t, idlsmt.Unknown, status)
		require.NoError(t, s.SetOptions(idlsmt.Options{}))
		assert.Equal(t, idlsmt.Sat, verdict(t, s))
	}
}

func TestInterruptedOptimisationKeepsItsBestModel(t *testing.T) {
	skipIfAudited(t)
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	var solutions []string
	s := solverWith(t, idlsmt.Options{Progress: func(line string) {
		if value, ok := strings.CutPrefix(line, "objective: "); ok {
			solutions = append(solutions, value)
			if len(solutions) == 2 {
				cancel()
			}
		}
	}})
	makespan := addShop(t, s, 11)
	require.NoError(t, s.Minimize(makespan))
	status, err := s.Check(ctx)
	require.ErrorIs(t, err, context.Canceled)
	require.Equal(t, idlsmt.Unknown, status)
	interval, err := s.Optima()
	require.NoError(t, err)
	value, err := s.Value(makespan)
	require.NoError(t, err)
	assert.Equal(t, solutions[1], value.String())
	assert.Equal(t, value, interval[0].Upper)

	require.Equal(t, idlsmt.Sat, verdict(t, s))
	best, err := s.Value(makespan)
	require.NoError(t, err)
	assert.True(t, interval[0].Lower.Cmp(best) <= 0 && best.Cmp(value) < 0, "%v is not in %v", best, interval)
}

func TestMinimalCores(t *testing.T) {
	sizes := map[bool]int{}
	for _, minimal := range []bool{false, true} {
		s := solverWith(t, idlsmt.Options{MinimalCores: minimal})
		a, b, c := s.BoolVar(), s.BoolVar(), s.BoolVar()
		require.NoError(t, s.AssertTracked(a, s.Implies(a, b), s.And(s.Not(b), s.Or(b, c), s.Or(b, s.Not(c)))))
		require.Equal(t, idlsmt.Unsat, verdict(t, s))
		core, err := s.Core()
		require.NoError(t, err)
		sizes[minimal] = len(core)
	}
	assert.Equal(t, map[bool]int{false: 3, true: 1}, sizes)
}

func TestRoundsTakeNoMemory(t *testing.T) {
	for _, mode := range []idlsmt.Mode{idlsmt.ModeAuto, idlsmt.ModeSMT, idlsmt.ModeSeparate, idlsmt.ModeSimplified} {
		s := solverWith(t, idlsmt.Options{Mode: mode})
		makespan := addShop(t, s, 3)
		heapAfter := func(rounds int64) uint64 {
			for i := range rounds {
				s.Push()
				y := s.IntVar()
				require.NoError(t, s.Assert(s.Distinct(y, makespan), s.Or(s.Eq(y, s.Int(i%500)), s.BoolVar()), s.Le(makespan, s.Int(i%200))))
				verdict(t, s)
				require.NoError(t, s.Pop())
			}
			var stats runtime.MemStats
			runtime.GC()
			runtime.ReadMemStats(&stats)
			return stats.HeapAlloc
		}
		early := heapAfter(1000)
		assert.Less(t, heapAfter(10_000), early+50_000, mode)
		runtime.KeepAlive(s)
	}
}

func TestSameSeedSameSearch(t *testing.T) {
	counts := func(seed uint64) map[string]uint64 {
		s := solverWith(t, idlsmt.Options{Seed: seed})
		require.NoError(t, s.Minimize(addShop(t, s, 6)))
		verdict(t, s)
		return s.Stats().Counts
	}
	assert.Equal(t, counts(1), counts(1))
	assert.NotEqual(t, counts(1), counts(2))
}

func TestZeroSolverWorksFromAnyFirstCall(t *testing.T) {
	for name, first := range map[string]func(*idlsmt.Solver){
		"Check": func(s *idlsmt.Solver) { verdict(t, s) },
		"Push":  (*idlsmt.Solver).Push, "Reset": (*idlsmt.Solver).Reset, "Keep": (*idlsmt.Solver).Keep,
		"Try":   func(s *idlsmt.Solver) { s.Try(func() bool { return false }) },
		"Stats": func(s *idlsmt.Solver) { assert.Empty(t, s.Stats().Counts) },
		"terms": func(s *idlsmt.Solver) { require.NoError(t, s.Assert(s.And(), s.Distinct(), s.Bool(true))) },
		"sum":   func(s *idlsmt.Solver) { assert.True(t, s.Add().IsInt()) },
		"other": func(s *idlsmt.Solver) { require.ErrorIs(t, s.Minimize(newSolver().IntVar()), idlsmt.ErrForeignTerm) },
	} {
		var s idlsmt.Solver
		first(&s)
		x := s.IntVar()
		assert.Equal(t, idlsmt.Unsat, verdict(t, &s, s.Lt(x, s.Int(0)), s.Gt(x, s.Int(0))), name)
	}
}
