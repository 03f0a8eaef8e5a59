package engine_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/idlsmt/idlsmt/internal/base/num"
	"github.com/idlsmt/idlsmt/internal/engine"
	"github.com/idlsmt/idlsmt/internal/plan"
	"github.com/idlsmt/idlsmt/internal/plan/technique"
	"github.com/idlsmt/idlsmt/internal/term"
	"github.com/idlsmt/idlsmt/internal/term/termtest"
)

type subject struct {
	*engine.Engine
	b     *termtest.Builder
	t     *testing.T
	plans []string
}

// newSubject has a conflict limit that only a technique can meet on the problems here.
func newSubject(t *testing.T) *subject {
	t.Helper()
	s := &subject{b: termtest.New(t), t: t}
	s.Engine = engine.New(s.b.Store, plan.Config{Techniques: technique.Except(nil), Threads: 1})
	s.Controls = engine.Controls{Conflicts: 2000, Progress: func(line string) {
		if strings.HasPrefix(line, "plan") {
			s.plans = append(s.plans, line)
		}
	}}
	return s
}

func (s *subject) assert(text string, tracked bool) {
	for _, r := range s.b.Formulas(text) {
		s.Assert(r, tracked)
	}
}

func (s *subject) check(assumptions string) bool {
	s.t.Helper()
	s.Begin()
	sat, err := s.Check(s.t.Context(), engine.Query{Assumptions: s.b.Formulas(assumptions)})
	require.NoError(s.t, err)
	return sat
}

// overloaded has 14 tasks of length 2 in a window of 27. Each constraint goes through the format.
func overloaded(format string) (text string) {
	for i := range 14 {
		text += fmt.Sprintf(format, fmt.Sprintf("(and (<= 0 s%d) (<= s%[1]d 25))", i))
		for j := range i {
			text += fmt.Sprintf(format, fmt.Sprintf("(or (<= (+ s%d 2) s%d) (<= (+ s%[2]d 2) s%[1]d))", i, j))
		}
	}
	return text
}

func TestTechniquesServeScopesNamesAndAssumptions(t *testing.T) {
	s := newSubject(t)
	s.Push()
	s.assert(overloaded("%s"), false)
	assert.False(t, s.check(""))
	s.Pop()

	s.Push()
	s.assert("(< s0 other)"+overloaded("%s"), true)
	assert.False(t, s.check(""))
	assert.Equal(t, s.b.Formulas(overloaded("%s")), s.Core())
	s.Pop()

	s.assert(overloaded("(=> p %s)"), false)
	assert.True(t, s.check(""))
	assert.False(t, s.check("q p"), "the lasting search finds this hard, and has to move")
	assert.Equal(t, s.b.Formulas("p"), s.Core())
	assert.Contains(t, s.Summary(), "resources")
	assert.True(t, s.check("q"))
}

func TestEasyRoundsShareOneSearch(t *testing.T) {
	s := newSubject(t)
	s.assert("(= e (+ x 2)) (< x y)", false)
	for round := range 50 {
		s.Push()
		s.assert(fmt.Sprintf("(< y (+ e %d))", round%3-1), round%2 == 0)
		assert.Equal(t, round%3 > 0, s.check(""))
		s.Pop()
	}
	assert.Len(t, s.plans, 2, "one for the first check, and the lasting one")
}

func TestADroppedBoundStillHolds(t *testing.T) {
	s := newSubject(t)
	s.assert("(<= 0 x) (<= x 2147483647)", false)
	assert.True(t, s.check(""))
	assert.Contains(t, s.Summary(), "recentring")
	assert.True(t, s.check("(>= x 2147483647)"))
	assert.False(t, s.check("(> x 2147483647)"))
}

func TestIndependentPartsGetTheirOwnPlans(t *testing.T) {
	s := newSubject(t)
	s.Conflicts = 0
	var queens string
	for i := range 10 {
		queens += fmt.Sprintf("(<= 0 c%d) (< c%[1]d 10)", i)
		for j := range i {
			for _, shift := range []int{0, i - j, j - i, i - j - 10, j - i + 10} {
				queens += fmt.Sprintf("(distinct (- c%d c%d) %d)", i, j, shift)
			}
		}
	}
	s.assert(queens+"(or p (< u v))", true)
	assert.False(t, s.check(""))
	assert.Contains(t, s.Summary(), "parts")
	assert.Subset(t, s.b.Formulas(queens), s.Core())
}

func TestACoreLeavesOutAnEqualityThatOnlyRenames(t *testing.T) {
	s := newSubject(t)
	s.assert("(= end (+ x 5)) (< x y) (< y z) (< z x)", true)
	assert.False(t, s.check(""))
	assert.Equal(t, s.b.Formulas("(< x y) (< y z) (< z x)"), s.Core())
}

func TestMinimizeCore(t *testing.T) {
	s := newSubject(t)
	s.assert("(= x y) (= y z) (= x z) (< z w)", true)
	assert.False(t, s.check("(< x z)"))
	s.MinimizeCore(func(q engine.Query) (bool, error) { return s.Check(t.Context(), q) })
	assert.Contains(t, []int{2, 3}, len(s.Core()))
	assert.NotContains(t, s.Core(), s.b.Formula("(< z w)"))
}

func TestAFunctionGetsItsLemmasWhenAModelNeedsThem(t *testing.T) {
	s := newSubject(t)
	f := s.b.ID("f")
	at := func(arg string) term.Int {
		return term.Int{Plus: s.b.Apply(f, []term.Int{s.b.Integer(arg)}, func() term.ID { return s.b.NewInt().Plus })}
	}
	s.Assert(s.b.Compare(term.Eq, at("x"), at("y")).Not(), false)
	assert.True(t, s.check("(<= x y)"))
	assert.False(t, s.check("(<= x y) (<= y x)"))
	assert.Positive(t, s.Counts()["function-lemmas"])
}

func TestHintsThatConflictAreDropped(t *testing.T) {
	s := newSubject(t)
	s.assert("(< x y) (<= 0 z)", false)
	s.Hints = s.b.Formulas("(= x 5) (= y 2) (= z 77)")
	require.True(t, s.check(""))
	assert.True(t, s.Model().Holds(s.b.Formula("(= z 77)")))
}

func TestMinimizeCoreLeavesOnlyWhatIsNeeded(t *testing.T) {
	s := newSubject(t)
	s.assert("(=> p (< x y)) p (< y z) (< z x) (< y x)", true)
	require.False(t, s.check(""))
	s.MinimizeCore(func(q engine.Query) (bool, error) { return s.Check(t.Context(), q) })
	core := s.b.And(slices.Clone(s.Core()))
	assert.Contains(t, []term.Ref{s.b.Formula("(=> p (< x y)) p (< y x)"), s.b.Formula("(=> p (< x y)) p (< y z) (< z x)")}, core)
}

func TestAnOfferCountsOnlyIfItIsAModel(t *testing.T) {
	s := newSubject(t)
	s.assert("(<= 0 x) (or (< x y) (< y 0))", false)
	require.True(t, s.check(""))
	q := engine.Query{Purpose: engine.BetterModel}
	part, err := s.PartFor(t.Context(), q)
	require.NoError(t, err)
	for y, isModel := range map[int64]bool{3: false, 40: true} {
		values := func(set func(term.ID, int64)) {
			set(s.b.ID("x"), 7)
			set(s.b.ID("y"), y)
		}
		assert.Equal(t, num.Of(y-7), s.Evaluate(part, values, s.b.Integer("(- y x)")))
		assert.Equal(t, isModel, s.Offer(t.Context(), part, q, values))
	}
	assert.Equal(t, int64(40), s.ValuesIn(part)[s.b.ID("y")])
}

func TestARebuiltSearchFollowsTheBestModel(t *testing.T) {
	s := newSubject(t)
	var wanted string
	for i := range 20 {
		s.assert(fmt.Sprintf("(or (< x%d y%[1]d) (< y%[1]d x%[1]d))", i), false)
		wanted += fmt.Sprintf([]string{"(< x%d y%[1]d)", "(< y%d x%[1]d)"}[i%3%2], i)
	}
	require.True(t, s.check(wanted))
	s.Release()
	sat, err := s.Check(t.Context(), engine.Query{Purpose: engine.BetterModel})
	require.NoError(t, err)
	assert.True(t, sat && s.Model().Holds(s.b.Formula(wanted)))
}

func TestThreadsAgreeAndStopAtTheLimit(t *testing.T) {
	s := newSubject(t)
	s.Configure(plan.Config{Mode: plan.SMT, Threads: 2})
	s.assert(overloaded("(=> p %s)"), false)
	assert.True(t, s.check(""))
	_, err := s.Check(t.Context(), engine.Query{Assumptions: s.b.Formulas("p"), Limit: 100})
	assert.True(t, s.IsOwnLimit(err))
}
