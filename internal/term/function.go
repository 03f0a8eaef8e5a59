package term

import (
	"encoding/binary"
	"slices"

	"github.com/idlsmt/idlsmt/internal/base/num"
)

// An application of an uninterpreted function is a variable of its own. Nothing ties two of
// them together until a model gives them equal arguments and different values: that is a
// clash, and the search then gets Ackermann's lemma for that pair.

// Application says that the variable Value is a function at some integers.
type Application struct {
	Function ID    // only tells it from the others
	Args     []Int // each a node plus a constant
	Value    ID
}

func (a *Application) key() string {
	key := binary.AppendUvarint(nil, uint64(a.Function))
	for _, arg := range a.Args {
		key = binary.AppendVarint(binary.AppendUvarint(key, uint64(arg.Plus)), arg.K)
	}
	return string(key)
}

// isOpen is false if all arguments are constants.
func (a *Application) isOpen() bool {
	return slices.ContainsFunc(a.Args, func(arg Int) bool { return arg.Plus != Zero })
}

// Apply returns the variable of a function at some integers, which it overwrites. If
// there is none yet, newVariable has to add one.
func (s *Store) Apply(function ID, args []Int, newVariable func() ID) ID {
	a := Application{Function: function, Args: args}
	for i, arg := range args {
		args[i] = s.asBranch(arg)
	}
	key := a.key()
	if known, found := s.applied[key]; found {
		return known
	}
	if s.applied == nil {
		s.applied = map[string]ID{}
	}
	a.Value = newVariable()
	s.applied[key] = a.Value
	s.applications = append(s.applications, a)
	s.nodes[a.Value].a = int32(len(s.applications))
	s.parts += 2*len(args) + len(key)
	if a.isOpen() {
		s.openApplications++
	}
	return a.Value
}

// ApplicationOf returns nil for any node but the value of one.
func (s *Store) ApplicationOf(id ID) *Application {
	n := &s.nodes[id]
	if n.kind != BoolVar && n.kind != IntVar && n.kind != RealVar || n.a == 0 {
		return nil
	}
	return &s.applications[n.a-1]
}

// MayClash is false if all applications are to constants.
func (s *Store) MayClash() bool { return s.openApplications > 0 }

// NumApplications counts those of all functions.
func (s *Store) NumApplications() int { return len(s.applications) }

// Clash is two applications that a model gives equal arguments and different values.
type Clash [2]ID

// Congruence returns the formula that rules a clash out. The Store must have no reals.
func (s *Store) Congruence(c Clash) Ref {
	a, b := s.ApplicationOf(c[0]), s.ApplicationOf(c[1])
	var cases []Ref
	for i, x := range a.Args {
		cases = append(cases, s.NewAtom(Eq, x.Plus, b.Args[i].Plus, num.Of(b.Args[i].K-x.K)).Not())
	}
	if s.Kind(c[0]) == BoolVar {
		return s.Or(append(cases, s.Xor(c[0].Ref(), c[1].Ref()).Not()))
	}
	return s.Or(append(cases, s.NewAtom(Eq, c[0], c[1], num.Int{})))
}

// point is an application whose value the Model has.
type point struct {
	id    ID
	value num.Int
}

func (m *Model) pointOf(a *Application, depth int) string {
	key := binary.AppendUvarint(nil, uint64(a.Function))
	for _, arg := range a.Args {
		key = appendNumber(key, m.value(arg, depth))
	}
	return string(key)
}

// Clashes returns enough of them to link all the applications that disagree at each point.
func (m *Model) Clashes() []Clash {
	if !m.store.MayClash() {
		return nil
	}
	m.prepare()
	return m.tabulate()
}

// CongruentPairs returns the applications that congruence closure would merge if all other
// terms kept their values. Clashes would find them only one level of nesting at a time.
func (m *Model) CongruentPairs() (pairs []Clash) {
	first := map[string]ID{} // by function and arguments
	class := map[ID]ID{}
	for i := range m.store.applications {
		a := &m.store.applications[i]
		if !m.hasValue(a.Value) {
			continue
		}
		key := binary.AppendUvarint(nil, uint64(a.Function))
		for _, arg := range a.Args {
			inner, value := class[arg.Plus], num.Of(arg.K)
			if inner == Zero {
				value = m.value(arg, 0)
			}
			key = appendNumber(binary.AppendUvarint(key, uint64(inner)), value)
		}
		other, known := first[string(key)]
		if known {
			pairs = append(pairs, Clash{other, a.Value})
		} else {
			other = a.Value
			first[string(key)] = other
		}
		class[a.Value] = other
	}
	return pairs
}

// AllPairs returns every pair that any model could make clash, for as many functions
// of the given clashes as a limit on the number of pairs allows.
func (m *Model) AllPairs(clashes []Clash, limit int) (pairs []Clash) {
	open, ground := map[ID][]ID{}, map[ID][]ID{}
	for i := range m.store.applications {
		switch a := &m.store.applications[i]; {
		case !m.hasValue(a.Value):
		case a.isOpen():
			open[a.Function] = append(open[a.Function], a.Value)
		default:
			ground[a.Function] = append(ground[a.Function], a.Value)
		}
	}
	for _, c := range clashes {
		f := m.store.ApplicationOf(c[0]).Function
		own, others := open[f], ground[f]
		delete(open, f)
		if n := len(own); len(pairs)+n*len(others)+n*(n-1)/2 > limit {
			continue
		}
		for _, a := range own {
			for _, b := range others {
				pairs = append(pairs, Clash{b, a})
			}
			others = append(others, a)
		}
	}
	return pairs
}

// tabulate lists the points at which the applications with a value define their functions.
func (m *Model) tabulate() (clashes []Clash) {
	m.points = map[string]point{}
	for i := range m.store.applications {
		a := &m.store.applications[i]
		if !m.hasValue(a.Value) {
			continue
		}
		key, own := m.pointOf(a, 0), point{a.Value, m.variable(a.Value, 0)}
		if other, known := m.points[key]; known && other.value.Cmp(own.value) != 0 {
			clashes = append(clashes, Clash{other.id, own.id})
		}
		m.points[key] = own
	}
	return clashes
}

// complete gives an application without a value that of its point, or else zero.
func (m *Model) complete(a *Application, depth int) {
	if m.points == nil {
		m.tabulate()
	}
	key := m.pointOf(a, depth)
	if _, known := m.points[key]; !known {
		m.points[key] = point{id: a.Value}
	}
	m.SetInt(a.Value, m.points[key].value)
}

// Neighbours visits the applications of each function in pairs, by the order of their arguments in the model.
// The first so many arguments are equal. If there is a further one, it is less in a than in b.
func (m *Model) Neighbours(visit func(a, b *Application, equal int)) {
	if !m.store.MayClash() {
		return
	}
	firstDifference := func(a, b *Application) (place, order int) {
		for i, arg := range a.Args {
			if order := m.Value(arg).Cmp(m.Value(b.Args[i])); order != 0 {
				return i, order
			}
		}
		return len(a.Args), 0
	}
	sorted := slices.Clone(m.store.applications)
	slices.SortStableFunc(sorted, func(a, b Application) int {
		if a.Function != b.Function {
			return int(a.Function - b.Function)
		}
		_, order := firstDifference(&a, &b)
		return order
	})
	for i := 1; i < len(sorted); i++ {
		if a, b := &sorted[i-1], &sorted[i]; a.Function == b.Function {
			equal, _ := firstDifference(a, b)
			visit(a, b, equal)
		}
	}
}
