package term

import (
	"slices"
)

// Limits on lifting ite out of one comparison.
const (
	maxLiftWords = 1 << 25
	maxLiftDepth = 100_000
	// More ite terms than this are lifted only if they make few cases together.
	fewItes, fewCases = 2, 8
)

// asDifferences compares a flat integer sum with zero, if difference atoms can say that in little space.
func (s *Store) asDifferences(kind Kind, l linear) (Ref, bool) {
	ites, cases, wide := 0, int32(1), false
	for _, m := range l.monomials {
		if s.Kind(m.ID) == Choice {
			ites, cases = ites+1, min(cases*s.leavesOf(m.ID), manyLeaves)
			wide = wide || m.Coefficient.Abs().Float()*s.magnitudeOf(Int{Plus: m.ID})*float64(len(l.monomials)) > maxCount
		}
	}
	// No propagator takes wide weights, and a count needs no bounds from the graph.
	if ites > fewItes && cases > fewCases && !wide && (!s.Lifts || ites == len(l.monomials)) {
		return 0, false
	}
	r, err := (&lifter{Store: s, kind: kind}).compare(s.opposeSigns(linear{slices.Clone(l.monomials), l.constant}), 0)
	return r, err == nil
}

// lifter compares a flat sum with zero, by cases on each ite that keeps it from being a difference.
type lifter struct {
	*Store
	kind  Kind
	real  bool // the sum may have real nodes
	done  map[string]Ref
	words int
}

func (f *lifter) compare(l linear, depth int) (Ref, error) {
	reals := 0
	for i := 0; f.real && i < len(l.monomials); i++ {
		if f.nodes[l.monomials[i].ID].isReal() {
			reals++
		}
	}
	x, y, factor, ok := f.asDifference(l)
	switch {
	case ok && reals == 0 && f.kind == Eq && !factor.Divides(l.constant):
		return False, nil
	case ok && reals == 0:
		return f.NewAtom(f.kind, x, y, l.constant.Neg().Div(factor)), nil
	case ok && reals == len(l.monomials):
		return f.newRealAtom(f.kind, x, y, l.constant.Neg(), factor), nil
	case f.real && reals == 0:
		return f.Compare(f.kind, f.pack(l), Int{}), nil
	}
	if r, ok := f.spanOfSum(l).decide(f.kind); ok {
		return r, nil
	}
	if f.words += l.words() + 12; f.words > maxLiftWords || depth > maxLiftDepth {
		return False, ErrLifting
	}
	fingerprint := string(l.fingerprint())
	if r, ok := f.done[fingerprint]; ok {
		return r, nil
	}
	for i, m := range slices.Backward(l.monomials) {
		if kind := f.Kind(m.ID); kind == Choice || kind == RealIte {
			r, err := f.split(l, i, depth)
			if f.done == nil {
				f.done = map[string]Ref{}
			}
			f.done[fingerprint] = r
			return r, err
		}
	}
	if reals < len(l.monomials) {
		return False, ErrMixed
	}
	return False, ErrRealSum
}

// split compares l in both cases of the ite that is its i'th monomial.
func (f *lifter) split(l linear, i, depth int) (Ref, error) {
	ite := f.Branches(l.monomials[i].ID)
	var cases [2]Ref
	for side, branch := range [...]Int{ite.Then, ite.Else} {
		rest := linear{slices.Delete(slices.Clone(l.monomials), i, i+1), l.constant}
		f.accumulate(&rest, branch, l.monomials[i].Coefficient)
		var err error
		if cases[side], err = f.compare(f.flatten(rest), depth+1); err != nil {
			return False, err
		}
	}
	return f.Ite(ite.Condition, cases[0], cases[1]), f.Full()
}
