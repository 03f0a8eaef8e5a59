package proof

import (
	"math/bits"

	"github.com/idlsmt/idlsmt/internal/base/slab"
)

// index finds a value by a hash. It gets all its entries first, and an easy refutation
// asks for few of them, so it builds its table only once scanning has cost as much.
type index struct {
	hashes []uint64
	values []int32
	table  []int32 // open addressing: a place in those, plus one
	scans  int
}

const mostScans = 16

func (x *index) add(hash uint64, value int32) {
	x.hashes, x.values, x.table = slab.Push(x.hashes, hash), slab.Push(x.values, value), nil
}

// find returns the earliest entry, which rests on no later one.
func (x *index) find(hash uint64) (int32, bool) {
	if x.table == nil && x.scans < mostScans {
		x.scans++
		for i, h := range x.hashes {
			if h == hash {
				return x.values[i], true
			}
		}
		return 0, false
	}
	if x.table == nil {
		x.table = make([]int32, 2<<bits.Len(uint(len(x.hashes))))
		for i, h := range x.hashes {
			if slot := x.slot(h); *slot == 0 {
				*slot = int32(i + 1)
			}
		}
	}
	if place := *x.slot(hash); place > 0 {
		return x.values[place-1], true
	}
	return 0, false
}

func (x *index) slot(hash uint64) *int32 {
	for i := hash; ; i++ {
		if slot := &x.table[i&uint64(len(x.table)-1)]; *slot == 0 || x.hashes[*slot-1] == hash {
			return slot
		}
	}
}
