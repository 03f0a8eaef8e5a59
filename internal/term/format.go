package term

import (
	"strings"

	"github.com/idlsmt/idlsmt/internal/base/num"
)

// formatLength is where a text starts to leave parts out. A shared graph can be exponentially long as a tree.
const formatLength = 200

// FormatInt writes t in SMT-LIB's syntax, with ... for what does not fit. name spells a variable.
func (s *Store) FormatInt(t Int, name func(ID) string) string {
	p := printer{Store: s, name: name}
	if denominator := s.Denominator(t); denominator != num.One {
		p.apply("/", func() { p.integer(t) }, func() { p.numeral(denominator) })
	} else {
		p.integer(t)
	}
	return p.text.String()
}

// Format is FormatInt for a formula.
func (s *Store) Format(r Ref, name func(ID) string) string {
	p := printer{Store: s, name: name}
	p.formula(r)
	return p.text.String()
}

type printer struct {
	*Store
	name func(ID) string
	text strings.Builder
}

// list writes an application to n arguments, each by a call of arg.
func (p *printer) list(operator string, n int, arg func(i int)) {
	p.text.WriteString("(" + operator)
	for i := range n {
		if p.text.Len() > formatLength {
			p.text.WriteString(" ...")
			break
		}
		p.text.WriteByte(' ')
		arg(i)
	}
	p.text.WriteByte(')')
}

func (p *printer) apply(operator string, args ...func()) {
	p.list(operator, len(args), func(i int) { args[i]() })
}

// relations spells Le and Eq, and their negations.
var relations = [2][2]string{{"<=", ">"}, {"=", "distinct"}}

func (p *printer) formula(r Ref) {
	id := r.ID()
	switch kind := p.Kind(id); {
	case r == True:
		p.text.WriteString("true")
	case r == False:
		p.text.WriteString("false")
	case kind == And && r.Negated():
		p.list("or", len(p.Args(id)), func(i int) { p.formula(p.Args(id)[i].Not()) })
	case kind == Le || kind == Eq:
		x, y, k := p.Atom(id)
		p.apply(relations[kind-Le][r&1], func() { p.integer(Int{Plus: x, Minus: y}) }, func() { p.numeral(k) })
	case kind == RealLe || kind == RealEq:
		x, y, k, denominator := p.RealAtom(id)
		relation := relations[kind-RealLe][r&1]
		if x == Zero {
			x, y, k, relation = y, x, k.Neg(), strings.NewReplacer("<", ">", ">", "<").Replace(relation)
		}
		p.apply(relation, func() { p.integer(Int{Plus: x, Minus: y}) }, func() { p.fraction(k, denominator) })
	case r.Negated():
		p.apply("not", func() { p.formula(r.Not()) })
	case kind == Resource:
		p.text.WriteString("(resource ...)")
	case kind == BoolVar:
		p.text.WriteString(p.name(id))
	default:
		p.list([...]string{"and", "xor", "ite"}[kind-And], len(p.Args(id)), func(i int) { p.formula(p.Args(id)[i]) })
	}
}

func (p *printer) integer(t Int) { p.sum(p.flatDifference(t, Int{})) }

func (p *printer) sum(l linear) {
	if x, y, factor, ok := p.asDifference(l); ok && x != Zero && y != Zero && factor == num.Of(1) && l.constant.Sign() == 0 {
		p.apply("-", func() { p.variable(x) }, func() { p.variable(y) })
		return
	}
	summands := len(l.monomials)
	if summands == 0 || l.constant.Sign() != 0 {
		summands++
	}
	summand := func(i int) {
		if i == len(l.monomials) {
			p.numeral(l.constant)
		} else {
			p.monomial(l.monomials[i])
		}
	}
	if summands == 1 {
		summand(0)
	} else {
		p.list("+", summands, summand)
	}
}

func (p *printer) monomial(m Monomial) {
	variable := func() { p.variable(m.ID) }
	switch m.Coefficient {
	case num.Of(1):
		variable()
	case num.Of(-1):
		p.apply("-", variable)
	default:
		p.apply("*", func() { p.numeral(m.Coefficient) }, variable)
	}
}

func (p *printer) variable(id ID) {
	switch p.Kind(id) {
	case IntVar, RealVar:
		p.text.WriteString(p.name(id))
	case Product:
		p.list("*", 2, func(i int) { p.integer(p.Factors(id)[i]) })
	case Quotient:
		dividend, offset, divisor := p.Division(id)
		p.apply("div", func() { p.sum(p.flatten(linear{[]Monomial{{dividend, num.One}}, offset})) }, func() { p.numeral(divisor) })
	default:
		ite := p.Branches(id)
		p.apply("ite", func() { p.formula(ite.Condition) }, func() { p.integer(ite.Then) }, func() { p.integer(ite.Else) })
	}
}

func (p *printer) fraction(k, denominator num.Int) {
	if denominator == num.One {
		p.numeral(k)
	} else {
		p.apply("/", func() { p.numeral(k) }, func() { p.numeral(denominator) })
	}
}

func (p *printer) numeral(k num.Int) {
	switch {
	case k.Sign() < 0:
		p.apply("-", func() { p.numeral(k.Neg()) })
	case k.Words() > formatLength/20: // a word has about 20 digits
		p.text.WriteString("...")
	default:
		p.text.WriteString(k.Big().String())
	}
}
