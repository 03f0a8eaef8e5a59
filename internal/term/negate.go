package term

// An ite over constants has an opposite, with the negated constants. Through it, -t
// is a plain Choice and a + t a difference, where both would have to be lifted
// case by case. That suits a Store whose ite terms become tables.

// maxHeight bounds recursion through ite terms.
const maxHeight = 50_000

func (s *Store) heightOf(t Int) int32 {
	switch {
	case t.Minus == Zero && t.Plus == Zero:
		return 0
	case t.Minus == Zero && s.Kind(t.Plus) == Choice:
		return s.iteFacts[s.nodes[t.Plus].a].height
	}
	return maxHeight + 1
}

// OverConstants holds for Zero, and for a Choice whose leaves are all constants, unless it is very deep.
func (s *Store) OverConstants(id ID) bool { return s.heightOf(Int{Plus: id}) <= maxHeight }

func (s *Store) hasOpposite(id ID) bool { return s.Negates && s.OverConstants(id) }

func (s *Store) oppositeOf(id ID) ID {
	if id == Zero {
		return Zero
	}
	index := s.nodes[id].a
	if known := s.iteFacts[index]; known.opposite != Zero && s.Stamp(known.opposite) == known.oppositeStamp {
		return known.opposite
	}
	ite := s.branches[index]
	opposite := s.IntIte(ite.Condition, Int{Plus: s.oppositeOf(ite.Then.Plus), K: -ite.Then.K}, Int{Plus: s.oppositeOf(ite.Else.Plus), K: -ite.Else.K}).Plus
	s.iteFacts[index].opposite, s.iteFacts[index].oppositeStamp = opposite, s.Stamp(opposite)
	return opposite
}

// canBePositive reports whether positive can write t without a Minus.
func (s *Store) canBePositive(t Int) bool {
	return t.Minus == Zero && t.Plus != general || t.Plus == Zero && t.Minus != general && s.hasOpposite(t.Minus)
}

func (s *Store) positive(t Int) Int {
	if t.Minus == Zero {
		return t
	}
	return Int{Plus: s.oppositeOf(t.Minus), K: t.K}
}

// signedIte returns an ite as a Choice or the negative of one, if its branches allow that.
func (s *Store) signedIte(c Ref, a, b Int) (Int, bool) {
	switch {
	case !s.Negates || a.Minus == Zero && b.Minus == Zero:
	case s.canBePositive(a) && s.canBePositive(b):
		return s.IntIte(c, s.positive(a), s.positive(b)), true
	case s.canBePositive(a.flipped()) && s.canBePositive(b.flipped()):
		return s.IntIte(c, s.positive(a.flipped()), s.positive(b.flipped())).flipped(), true
	}
	return Int{}, false
}

// opposeSigns rewrites a normal sum a + t as a - opposite, in place.
func (s *Store) opposeSigns(l linear) linear {
	if len(l.monomials) != 2 || l.monomials[0].Coefficient.Cmp(l.monomials[1].Coefficient) != 0 {
		return l
	}
	for i, m := range l.monomials {
		if s.hasOpposite(m.ID) {
			l.monomials[i] = Monomial{s.oppositeOf(m.ID), m.Coefficient.Neg()}
			break
		}
	}
	return l.normal()
}
