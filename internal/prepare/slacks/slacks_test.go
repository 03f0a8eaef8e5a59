package slacks_test

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/idlsmt/idlsmt/internal/plan/technique"
	"github.com/idlsmt/idlsmt/internal/prepare/passtest"
	"github.com/idlsmt/idlsmt/internal/term"
	"github.com/idlsmt/idlsmt/internal/term/termtest"
)

func TestSlackVariablesLeaveDifferences(t *testing.T) {
	for _, text := range []string{
		"(= (+ x z) y) (<= 2 z) (or p (<= z 3))",
		"(= z (- y x)) (<= 2 z) (= (+ y e) 4) (<= 0 e)",
		"(= (+ x z) y) (= (+ y e) f) (<= 1 z) (<= 1 e) (<= (+ x z) 3)",
	} {
		b := termtest.New(t)
		facts := b.Facts(text)
		p := passtest.Run(t, b, facts)
		assert.Empty(t, passtest.Reached(p, term.Sum), passtest.Show(p))
		assert.True(t, passtest.Extends(t, b, p, facts, 0, 4), text)
	}

	b := termtest.New(t)
	_, err := passtest.Run(t, b, b.Facts("(= (+ x z) y) (<= 2 z)")).Rewrite(t.Context(), b.Formula("(<= (+ z e) 7)"))
	assert.Equal(t, technique.UnfitError(technique.Slacks), err)
}
