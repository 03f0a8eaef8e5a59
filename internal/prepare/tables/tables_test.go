package tables_test

import (
	"fmt"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/idlsmt/idlsmt/internal/prepare/passtest"
	"github.com/idlsmt/idlsmt/internal/term"
	"github.com/idlsmt/idlsmt/internal/term/termtest"
)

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
		p := passtest.Run(t, b, facts)
		assert.Empty(t, passtest.Reached(p, term.Choice, term.Le, term.Eq))
		assert.Equal(t, 4 <= target && target <= 7, passtest.Extends(t, b, p, facts, 0, 0), target)
	}
}

func TestTablesAreLinearInTheProgram(t *testing.T) {
	b := termtest.New(t)
	facts := program(b, 60, 100, 90)
	assert.Less(t, passtest.Run(t, b, facts).Store.Len(), b.Len())
}
