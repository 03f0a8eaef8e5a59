package smtlib

import (
	"hash/maphash"
	"math/bits"

	"github.com/idlsmt/idlsmt"
	"github.com/idlsmt/idlsmt/internal/base/slab"
)

// symbolID numbers interned names. The names of the operators and commands come first.
type symbolID int32

type symbol struct {
	start, end uint32 // of the name in the text
	short      uint64 // the name itself if it fits, which saves a look at the text
	local      int32  // the innermost let or parameter binding, plus one
	meaning
}

// meaning is what a name stands for outside any let.
type meaning struct {
	role    role
	retired bool  // reset-assertions has ended it; it may be used or declared again
	revived bool  // it has been used since, and so is in the model
	macro   int32 // index into symbols.macros
	term    idlsmt.Term
}

type role uint8

const (
	undeclared role = iota
	constant
	definition
	label // of :named
	constructor
	function // defined or declared
	// From here on, a command that set out to bind the name has failed. The name is free, and has no meaning.
	withheld
	refused   // that command may have been well formed
	recursive // and it was a recursive definition
)

// isFree reports whether a command may bind a name that has this meaning.
func (m meaning) isFree() bool { return m.role == undeclared || m.role >= withheld || m.retired }

// symbols interns names and holds their meanings. Everything in it is undone
// in stack order, so that popped names take no memory.
type symbols struct {
	list  []symbol
	text  []byte
	table []uint64 // open addressing: a hash in the high half, an ID plus one in the low
	seed  maphash.Seed
	salt  uint64 // the seed for short names

	declarations []declaration
	replaced     []meaning
	macros       []macro
	captures     []capture
	aliases      []alias
	enumerations map[sort]*enumeration
	applied      []*functionTable // the one of each new application
	aliasOf      map[symbolID]int // an index into aliases, plus one

	constantOf map[idlsmt.Term]symbolID // filled on demand, from the first indexed declarations
	indexed    int

	retiredAliases int // how many, from the first on, reset-assertions has ended
	epoch          int // how often it has done so
}

type declaration struct {
	id       symbolID
	replaces bool // the name had a meaning, which is in symbols.replaced
}

type symbolMark struct{ symbols, declarations, macros, captures, aliases, applied int }

func (s *symbols) init() {
	s.table, s.seed, s.aliasOf = make([]uint64, 512), maphash.MakeSeed(), map[symbolID]int{}
	s.list, s.text = make([]symbol, 0, 128), make([]byte, 0, 2048)
	s.salt, s.enumerations = maphash.String(s.seed, ""), map[sort]*enumeration{}
	for _, op := range operators {
		s.intern([]byte(op.name))
	}
	for _, c := range commands() {
		s.intern([]byte(c.name))
	}
}

func (s *symbols) bytes(id symbolID) []byte { return s.text[s.list[id].start:s.list[id].end] }

func (s *symbols) name(id symbolID) string { return string(s.bytes(id)) }

// pack returns a name of up to seven bytes in one word, behind a 1, and 0 for a longer one.
func pack(name []byte) (short uint64) {
	if len(name) > 7 {
		return 0
	}
	short = 1
	for _, c := range name {
		short = short<<8 | uint64(c)
	}
	return short
}

func (s *symbols) hash(name []byte, short uint64) uint32 {
	if short == 0 {
		return uint32(maphash.Bytes(s.seed, name))
	}
	high, low := bits.Mul64(short^s.salt, 0x9e3779b97f4a7c15)
	return uint32((high ^ low) >> 16)
}

func (s *symbols) hashOf(id symbolID) uint32 { return s.hash(s.bytes(id), s.list[id].short) }

func (s *symbols) intern(name []byte) symbolID {
	short := pack(name)
	hash, mask := s.hash(name, short), uint32(len(s.table)-1)
	slot := hash & mask
	for ; s.table[slot] != 0; slot = (slot + 1) & mask {
		id := symbolID(s.table[slot]) - 1
		if uint32(s.table[slot]>>32) == hash && s.list[id].short == short && (short != 0 || string(s.bytes(id)) == string(name)) {
			return id
		}
	}
	start := len(s.text)
	s.text = append(slab.Room(s.text, len(name)), name...)
	s.list = slab.Push(s.list, symbol{start: uint32(start), end: uint32(len(s.text)), short: short})
	s.table[slot] = uint64(hash)<<32 | uint64(len(s.list))
	if 2*len(s.list) > len(s.table) {
		// In order of ID, so that forget can empty slots without breaking a chain of probes.
		s.table = slab.Make[uint64](tableGrowth(len(s.table)) * len(s.table))
		for id := range symbolID(len(s.list)) {
			hash := s.hashOf(id)
			s.table[s.slotOf(hash, -1)] = uint64(hash)<<32 | uint64(id+1)
		}
	}
	return symbolID(len(s.list) - 1)
}

// tableGrowth saves a small table time, and a large one memory.
func tableGrowth(slots int) int {
	if slots < 1<<16 {
		return 4
	}
	return 2
}

// slotOf probes for an ID, or with -1, for an empty slot.
func (s *symbols) slotOf(hash uint32, id symbolID) uint32 {
	mask := uint32(len(s.table) - 1)
	slot := hash & mask
	for symbolID(s.table[slot]) != id+1 {
		slot = (slot + 1) & mask
	}
	return slot
}

func (s *symbols) declare(id symbolID, m meaning) {
	old := s.list[id].meaning
	s.declarations = slab.Push(s.declarations, declaration{id, old != meaning{}})
	if old != (meaning{}) {
		s.replaced = append(s.replaced, old)
	}
	s.list[id].meaning = m
}

// nameOf finds the declared constant that is the given variable.
func (s *symbols) nameOf(variable idlsmt.Term) (symbolID, bool) {
	if s.constantOf == nil {
		s.constantOf = map[idlsmt.Term]symbolID{}
	}
	for ; s.indexed < len(s.declarations); s.indexed++ {
		if id := s.declarations[s.indexed].id; s.list[id].role == constant {
			s.constantOf[s.list[id].term] = id
		}
	}
	id, found := s.constantOf[variable]
	return id, found
}

// revive lists a retired name among the declarations again.
func (s *symbols) revive(id symbolID) {
	m := s.list[id].meaning
	m.revived = true
	s.declare(id, m)
}

// inForce yields each declared name once, in order.
func (s *symbols) inForce(yield func(symbolID) bool) {
	listed := map[symbolID]bool{}
	for _, d := range s.declarations {
		if !listed[d.id] && !yield(d.id) {
			return
		}
		listed[d.id] = true
	}
}

func (s *symbols) retireAll() {
	for _, d := range s.declarations {
		s.list[d.id].retired, s.list[d.id].revived = true, false
	}
	s.retiredAliases = len(s.aliases)
	s.epoch++
	s.declarations, s.replaced, s.constantOf, s.indexed = s.declarations[:0], s.replaced[:0], nil, 0
}

func (s *symbols) mark() symbolMark {
	return symbolMark{len(s.list), len(s.declarations), len(s.macros), len(s.captures), len(s.aliases), len(s.applied)}
}

// undo withdraws the declarations made since m, and forgets the names first seen since.
func (s *symbols) undo(m symbolMark) {
	for i := len(s.declarations) - 1; i >= m.declarations; i-- {
		var old meaning
		if s.declarations[i].replaces {
			old, s.replaced = s.replaced[len(s.replaced)-1], s.replaced[:len(s.replaced)-1]
		}
		s.list[s.declarations[i].id].meaning = old
	}
	for i := len(s.aliases) - 1; i >= m.aliases; i-- {
		a := s.aliases[i]
		if a.declares {
			delete(s.enumerations, a.target.sort)
		}
		if a.shadowed > 0 {
			s.aliasOf[a.name] = a.shadowed
		} else {
			delete(s.aliasOf, a.name)
		}
	}
	for ; len(s.applied) > m.applied; s.applied = s.applied[:len(s.applied)-1] {
		s.applied[len(s.applied)-1].removeLast()
	}
	if s.indexed > m.declarations {
		s.constantOf, s.indexed = nil, 0
	}
	clear(s.macros[m.macros:])
	s.captures = s.captures[:m.captures]
	s.declarations, s.macros, s.aliases = s.declarations[:m.declarations], s.macros[:m.macros], s.aliases[:m.aliases]
	for id := symbolID(len(s.list) - 1); int(id) >= m.symbols; id-- {
		s.table[s.slotOf(s.hashOf(id), id)] = 0
		s.text = s.text[:s.list[id].start]
	}
	s.list = s.list[:m.symbols]
}

// tidy forgets the names seen since m, such as those of a let, unless something was declared.
func (s *symbols) tidy(m symbolMark) {
	if len(s.list) > m.symbols && len(s.declarations) == m.declarations && len(s.aliases) == m.aliases && len(s.macros) == m.macros {
		m.applied = len(s.applied)
		s.undo(m)
	}
}
