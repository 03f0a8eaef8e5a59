package profile

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestEarliestFitAgainstATable(t *testing.T) {
	const capacity = 4
	for seed := range uint64(50) {
		r, p, use := rand.New(rand.NewPCG(seed, 0)), New(capacity), make([]int64, 400)
		for range 60 {
			from, s := r.Int64N(40), Shape{r.Int64N(4), 1 + r.Int64N(capacity)}
			want := from
			for slices.ContainsFunc(use[want:want+s.Duration], func(u int64) bool { return u+s.Demand > capacity }) {
				want++
			}
			require.Equal(t, want, p.EarliestFit(from, s))
			p.Add(want, s)
			for time := range s.Duration {
				use[want+time] += s.Demand
			}
		}
	}
}
