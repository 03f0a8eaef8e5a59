package term

import (
	"slices"
)

// Lifting rewrites a comparison with an ite in it as an ite over two comparisons. These limits are for one comparison.
const (
	maxLiftWords = 1 << 25
	maxLiftDepth = 100_000
	// More ite terms than this are lifted only if they make few cases together.
	fewItes, fewCases = 2, 8
	// maxManyWords limits the lifting of more, which is tried where a sum would be slow to solve.
	maxManyWords = 1 << 19
	// An ite over sums with more cases than this repeats its parts, as nested abs terms do. Lifting
	// it out of each comparison on the way up would take cubic time.
	maxCases = 1 << 16
)

// asDifferences compares a flat integer sum with zero, if difference atoms can say that in little space.
func (s *Store) asDifferences(kind Kind, l linear) (Ref, bool) {
	if many, slow := s.hasManyItes(l); many && !slow {
		return 0, false
	}
	if slices.ContainsFunc(l.monomials, func(m Monomial) bool { return !s.isPlain(m.ID) && s.casesOf(Int{Plus: m.ID}) > maxCases }) {
		return 0, false
	}
	r, err := (&lifter{Store: s, kind: kind}).compare(s.opposeSigns(linear{slices.Clone(l.monomials), l.constant}), 0)
	return r, err == nil
}

// hasManyItes reports whether lifting could take exponential space, and if so whether l is slow as a sum too.
func (s *Store) hasManyItes(l linear) (many, slow bool) {
	ites, cases, wide, counts := 0, int32(1), false, true
	for _, m := range l.monomials {
		counts = counts && s.OverConstants(m.ID)
		if s.Kind(m.ID) == Choice {
			ites, cases = ites+1, min(cases*s.leavesOf(m.ID), manyLeaves)
			wide = wide || m.Coefficient.Abs().Float()*s.magnitudeOf(Int{Plus: m.ID})*float64(len(l.monomials)) > maxCount
		}
	}
	// Only a count is propagated with wide weights, and it needs no bounds from the graph.
	return ites > fewItes && cases > fewCases, wide && !counts || s.Lifts && ites < len(l.monomials)
}

// lifter compares a flat sum with zero, by cases on each ite that keeps it from being a difference.
type lifter struct {
	*Store
	kind  Kind
	real  bool // the sum may have real nodes
	done  map[string]Ref
	words int
	many  int // those of the words that went to sums with many ite terms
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
	if f.Verbatim {
		return False, ErrLifting
	}
	if r, ok := f.spanOfSum(l).decide(f.kind); ok {
		return r, nil
	}
	f.words += l.words() + 12
	if f.words > maxLiftWords || depth > maxLiftDepth {
		return False, ErrLifting
	}
	many, slow := f.hasManyItes(l)
	if f.real && f.staysWhole(l, many) {
		return f.wholeRealAtom(f.kind, l), nil
	}
	if many && !f.real {
		f.many += l.words()
		if !slow || f.many > maxManyWords {
			return False, ErrLifting
		}
	}
	fingerprint := string(l.fingerprint())
	if r, ok := f.done[fingerprint]; ok {
		return r, nil
	}
	if i := f.nextIte(l); i >= 0 {
		r, err := f.split(l, i, depth)
		if f.done == nil {
			f.done = map[string]Ref{}
		}
		f.done[fingerprint] = r
		return r, err
	}
	return False, ErrLifting
}

// nextIte returns the index of the newest ite, or -1. Integer ones come last if they could stay beside reals.
func (f *lifter) nextIte(l linear) int {
	later := -1
	for i, m := range slices.Backward(l.monomials) {
		switch kind := f.Kind(m.ID); {
		case kind == Choice && f.real:
			later = max(later, i)
		case kind == Choice || kind == RealIte:
			return i
		}
	}
	return later
}

// staysWhole holds for a sum over the reals unless it has a real ite, or lifting a few ite terms over constants gives plain differences.
func (f *lifter) staysWhole(l linear, manyItes bool) bool {
	onlyCount := true
	for _, m := range l.monomials {
		if f.Kind(m.ID) == RealIte {
			return false
		}
		onlyCount = onlyCount && (f.Kind(m.ID) == RealVar || f.OverConstants(m.ID))
	}
	return manyItes || !onlyCount || !f.IsRealDifference(l.monomials)
}

// split compares l in both cases of the ite that is its i'th monomial.
func (f *lifter) split(l linear, i, depth int) (Ref, error) {
	ite := f.Branches(l.monomials[i].ID)
	var cases [2]Ref
	for side, branch := range [...]Int{ite.Then, ite.Else} {
		rest := linear{slices.Delete(slices.Clone(l.monomials), i, i+1), l.constant}
		f.accumulate(&rest, branch, l.monomials[i].Coefficient)
		var err error
		cases[side], err = f.compare(f.flatten(rest), depth+1)
		if err != nil {
			return False, err
		}
	}
	return f.Ite(ite.Condition, cases[0], cases[1]), f.Full()
}
