// Package pqueue is the priority queue of the shortest-path searches.
//
// It has no decrease-key. Callers push an item again and skip stale entries,
// which costs less than keeping an index of positions.
package pqueue

type entry[T any] struct {
	key  int64
	item T
}

// Queue is a binary min-heap. The zero value is empty.
type Queue[T any] struct{ heap []entry[T] }

// Len returns the number of entries.
func (q *Queue[T]) Len() int { return len(q.heap) }

// Clear empties the queue and keeps its memory.
func (q *Queue[T]) Clear() { q.heap = q.heap[:0] }

// Push adds an entry.
func (q *Queue[T]) Push(key int64, item T) {
	q.heap = append(q.heap, entry[T]{})
	heap := q.heap
	i := len(heap) - 1
	for i > 0 {
		parent := (i - 1) >> 1
		if heap[parent].key <= key {
			break
		}
		heap[i] = heap[parent]
		i = parent
	}
	heap[i] = entry[T]{key, item}
}

// Pop removes an entry with the least key.
func (q *Queue[T]) Pop() (int64, T) {
	heap := q.heap
	n := len(heap) - 1
	top, last := heap[0], heap[n]
	i := 0
	for child := 1; child < n; child = 2*i + 1 {
		if heap[child+1].key < heap[child].key {
			child++
		}
		if last.key <= heap[child].key {
			break
		}
		heap[i] = heap[child]
		i = child
	}
	heap[i] = last
	q.heap = heap[:n]
	return top.key, top.item
}
