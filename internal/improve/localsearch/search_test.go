package localsearch_test

import (
	"fmt"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/idlsmt/idlsmt/internal/base/num"
	"github.com/idlsmt/idlsmt/internal/improve/localsearch"
	"github.com/idlsmt/idlsmt/internal/term"
	"github.com/idlsmt/idlsmt/internal/term/termtest"
)

func queens(n int) (text string) {
	for i := range n {
		text += fmt.Sprintf("(<= 0 x%d) (< x%[1]d %d)", i, n)
		for j := range i {
			text += fmt.Sprintf("(distinct x%d x%d) (distinct (- x%[1]d x%[2]d) %d) (distinct (- x%[2]d x%[1]d) %[3]d)", i, j, i-j)
		}
	}
	return text
}

func TestSolvesItsPartAndLeavesTheRest(t *testing.T) {
	b := termtest.New(t)
	own, rest := queens(20)+"(or p (= x0 3)) (or (not p) (= x1 3))", "(or q (and (< x0 x1) (< x1 x2))) (< x0 unbounded)"
	p := localsearch.Recognise(b.Store, term.Zero, b.Facts(own+rest))
	require.NotNil(t, p)
	assert.Equal(t, b.Facts(rest), p.Rest)
	s := p.Start(1)
	require.True(t, s.Run(t.Context(), 10_000))
	m := term.NewModel(b.Store)
	m.Clear()
	s.Values(func(id term.ID, value num.Int) {
		if id != term.Zero {
			m.SetInt(id, value)
		}
	}, m.SetBool)
	assert.True(t, termtest.Satisfies(m, b.Facts(own)))
}

func TestGivesUpWithinItsBudget(t *testing.T) {
	b := termtest.New(t)
	assert.False(t, localsearch.Recognise(b.Store, term.Zero, b.Facts(queens(3))).Start(0).Run(t.Context(), 100))
}

func TestDeclinesLongRanges(t *testing.T) {
	b := termtest.New(t)
	assert.Nil(t, localsearch.Recognise(b.Store, term.Zero, b.Facts("(<= 0 x) (<= x 1000) (<= 0 y) (< y x)")))
}
