package engine_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/idlsmt/idlsmt/internal/engine"
	"github.com/idlsmt/idlsmt/internal/plan"
	"github.com/idlsmt/idlsmt/internal/plan/technique"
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
