package term

import (
	"cmp"
	"math/big"

	"github.com/idlsmt/idlsmt/internal/base/num"
	"github.com/idlsmt/idlsmt/internal/base/slab"
)

// maxRecursion is the depth at which evaluation turns to working upwards by ID.
const maxRecursion = 2000

// Model gives values to variables, and evaluates terms under them. A variable
// without a value is false or 0.
type Model struct {
	// Scale is the denominator of every real node's value.
	Scale num.Int

	store   *Store
	entries []entry // by ID
	wide    map[ID]num.Int
	points  map[string]point // of the functions, or nil until they are needed
	run     uint32
	swept   ID // every node below this has its value
}

type entry struct {
	value int64
	run   uint32 // the entry is valid in this run only
	stamp uint32 // and for this node only
}

// isWide in an entry says that the value is in the map.
const isWide = 1 << 62

// NewModel returns a Model without values.
func NewModel(store *Store) *Model { return &Model{Scale: num.One, store: store, run: 1} }

// Clear removes all values.
func (m *Model) Clear() {
	m.run++
	if m.run == 0 {
		clear(m.entries)
		m.run = 1
	}
	m.wide, m.points, m.swept = nil, nil, 0
	m.cover()
}

// CopyTo gives another model of the same Store the values of m's Boolean and integer variables.
func (m *Model) CopyTo(other *Model) {
	other.Clear()
	for id := range ID(m.store.Len()) {
		if kind := m.store.Kind(id); kind == BoolVar || kind == IntVar {
			other.CopyVariable(id, m, id)
		}
	}
}

func (m *Model) cover() {
	if len(m.entries) < m.store.Len() {
		m.entries = slab.Extend(m.entries, m.store.Len(), entry{})
	}
}

// SetBool gives a value to a Boolean variable that existed at the last Clear.
func (m *Model) SetBool(id ID, value bool) {
	m.entries[id] = entry{run: m.run, stamp: m.store.nodes[id].stamp}
	if value {
		m.entries[id].value = 1
	}
}

// SetInt gives a value to an integer variable that existed at the last Clear, or a numerator to a real one.
func (m *Model) SetInt(id ID, value num.Int) {
	small, ok := value.Small()
	if !ok {
		if m.wide == nil {
			m.wide = map[ID]num.Int{}
		}
		m.wide[id], small = value, isWide
	}
	m.entries[id] = entry{small, m.run, m.store.nodes[id].stamp}
}

// CopyVariable gives a Boolean or integer variable the value of one in another model, which may be of another Store.
func (m *Model) CopyVariable(id ID, from *Model, source ID) {
	if m.store.Kind(id) == BoolVar {
		m.SetBool(id, from.Holds(source.Ref()))
	} else {
		m.SetInt(id, from.Value(Int{Plus: source}))
	}
}

// Holds evaluates a formula.
func (m *Model) Holds(r Ref) bool {
	m.prepare()
	return m.holds(r, 0)
}

// Value evaluates an integer term.
func (m *Model) Value(t Int) num.Int {
	m.prepare()
	return m.value(t, 0)
}

// Rat evaluates a real term.
func (m *Model) Rat(t Int) *big.Rat {
	m.prepare()
	return new(big.Rat).SetFrac(m.scaled(t, 0).Big(), m.Scale.Mul(m.store.Denominator(t)).Big())
}

// scaled returns the numerator of t, times Scale.
func (m *Model) scaled(t Int, depth int) num.Int {
	if t.Minus == general {
		return m.scaledNode(t.Plus, depth)
	}
	return m.scaledNode(t.Plus, depth).Sub(m.scaledNode(t.Minus, depth)).Add(m.Scale.Mul(num.Of(t.K)))
}

func (m *Model) scaledNode(id ID, depth int) num.Int {
	if m.store.nodes[id].isReal() {
		return m.variable(id, depth)
	}
	return m.Scale.Mul(m.variable(id, depth))
}

// prepare allows for terms that were made, or rolled back, since the last call.
func (m *Model) prepare() {
	m.cover()
	for m.swept > 0 && m.entries[m.swept-1].stamp != m.store.Stamp(m.swept-1) {
		m.swept--
	}
}

func (m *Model) holds(r Ref, depth int) bool {
	return (m.lookUp(r.ID(), depth) != 0) != r.Negated()
}

func (m *Model) variable(id ID, depth int) num.Int {
	if id == Zero {
		return num.Int{}
	}
	if value := m.lookUp(id, depth); value != isWide {
		return num.Of(value)
	}
	return m.wide[id]
}

func (m *Model) value(t Int, depth int) num.Int {
	if t.Minus == general {
		return m.variable(t.Plus, depth)
	}
	return m.variable(t.Plus, depth).Sub(m.variable(t.Minus, depth)).Add(num.Of(t.K))
}

func (m *Model) hasValue(id ID) bool {
	e := &m.entries[id]
	return e.run == m.run && e.stamp == m.store.nodes[id].stamp
}

func (m *Model) lookUp(id ID, depth int) int64 {
	if m.hasValue(id) {
		return m.entries[id].value
	}
	if depth > maxRecursion {
		for ; m.swept < id; m.swept++ {
			m.lookUp(m.swept, 0)
		}
	}
	m.evaluate(id, depth+1)
	return m.entries[id].value
}

// compare returns the sign of x - y - k for an atom, in machine words where it can.
func (m *Model) compare(id ID, depth int) int {
	n := &m.store.nodes[id]
	x, y := m.lookUp(ID(n.a), depth), int64(0)
	if ID(n.b) != Zero {
		y = m.lookUp(ID(n.b), depth)
	}
	if x != isWide && y != isWide && !n.wide {
		return cmp.Compare(x-y, n.k)
	}
	_, _, k := m.store.Atom(id)
	return m.variable(ID(n.a), depth).Sub(m.variable(ID(n.b), depth)).Cmp(k)
}

func (m *Model) evaluate(id ID, depth int) {
	s := m.store
	switch kind := s.Kind(id); kind {
	case Constant, BoolVar, IntVar, RealVar:
		if a := s.ApplicationOf(id); a != nil {
			m.complete(a, depth)
		} else {
			m.SetBool(id, kind == Constant)
		}
	case Le, Eq:
		order := m.compare(id, depth)
		m.SetBool(id, order == 0 || order < 0 && kind == Le)
	case RealLe, RealEq:
		x, y, k, denominator := s.RealAtom(id)
		order := m.scaled(Int{Plus: x, Minus: y}, depth).Mul(denominator).Cmp(k.Mul(m.Scale))
		m.SetBool(id, order == 0 || order < 0 && kind == RealLe)
	case Resource:
		m.SetBool(id, m.fits(s.Tasks(id), depth))
	case And:
		all := true
		for _, arg := range s.Args(id) {
			all = m.holds(arg, depth)
			if !all {
				break
			}
		}
		m.SetBool(id, all)
	case Xor:
		m.SetBool(id, m.holds(s.Args(id)[0], depth) != m.holds(s.Args(id)[1], depth))
	case Ite:
		if args := s.Args(id); m.holds(args[0], depth) {
			m.SetBool(id, m.holds(args[1], depth))
		} else {
			m.SetBool(id, m.holds(args[2], depth))
		}
	default:
		m.SetInt(id, m.number(id, depth))
	}
}

func (m *Model) number(id ID, depth int) num.Int {
	s, value := m.store, m.value
	if s.nodes[id].isReal() {
		value = m.scaled
	}
	switch s.Kind(id) {
	case Choice, RealIte:
		ite := s.Branches(id)
		if m.holds(ite.Condition, depth) {
			return value(ite.Then, depth)
		}
		return value(ite.Else, depth)
	case Product:
		return value(s.Factors(id)[0], depth).Mul(value(s.Factors(id)[1], depth))
	case Quotient:
		dividend, offset, divisor := s.Division(id)
		return m.variable(dividend, depth).Add(offset).Div(divisor)
	}
	total := s.linearOf(id).constant.Mul(value(Int{K: 1}, depth))
	for _, operand := range s.linearOf(id).monomials {
		total = total.Add(operand.Coefficient.Mul(value(Int{Plus: operand.ID}, depth)))
	}
	return total
}

// Pin returns the formula that a Boolean or an integer has its value.
func (m *Model) Pin(id ID) Ref {
	r, s := id.Ref(), m.store
	if s.Kind(id) == Choice && s.Branches(id).Then.Plus|s.Branches(id).Else.Plus == Zero {
		r = s.Branches(id).Condition
	} else if s.Kind(id) >= IntVar {
		return s.NewAtom(Eq, id, Zero, m.Value(Int{Plus: id}))
	}
	if m.Holds(r) {
		return r
	}
	return r.Not()
}
