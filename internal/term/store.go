// Package term holds formulas as a hash-consed graph, with every comparison
// rewritten to difference atoms. An integer that is no variable, such as a sum,
// stands in those as a node of its own. A term's parts always have lower numbers.
package term

import (
	"errors"
	"math/bits"
	"slices"
	"sync/atomic"

	"github.com/idlsmt/idlsmt/internal/base/detail"
	"github.com/idlsmt/idlsmt/internal/base/slab"
)

// Limits, which keep a Store within about 2 GiB.
const (
	MaxTerms = 1 << 24      // live terms
	MaxParts = 4 * MaxTerms // words in the arguments of connectives, in sums and in wide constants
)

// Why a term cannot be built.
var (
	ErrNotDifference = errors.New("not a difference constraint")
	ErrTooLarge      = errors.New("formula too large")

	ErrNonlinear   = detail.Of(&ErrNotDifference, "it multiplies two variables, of which one is real")
	ErrDegree      = detail.OfLimit(&ErrTooLarge, "a product has more than the limit of %d factors", maxDegree)
	ErrDivision    = detail.Of(&ErrNotDifference, "it divides by a variable")
	ErrRealSum     = detail.Of(&ErrNotDifference, "only integers can be in sums, and it has Real variables")
	ErrByZero      = detail.Of(&ErrNotDifference, "it divides by zero")
	ErrFull        = detail.OfLimit(&ErrTooLarge, "it has more than the limit of %d terms, or four times as many arguments", MaxTerms)
	ErrWideProduct = detail.OfLimit(&ErrTooLarge, "a product is wider than the limit of %d bits", 64*maxProductWords)
	ErrLifting     = detail.Of(&ErrTooLarge, "the ite terms of one comparison expand past the limit")
)

// ID numbers a node of the graph.
type ID int32

// Zero is the integer variable that is always 0. As a formula, the same node is True.
const Zero ID = 0

// Ref is a formula: a node as 2·ID, or its negation as 2·ID+1.
type Ref uint32

// The constant formulas.
const (
	True  Ref = 0
	False Ref = 1
)

// Ref returns the formula of a Boolean node.
func (id ID) Ref() Ref { return Ref(id << 1) }

// ID returns the node of r.
func (r Ref) ID() ID { return ID(r >> 1) }

// Not returns the negation of r.
func (r Ref) Not() Ref { return r ^ 1 }

// Negated reports whether r is the negation of its node.
func (r Ref) Negated() bool { return r&1 != 0 }

// Kind is the operator of a node.
type Kind uint8

// The kinds of node.
const (
	Constant Kind = iota
	BoolVar
	Le       // x - y ≤ k, with x newer than y
	Eq       // x - y = k, likewise
	And      // of two or more arguments
	Xor      // of two
	Ite      // of condition, then and else
	RealLe   // x - y ≤ k over the reals, with x and y in either order
	RealEq   // x - y = k, with x newer than y
	Resource // its tasks never need more than its capacity
	IntVar
	Choice   // an integer ite
	Sum      // of integer nodes, each with a coefficient
	Count    // a Sum of indicators, within a machine word
	Product  // of two integers that are no constants
	Quotient // of an integer by a constant above 1; the next node is the Sum that multiplies it back
	RealVar
	RealIte
	form // a linear form that does not fit an Int, and is a node only of a real atom that has more than a difference
)

// IsDefined holds for the integers whose value follows from their parts.
func (k Kind) IsDefined() bool { return Choice <= k && k <= Quotient }

// IsSum holds for Sum and Count.
func (k Kind) IsSum() bool { return k == Sum || k == Count }

// marks are what a node inherits from its parts.
type marks uint8

const (
	needsResource  marks = 1 << iota // a formula that has a Resource, under an even number of negations
	deniesResource                   // under an odd number
	hasRealSum                       // see HasRealSum
	isReal                           // a number that depends on a RealVar other than through a condition
)

type node struct {
	kind  Kind
	wide  bool // k is an index into constants
	marks marks
	uses  uint8 // parents, counted up to two
	a, b  int32 // the variables of an atom; where arguments start, and how many; or an index
	stamp uint32
	k     int64 // the constant of an atom, or the hash of the arguments
}

// Store holds terms. Building is not safe for concurrent use, but reading is.
type Store struct {
	// Negates gives ite terms over constants an opposite where that saves lifting them.
	Negates bool
	// Lifts expands any comparison to differences if it can, for a search that is slow on sums.
	Lifts bool
	// Verbatim rewrites a comparison or a quotient no further than the checker of certificates does.
	Verbatim bool

	nodes      []node
	args       []Ref
	branches   []Branches
	iteFacts   []iteFacts // parallel to branches
	ites       map[Branches]Int
	sums       []stored
	named      map[string]ID // the Sum, Count and Quotient nodes
	resources  []Limited
	products   []product
	multiplied map[[2]Int]ID // the Product nodes, by their factors
	constants  []constant
	constant   map[string]int64 // index into constants, by digits

	applications []Application
	applied      map[string]ID // their values, by their keys
	tallies

	table   []uint64 // open addressing: a hash in the high half, an ID in the low
	stamp   uint32   // of the nodes made since the last Rollback
	scratch []Ref
}

// tallies are the counters that a Rollback restores.
type tallies struct {
	parts                      int // words in sums and constants
	hugeAtoms, reals, realSums int32
	openApplications           int32 // those with an argument that is no constant
}

// stamps is the source of all stamps. It is global, so that a stamp also tells stores apart.
var stamps atomic.Uint32

const smallestTable = 256

// NewStore returns a Store with only the constants.
func NewStore() *Store {
	s := &Store{table: make([]uint64, smallestTable), ites: map[Branches]Int{}, stamp: stamps.Add(1)}
	s.add(node{kind: Constant})
	s.stamp = stamps.Add(1)
	return s
}

// Reserve makes room for n nodes in a new Store.
func (s *Store) Reserve(n int) {
	s.nodes, s.args = slab.Room(s.nodes, n), slab.Room(s.args, n)
	s.table = slab.Make[uint64](max(len(s.table), 1<<bits.Len(uint(3*n/2))))
}

// Shed frees the hash table of a large Store, which is a third of its memory, until a term is next built or looked up.
func (s *Store) Shed() {
	const large = 1 << 15
	if len(s.nodes) >= large {
		s.table = nil
	}
}

// Len returns the number of nodes.
func (s *Store) Len() int { return len(s.nodes) }

// Kind returns the operator of a node.
func (s *Store) Kind(id ID) Kind { return s.nodes[id].kind }

// Shared reports whether a node has had more than one parent.
func (s *Store) Shared(id ID) bool { return s.nodes[id].uses > 1 }

// Stamp tells a node from those that had its ID before or in another Store. It
// is 0 if there is no such node.
func (s *Store) Stamp(id ID) uint32 {
	if uint(id) >= uint(len(s.nodes)) {
		return 0
	}
	return s.nodes[id].stamp
}

// Args returns the arguments of And, Xor or Ite. The caller must not change them.
func (s *Store) Args(id ID) []Ref {
	n := &s.nodes[id]
	return s.args[n.a : n.a+n.b]
}

// Full returns an error if the Store has reached a limit. Building checks it
// only where one call can make many terms, and leaves the rest to the caller.
func (s *Store) Full() error {
	if len(s.nodes) > MaxTerms || len(s.args)+s.parts > MaxParts {
		return ErrFull
	}
	return nil
}

func (s *Store) add(n node) ID {
	n.stamp = s.stamp
	s.nodes = slab.Push(s.nodes, n)
	return ID(len(s.nodes) - 1)
}

func (n *node) hash() uint32 {
	h := uint64(n.k)*0x9e3779b97f4a7c15 + uint64(n.kind)
	if n.kind <= Eq || n.kind >= RealLe {
		h ^= uint64(n.a)<<36 + uint64(n.b)<<8
	}
	h = (h ^ h>>32) * 0xd6e8feb86659fd93
	return uint32(h >> 32)
}

func (k Kind) interned() bool { return Le <= k && k <= RealEq }

// find returns the node equal to n with the given arguments, or zero and its place in the table.
func (s *Store) find(n *node, args []Ref) (ID, uint32) {
	if s.table == nil {
		s.rehash()
	}
	hash, mask := n.hash(), uint32(len(s.table)-1)
	slot := hash & mask
	for ; s.table[slot] != 0; slot = (slot + 1) & mask {
		if uint32(s.table[slot]>>32) != hash {
			continue
		}
		id := ID(s.table[slot])
		old := &s.nodes[id]
		if old.kind == n.kind && old.k == n.k && old.wide == n.wide &&
			(args == nil && old.a == n.a && old.b == n.b || args != nil && slices.Equal(s.Args(id), args)) {
			return id, slot
		}
	}
	return 0, slot
}

// intern is find, but adds the node if it is new.
func (s *Store) intern(n node, args []Ref) ID {
	id, slot := s.find(&n, args)
	switch {
	case id != 0:
		return id
	case args != nil:
		n.a, n.b = int32(len(s.args)), int32(len(args))
		s.args = append(slab.Room(s.args, len(args)), args...)
		for _, arg := range args {
			s.use(arg)
		}
		if len(s.resources) > 0 || s.realSums > 0 {
			n.marks = s.inherited(n.kind, args)
		}
	case n.wide || max(n.k, -n.k) >= Huge:
		s.hugeAtoms++
	}
	id = s.add(n)
	s.table[slot] = uint64(n.hash())<<32 | uint64(id)
	if 3*len(s.nodes) > 2*len(s.table) {
		s.rehash()
	}
	return id
}

func (s *Store) use(r Ref) {
	if n := &s.nodes[r.ID()]; n.uses < 2 {
		n.uses++
	}
}

// rehash inserts in order of ID, so that Rollback can empty slots newest first
// without breaking a chain of probes.
func (s *Store) rehash() {
	size := max(len(s.table), smallestTable)
	for size < 3*len(s.nodes) {
		size *= 2
	}
	s.table = slab.Make[uint64](size)
	for id := range s.nodes {
		if n := &s.nodes[id]; n.kind.interned() {
			hash := n.hash()
			s.table[s.slotOf(hash, 0)] = uint64(hash)<<32 | uint64(id)
		}
	}
}

// slotOf probes for an ID, or with 0, for an empty slot.
func (s *Store) slotOf(hash uint32, id ID) uint32 {
	mask := uint32(len(s.table) - 1)
	slot := hash & mask
	for ID(s.table[slot]) != id {
		slot = (slot + 1) & mask
	}
	return slot
}

// Mark is the size of a Store at some time.
type Mark struct {
	Nodes                                                              ID
	args, branches, sums, constants, resources, applications, products int32
	tallies
}

// Mark returns the current size.
func (s *Store) Mark() Mark {
	return Mark{ID(len(s.nodes)), int32(len(s.args)), int32(len(s.branches)), int32(len(s.sums)), int32(len(s.constants)), int32(len(s.resources)), int32(len(s.applications)), int32(len(s.products)), s.tallies}
}

// Rollback frees the terms made since m.
func (s *Store) Rollback(m Mark) {
	if int(m.Nodes) >= len(s.nodes) {
		return
	}
	for id := ID(len(s.nodes) - 1); id >= m.Nodes && s.table != nil; id-- {
		if n := &s.nodes[id]; n.kind.interned() {
			s.table[s.slotOf(n.hash(), id)] = 0
		}
	}
	for _, k := range s.constants[m.constants:] {
		delete(s.constant, k.key())
	}
	for _, ite := range s.branches[m.branches:] {
		delete(s.ites, ite)
	}
	for _, l := range s.sums[m.sums:] {
		delete(s.named, l.key)
	}
	for _, a := range s.applications[m.applications:] {
		delete(s.applied, a.key())
	}
	for _, p := range s.products[m.products:] {
		delete(s.multiplied, p.factors)
	}
	s.applications, s.products = s.applications[:m.applications], s.products[:m.products]
	clear(s.sums[m.sums:])
	s.iteFacts = s.iteFacts[:m.branches]
	s.nodes, s.args, s.branches = s.nodes[:m.Nodes], s.args[:m.args], s.branches[:m.branches]
	s.sums, s.constants = s.sums[:m.sums], s.constants[:m.constants]
	clear(s.resources[m.resources:])
	s.resources = s.resources[:m.resources]
	s.tallies, s.stamp = m.tallies, stamps.Add(1)
}
