package exact_test

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/idlsmt/idlsmt/internal/base/num"
	"github.com/idlsmt/idlsmt/internal/plan"
	"github.com/idlsmt/idlsmt/internal/propagators"
	"github.com/idlsmt/idlsmt/internal/propagators/exact"
	"github.com/idlsmt/idlsmt/internal/propagators/searchtest"
	"github.com/idlsmt/idlsmt/internal/term/termtest"
)

var subject = searchtest.Subject{Makers: []propagators.Maker{exact.New}, Lessons: plan.Lessons{Exact: true}}

func TestAgainstBruteForce(t *testing.T) {
	subject.AgainstBruteForce(t, 6, func(r *rand.Rand) (text string) {
		for range 14 {
			text += fmt.Sprintf("(or (<= (- x%d x%d) %d) (< x%d x%d))", r.IntN(4), r.IntN(4), r.IntN(3)-2, r.IntN(4), r.IntN(4))
		}
		return text
	})
}

func TestOneUnitDecidesBeyondAWord(t *testing.T) {
	for last, want := range map[string]bool{"200000000000000000000": true, "199999999999999999999": false} {
		b := termtest.New(t)
		facts := b.Facts("(>= (- y x) 100000000000000000000) (>= (- z y) 100000000000000000000) (<= (- z x) " + last + ")")
		assert.Equal(t, want, subject.Solve(t, b, facts).Sat)
	}
}

func TestStretch(t *testing.T) {
	n := exact.Network{Interrupted: func() bool { return false }}
	a, b, c := n.AddNode(num.Int{}), n.AddNode(num.Int{}), n.AddNode(num.Int{})
	n.Link(exact.Edge{From: a, To: b, Weight: num.Of(3)})
	n.Link(exact.Edge{From: b, To: c, Weight: num.Of(4)})
	assert.True(t, n.Stretch(a, c))
	assert.Equal(t, num.Of(7), n.Values[a].Sub(n.Values[c]))
	assert.False(t, n.Stretch(c, a))
}
