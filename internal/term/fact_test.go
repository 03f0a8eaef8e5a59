package term_test

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/idlsmt/idlsmt/internal/term"
)

func TestPremisesComeOnceAndInOrder(t *testing.T) {
	var l term.Ledger
	a, _, c, again := l.Track(2), l.Track(4), l.Track(6), l.Track(2)
	both := l.Join(l.Join(l.Join(c.Why, 0), a.Why), again.Why)
	assert.Equal(t, []term.Ref{2, 6}, l.Premises(func(need func(term.Why)) { need(both) }))
	assert.Empty(t, l.Premises(func(need func(term.Why)) { need(0) }))
}
