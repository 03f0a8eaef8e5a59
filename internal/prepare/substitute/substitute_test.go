package substitute_test

import (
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
		p := passtest.Run(t, b, facts)
		require.Len(t, p.Facts, 1, text)
		assert.Len(t, passtest.Reached(p, term.And, term.Xor, term.Ite, term.Le, term.Eq, term.BoolVar), 3, passtest.Show(p))
		assert.Equal(t, term.And, p.Store.Kind(p.Facts[0].Formula.ID()), passtest.Show(p))
		assert.True(t, passtest.Extends(t, b, p, facts, 0, 4), text)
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
		assert.Equal(t, satisfiable, passtest.Extends(t, b, passtest.Run(t, b, facts), facts, -1, 4), text)
	}
}

func TestSumsBecomeDifferencesAndCounts(t *testing.T) {
	for text, want := range map[string]term.Kind{
		"(= n (+ m 1)) (<= m 4) (>= m 4) (or p (= (+ x n) y))":                                           term.Eq,
		"(<= 0 a) (<= a 1) (<= 0 b) (<= b 1) (or (= c 1) (= c 2)) (<= 0 d) (< d 2) (<= (+ a b b c d) 4)": term.Count,
	} {
		b := termtest.New(t)
		p, err := passes.All.Run(t.Context(), b.Store, b.Facts(text), &b.Ledger, prepare.Config{Allowed: technique.Except(nil)})
		require.NoError(t, err)
		assert.Empty(t, passtest.Reached(p, term.Sum), text)
		assert.Len(t, passtest.Reached(p, want), 1, text)
	}
}

func TestAKnownConditionTurnsASumIntoADifference(t *testing.T) {
	b := termtest.New(t)
	facts := b.Facts("p (not q0) (not q1) (not q2) (= (+ x (ite p 3 0) (ite q0 5 0) (ite q1 7 0) (ite q2 9 0)) y)")
	p, err := passes.All.Run(t.Context(), b.Store, facts, &b.Ledger, prepare.Config{Allowed: technique.Substitution})
	require.NoError(t, err)
	assert.Empty(t, passtest.Reached(p, term.Choice, term.Sum, term.Count), passtest.Show(p))
}
