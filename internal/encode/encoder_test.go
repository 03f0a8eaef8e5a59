package encode_test

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/idlsmt/idlsmt/dpllt"
	"github.com/idlsmt/idlsmt/internal/encode"
	"github.com/idlsmt/idlsmt/internal/term"
	"github.com/idlsmt/idlsmt/internal/term/termtest"
	"github.com/idlsmt/idlsmt/theory/idl"
)

func encoded(t *testing.T, b *termtest.Builder, config encode.Config, facts []term.Fact) (*dpllt.Solver, *encode.Encoder) {
	t.Helper()
	sat := dpllt.New(dpllt.Config{Trace: true})
	e := encode.New(b.Store, sat, config)
	for _, f := range facts {
		require.NoError(t, e.State(t.Context(), f))
	}
	e.Finish()
	return sat, e
}

func TestClausesHaveTheModelsOfTheFormula(t *testing.T) {
	for _, text := range []string{
		"(xor p (and q p1))", "(ite p (or q p1) (xor q p1))", "(not (ite (and p q) p1 (not (and p q))))", "(or (and p q) (and (not p) p1))",
	} {
		for _, config := range []encode.Config{{}, {BothWays: true}, {Compact: true}} {
			b := termtest.New(t)
			facts := b.Facts(text)
			sat, e := encoded(t, b, config, facts)
			for m := range b.Assignments(0, 0) {
				var values []dpllt.Lit
				for _, v := range e.Bools {
					values = append(values, dpllt.Lit(v.Slot))
					if !m.Holds(v.ID.Ref()) {
						values[len(values)-1] ^= 1
					}
				}
				got, err := sat.Solve(t.Context(), 0, values...)
				require.NoError(t, err)
				assert.Equal(t, termtest.Satisfies(m, facts), got, text)
			}
		}
	}
}

func TestSizes(t *testing.T) {
	for _, c := range []struct {
		text                      string
		config                    encode.Config
		booleans, graph, separate int
	}{
		{"(< x y)", encode.Config{Level: 3}, 0, 1, 0},
		{"(or (< x y) (< (+ y 2) x))", encode.Config{Level: 3}, 1, 2, 0},
		{"(or (< x y) (< (+ y 2) x))", encode.Config{Level: 3, Reify: true}, 2, 4, 0},
		{"(ite p (< x y) (< y z))", encode.Config{Level: 3, Compact: true}, 1, 2, 0},
		{"(=> p (= x y)) (distinct y z)", encode.Config{Level: 1}, 2, 0, 4},
		{"(=> p (= x y)) (distinct y z)", encode.Config{Level: 2}, 2, 2, 2},
	} {
		b := termtest.New(t)
		sat, e := encoded(t, b, c.config, b.Facts(c.text))
		assert.Equal(t, []int{c.booleans, c.graph, c.separate}, []int{sat.NumVars() - 1, len(e.Graph), len(e.Separate)}, c.text)
	}
}

func TestPopForgetsVariablesAndWeights(t *testing.T) {
	b := termtest.New(t)
	sat, e := encoded(t, b, encode.Config{Level: 3}, b.Facts("(<= x 5)"))
	e.Reset()
	guard, err := sat.Push(t.Context())
	require.NoError(t, err)
	e.Push()
	require.NoError(t, e.Assert(t.Context(), guard, b.Formula("(or p (<= y 1000))")))
	e.Finish()
	assert.Greater(t, e.LongestPath, int64(1000))
	e.Reset()
	sat.Pop()
	e.Pop()
	e.Finish()
	assert.Equal(t, int64(6), e.LongestPath)
	assert.Empty(t, e.Bools)
}

func TestNeedsLeavesOutWhatNoConflictMet(t *testing.T) {
	b := termtest.New(t)
	const needed = "(or p q) (or p (not q)) (=> p (and p1 p2)) (not (and p1 p2))"
	sat, e := encoded(t, b, encode.Config{}, b.Tracked("(or q1 q2) q3"+needed))
	satisfiable, err := sat.Solve(t.Context(), 0)
	require.NoError(t, err)
	require.False(t, satisfiable)
	assert.Equal(t, b.Formulas(needed), b.Ledger.Premises(e.Premises))
}

func TestSumsAreDefinedOnlyOnTheSideThatIsBounded(t *testing.T) {
	for _, c := range []struct {
		text                string
		sums                encode.Sums
		rows, limits, hulls int
	}{
		{"(<= (+ x y) z)", encode.Linear, 1, 0, 0},
		{"(= (+ x y) z)", encode.Linear, 2, 0, 0},
		{"(<= (+ (ite p 1 0) (ite p1 1 0) (ite p2 1 0) (ite p3 1 0)) 2)", encode.Counts, 1, 1, 0},
		{"(<= (+ (ite p 1 0) (ite p1 1 0) (ite p2 1 0) (ite p3 1 0)) x)", encode.Linear, 1, 0, 0},
		{"(<= (+ (ite p x y) (ite q x z) (ite p1 y z) (ite q1 u v)) 9)", encode.Linear, 1, 0, 4},
	} {
		b := termtest.New(t)
		_, e := encoded(t, b, encode.Config{Level: 3}, b.Facts(c.text))
		assert.Equal(t, c.sums, e.Sums, c.text)
		assert.Equal(t, []int{c.rows, c.limits, c.hulls}, []int{len(e.Rows), len(e.Limits), len(e.Hulls)}, c.text)
	}
}

func TestConditionsThatShareVariablesGetAPartialSum(t *testing.T) {
	const text = "(<= (+ (ite (and p q) 1 0) (ite (xor p q) 1 0) (ite (and p1 q1) 1 0) (ite (xor p1 q1) 1 0)) 2)"
	for nest, rows := range map[bool]int{false: 1, true: 3} {
		b := termtest.New(t)
		_, e := encoded(t, b, encode.Config{Level: 3, Nest: nest}, b.Facts(text))
		assert.Len(t, e.Rows, rows)
	}
}

func TestAMaximumIsAboveBothBranchesOutright(t *testing.T) {
	for compact, outright := range map[bool]int{false: 1, true: 3} {
		b := termtest.New(t)
		_, e := encoded(t, b, encode.Config{Level: 3, Compact: compact}, b.Facts("(<= (ite (<= x y) y x) z)"))
		assert.Len(t, slices.DeleteFunc(e.Graph, func(e idl.Edge) bool { return e.Guard != dpllt.True }), outright)
	}
}

func TestAResourceKeepsItsTasksAndPresences(t *testing.T) {
	b := termtest.New(t)
	limited := term.Limited{Capacity: 2}
	for name, present := range map[string]term.Ref{"x": term.True, "y": term.True, "z": b.Formula("p")} {
		limited.Tasks = append(limited.Tasks, term.Task{Start: b.Integer(name), End: b.Integer("(+ " + name + " 3)"), Demand: 1, Present: present})
	}
	_, e := encoded(t, b, encode.Config{Level: 3}, []term.Fact{{Formula: b.NewResource(limited)}})
	require.Len(t, e.Resources, 1)
	var optional []dpllt.Lit
	for _, task := range e.Resources[0].Tasks {
		assert.Equal(t, encode.Time{Node: task.Start.Node, Offset: 3}, task.End)
		if task.Present != dpllt.True {
			optional = append(optional, task.Present)
		}
	}
	assert.Equal(t, []dpllt.Lit{dpllt.Lit(e.Bools[0].Slot)}, optional)
}
