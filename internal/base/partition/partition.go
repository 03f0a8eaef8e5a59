// Package partition keeps disjoint sets of small integers (union-find).
package partition

// Sets has the parent of each member. The least member leads its set.
type Sets[T ~int32] []T

// New returns the sets {0} to {n-1}.
func New[T ~int32](n int) Sets[T] {
	s := make(Sets[T], n)
	for i := range s {
		s[i] = T(i)
	}
	return s
}

// Find returns the leader of the set that has x.
func (s Sets[T]) Find(x T) T {
	for s[x] != x {
		s[x] = s[s[x]]
		x = s[x]
	}
	return x
}

// Join merges the sets of x and y.
func (s Sets[T]) Join(x, y T) {
	x, y = s.Find(x), s.Find(y)
	s[max(x, y)] = min(x, y)
}
