package term

import (
	"errors"
	"slices"

	"github.com/idlsmt/idlsmt/internal/base/num"
)

// ErrDenied says that a formula can require a resource to be overloaded.
var ErrDenied = errors.New("a resource constraint can only be required: it cannot be negated, counted, wished for or used as a condition")

// MaxDemand bounds a capacity, and all demands on it together.
const MaxDemand = 1 << 60

// Limited is the parts of a Resource.
type Limited struct {
	Capacity int64
	Tasks    []Task
}

// Task has a positive demand at each time from Start to before End, if it is present.
// In a Store, each of those is a node plus a constant.
type Task struct {
	Start, End Int
	Endless    bool // End does not count
	Demand     int64
	Present    Ref
}

// Duration returns that of a task in a Store, if it is a constant.
func (t *Task) Duration() (int64, bool) {
	return t.End.K - t.Start.K, t.Start.Plus == t.End.Plus && !t.Endless
}

// Tasks returns the parts of a Resource. The caller must not change them.
func (s *Store) Tasks(id ID) *Limited { return &s.resources[s.nodes[id].a] }

// Resources returns the parts of every Resource.
func (s *Store) Resources() []Limited { return s.resources }

// NewResource returns the formula that the tasks never demand more than the capacity. It overwrites them.
func (s *Store) NewResource(r Limited) Ref {
	kept, conjuncts, total := r.Tasks[:0], []Ref{s.NewAtom(Le, Zero, Zero, num.Of(r.Capacity))}, int64(0)
	for _, t := range r.Tasks {
		t.Start, t.End = s.asBranch(t.Start), s.asBranch(t.End)
		switch duration, fixed := t.Duration(); {
		case t.Demand == 0 || t.Present == False || fixed && duration <= 0:
		case t.Demand > r.Capacity:
			conjuncts = append(conjuncts, s.occupies(&t).Not())
		default:
			s.use(t.Present)
			kept, total = append(kept, t), total+t.Demand
		}
	}
	if len(kept) > 0 && total > r.Capacity {
		s.resources, s.parts = append(s.resources, Limited{r.Capacity, kept}), s.parts+8*len(kept)
		conjuncts = append(conjuncts, s.add(node{kind: Resource, a: int32(len(s.resources) - 1), marks: needsResource}).Ref())
	}
	return s.And(conjuncts)
}

// endsBy returns the formula that a task is over at a time.
func (s *Store) endsBy(t *Task, time Int) Ref {
	if t.Endless {
		return False
	}
	return s.NewAtom(Le, t.End.Plus, time.Plus, num.Of(time.K-t.End.K))
}

func (s *Store) occupies(t *Task) Ref { return s.And2(t.Present, s.endsBy(t, t.Start).Not()) }

// Apart returns the formula that two tasks do not overlap.
func (s *Store) Apart(a, b *Task) Ref {
	return s.Or([]Ref{a.Present.Not(), b.Present.Not(), s.endsBy(a, a.Start), s.endsBy(b, b.Start), s.endsBy(a, b.Start), s.endsBy(b, a.Start)})
}

// FitsAtStart returns the formula that there is room for the i'th task when it starts. Demand rises at no other time.
func (s *Store) FitsAtStart(r *Limited, i int) Ref {
	own := &r.Tasks[i]
	l := linear{constant: num.Of(own.Demand - r.Capacity)}
	for j := range r.Tasks {
		if t := &r.Tasks[j]; j != i {
			started := s.NewAtom(Le, t.Start.Plus, own.Start.Plus, num.Of(own.Start.K-t.Start.K))
			l.add(s.indicator(s.And([]Ref{t.Present, started, s.endsBy(t, own.Start).Not()}), num.Of(t.Demand)), num.One)
		}
	}
	return s.And2(s.occupies(own), s.Compare(Le, s.pack(l.normal()), Int{}).Not()).Not()
}

// IsMachine reports whether no two tasks fit together.
func (r *Limited) IsMachine() bool {
	small := 0
	least := slices.MinFunc(r.Tasks, func(a, b Task) int { return num.Of(a.Demand).Cmp(num.Of(b.Demand)) }).Demand
	for i := range r.Tasks {
		if r.Tasks[i].Demand+least <= r.Capacity {
			small++
		}
	}
	return small < 2
}

func (s *Store) resourceMarks(r Ref) marks {
	m := s.nodes[r.ID()].marks
	if r.Negated() {
		return m>>1&needsResource | m&needsResource<<1 | m&hasRealSum
	}
	return m
}

func (s *Store) inherited(kind Kind, args []Ref) (m marks) {
	for i, arg := range args {
		m |= s.resourceMarks(arg)
		if kind == Xor || kind == Ite && i == 0 {
			m |= s.resourceMarks(arg.Not())
		}
	}
	return m
}

// DeniesResource reports whether r can require a Resource to fail, which no search takes.
func (s *Store) DeniesResource(r Ref) bool { return s.resourceMarks(r)&deniesResource != 0 }

func (m *Model) fits(r *Limited, depth int) bool {
	type change struct {
		time   num.Int
		demand int64
	}
	var changes []change
	for _, t := range r.Tasks {
		switch start, end := m.value(t.Start, depth), m.value(t.End, depth); {
		case !m.holds(t.Present, depth):
		case t.Endless:
			changes = append(changes, change{start, t.Demand})
		case start.Cmp(end) < 0:
			changes = append(changes, change{start, t.Demand}, change{end, -t.Demand})
		}
	}
	slices.SortFunc(changes, func(a, b change) int { return a.time.Cmp(b.time) })
	var load int64
	for i, c := range changes {
		load += c.demand
		if load > r.Capacity && (i+1 == len(changes) || changes[i+1].time.Cmp(c.time) > 0) {
			return false
		}
	}
	return true
}
