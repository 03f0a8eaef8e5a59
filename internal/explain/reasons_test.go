package explain_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/idlsmt/idlsmt/internal/engine"
	"github.com/idlsmt/idlsmt/internal/explain"
	"github.com/idlsmt/idlsmt/internal/improve"
	"github.com/idlsmt/idlsmt/internal/improve/jobs"
	"github.com/idlsmt/idlsmt/internal/plan"
	"github.com/idlsmt/idlsmt/internal/plan/technique"
	"github.com/idlsmt/idlsmt/internal/term"
	"github.com/idlsmt/idlsmt/internal/term/termtest"
)

// subject explains some formulas. With a goal, it minimises that first.
func subject(t *testing.T, b *termtest.Builder, parts []term.Ref, goal string) *explain.Subject {
	t.Helper()
	p := explain.Problem{Store: b.Store, Parts: parts, Name: b.Name, Config: plan.Config{Techniques: technique.Except(nil), Threads: 1}}
	if goal != "" {
		e := engine.New(b.Store, p.Config)
		e.Assert(b.And(parts), false)
		p.Goals = []explain.Goal{{Term: b.Integer(goal), Shown: true}}
		_, _, err := jobs.All.Minimize(t.Context(), e, improve.Request{Goals: []improve.Goal{{Term: p.Goals[0].Term}}})
		require.NoError(t, err)
		p.Model = e.Model()
	}
	s, err := explain.New(t.Context(), p)
	require.NoError(t, err)
	return s
}

func TestACycleBehindASwitch(t *testing.T) {
	b := termtest.New(t)
	s := subject(t, b, b.Formulas("(<= 9 x) (<= 0 y) p (=> p (<= (+ x 2) y)) (or q (< z y)) (<= y 10)"), "")
	reason := s.Conflict(t.Context())
	assert.Equal(t, []int{0, 2, 3, 5}, reason.Parts)
	assert.True(t, reason.Minimal)
	assert.Contains(t, reason.Lines, "Along it, 9 + 2 = 11 must fit in 10. That misses by 1.")
	assert.Len(t, s.Graph(reason).Nodes, 3)
}

func TestAnOverloadedMachine(t *testing.T) {
	b, text := termtest.New(t), "(< u v)"
	for i := range 3 {
		text += fmt.Sprintf("(<= 0 x%d) (<= x%[1]d 5) (or (<= (+ x%[1]d 3) x%d) (<= (+ x%[2]d 3) x%[1]d))", i, (i+1)%3)
	}
	reason := subject(t, b, b.Formulas(text), "").Conflict(t.Context())
	assert.Equal(t, []int{1, 2, 3, 4, 5, 6, 7, 8, 9}, reason.Parts)
	assert.Contains(t, strings.Join(reason.Lines, "\n"), "misses by 1")
}

func TestAConflictWithoutArithmeticIsStillMinimal(t *testing.T) {
	b := termtest.New(t)
	s := subject(t, b, b.Formulas("(or p q) (< x y) (or p (not q)) (or (not p) q) (or p1 q) (or (not p) (not q))"), "")
	reason := s.Conflict(t.Context())
	assert.Equal(t, explain.Reason{Parts: []int{0, 2, 3, 5}, Minimal: true}, reason)
	assert.NotEmpty(t, s.Graph(reason).Links)
}

func TestAChainFollowsTheChosenOrder(t *testing.T) {
	b := termtest.New(t)
	parts := b.Formulas("(<= 1 x) (<= 2 y) (or (<= (+ x 3) y) (<= (+ y 4) x)) (<= (+ x 3) last) (<= (+ y 4) last) (<= 0 z)")
	reason := subject(t, b, parts, "last").Chain(t.Context(), 0)
	assert.ElementsMatch(t, []int{0, 2, 4}, reason.Parts)
	assert.NotEmpty(t, reason.Lines)
}
