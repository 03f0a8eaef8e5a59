package slab

import "unsafe"

// largeBytes is the size from which an array spans several huge pages.
const largeBytes = 4 << 20

// OnLarge is told of each large array before that is first written, and can then
// ask for huge pages. A program may set it before it starts any work.
var OnLarge func(start unsafe.Pointer, bytes uintptr)

// Make is make for an array that may be large, and is read at random.
func Make[T any](n int) []T {
	s := make([]T, n)
	if bytes := uintptr(n) * unsafe.Sizeof(s[0]); bytes >= largeBytes && OnLarge != nil {
		OnLarge(unsafe.Pointer(unsafe.SliceData(s)), bytes)
	}
	return s
}
