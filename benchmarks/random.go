package benchmarks

import (
	"math/bits"
	"math/rand/v2"
)

// random draws from the raw words of PCG, which its algorithm fixes. How
// rand.Rand turns words into ranges and permutations is up to each Go release.
type random struct{ words *rand.PCG }

func newRandom(seed uint64) random {
	const stream = 0x9e3779b97f4a7c15
	return random{rand.NewPCG(seed, stream)}
}

// below returns one of 0 to n-1, with a bias of at most n in 2^64.
func (r random) below(n int) int {
	high, _ := bits.Mul64(r.words.Uint64(), uint64(n))
	return int(high)
}

// between returns one of low to high, both included.
func (r random) between(low, high int) int { return low + r.below(high-low+1) }

// pair returns two different numbers below n.
func (r random) pair(n int) (i, j int) {
	i = r.below(n)
	return i, (i + 1 + r.below(n-1)) % n
}

func (r random) permutation(n int) []int {
	order := make([]int, n)
	for i := range order {
		order[i] = i
	}
	return shuffle(r, order)
}

// shuffle reorders items in place and returns them.
func shuffle[T any](r random, items []T) []T {
	for i := len(items) - 1; i > 0; i-- {
		j := r.below(i + 1)
		items[i], items[j] = items[j], items[i]
	}
	return items
}
