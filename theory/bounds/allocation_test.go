//go:build !checked

package bounds_test

import (
	"context"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/idlsmt/idlsmt/dpllt"
	"github.com/idlsmt/idlsmt/theory/bounds"
	"github.com/idlsmt/idlsmt/theory/idl"
)

// steadyState returns a call that activates edges, repairs the potential, moves bounds and backtracks.
func steadyState(t testing.TB, mode string, incImp bool) func() {
	const n = 200
	s := newSystem(t, mode, n, bounds.Lifted, incImp)
	var forwards, backwards []dpllt.Lit
	for i := range idl.Node(n) {
		s.confine(i, 0, 1000)
		if i > 0 {
			b := s.NewVar().Lit()
			s.add(b, i-1, i, -1)
			s.add(b.Not(), i, i-1, -1)
			forwards, backwards = append(forwards, b), append(backwards, b.Not())
		}
	}
	return func() {
		for _, assumptions := range [...][]dpllt.Lit{forwards, backwards} {
			if sat, err := s.Solve(context.Background(), 0, assumptions...); !sat {
				t.Fatal("no model", err)
			}
		}
	}
}

func TestPropagationDoesNotAllocate(t *testing.T) {
	for _, mode := range modes {
		assert.Zero(t, testing.AllocsPerRun(3, steadyState(t, mode, true)), mode)
	}
}

func BenchmarkPropagation(b *testing.B) {
	for _, mode := range modes {
		b.Run(mode, func(b *testing.B) {
			run := steadyState(b, mode, false)
			run()
			b.ReportAllocs()
			for b.Loop() {
				run()
			}
		})
	}
}
