package slab

import (
	"testing"
	"unsafe"

	"github.com/stretchr/testify/assert"
)

func TestListsOfAPoolStayApart(t *testing.T) {
	var pool Pool[int]
	got, want := make([][]int, 5), make([][]int, 5)
	for i := range 500 {
		pool.Append(&got[i%5], i)
		want[i%5] = append(want[i%5], i)
	}
	assert.Equal(t, want, got)
}

func TestExtendOverwritesWhatWasCutOff(t *testing.T) {
	assert.Equal(t, []int{1, 7, 7}, Extend([]int{1, 2, 3}[:1], 3, 7))
	assert.Empty(t, ExtendLists([][]int{{1}, {2}}[:1], 2)[1])
}

func TestOnlyLargeArraysAreReported(t *testing.T) {
	var sizes []uintptr
	OnLarge = func(_ unsafe.Pointer, bytes uintptr) { sizes = append(sizes, bytes) }
	defer func() { OnLarge = nil }()
	Room(Room([]int64(nil), 1000), 1<<20)
	assert.Equal(t, []uintptr{8 << 20}, sizes)
}
