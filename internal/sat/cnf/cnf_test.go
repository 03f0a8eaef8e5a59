package cnf_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/idlsmt/idlsmt/internal/sat/cnf"
)

const vars = 10

// randomClauses has gates and equivalences among plain clauses.
func randomClauses(r *rand.Rand) (clauses [][]uint32) {
	for range 4 + r.IntN(16) {
		var l [4]uint32
		for i, v := range r.Perm(vars)[:4] {
			l[i] = uint32(2*v + r.IntN(2))
		}
		switch a, b, c, d := l[0], l[1], l[2], l[3]; r.IntN(12) {
		case 0:
			clauses = append(clauses, []uint32{a ^ 1, b}, []uint32{a ^ 1, c}, []uint32{a, b ^ 1, c ^ 1})
		case 1:
			clauses = append(clauses, []uint32{a, b, c}, []uint32{a ^ 1, b, c ^ 1}, []uint32{a, b ^ 1, d}, []uint32{a ^ 1, b ^ 1, d ^ 1})
		case 2:
			clauses = append(clauses, []uint32{a ^ 1, b}, []uint32{b ^ 1, c}, []uint32{c ^ 1, a})
		default:
			clauses = append(clauses, l[:2+r.IntN(3)])
		}
	}
	return clauses
}

func satisfies(bits int, clauses [][]uint32) bool {
	return !slices.ContainsFunc(clauses, func(c []uint32) bool {
		return !slices.ContainsFunc(c, func(l uint32) bool { return uint32(bits>>(l>>1)&1) != l&1 })
	})
}

func TestModelsAreKeptAndExtended(t *testing.T) {
	var removed, equivalent, subsumed, refuted uint64
	for seed := range uint64(1500) {
		r := rand.New(rand.NewPCG(seed, 0))
		original := randomClauses(r)
		var stack cnf.Stack[uint32]
		f := cnf.New(vars, &stack, cnf.Config[uint32]{
			Equivalence: r.IntN(4) > 0, Subsumption: r.IntN(4) > 0, Elimination: r.IntN(4) > 0,
			Budget: 1 << r.IntN(16), Growth: r.IntN(3), Interrupted: func() bool { return false },
		})
		frozen := uint32(r.IntN(vars))
		for v := range frozen {
			f.Freeze(2 * v)
		}
		for _, c := range original {
			f.Add(slices.Clone(c), 0)
		}
		f.Simplify()

		var left [][]uint32
		for c := range f.Clauses() {
			left = append(left, c)
		}
		for _, l := range f.Units {
			left = append(left, []uint32{l})
		}
		gone := 0
		for _, l := range f.Removed {
			require.GreaterOrEqual(t, l>>1, frozen)
			gone |= 1 << (l >> 1)
		}
		for bits := range 1 << vars {
			stays := !f.Refuted && satisfies(bits, left)
			require.True(t, stays || !satisfies(bits, original), "seed %d loses a model", seed)
			require.Equal(t, satisfies(bits, original), stays && satisfies(bits, slices.Collect(stack.Backward())), "seed %d restores badly", seed)
			if stays {
				require.True(t, satisfies(extend(&stack, bits, gone), original), "seed %d extends badly", seed)
			}
		}
		removed, equivalent, subsumed = removed+uint64(len(f.Removed)), equivalent+f.Equivalent, subsumed+f.Subsumed
		if f.Refuted {
			refuted++
		}
	}
	assert.Positive(t, min(removed-equivalent, equivalent, subsumed, refuted))
}

func extend(stack *cnf.Stack[uint32], bits, free int) int {
	isFree := func(l uint32) bool { return free>>(l>>1)&1 == 1 }
	stack.Extend(func(l uint32) bool { return !isFree(l) && uint32(bits>>(l>>1)&1) != l&1 }, isFree, func(l uint32) {
		bits, free = bits&^(1<<(l>>1))|int(l&1^1)<<(l>>1), free&^(1<<(l>>1))
	})
	return bits
}
