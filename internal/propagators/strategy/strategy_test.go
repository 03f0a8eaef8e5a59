package strategy_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/idlsmt/idlsmt/internal/plan"
	"github.com/idlsmt/idlsmt/internal/prepare/recognise"
	"github.com/idlsmt/idlsmt/internal/propagators"
	"github.com/idlsmt/idlsmt/internal/propagators/difference"
	"github.com/idlsmt/idlsmt/internal/propagators/searchtest"
	"github.com/idlsmt/idlsmt/internal/propagators/strategy"
	"github.com/idlsmt/idlsmt/internal/term"
	"github.com/idlsmt/idlsmt/internal/term/termtest"
)

// firstModel follows a branching over some integers, and returns their values.
func firstModel(t *testing.T, text string, branching term.Branching, integers ...string) (values []float64) {
	t.Helper()
	b, table := termtest.New(t), propagators.Table{strategy.Kind, difference.Kind}
	facts := b.Facts(text)
	for _, integer := range integers {
		branching.Variables = append(branching.Variables, b.Integer(integer))
	}
	problem := recognise.Problem{Store: b.Store, Ledger: &b.Ledger, Facts: facts, Strategy: []term.Branching{branching}, Horizon: term.ID(b.Len())}
	search, err := table.NewSearch(t.Context(), table.Plan(t.Context(), searchtest.Auto, problem, plan.Feedback{}))
	require.NoError(t, err)
	require.NoError(t, search.Load(t.Context()))
	search.Lead(true)
	sat, err := search.Sat.Solve(t.Context(), 0)
	require.NoError(t, err)
	require.True(t, sat)
	m := term.NewModel(b.Store)
	m.Clear()
	search.ReadModel(m)
	require.True(t, termtest.Satisfies(m, facts))
	for _, v := range branching.Variables {
		values = append(values, m.Value(v).Float())
	}
	return values
}

func TestEachTrialLeadsToItsValue(t *testing.T) {
	for trial, want := range map[term.Trial]float64{term.Least: -3, term.Greatest: 7, term.LowerHalf: -3, term.UpperHalf: 7, term.Middle: 2} {
		assert.Equal(t, []float64{want}, firstModel(t, "(<= (- 3) x) (<= x 7)", term.Branching{Try: trial}, "x"), "trial %d", trial)
	}
}

// Only the variable that is decided first can have its least value.
func TestEachSelectionPutsItsVariableFirst(t *testing.T) {
	const text = `(<= 2 a) (<= a 6) (<= 3 b) (<= b 5) (<= 1 c) (<= c 9) (<= 0 d) (<= d 4) (<= 7 e) (<= e 10)
		(or (> a 2) (and (> b 3) (> c 1) (> d 0) (> e 7)))
		(or (> b 3) (and (> c 1) (> d 0) (> e 7)))
		(or (> c 1) (and (> d 0) (> e 7)))
		(or (> d 0) (> e 7))`
	for selection, want := range map[term.Selection][]float64{
		term.InOrder:       {2, 4, 2, 1, 8},
		term.FewestValues:  {3, 3, 2, 1, 8},
		term.MostValues:    {3, 4, 1, 1, 8},
		term.LeastValue:    {3, 4, 2, 0, 8},
		term.GreatestValue: {3, 4, 2, 1, 7},
	} {
		assert.Equal(t, want, firstModel(t, text, term.Branching{Select: selection}, "a", "b", "c", "d", "e"), "selection %d", selection)
	}
}

func TestAChoiceOfConstantsIsDecidedByItsValue(t *testing.T) {
	choices := []string{"(ite p 5 2)", "(ite q 2 5)"}
	assert.Equal(t, []float64{2, 2}, firstModel(t, "(or p q r)", term.Branching{Try: term.Least}, choices...))
	assert.Equal(t, []float64{5, 5}, firstModel(t, "(or p q r)", term.Branching{Try: term.Greatest}, choices...))
}

func TestAVariableWithoutTheBoundToStartFromIsPassedOver(t *testing.T) {
	values := firstModel(t, "(<= 0 x) (<= 0 y) (<= y 4) (<= y x)", term.Branching{Try: term.Greatest}, "x", "y")
	assert.InDelta(t, 4, values[1], 0)
}
