package term

import (
	"encoding/binary"
	"errors"
	"slices"

	"github.com/idlsmt/idlsmt/internal/base/num"
)

// Limits on lifting ite out of one comparison.
const (
	maxLiftWords = 1 << 25
	maxLiftDepth = 100_000
)

// Atom returns the parts of an Le or Eq node.
func (s *Store) Atom(id ID) (x, y ID, k num.Int) {
	n := &s.nodes[id]
	if n.wide {
		return ID(n.a), ID(n.b), s.constants[n.k]
	}
	return ID(n.a), ID(n.b), num.Of(n.k)
}

// Difference is the constraint X - Y ≤ K, or with Equal or Distinct, = or ≠.
type Difference struct {
	X, Y     ID
	K        int64
	Relation Relation
}

// Relation is the comparison of a Difference.
type Relation uint8

// The relations.
const (
	AtMost Relation = iota
	Equal
	Distinct
)

// Literal returns what r says, if it is an atom or its negation, with a machine word for its constant.
func (s *Store) Literal(r Ref) (Difference, bool) {
	n := &s.nodes[r.ID()]
	d := Difference{X: ID(n.a), Y: ID(n.b), K: n.k}
	switch {
	case n.kind == Eq:
		d.Relation = Equal + Relation(r&1)
	case r.Negated():
		d.X, d.Y, d.K = d.Y, d.X, -d.K-1
	}
	return d, !n.wide && (n.kind == Le || n.kind == Eq)
}

// Compare returns the formula a ≤ b or a = b, for the kind Le or Eq.
func (s *Store) Compare(kind Kind, a, b Int) (Ref, error) {
	if d, ok := combine(a, b.flipped()); ok {
		return s.NewAtom(kind, d.Plus, d.Minus, num.Of(-d.K)), nil
	}
	var l linear
	s.accumulate(&l, a, num.Of(1))
	s.accumulate(&l, b, num.Of(-1))
	l = s.opposeSigns(l.normal())
	r, err := (&lifter{Store: s, kind: kind}).compare(l, 0)
	if s.TakesSums && errors.Is(err, ErrNotDifference) {
		return s.newPending(kind, l), nil
	}
	return r, err
}

// NewAtom returns the formula x - y ≤ k or x - y = k, for the kind Le or Eq.
func (s *Store) NewAtom(kind Kind, x, y ID, k num.Int) Ref {
	var sign Ref
	switch {
	case x == y && (k.Sign() == 0 || k.Sign() > 0 && kind == Le):
		return True
	case x == y:
		return False
	case x < y && kind == Le:
		x, y, k, sign = y, x, num.Of(-1).Sub(k), 1
	case x < y:
		x, y, k = y, x, k.Neg()
	}
	n := node{kind: kind, a: int32(x), b: int32(y)}
	if small, ok := k.Small(); ok && fits(small) {
		n.k = small
	} else {
		n.k, n.wide = s.wideConstant(k), true
	}
	return s.intern(n, nil).Ref() ^ sign
}

func key(k num.Int) string { return k.Big().Text(32) }

func (s *Store) wideConstant(k num.Int) int64 {
	index, ok := s.constant[key(k)]
	if !ok {
		if s.constant == nil {
			s.constant = map[string]int64{}
		}
		index = int64(len(s.constants))
		s.constants, s.constant[key(k)] = append(s.constants, k), index
		s.parts += 3 * (k.Words() + 1)
	}
	return index
}

// lifter compares a sum with zero, by cases on each ite that keeps it from being a difference.
type lifter struct {
	*Store
	kind   Kind
	done   map[string]Ref
	words  int
	pinned Pinned // or nil
}

func (f *lifter) compare(l linear, depth int) (Ref, error) {
	x, y, factor, ok := f.asDifference(l)
	if !ok && f.pinned != nil {
		l = f.substitute(l, f.pinned)
		x, y, factor, ok = f.asDifference(l)
	}
	if ok {
		k, remainder := l.constant.Neg().DivMod(factor)
		if f.kind == Eq && remainder.Sign() != 0 {
			return False, nil
		}
		return f.NewAtom(f.kind, x, y, k), nil
	}
	if r, ok := f.spanOfSum(l).decide(f.kind); ok {
		return r, nil
	}
	if f.words += l.words() + 16; f.words > maxLiftWords || depth > maxLiftDepth {
		return False, ErrLifting
	}
	fingerprint := l.fingerprint()
	if r, ok := f.done[fingerprint]; ok {
		return r, nil
	}
	for i, m := range slices.Backward(l.monomials) {
		if f.Kind(m.id) != IntVar {
			r, err := f.split(l, i, depth)
			if f.done == nil {
				f.done = map[string]Ref{}
			}
			f.done[fingerprint] = r
			return r, err
		}
	}
	return False, ErrNotDifference
}

// split compares l in both cases of the ite that is its i'th monomial.
func (f *lifter) split(l linear, i, depth int) (Ref, error) {
	ite := f.Branches(l.monomials[i].id)
	var cases [2]Ref
	for side, branch := range [...]Int{ite.Then, ite.Else} {
		rest := linear{slices.Delete(slices.Clone(l.monomials), i, i+1), l.constant}
		f.accumulate(&rest, branch, l.monomials[i].coefficient)
		var err error
		if cases[side], err = f.compare(rest.normal(), depth+1); err != nil {
			return False, err
		}
	}
	return f.Ite(ite.Condition, cases[0], cases[1]), f.Full()
}

func (l linear) fingerprint() string {
	appendNumber := func(text []byte, n num.Int) []byte {
		if small, ok := n.Small(); ok {
			return binary.AppendVarint(append(text, 0), small)
		}
		return append(append(text, key(n)...), ' ')
	}
	text := appendNumber(nil, l.constant)
	for _, m := range l.monomials {
		text = appendNumber(binary.AppendUvarint(text, uint64(m.id)), m.coefficient)
	}
	return string(text)
}
