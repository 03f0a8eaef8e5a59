package split

import (
	"context"
	"fmt"
	"math/big"
	"slices"

	"github.com/idlsmt/idlsmt/dpllt"
	"github.com/idlsmt/idlsmt/internal/base/num"
	"github.com/idlsmt/idlsmt/internal/cluster/handover"
	"github.com/idlsmt/idlsmt/internal/encode"
	"github.com/idlsmt/idlsmt/internal/plan/technique"
	"github.com/idlsmt/idlsmt/internal/prepare"
	"github.com/idlsmt/idlsmt/internal/propagators"
	"github.com/idlsmt/idlsmt/internal/term"
	"github.com/idlsmt/idlsmt/theory/idl"
)

// Variable is a constant of the script.
type Variable struct {
	handover.Name
	ID     term.ID // in the Engine's Store
	IsBool bool
	// Real is nil unless ID is a real on a grid. It returns the real for a number on that, and whether the number is just below it.
	Real func(num.Int) (value *big.Rat, below bool)
}

// vocabulary has the literals of a search that can be said in the script's names.
type vocabulary struct {
	meanings map[dpllt.Lit]*meaning // of the positive ones
	integers map[dpllt.View]term.ID // likewise
	origin   term.ID                // that bounds are measured from
	origins  map[term.ID]origin     // by the integer that the passes have made of each
	unit     num.Int
}

// meaning is x - y ≤ k or x - y = k, where y may be nil, or the Boolean x. It may be the negation of that.
type meaning struct {
	isDenied bool
	x, y     *Variable
	k        num.Int
	isEqual  bool
}

// origin says that a variable, or with nil zero, is some units of an integer plus an offset.
type origin struct {
	*Variable
	offset num.Int
}

func newVocabulary(ctx context.Context, s *propagators.Search, p *prepare.Problem, variables []Variable) *vocabulary {
	v := &vocabulary{
		meanings: map[dpllt.Lit]*meaning{}, integers: map[dpllt.View]term.ID{}, origins: map[term.ID]origin{},
		origin: s.Plan.Encoding.Origin, unit: p.Unit(),
	}
	for _, integer := range s.Encoder.Ints {
		v.integers[idl.Node(integer.Slot).View()] = integer.ID
	}
	for i := range slices.Backward(variables) {
		variable := &variables[i]
		if !variable.IsBool {
			if image, ok := p.IntegerImage(variable.ID); ok {
				v.origins[image.ID] = origin{variable, image.Offset}
			}
		} else if image, ok := p.FormulaImage(variable.ID.Ref()); ok {
			if l, ok := s.Encoder.LiteralOf(image); ok {
				v.define(l, &meaning{x: variable})
			}
		}
	}
	v.origins[term.Zero] = origin{}
	holders := holdersOfValues(ctx, s)
	for l, c := range s.Encoder.Comparisons {
		if holder, ok := holders[valueOf(c)]; ok {
			c = encode.Comparison{X: c.X, Y: holder, IsEqual: true}
		} else if len(holders) > 0 && c.Y == v.origin {
			continue
		}
		v.define(l, v.translate(c))
	}
	return v
}

type value struct {
	from    term.ID
	k       string
	isEqual bool
}

func valueOf(c encode.Comparison) value { return value{c.Y, c.K.String(), c.IsEqual} }

// holdersOfValues returns the variables that the search has given a value to break the symmetry among colours. The script
// does not fix those. A case has to say that a variable is equal to one of them, which keeps the symmetry for the part.
func holdersOfValues(ctx context.Context, s *propagators.Search) map[value]term.ID {
	holders := map[value]term.ID{}
	if !s.Plan.Techniques.Has(technique.Symmetry) || s.Sat.Propagate(ctx) != nil {
		return holders
	}
	for l, c := range s.Encoder.Comparisons {
		if _, known := holders[valueOf(c)]; c.IsEqual && s.Sat.IsTrue(l) && !known {
			holders[valueOf(c)] = c.X
		}
	}
	return holders
}

// define keeps the first meaning of a variable.
func (v *vocabulary) define(l dpllt.Lit, m *meaning) {
	if positive := l.Var().Lit(); m != nil && v.meanings[positive] == nil {
		m.isDenied = m.isDenied != (l != positive)
		v.meanings[positive] = m
	}
}

// meaningOf returns nil if the script cannot say it.
func (v *vocabulary) meaningOf(c choice) *meaning {
	if !c.IsBound {
		return v.meanings[c.Lit]
	}
	x, ok := v.integers[c.Bound.View]
	if !ok {
		return nil
	}
	return v.translate(encode.Comparison{X: x, Y: v.origin, K: num.Of(c.Bound.Max)})
}

func (v *vocabulary) translate(c encode.Comparison) *meaning {
	x, hasX := v.origins[c.X]
	y, hasY := v.origins[c.Y]
	if !hasX || !hasY || c.X == c.Y {
		return nil
	}
	m := &meaning{x: x.Variable, y: y.Variable, k: c.K.Mul(v.unit).Add(x.offset).Sub(y.offset), isEqual: c.IsEqual}
	switch {
	case m.x != nil:
	case m.isEqual:
		m.x, m.y, m.k = m.y, nil, m.k.Neg()
	default: // the opposite of -y ≤ k is y ≤ -k-1
		m = &meaning{isDenied: true, x: m.y, k: m.k.Neg().Sub(num.One)}
	}
	if !m.isWellSorted() {
		return nil
	}
	return m
}

func (m meaning) isWellSorted() bool {
	place, isSmall := m.k.Small()
	switch {
	case m.y != nil && ((m.x.Real == nil) != (m.y.Real == nil) || !slices.Equal(m.x.Members, m.y.Members)):
		return false
	case m.x.Members == nil:
		return true
	case m.y != nil:
		return m.isEqual && m.k.Sign() == 0
	}
	return m.isEqual && isSmall && 0 <= place && place < int64(len(m.x.Members))
}

func (m meaning) text() string {
	left, relation, right := m.x.Text, "<=", signed(m.k.Big(), "")
	if m.isEqual {
		relation = "="
	}
	switch {
	case m.x.IsBool:
		return left
	case m.y != nil && m.k.Sign() == 0:
		return fmt.Sprintf("(%s %s %s)", relation, left, m.y.Text)
	case m.x.Members != nil:
		place, _ := m.k.Small()
		right = m.x.Members[place]
	case m.x.Real != nil:
		bound, below := m.x.Real(m.k)
		right = signed(bound.Num(), ".0")
		if !bound.IsInt() {
			right = fmt.Sprintf("(/ %s %s)", signed(bound.Num(), ""), bound.Denom())
		}
		if below && !m.isEqual {
			relation = "<"
		}
	}
	if m.y != nil {
		left = fmt.Sprintf("(- %s %s)", left, m.y.Text)
	}
	return fmt.Sprintf("(%s %s %s)", relation, left, right)
}

func signed(n *big.Int, suffix string) string {
	if n.Sign() < 0 {
		return "(- " + n.String()[1:] + suffix + ")"
	}
	return n.String() + suffix
}
