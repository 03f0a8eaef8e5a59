package propagators_test

import (
	"context"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/idlsmt/idlsmt/dpllt"
	"github.com/idlsmt/idlsmt/internal/encode"
	"github.com/idlsmt/idlsmt/internal/plan"
	"github.com/idlsmt/idlsmt/internal/prepare/recognise"
	"github.com/idlsmt/idlsmt/internal/propagators"
	"github.com/idlsmt/idlsmt/internal/propagators/difference"
	"github.com/idlsmt/idlsmt/internal/propagators/searchtest"
	"github.com/idlsmt/idlsmt/internal/term"
	"github.com/idlsmt/idlsmt/internal/term/termtest"
)

// pinner is a propagator that decides one variable to be at a value.
type pinner struct {
	dpllt.Inert
	*propagators.Host
	variable term.ID
	value    int64
	decided  uint64
}

func (p *pinner) Load(context.Context, *encode.Batch) error { return nil }
func (p *pinner) Count(c propagators.Counts)                { c["pinned"] += p.decided }
func (p *pinner) Work() uint64                              { return 1_000_000 * p.decided }

func (p *pinner) Branch() bool {
	v := p.Encoder.Node(p.variable).View()
	for _, b := range []dpllt.Bound{{View: v, Max: p.value}, {View: v.Neg(), Max: -p.value}} {
		if p.Sat.Upper(b.View) > b.Max {
			p.Sat.Decide(b)
			p.decided++
			return true
		}
	}
	return false
}

func pinning(variable term.ID, value int64) propagators.Kind {
	return propagators.Kind{
		Needs: func(*plan.Plan) plan.Needs { return plan.Needs{Bounds: true} },
		New: func(h *propagators.Host) propagators.Propagator {
			p := &pinner{Host: h, variable: variable, value: value}
			h.Sat.AddTheory(p)
			return p
		},
	}
}

func start(t *testing.T, b *termtest.Builder, text string, table propagators.Table) *propagators.Search {
	t.Helper()
	problem := recognise.Problem{Store: b.Store, Ledger: &b.Ledger, Facts: b.Facts(text), Horizon: 1}
	s, err := table.NewSearch(t.Context(), table.Plan(t.Context(), searchtest.Auto, problem, plan.Feedback{}))
	require.NoError(t, err)
	return s
}

func solve(t *testing.T, b *termtest.Builder, s *propagators.Search) *term.Model {
	t.Helper()
	require.NoError(t, s.Load(t.Context()))
	sat, err := s.Solve(t.Context(), 1000, nil)
	require.NoError(t, err)
	if !sat {
		return nil
	}
	m := term.NewModel(b.Store)
	m.Clear()
	s.ReadModel(m)
	return m
}

func TestAPropagatorSaysWhatItNeedsAndSeveralMayBranch(t *testing.T) {
	b := termtest.New(t)
	s := start(t, b, "(<= 0 x) (< x y) (<= y 9)", propagators.Table{difference.Kind, pinning(b.ID("x"), 3), pinning(b.ID("y"), 7)})
	assert.True(t, s.Plan.HasBounds())
	assert.True(t, solve(t, b, s).Holds(b.Formula("(= x 3) (= y 7)")))
	counts := propagators.Counts{}
	s.Count(counts)
	assert.EqualValues(t, 4, counts["pinned"])
	assert.Greater(t, s.Work(), uint64(4_000_000))
}

func TestScopesAssumptionsAndGuidance(t *testing.T) {
	b := termtest.New(t)
	s := start(t, b, "(or (< x y) (< y x)) (or p q)", propagators.Table{difference.Kind})
	require.NoError(t, s.Push(t.Context()))
	require.NoError(t, s.Assert(t.Context(), b.Formula("(< x y)")))
	require.NoError(t, s.Assume(t.Context(), b.Formula("(< y x)")))
	assert.Nil(t, solve(t, b, s))
	s.Pop()
	s.Assumed = nil
	for x, want := range []string{"(< x y) (not p) q", "(< y x) p (not q)"} {
		s.Follow(t.Context(), map[term.ID]int64{b.ID("x"): 9 * int64(x), b.ID("y"): 5, b.ID("p"): int64(x), b.ID("q"): int64(1 - x)}, true)
		assert.True(t, solve(t, b, s).Holds(b.Formula(want)))
	}
}
