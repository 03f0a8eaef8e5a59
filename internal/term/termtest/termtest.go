// Package termtest builds terms from SMT-LIB text, for the tests of the stages.
package termtest

import (
	"math/big"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/idlsmt/idlsmt/internal/base/num"
	"github.com/idlsmt/idlsmt/internal/term"
	"github.com/idlsmt/idlsmt/sexpr"
)

// Builder declares a name at its first use: as a Boolean if it starts with p or q, and otherwise as an integer.
type Builder struct {
	*term.Store
	Ledger term.Ledger
	t      testing.TB
	ids    map[string]term.ID
	names  map[term.ID]string
	order  []term.ID
}

// New returns a Builder with an empty Store.
func New(t testing.TB) *Builder {
	return &Builder{Store: term.NewStore(), t: t, ids: map[string]term.ID{}, names: map[term.ID]string{}}
}

// ID returns a variable.
func (b *Builder) ID(name string) term.ID {
	if b.ids[name] == 0 {
		if isBool(name) {
			b.ids[name] = b.NewBool().ID()
		} else {
			b.ids[name] = b.NewInt().Plus
		}
		b.names[b.ids[name]], b.order = name, append(b.order, b.ids[name])
	}
	return b.ids[name]
}

// Name returns the name of a variable.
func (b *Builder) Name(id term.ID) string { return b.names[id] }

func isBool(name string) bool { return name[0] == 'p' || name[0] == 'q' }

func (b *Builder) read(text string) []sexpr.Expr {
	list, err := sexpr.NewReader(strings.NewReader("(" + text + ")")).Read()
	require.NoError(b.t, err)
	return list.List
}

// Formulas returns each formula of the text.
func (b *Builder) Formulas(text string) (formulas []term.Ref) {
	for _, e := range b.read(text) {
		formulas = append(formulas, b.formula(e))
	}
	return formulas
}

// Formula returns the conjunction of the formulas of the text.
func (b *Builder) Formula(text string) term.Ref { return b.And(b.Formulas(text)) }

// Integer returns the integer term of the text.
func (b *Builder) Integer(text string) term.Int { return b.integer(b.read(text)[0]) }

// Facts returns the conjuncts of the text, as facts without premises.
func (b *Builder) Facts(text string) (facts []term.Fact) {
	for _, formula := range b.Formulas(text) {
		for _, r := range b.ConjunctsOf(formula) {
			facts = append(facts, term.Fact{Formula: r})
		}
	}
	return facts
}

// Tracked returns the formulas of the text, each as a premise in the Ledger.
func (b *Builder) Tracked(text string) (facts []term.Fact) {
	for _, r := range b.Formulas(text) {
		facts = append(facts, b.Ledger.Track(r))
	}
	return facts
}

func (b *Builder) formula(e sexpr.Expr) term.Ref {
	if e.Kind == sexpr.Symbol {
		return b.ID(e.Text).Ref()
	}
	op, first := e.List[0].Text, e.List[1]
	if slices.Contains([]string{"<", "<=", ">", ">=", "=", "distinct"}, op) && (op != "=" || first.Kind != sexpr.Symbol || !isBool(first.Text)) {
		return b.comparison(op, b.integer(first), b.integer(e.List[2]))
	}
	var args []term.Ref
	for _, arg := range e.List[1:] {
		args = append(args, b.formula(arg))
	}
	switch op {
	case "not":
		return args[0].Not()
	case "=>":
		return b.Or([]term.Ref{args[0].Not(), args[1]})
	case "or":
		return b.Or(args)
	case "=":
		return b.Xor(args[0], args[1]).Not()
	}
	return b.Connect(map[string]term.Kind{"and": term.And, "xor": term.Xor, "ite": term.Ite}[op], args)
}

func (b *Builder) comparison(op string, x, y term.Int) term.Ref {
	kind := term.Le
	switch op {
	case "=", "distinct":
		kind = term.Eq
	case ">=", "<":
		x, y = y, x
	}
	r := b.Compare(kind, x, y)
	if strings.HasSuffix(op, "=") {
		return r
	}
	return r.Not()
}

func (b *Builder) integer(e sexpr.Expr) term.Int {
	if n, ok := new(big.Int).SetString(e.Text, 10); ok {
		return b.Const(num.OfBig(n))
	}
	if e.Kind == sexpr.Symbol {
		return term.Int{Plus: b.ID(e.Text)}
	}
	op := e.List[0].Text
	if op == "ite" {
		return b.IntIte(b.formula(e.List[1]), b.integer(e.List[2]), b.integer(e.List[3]))
	}
	var args []term.Int
	for _, arg := range e.List[1:] {
		args = append(args, b.integer(arg))
	}
	if op == "*" {
		product, err := b.Mul(args[0], args[1])
		require.NoError(b.t, err)
		return product
	}
	added := len(args)
	if op == "-" {
		added = min(1, len(args)-1)
	}
	sum, err := b.Sum(args, added)
	require.NoError(b.t, err)
	return sum
}

// Assignments yields every model of the variables so far whose integers lie from low to high.
func (b *Builder) Assignments(low, high int64) func(yield func(*term.Model) bool) {
	return Assignments(b.Store, b.order, low, high)
}

// Assignments is the method of that name for any variables.
func Assignments(store *term.Store, variables []term.ID, low, high int64) func(yield func(*term.Model) bool) {
	return func(yield func(*term.Model) bool) {
		m := term.NewModel(store)
		for number := int64(0); ; number++ {
			m.Clear()
			rest := number
			for _, id := range variables {
				if store.Kind(id) == term.BoolVar {
					m.SetBool(id, rest%2 == 1)
					rest /= 2
				} else {
					m.SetInt(id, num.Of(low+rest%(high-low+1)))
					rest /= high - low + 1
				}
			}
			if rest > 0 || !yield(m) {
				return
			}
		}
	}
}

// Satisfies reports whether all facts hold in m.
func Satisfies(m *term.Model, facts []term.Fact) bool {
	for _, f := range facts {
		if !m.Holds(f.Formula) {
			return false
		}
	}
	return true
}
