package conflict_test

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/idlsmt/idlsmt/internal/base/conflict"
)

func TestShrinksToTheNeededMembers(t *testing.T) {
	needed, tests := []int{3, 40, 41}, 0
	var members []int
	for i := range 1000 {
		members = append(members, i)
	}
	set := conflict.New(members)
	require.NoError(t, set.Shrink(func(kept, left []int) ([]int, bool, error) {
		tests++
		if len(conflict.Without(needed, kept)) == 0 {
			return kept, true, nil
		}
		set.Satisfied(left, func(member int) bool { return !slices.Contains(needed, member) })
		return nil, false, nil
	}))
	assert.Equal(t, needed, set.Members)
	assert.Len(t, set.Needed, len(needed))
	assert.Less(t, tests, 100)
}

func TestAnErrorLeavesAConflict(t *testing.T) {
	set := conflict.New([]int{1, 2, 3})
	assert.Equal(t, assert.AnError, set.Shrink(func(_, _ []int) ([]int, bool, error) { return nil, true, assert.AnError }))
	assert.Equal(t, []int{1, 2, 3}, set.Members)
}
