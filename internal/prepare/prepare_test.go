package prepare_test

import (
	"fmt"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/idlsmt/idlsmt/internal/plan/technique"
	"github.com/idlsmt/idlsmt/internal/prepare"
	"github.com/idlsmt/idlsmt/internal/prepare/passes"
	"github.com/idlsmt/idlsmt/internal/prepare/passtest"
	"github.com/idlsmt/idlsmt/internal/term"
	"github.com/idlsmt/idlsmt/internal/term/termtest"
)

func TestAContradictionNamesItsPremises(t *testing.T) {
	b := termtest.New(t)
	const needed = "(= x (+ y 1)) (= p (< x y)) (=> q p) q"
	p := passtest.Run(t, b, b.Tracked(needed+"(= z (+ y 2)) (or (< z 0) q1)"))
	require.Equal(t, term.False, p.Facts[0].Formula)
	assert.Equal(t, b.Formulas(needed), b.Ledger.Premises(func(need func(term.Why)) { need(p.Facts[0].Why) }))
}

func TestLaterFormulasAreRewrittenWithinScopes(t *testing.T) {
	b := termtest.New(t)
	p := passtest.Run(t, b, b.Facts("(= e (+ x 2)) (< x y)"))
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
	_, err := passes.All.Run(t.Context(), b.Store, append(b.Facts("(= x y)"), term.Fact{Formula: deep}), &b.Ledger, config)
	assert.Equal(t, technique.UnfitError(technique.Substitution), err)
}

func TestModelsAreCarriedBothWays(t *testing.T) {
	b := termtest.New(t)
	facts := b.Facts("(= e (+ x 2)) (= p (< x y)) (or p q) (<= (+ x x (ite q y 1)) 4) (xor q1 (= y 3)) (ite q2 (< e 4) (< y 2))")
	p, back := passtest.Run(t, b, facts), term.NewModel(b.Store)
	require.True(t, p.Used.Has(technique.Substitution))
	models := 0
	for m := range b.Assignments(0, 3) {
		if !termtest.Satisfies(m, facts) {
			continue
		}
		models++
		forward := term.NewModel(p.Store)
		p.CarryForward(m).CopyTo(forward)
		require.True(t, termtest.Satisfies(forward, p.Facts))
		p.ReadModel(back, forward.CopyTo)
		assert.Equal(t, m.Value(b.Integer("e")), back.Value(b.Integer("e")))
	}
	assert.Positive(t, models)
}
