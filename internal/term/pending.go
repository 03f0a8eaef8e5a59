package term

import (
	"slices"

	"github.com/idlsmt/idlsmt/internal/base/num"
)

// A comparison of a sum, such as start + length ≤ end, is a difference once some
// of its variables are known to have one value. Until then it is pending, and so
// is every term that contains it. Only Resolve and a Model take such terms.

// Pending reports whether a node contains a comparison that is no difference.
func (s *Store) Pending(id ID) bool { return id >= 0 && s.nodes[id].pending }

// PendingInt is Pending for an integer term.
func (s *Store) PendingInt(t Int) bool { return s.Pending(t.Plus) || s.Pending(t.Minus) }

func (s *Store) newPending(kind Kind, l linear) Ref {
	return s.add(node{kind: compared, a: int32(s.packSum(l).Plus), b: int32(kind), pending: true}).Ref()
}

// SumError is ErrNotDifference for a comparison that Resolve could not reduce.
type SumError struct{ Atom Ref }

func (SumError) Error() string { return ErrNotDifference.Error() }

func (SumError) Unwrap() error { return ErrNotDifference }

// Pinned returns the value of a variable that has only one.
type Pinned func(ID) (num.Int, bool)

// Resolve returns a formula that is not pending, and that means r if the
// variables have the values that it asks pinned for.
func (s *Store) Resolve(r Ref, pinned Pinned) (Ref, error) {
	v := resolver{Store: s, pinned: pinned, formulas: map[ID]Ref{}, integers: map[ID]Int{}}
	r = v.formula(r, 0)
	return r, v.result()
}

// ResolveInt is Resolve for an integer term. It replaces the pinned variables of a sum too.
func (s *Store) ResolveInt(t Int, pinned Pinned) (Int, error) {
	v := resolver{Store: s, pinned: pinned, formulas: map[ID]Ref{}, integers: map[ID]Int{}}
	t = s.pack(s.substitute(v.sum(t, 0), pinned))
	return t, v.result()
}

type resolver struct {
	*Store
	pinned   Pinned
	formulas map[ID]Ref
	integers map[ID]Int
	err      error
}

func (v *resolver) result() error {
	if v.err != nil {
		return v.err
	}
	return v.Full()
}

func (v *resolver) formula(r Ref, depth int) Ref {
	id := r.ID()
	if depth > maxLiftDepth {
		v.err = ErrLifting
	}
	if !v.Pending(id) || v.err != nil {
		return r
	}
	result, done := v.formulas[id]
	if done {
		return result ^ r&1
	}
	switch n := v.nodes[id]; n.kind {
	case compared:
		result = v.compare(id, Kind(n.b), v.sum(Int{Plus: ID(n.a), Minus: general}, depth))
	case Le, Eq:
		x, y, k := v.Atom(id)
		l := v.sum(Int{Plus: x, Minus: y}, depth)
		l.constant = l.constant.Sub(k)
		result = v.compare(id, n.kind, l)
	default:
		args := slices.Clone(v.Args(id))
		for i := range args {
			args[i] = v.formula(args[i], depth+1)
		}
		result = v.Connect(n.kind, args)
	}
	v.formulas[id] = result
	return result ^ r&1
}

func (v *resolver) compare(atom ID, kind Kind, l linear) Ref {
	r, err := (&lifter{Store: v.Store, kind: kind, pinned: v.pinned}).compare(l, 0)
	if err == ErrNotDifference { //nolint:errorlint // the errors that wrap it say more
		err = SumError{atom.Ref()}
	}
	if v.err == nil {
		v.err = err
	}
	return r
}

// sum returns t with the conditions of its ite terms resolved.
func (v *resolver) sum(t Int, depth int) linear {
	var l, resolved linear
	v.accumulate(&l, t, num.Of(1))
	resolved.constant = l.constant
	for _, m := range l.monomials {
		part, done := v.integers[m.id]
		switch {
		case done:
		case v.Pending(m.id) && v.err == nil:
			ite := v.Branches(m.id)
			condition := v.formula(ite.Condition, depth+1)
			part = v.IntIte(condition, v.pack(v.sum(ite.Then, depth+1)), v.pack(v.sum(ite.Else, depth+1)))
			v.integers[m.id] = part
		default:
			part = Int{Plus: m.id}
		}
		v.accumulate(&resolved, part, m.coefficient)
	}
	return resolved.normal()
}

// substitute replaces the pinned variables of a normal sum, in place.
func (s *Store) substitute(l linear, pinned Pinned) linear {
	l.monomials = slices.DeleteFunc(l.monomials, func(m monomial) bool {
		value, ok := pinned(m.id)
		l.constant = l.constant.Add(value.Mul(m.coefficient))
		return ok
	})
	return l
}
