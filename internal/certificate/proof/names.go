package proof

import (
	"fmt"
	"strconv"

	"github.com/idlsmt/idlsmt/internal/base/num"
	"github.com/idlsmt/idlsmt/internal/base/slab"
	"github.com/idlsmt/idlsmt/internal/term"
)

// Name is a term of the certificate or, if it is negative, the negative of one. Zero is the constant.
type Name int32

// Times is a term with a positive factor.
type Times struct {
	Name   Name
	Factor num.Int
}

// Symbol is what a variable of the Store stands for in the problem.
type Symbol struct {
	Name, Sort string
	Epoch      string // a number, or empty
	Args       []Fraction
	Centre     num.Int // the variable is the symbol less this
	name       Name
}

// Fraction is a number of the problem.
type Fraction struct {
	Numerator   term.Int
	Denominator num.Int
}

type naming struct {
	// Symbols has an entry for each variable that is no alias.
	Symbols map[term.ID]*Symbol

	aliases     []term.Ref // by ID
	names       []Name     // by ID
	differences map[[2]term.ID]Name
	last        Name
	spare       []Name
}

func newNaming() naming {
	return naming{Symbols: map[term.ID]*Symbol{}, differences: map[[2]term.ID]Name{}}
}

// Alias returns a new Boolean variable that means a formula. The search knows of it only what the Facts say.
func (w *Writer) Alias(formula term.Ref) term.Ref {
	alias := w.Store.NewBool()
	w.aliases = slab.Extend(w.aliases, w.Store.Len(), term.True)
	w.aliases[alias.ID()] = formula
	return alias
}

// Resolve returns the formula that an alias means, and any other as it is.
func (w *Writer) Resolve(r term.Ref) term.Ref {
	if id := r.ID(); int(id) < len(w.aliases) && w.aliases[id] != term.True {
		return w.aliases[id] ^ r&1
	}
	return r
}

func (w *Writer) literal(r term.Ref) {
	r = w.Resolve(r)
	switch w.Store.Kind(r.ID()) {
	case term.Constant:
		w.bound(0, num.Of(-int64(r)))
	case term.Le:
		if x, y, k := w.Store.Atom(r.ID()); r.Negated() {
			w.bound(w.Difference(y, x), num.Of(-1).Sub(k))
		} else {
			w.bound(w.Difference(x, y), k)
		}
	default:
		w.word(int64(w.Node(r.ID())) * (1 - 2*int64(r&1)))
	}
}

func (w *Writer) bound(t Name, k num.Int) {
	w.word(int64(t))
	w.text = append(w.text, ':')
	w.number(k)
}

// Difference returns the name of x - y.
func (w *Writer) Difference(x, y term.ID) Name {
	switch {
	case x == y:
		return 0
	case x < y:
		return -w.Difference(y, x)
	case y == term.Zero:
		return w.Node(x)
	}
	name, known := w.differences[[2]term.ID{x, y}]
	if !known {
		name = w.define('+', 1, func() { w.summands(num.Int{}, []Times{{w.Node(x), num.One}, {-w.Node(y), num.One}}) })
		w.differences[[2]term.ID{x, y}] = name
	}
	return name
}

func (w *Writer) summands(constant num.Int, terms []Times) {
	w.constant(constant)
	for _, t := range terms {
		w.constant(t.Factor)
		w.word(int64(t.Name))
	}
}

func (w *Writer) constant(k num.Int) {
	w.text = append(w.text, ' ')
	w.number(k)
}

// define writes a step that takes so many names, and returns the first.
func (w *Writer) define(step byte, count Name, parts func()) (name Name) {
	start := len(w.text)
	parts()
	if last := len(w.spare) - 1; count == 1 && last >= 0 {
		name, w.spare = w.spare[last], w.spare[:last]
	} else {
		name, w.last = w.last+1, w.last+count
	}
	w.pending = strconv.AppendInt(append(w.pending, step, ' '), int64(name), 10)
	w.endLine(start)
	return name
}

// Node returns the name of an integer, or of a formula that is no inequality.
func (w *Writer) Node(id term.ID) Name {
	if int(id) >= len(w.names) {
		w.names = slab.Extend(w.names, w.Store.Len(), 0)
	}
	if w.names[id] == 0 && id != term.Zero {
		name := w.defineNode(id)
		w.names[id] = name
	}
	return w.names[id]
}

func (w *Writer) defineNode(id term.ID) Name {
	store := w.Store
	switch kind := store.Kind(id); kind {
	case term.BoolVar, term.IntVar:
		s := w.Symbols[id]
		s.name = w.define('v', 1, func() { w.symbol(s) })
		if s.Centre.Sign() == 0 {
			return s.name
		}
		return w.define('+', 1, func() { w.summands(s.Centre.Neg(), []Times{{s.name, num.One}}) })
	case term.And, term.Xor, term.Ite:
		return w.define("&^?"[kind-term.And], 1, func() {
			for _, arg := range store.Args(id) {
				w.literal(arg)
			}
		})
	case term.Eq:
		x, y, k := store.Atom(id)
		return w.define('&', 1, func() {
			w.bound(w.Difference(x, y), k)
			w.bound(w.Difference(y, x), k.Neg())
		})
	case term.Choice:
		ite := store.Branches(id)
		return w.define('i', 3, func() {
			w.literal(ite.Condition)
			w.shifted(ite.Then.Plus, num.Of(ite.Then.K))
			w.shifted(ite.Else.Plus, num.Of(ite.Else.K))
		})
	case term.Quotient:
		dividend, offset, divisor := store.Division(id)
		return w.define('/', 2, func() {
			w.shifted(dividend, offset)
			w.constant(divisor)
		})
	}
	operands, constant := store.Operands(id)
	return w.define('+', 1, func() {
		w.constant(constant)
		for _, m := range operands {
			w.constant(m.Coefficient)
			w.word(int64(w.Node(m.ID)))
		}
	})
}

// Value writes that of the symbol of a variable.
func (w *Writer) Value(id term.ID, value num.Int) {
	w.Node(id)
	w.Line("=", num.Of(int64(w.Symbols[id].name)), value)
}

func (w *Writer) shifted(id term.ID, offset num.Int) {
	w.word(int64(w.Node(id)))
	w.constant(offset)
}

func (w *Writer) symbol(s *Symbol) {
	w.text = append(w.text, " "+s.Sort+" "+s.Epoch+"|"...)
	for _, c := range []byte(s.Name) {
		if c <= ' ' || c > '~' || c == '%' {
			w.text = fmt.Appendf(w.text, "%%%02X", c)
		} else {
			w.text = append(w.text, c)
		}
	}
	for _, arg := range s.Args {
		w.shifted(w.Store.Name(arg.Numerator))
		w.constant(arg.Denominator)
	}
}

// Gap returns the name of a Choice minus one of its branches, or of the remainder of a Quotient, which has only side 0.
func (w *Writer) Gap(id term.ID, side int) Name { return w.Node(id) + 1 + Name(side) }

// Gate adds a hint for the clauses that define a node, if it has any.
func (w *Writer) Gate(r term.Ref) {
	switch id := w.Resolve(r).ID(); w.Store.Kind(id) {
	case term.Eq, term.And, term.Xor, term.Ite, term.Choice, term.Quotient:
		name := w.Node(id)
		w.text = strconv.AppendInt(append(w.text, " g"...), int64(name), 10)
	}
}

// Sum adds a hint that bounds the first term by the bounds of the others, and of any variables that are left over.
func (w *Writer) Sum(terms ...Name) {
	w.text = append(w.text, " s"...)
	for _, t := range terms {
		w.text = append(strconv.AppendInt(w.text, int64(t), 10), ',')
	}
	w.text = w.text[:len(w.text)-1]
}

// WeightedSum is Sum with factors.
func (w *Writer) WeightedSum(terms ...Times) {
	w.text = append(w.text, " s"...)
	for _, t := range terms {
		w.text = strconv.AppendInt(w.text, int64(t.Name), 10)
		if t.Factor != num.One {
			w.text = append(w.text, '*')
			w.number(t.Factor)
		}
		w.text = append(w.text, ',')
	}
	w.text = w.text[:len(w.text)-1]
}

// Signed returns factor × t, for a factor of either sign.
func Signed(t Name, factor num.Int) Times { return Times{t * Name(factor.Sign()), factor.Abs()} }
