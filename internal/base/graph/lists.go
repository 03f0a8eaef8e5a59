package graph

import "iter"

// Index is a type whose small values number things.
type Index interface{ ~int32 | ~uint32 }

// Lists has a list for each key, all in one array. It cannot be changed.
type Lists[K Index, V any] struct {
	starts []int32 // the list of k is values[starts[k]:starts[k+1]]
	values []V
}

// NewLists reads the entries twice. Each list has its values in reverse order.
func NewLists[K Index, V any](keys int, entries iter.Seq2[K, V]) Lists[K, V] {
	l := Lists[K, V]{starts: make([]int32, keys+1)}
	for k := range entries {
		l.starts[k]++
	}
	for k := 1; k <= keys; k++ {
		l.starts[k] += l.starts[k-1]
	}
	l.values = make([]V, l.starts[keys])
	for k, v := range entries {
		l.starts[k]--
		l.values[l.starts[k]] = v
	}
	return l
}

// Of returns the list of a key, which is empty beyond the last one.
func (l *Lists[K, V]) Of(k K) []V {
	if int(k)+1 >= len(l.starts) {
		return nil
	}
	return l.values[l.starts[k]:l.starts[k+1]]
}

// Components visits the strongly connected components of a graph, each after all that it leads to.
// The members are valid during the visit only. It is Tarjan's algorithm, without recursion.
func Components[N Index](successors Lists[N, N], visit func(members []N)) {
	const finished = 1<<31 - 1
	type frame struct {
		node        N
		next, place int32 // among the values, and in open plus one
	}
	low := make([]int32, len(successors.starts)-1) // by node: the lowest place that it reaches, or zero if it is new
	var open []N
	var path []frame
	enter := func(n N) {
		open = append(open, n)
		low[n] = int32(len(open))
		path = append(path, frame{n, successors.starts[n], int32(len(open))})
	}
	for root := range low {
		if low[root] == 0 {
			enter(N(root))
		}
		for len(path) > 0 {
			top := &path[len(path)-1]
			if top.next < successors.starts[top.node+1] {
				if to := successors.values[top.next]; low[to] == 0 {
					enter(to)
				} else {
					low[top.node] = min(low[top.node], low[to])
					top.next++
				}
				continue
			}
			path = path[:len(path)-1]
			if low[top.node] < top.place {
				continue
			}
			members := open[top.place-1:]
			for _, n := range members {
				low[n] = finished
			}
			open = open[:top.place-1]
			visit(members)
		}
	}
}
