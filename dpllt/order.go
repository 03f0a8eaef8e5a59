package dpllt

import "github.com/idlsmt/idlsmt/internal/base/slab"

// Places of a variable that is not in the heap.
const (
	absent = -1
	asleep = -2 // and backtracking does not put it back
)

// rescaleAbove keeps activities far from overflow.
const rescaleAbove = 1e100

// order is the VSIDS heap: the most active variable is on top.
type order struct {
	heap      []ranked
	place     []int32   // by variable
	activity  []float64 // by variable
	increment float64
}

// ranked repeats the activity, so that sifting reads only the heap.
type ranked struct {
	activity float64
	v        Var
}

func (o *order) reserve(n int) {
	o.place = slab.Room(o.place, n)
	o.activity = slab.Room(o.activity, n)
	o.heap = slab.Room(o.heap, cap(o.place)-len(o.heap))
}

func (o *order) add(v Var, activity float64) {
	o.place = append(o.place, absent)
	o.activity = append(o.activity, activity)
	o.insert(v)
}

func (o *order) insert(v Var) {
	if o.place[v] == absent {
		o.push(v)
	}
}

func (o *order) push(v Var) {
	o.heap = append(o.heap, ranked{})
	o.siftUp(len(o.heap)-1, ranked{o.activity[v], v})
}

func (o *order) remove(v Var) {
	i, last := int(o.place[v]), o.heap[len(o.heap)-1]
	o.heap, o.place[v] = o.heap[:len(o.heap)-1], absent
	switch {
	case i == len(o.heap):
	case i > 0 && last.activity > o.heap[(i-1)/2].activity:
		o.siftUp(i, last)
	default:
		o.siftDown(i, last)
	}
}

func (o *order) truncate(n int) {
	for v := n; v < len(o.place); v++ {
		if o.place[v] >= 0 {
			o.remove(Var(v))
		}
	}
	o.place, o.activity = o.place[:n], o.activity[:n]
}

func (o *order) bump(v Var) {
	o.activity[v] += o.increment
	if i := o.place[v]; i >= 0 {
		o.siftUp(int(i), ranked{o.activity[v], v})
	}
}

func (o *order) decay(factor float64) {
	o.increment /= factor
	if o.increment < rescaleAbove {
		return
	}
	for v := range o.activity {
		o.activity[v] /= rescaleAbove
	}
	for i := range o.heap {
		o.heap[i].activity /= rescaleAbove
	}
	o.increment /= rescaleAbove
}

func (o *order) siftUp(i int, r ranked) {
	heap := o.heap
	for i > 0 {
		parent := (i - 1) >> 1
		if heap[parent].activity >= r.activity {
			break
		}
		heap[i] = heap[parent]
		o.place[heap[i].v] = int32(i)
		i = parent
	}
	heap[i], o.place[r.v] = r, int32(i)
}

func (o *order) siftDown(i int, r ranked) {
	heap := o.heap
	for child := 2*i + 1; child < len(heap); child = 2*i + 1 {
		if child+1 < len(heap) && heap[child+1].activity > heap[child].activity {
			child++
		}
		if heap[child].activity <= r.activity {
			break
		}
		heap[i] = heap[child]
		o.place[heap[i].v] = int32(i)
		i = child
	}
	heap[i], o.place[r.v] = r, int32(i)
}

// Sleep stops the search from deciding v, which may then be free in a model.
func (s *Solver) Sleep(v Var) {
	if s.order.place[v] >= 0 {
		s.order.remove(v)
	}
	s.order.place[v] = asleep
}

// Wake undoes Sleep.
func (s *Solver) Wake(v Var) {
	if s.order.place[v] == asleep {
		s.order.push(v)
	}
}

// nextVar returns the most active free variable, if there is one.
func (s *Solver) nextVar() (Var, bool) {
	if len(s.trail) == len(s.vars) {
		return 0, false
	}
	for len(s.order.heap) > 0 {
		v := s.order.heap[0].v
		if s.values[v.Lit()] == unassigned {
			if !s.isIrrelevant(v) {
				return v, true
			}
			s.skipped = append(s.skipped, skipped{v, s.level()})
		}
		s.order.remove(v)
	}
	return 0, false
}
