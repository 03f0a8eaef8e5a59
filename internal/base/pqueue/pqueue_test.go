package pqueue

import (
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestPopsInOrder(t *testing.T) {
	var q Queue[int32]
	for _, key := range rand.New(rand.NewPCG(0, 0)).Perm(100) {
		q.Push(int64(key), int32(-key))
	}
	for want := range 100 {
		key, item := q.Pop()
		require.Equal(t, []int{want, -want}, []int{int(key), int(item)})
	}
	require.Zero(t, q.Len())
}
