package term

import (
	"cmp"
	"encoding/binary"
	"math"
	"slices"

	"github.com/idlsmt/idlsmt/internal/base/num"
	"github.com/idlsmt/idlsmt/internal/base/pqueue"
)

// Monomial is a node times a coefficient.
type Monomial struct {
	ID          ID
	Coefficient num.Int
}

// linear is a sum in full generality. A monomial may stand for a whole form, so
// that a long sum that is built term by term takes linear time.
type linear struct {
	monomials []Monomial // once it is normal: in order of ID, none with coefficient zero
	constant  num.Int
}

// stored is the linear of a node.
type stored struct {
	linear
	over   num.Int // the divisor of a Quotient, or the denominator of a real form; zero for none
	span   span
	size   float64 // the magnitudes of its coefficients together, through all forms
	cases  float32 // as for an ite
	degree int32   // see degreeOf
	key    string  // in Store.named
}

// A longer form is referred to and not copied, unless that could hide huge coefficients.
const longestCopied, largestReferred = 8, 1e18

func (s *Store) linearOf(id ID) *stored { return &s.sums[s.nodes[id].a] }

func (l linear) words() int {
	words := 8 + l.constant.Words()
	for _, m := range l.monomials {
		words += 3 + m.Coefficient.Words()
	}
	return words
}

// accumulate adds factor × t to l, which then needs normal.
func (s *Store) accumulate(l *linear, t Int, factor num.Int) {
	if t.Minus != general {
		l.monomials = append(l.monomials, Monomial{t.Plus, factor}, Monomial{t.Minus, factor.Neg()})
		l.constant = l.constant.Add(factor.Mul(num.Of(t.K)))
	} else if other := s.linearOf(t.Plus); len(other.monomials) > longestCopied && other.size < largestReferred {
		l.monomials = append(l.monomials, Monomial{t.Plus, factor})
	} else {
		l.add(other.linear, factor)
	}
}

func (l *linear) add(other linear, factor num.Int) {
	for _, m := range other.monomials {
		l.monomials = append(l.monomials, Monomial{m.ID, m.Coefficient.Mul(factor)})
	}
	l.constant = l.constant.Add(other.constant.Mul(factor))
}

// normal collects like terms.
func (l linear) normal() linear {
	slices.SortFunc(l.monomials, func(a, b Monomial) int { return cmp.Compare(a.ID, b.ID) })
	merged := l.monomials[:0]
	for _, m := range l.monomials {
		if last := len(merged) - 1; last >= 0 && merged[last].ID == m.ID {
			merged[last].Coefficient = merged[last].Coefficient.Add(m.Coefficient)
		} else {
			merged = append(merged, m)
		}
	}
	l.monomials = slices.DeleteFunc(merged, func(m Monomial) bool { return m.ID == Zero || m.Coefficient.Sign() == 0 })
	return l
}

func (s *Store) isNested(m Monomial) bool { return s.Kind(m.ID) == form || s.Kind(m.ID).IsSum() }

// flatten is normal, and replaces each form and Sum by its monomials. It takes
// the newest first, so that a shared one is expanded once.
func (s *Store) flatten(l linear) linear {
	if !slices.ContainsFunc(l.monomials, s.isNested) {
		return l.normal()
	}
	var nested pqueue.Queue[ID]
	factors, flat := map[ID]num.Int{}, linear{constant: l.constant}
	for inner, factor := l.monomials, num.One; ; {
		for _, m := range inner {
			m.Coefficient = m.Coefficient.Mul(factor)
			if !s.isNested(m) {
				flat.monomials = append(flat.monomials, m)
				continue
			}
			sofar, queued := factors[m.ID]
			factors[m.ID] = sofar.Add(m.Coefficient)
			if !queued {
				nested.Push(-int64(m.ID), m.ID)
			}
		}
		if nested.Len() == 0 {
			return flat.normal()
		}
		_, id := nested.Pop()
		inner, factor = s.linearOf(id).monomials, factors[id]
		flat.constant = flat.constant.Add(factor.Mul(s.linearOf(id).constant))
		delete(factors, id)
	}
}

// flatDifference returns a - b.
func (s *Store) flatDifference(a, b Int) linear {
	var l linear
	s.accumulate(&l, a, num.One)
	s.accumulate(&l, b, num.Of(-1))
	return s.flatten(l)
}

// Linear returns the monomials and the constant of t, or of its numerator if it is real. None is a Sum.
func (s *Store) Linear(t Int) ([]Monomial, num.Int) {
	l := s.flatDifference(t, Int{})
	return l.monomials, l.constant
}

// Combine is the converse of Linear, for any monomials. It overwrites them.
func (s *Store) Combine(monomials []Monomial, constant num.Int) Int {
	return s.pack(s.flatten(linear{monomials, constant}))
}

// pack returns the Int for a normal sum.
func (s *Store) pack(l linear) Int {
	if k, ok := l.constant.Small(); ok && fits(k) {
		if x, y, factor, ok := s.asDifference(l); ok && factor == num.One {
			return Int{x, y, k}
		}
	}
	return Int{Plus: s.keep(form, stored{linear: l}), Minus: general}
}

func (s *Store) keep(kind Kind, l stored) ID {
	var inherited marks
	for _, m := range l.monomials {
		size := math.Abs(m.Coefficient.Float())
		if s.Kind(m.ID) == form {
			size *= s.linearOf(m.ID).size
		}
		l.cases, l.degree = max(l.cases, s.casesOf(Int{Plus: m.ID})), max(l.degree, s.degreeOf(m.ID))
		l.size, inherited = l.size+size, inherited|s.nodes[m.ID].marks
	}
	l.span = s.spanOfSum(l.linear)
	s.sums = append(s.sums, l)
	s.parts += l.words() + l.over.Words() + len(l.key)/8
	return s.add(node{kind: kind, a: int32(len(s.sums) - 1), marks: inherited})
}

// asDifference writes the variable part of l as factor × (x - y), with a
// positive factor. It refuses an ite that is better lifted.
func (s *Store) asDifference(l linear) (x, y ID, factor num.Int, ok bool) {
	if len(l.monomials) > 2 ||
		len(l.monomials) == 2 && l.monomials[0].Coefficient.Cmp(l.monomials[1].Coefficient.Neg()) != 0 {
		return 0, 0, factor, false
	}
	factor = num.One
	for _, m := range l.monomials {
		switch {
		case !s.isPlain(m.ID):
			return 0, 0, factor, false
		case m.Coefficient.Sign() > 0:
			x, factor = m.ID, m.Coefficient
		default:
			y, factor = m.ID, m.Coefficient.Neg()
		}
	}
	return x, y, factor, true
}

// isPlain holds for the nodes that bring no sum into an atom.
func (s *Store) isPlain(id ID) bool {
	kind := s.Kind(id)
	return kind == Choice && !s.iteFacts[s.nodes[id].a].hasSums || kind == IntVar || kind == RealVar || kind == Constant
}

// divisor returns the greatest common divisor of the coefficients.
func (l linear) divisor() (gcd num.Int) {
	for _, m := range l.monomials {
		gcd = gcd.GCD(m.Coefficient)
		if gcd == num.One {
			break
		}
	}
	return gcd
}

// divide divides the coefficients in place, and leaves the constant.
func (l linear) divide(by num.Int) {
	for i, m := range l.monomials {
		l.monomials[i].Coefficient = m.Coefficient.Div(by)
	}
}

func appendNumber(text []byte, n num.Int) []byte {
	if small, ok := n.Small(); ok {
		return binary.AppendVarint(append(text, 0), small)
	}
	return append(append(text, n.Big().Text(32)...), ' ')
}

func (l linear) fingerprint() []byte {
	text := appendNumber(nil, l.constant)
	for _, m := range l.monomials {
		text = appendNumber(binary.AppendUvarint(text, uint64(m.ID)), m.Coefficient)
	}
	return text
}
