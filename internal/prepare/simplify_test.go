package prepare_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/idlsmt/idlsmt/internal/plan/technique"
	"github.com/idlsmt/idlsmt/internal/prepare"
	"github.com/idlsmt/idlsmt/internal/term"
	"github.com/idlsmt/idlsmt/internal/term/termtest"
)

func run(t *testing.T, b *termtest.Builder, facts []term.Fact) *prepare.Problem {
	t.Helper()
	p, err := prepare.Run(t.Context(), b.Store, slices.Clone(facts), &b.Ledger, prepare.Config{Allowed: technique.Except(nil)})
	require.NoError(t, err)
	return p
}

// reached lists the nodes of the facts that have one of the kinds, oldest first.
func reached(p *prepare.Problem, kinds ...term.Kind) []term.ID {
	marks := make([]bool, p.Store.Len())
	for _, f := range p.Facts {
		marks[f.Formula.ID()] = true
	}
	ids := slices.DeleteFunc(p.Store.Reach(marks), func(id term.ID) bool { return !slices.Contains(kinds, p.Store.Kind(id)) })
	slices.Reverse(ids)
	return ids
}

// show names the variables a, b and so on, from the oldest.
func show(p *prepare.Problem) string {
	variables := reached(p, term.IntVar, term.BoolVar)
	var texts []string
	for _, f := range p.Facts {
		texts = append(texts, p.Store.Format(f.Formula, func(id term.ID) string { return string(rune('a' + slices.Index(variables, id))) }))
	}
	return strings.Join(texts, " ")
}

// extends reports whether there is a model from low to high, and checks that each gives one of the premises.
func extends(t *testing.T, b *termtest.Builder, p *prepare.Problem, premises []term.Fact, low, high int64) (found bool) {
	t.Helper()
	variables, original := reached(p, term.IntVar, term.BoolVar), term.NewModel(b.Store)
	for m := range termtest.Assignments(p.Store, variables, low, high) {
		if !termtest.Satisfies(m, p.Facts) {
			continue
		}
		p.ReadModel(original, func(last *term.Model) {
			for _, id := range variables {
				if p.Store.Kind(id) == term.BoolVar {
					last.SetBool(id, m.Holds(id.Ref()))
				} else {
					last.SetInt(id, m.Value(term.Int{Plus: id}))
				}
			}
		})
		require.True(t, termtest.Satisfies(original, premises), show(p))
		found = true
	}
	return found
}

func TestSpellingsOfOnePairGetOneForm(t *testing.T) {
	const first, second = "(<= (+ x 2) y)", "(<= (+ y 3) x)"
	for _, text := range []string{
		"(xor " + first + second + ")",
		"(ite (< x y)" + first + second + ")",
		"(= p " + first + ") (= q " + second + ") (or p q)",
		"(=> p " + first + ") (=> " + first + " p) (or p " + second + ")",
		"p (or (not p) " + first + second + ")",
		"(= e (+ x 2)) (<= f (+ y 3)) (>= f (+ y 3)) (or (<= e y) (<= f x))",
	} {
		b := termtest.New(t)
		b.Formula("(< x y)")
		facts := b.Facts(text)
		p := run(t, b, facts)
		require.Len(t, p.Facts, 1, text)
		assert.Len(t, reached(p, term.And, term.Xor, term.Ite, term.Le, term.Eq, term.BoolVar), 3, show(p))
		assert.Equal(t, term.And, p.Store.Kind(p.Facts[0].Formula.ID()), show(p))
		assert.True(t, extends(t, b, p, facts, 0, 4), text)
	}
}

func TestDefinitionsThatReferToThemselvesStay(t *testing.T) {
	for text, satisfiable := range map[string]bool{
		"(= p (and q (< x 1))) (= q (or p (< x 0)))":                true,
		"(= p (xor q (< x 1))) (= q (xor (not p) (< x 1)))":         false,
		"(= x (ite (< x 2) 1 3))":                                   true,
		"(= x (ite (< y 2) 2 1)) (= y (ite (< x 2) 1 2))":           false,
		"(= x (+ y 1)) (= y (+ z 1)) (= z (ite p (- x 2) (+ x 1)))": true,
	} {
		b := termtest.New(t)
		facts := b.Facts(text)
		assert.Equal(t, satisfiable, extends(t, b, run(t, b, facts), facts, -1, 4), text)
	}
}

func TestSlackVariablesLeaveDifferences(t *testing.T) {
	for _, text := range []string{
		"(= (+ x z) y) (<= 2 z) (or p (<= z 3))",
		"(= z (- y x)) (<= 2 z) (= (+ y e) 4) (<= 0 e)",
		"(= (+ x z) y) (= (+ y e) f) (<= 1 z) (<= 1 e) (<= (+ x z) 3)",
	} {
		b := termtest.New(t)
		facts := b.Facts(text)
		p := run(t, b, facts)
		assert.Empty(t, reached(p, term.Sum), show(p))
		assert.True(t, extends(t, b, p, facts, 0, 4), text)
	}

	b := termtest.New(t)
	_, err := run(t, b, b.Facts("(= (+ x z) y) (<= 2 z)")).Rewrite(t.Context(), b.Formula("(<= (+ z e) 7)"))
	assert.Equal(t, technique.UnfitError(technique.Slacks), err)
}

func TestHugeConstantsGo(t *testing.T) {
	for _, text := range []string{
		"(= o 1797724800000000000) (<= o x) (<= o y) (or (< (+ x 1) y) (< y x))",
		"(>= x 0) (>= x 99999999999999999990) (or (< x 99999999999999999991) (< (+ x 1) y))",
		"(or (= x -5000000000) (= x -5000000002)) (< x y)",
		"(<= 0 x) (<= x 9223372036854775807) (< x y)",
	} {
		b := termtest.New(t)
		facts := b.Facts(text)
		p := run(t, b, facts)
		assert.NotRegexp(t, `\d{3}`, show(p))
		assert.True(t, p.Used.Has(technique.Recentring))
		assert.True(t, extends(t, b, p, facts, -3, 3), text)
	}
	b := termtest.New(t)
	assert.Len(t, run(t, b, b.Facts("(<= (- y x) 5000000000) (or p (>= (- y x) 5000000002))")).Facts, 2, "a bound that matters stays")
}

func TestACommonFactorGoes(t *testing.T) {
	b := termtest.New(t)
	facts := b.Facts("(>= x 1797724800000000007) (>= y 1797724800000000007) (or (>= (- y x) 7200000000000) (>= (- x y) 3600000000000))")
	p := run(t, b, facts)
	assert.True(t, p.Used.Has(technique.Scaling))
	assert.NotRegexp(t, `\d{7}`, show(p))

	p.Push()
	_, err := p.Rewrite(t.Context(), b.Formula("(< (- y x) 7200000000000) (< (- y x) 5)"))
	require.NoError(t, err, "one edge may be rounded")
	p.Pop()
	_, err = p.Rewrite(t.Context(), b.Formula("(< x y)"))
	require.NoError(t, err)
	_, err = p.Rewrite(t.Context(), b.Formula("(< y (+ x 2))"))
	assert.Equal(t, technique.UnfitError(technique.Scaling), err)
}

// program asks whether a counter can be at target after some steps. It moves from k to k+1 or k+2, while k is below states.
func program(b *termtest.Builder, steps, states, target int) []term.Fact {
	counter := b.Integer("(ite p 0 1)")
	is := func(k int) term.Ref { return b.Compare(term.Eq, counter, term.Int{K: int64(k)}) }
	for step := range steps {
		next := counter
		for k := range states {
			next = b.IntIte(is(k), b.Integer(fmt.Sprintf("(ite p%d %d %d)", step, k+1, k+2)), next)
		}
		counter = next
	}
	return []term.Fact{{Formula: is(target)}}
}

func TestTablesKeepTheMeaning(t *testing.T) {
	for target := range 10 {
		b := termtest.New(t)
		facts := program(b, 4, 6, target)
		p := run(t, b, facts)
		assert.Empty(t, reached(p, term.Choice, term.Le, term.Eq))
		assert.Equal(t, 4 <= target && target <= 7, extends(t, b, p, facts, 0, 0), target)
	}
}

func TestTablesAreLinearInTheProgram(t *testing.T) {
	b := termtest.New(t)
	facts := program(b, 60, 100, 90)
	assert.Less(t, run(t, b, facts).Store.Len(), b.Len())
}

func TestAContradictionNamesItsPremises(t *testing.T) {
	b := termtest.New(t)
	const needed = "(= x (+ y 1)) (= p (< x y)) (=> q p) q"
	p := run(t, b, b.Tracked(needed+"(= z (+ y 2)) (or (< z 0) q1)"))
	require.Equal(t, term.False, p.Facts[0].Formula)
	assert.Equal(t, b.Formulas(needed), b.Ledger.Premises(func(need func(term.Why)) { need(p.Facts[0].Why) }))
}

func TestLaterFormulasAreRewrittenWithinScopes(t *testing.T) {
	b := termtest.New(t)
	p := run(t, b, b.Facts("(= e (+ x 2)) (< x y)"))
	size := p.Store.Len()
	p.Push()
	for text, want := range map[string]term.Ref{"(< x e)": term.True, "(>= e (+ y 2))": term.False, "(or (< z x) (< x y))": term.True} {
		r, err := p.Rewrite(t.Context(), b.Formula(text))
		require.NoError(t, err)
		assert.Equal(t, want == term.True, r == term.True, text)
	}
	p.Pop()
	assert.Equal(t, size, p.Store.Len())
}

func TestTooDeepAFormulaIsUnfit(t *testing.T) {
	b := termtest.New(t)
	deep := b.Formula("p")
	for i := range 200_000 {
		deep = b.Xor(deep, b.Formula(fmt.Sprintf("q%d", i%2)))
	}
	config := prepare.Config{Allowed: technique.Substitution, Thorough: true}
	_, err := prepare.Run(t.Context(), b.Store, append(b.Facts("(= x y)"), term.Fact{Formula: deep}), &b.Ledger, config)
	assert.Equal(t, technique.UnfitError(technique.Substitution), err)
}

func TestSumsBecomeDifferencesAndCounts(t *testing.T) {
	for text, want := range map[string]term.Kind{
		"(= n (+ m 1)) (<= m 4) (>= m 4) (or p (= (+ x n) y))":                                           term.Eq,
		"(<= 0 a) (<= a 1) (<= 0 b) (<= b 1) (or (= c 1) (= c 2)) (<= 0 d) (< d 2) (<= (+ a b b c d) 4)": term.Count,
	} {
		b := termtest.New(t)
		p, err := prepare.Run(t.Context(), b.Store, b.Facts(text), &b.Ledger, prepare.Config{Allowed: technique.Except(nil)})
		require.NoError(t, err)
		assert.Empty(t, reached(p, term.Sum), text)
		assert.Len(t, reached(p, want), 1, text)
	}
}

func TestAKnownConditionTurnsASumIntoADifference(t *testing.T) {
	b := termtest.New(t)
	facts := b.Facts("p (not q0) (not q1) (not q2) (= (+ x (ite p 3 0) (ite q0 5 0) (ite q1 7 0) (ite q2 9 0)) y)")
	p, err := prepare.Run(t.Context(), b.Store, facts, &b.Ledger, prepare.Config{Allowed: technique.Substitution})
	require.NoError(t, err)
	assert.Empty(t, reached(p, term.Choice, term.Sum, term.Count), show(p))
}
