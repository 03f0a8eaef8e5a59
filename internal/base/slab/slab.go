// Package slab grows slices with fewer allocations and copies than append.
package slab

const (
	chunkSize = 4096
	firstCap  = 2
	// Longer lists go to the allocator, which can free what they outgrow.
	largestCap = 32
)

// Pool carves many short lists out of shared chunks.
type Pool[T any] struct {
	free []T
	next int // size of the next chunk, which starts small for the sake of small problems
}

// Append is append for a list that belongs to the pool.
func (p *Pool[T]) Append(list *[]T, item T) {
	if len(*list) == cap(*list) {
		p.grow(list)
	}
	*list = append(*list, item)
}

func (p *Pool[T]) grow(list *[]T) {
	size := max(firstCap, 2*cap(*list))
	if size > largestCap {
		return
	}
	if len(p.free) < size {
		p.next = min(chunkSize, max(4*largestCap, 2*p.next))
		p.free = make([]T, p.next)
	}
	*list = append(p.free[:0:size], *list...)
	p.free = p.free[size:]
}

// Room returns s with space for n more items. It doubles a short slice and adds half to
// a long one, where append would add a quarter and so copy it twice as often.
func Room[T any](s []T, n int) []T {
	if len(s)+n <= cap(s) {
		return s
	}
	return regrow(s, n)
}

func regrow[T any](s []T, n int) []T {
	const least, mostByDoubling = 16, 1 << 15
	bigger := Make[T](max(len(s)+n, least, min(2*cap(s), mostByDoubling), cap(s)+cap(s)/2))
	copy(bigger, s[:cap(s)])
	return bigger[:len(s)]
}

// Push is append with the growth of Room.
func Push[T any](s []T, item T) []T {
	if len(s) == cap(s) {
		s = regrow(s, 1)
	}
	return append(s, item)
}

// Extend lengthens s to at least n items, the new ones equal to fill.
func Extend[T any](s []T, n int, fill T) []T {
	s = Room(s, n-len(s))
	for len(s) < n {
		s = append(s, fill)
	}
	return s
}

// ExtendLists lengthens lists to at least n. The new lists are empty, and
// reuse the memory of those that an earlier truncation cut off.
func ExtendLists[T any](lists [][]T, n int) [][]T {
	old := len(lists)
	if n <= old {
		return lists
	}
	lists = Room(lists, n-old)[:n]
	for i := old; i < n; i++ {
		lists[i] = lists[i][:0]
	}
	return lists
}
