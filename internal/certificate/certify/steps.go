package certify

import (
	"slices"

	"github.com/idlsmt/idlsmt/internal/base/num"
	"github.com/idlsmt/idlsmt/internal/certificate/proof"
	"github.com/idlsmt/idlsmt/internal/term"
)

// steps is an ite over constants as a count: its greatest value, less one step for each other value that it does not exceed.
type steps struct {
	total      term.Int
	indicators []term.ID
	sides      [2]proof.Step
}

// maxSteps is the most values of a term that becomes indicators in a sum.
const maxSteps = 64

// hasSteps holds for an operand that the Store does not take as an indicator by itself.
func (t *tables) hasSteps(m term.Monomial) bool {
	if t.Store.Kind(m.ID) != term.Choice {
		return false
	}
	ite, values := t.Store.Branches(m.ID), len(t.valuesOf(m.ID))
	return ite.Then.Plus|ite.Else.Plus != term.Zero && 0 < values && values <= maxSteps
}

func (t *tables) stepsOf(id term.ID) *steps {
	if t.stepped[id] == nil {
		values, s := t.valuesOf(id), new(steps)
		var monomials []term.Monomial
		for i, value := range values[1:] {
			indicator := t.Store.IntIte(t.answer(question{term.Le, id, values[i]}), term.Int{K: 1}, term.Int{}).Plus
			s.indicators, monomials = append(s.indicators, indicator), append(monomials, term.Monomial{ID: indicator, Coefficient: num.Of(values[i] - value)})
		}
		s.total, t.stepped[id] = t.Store.Combine(monomials, num.Of(values[len(values)-1])), s
	}
	return t.stepped[id]
}

// compareInSteps is compare for a long sum, whose bounds then move before its ite terms have values.
func (t *tables) compareInSteps(kind term.Kind, monomials []term.Monomial, constant num.Int) (term.Ref, bool) {
	parts, replaced := []term.Int{t.Store.Const(constant)}, []term.Monomial{}
	for _, m := range monomials {
		part := t.Store.Combine([]term.Monomial{{ID: m.ID, Coefficient: num.One}}, num.Int{})
		if t.hasSteps(m) {
			part, replaced = t.stepsOf(m.ID).total, append(replaced, m)
		}
		parts = append(parts, t.Store.Times(part, m.Coefficient))
	}
	after, err := t.Store.Sum(parts, len(parts))
	if len(replaced) == 0 || err != nil {
		return 0, false
	}
	var atoms [2]term.Ref
	var ends [2][2]term.ID
	var slopes [2]num.Int
	for i, sum := range [...]term.Int{t.Store.Combine(slices.Clone(monomials), constant), after} {
		ends[i][0], ends[i][1], slopes[i] = t.Store.Difference(sum)
		atoms[i] = t.Store.Compare(kind, sum, term.Int{})
		if atoms[i].ID() == term.Zero {
			return 0, false
		}
		if x, y, _ := t.Store.Atom(atoms[i].ID()); ends[i] != [2]term.ID{x, y} && ends[i] != [2]term.ID{y, x} {
			return 0, false
		}
	}
	hints := func() {
		t.Gate(atoms[0])
		t.Gate(atoms[1])
		for from := range 2 {
			for _, way := range directions {
				terms := []proof.Times{
					{Name: way * t.Difference(ends[1-from][0], ends[1-from][1]), Factor: slopes[1-from]},
					{Name: way * t.Difference(ends[from][0], ends[from][1]), Factor: slopes[from]},
				}
				for _, m := range replaced {
					terms = append(terms, proof.Signed(-way*directions[from]*t.remainder(m.ID), m.Coefficient))
				}
				t.WeightedSum(terms...)
			}
		}
		t.Gate(atoms[0])
		t.Gate(atoms[1])
	}
	alias := t.Alias(atoms[0])
	t.lemma(hints, alias.Not(), atoms[1])
	t.lemma(hints, alias, atoms[1].Not())
	return alias, true
}

// remainder returns the name of a term minus its steps, and has it proved constant.
func (t *tables) remainder(id term.ID) proof.Name {
	s, tab := t.stepped[id], t.built[id]
	total, offset := t.Store.Name(s.total)
	name := t.Difference(id, total)
	for side, atom := range [...]term.Ref{t.Store.NewAtom(term.Le, id, total, offset), t.Store.NewAtom(term.Le, total, id, offset.Neg())} {
		if s.sides[side] == 0 {
			s.sides[side] = t.prove(func() {
				for _, value := range tab.values {
					equal := t.atom(question{term.Eq, id, value})
					t.Use(t.prove(func() {
						t.Gate(equal)
						for _, indicator := range s.indicators {
							t.Gate(indicator.Ref())
						}
						t.Sum(directions[side]*name, directions[side]*t.Node(id))
					}, equal.Not(), atom))
				}
				t.useList(tab)
			}, atom)
		}
		t.Use(s.sides[side])
	}
	return name
}
