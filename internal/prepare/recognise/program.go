package recognise

import (
	"cmp"
	"slices"

	"github.com/idlsmt/idlsmt/internal/base/num"
	"github.com/idlsmt/idlsmt/internal/term"
)

// Program is an integer linear program. No sum of a row can overflow while each column is within its range.
type Program struct {
	Columns []Column
	Rows    []Row

	store   *term.Store
	ranges  map[term.ID]Range
	numbers map[term.ID]int32
	room    int // for entries
}

// Column is an integer variable, or a Boolean one as 0 or 1.
type Column struct {
	ID term.ID
	Range
}

// Row says that its entries add up to at most Limit.
type Row struct {
	Entries []Entry // in order of their columns
	Limit   int64
}

// Entry is a column times a coefficient.
type Entry struct {
	Column      int32
	Coefficient int64
}

const (
	// A coefficient, a bound and the length of a row are each within this, so their product fits a word with room to spare.
	maxFactor = 1 << 19
	// entriesPerTerm keeps a long sum in many rows from taking quadratic space.
	entriesPerTerm = 64
)

// FindProgram returns nil unless each fact is a linear constraint, perhaps under conditions, or a clause, over Booleans and integers with bounds.
func FindProgram(store *term.Store, facts []term.Fact) *Program {
	p := &Program{store: store, ranges: FindRanges(store, term.Zero, facts), numbers: map[term.ID]int32{}, room: entriesPerTerm * store.Len()}
	for _, f := range facts {
		if !p.addFact(f.Formula) {
			return nil
		}
	}
	return p
}

func (p *Program) addFact(r term.Ref) bool {
	if x, y, k, ok := p.store.Inequality(r); ok {
		return p.AddRow(x, y, k)
	}
	if p.store.Kind(r.ID()) == term.Eq && !r.Negated() {
		x, y, k := p.store.Atom(r.ID())
		return p.AddRow(x, y, k) && p.AddRow(y, x, k.Neg())
	}
	steps := maxExpansion
	if p.store.Kind(r.ID()) == term.And {
		steps += len(p.store.Args(r.ID()))
	}
	return p.addClauses(nil, []term.Ref{r}, &steps)
}

// maxExpansion is enough for the circuits of short counts.
const maxExpansion = 200

// addClauses multiplies out the disjunction of some literals and formulas, unless that takes too many steps.
func (p *Program) addClauses(literals, formulas []term.Ref, steps *int) bool {
	for ; len(formulas) > 0 && *steps > 0; formulas = formulas[1:] {
		*steps--
		r := formulas[0]
		with := func(more ...term.Ref) bool {
			return p.addClauses(slices.Clip(literals), slices.Concat(more, formulas[1:]), steps)
		}
		switch kind := p.store.Kind(r.ID()); {
		case kind == term.And && r.Negated():
			args := slices.Clone(p.store.Args(r.ID()))
			for i := range args {
				args[i] = args[i].Not()
			}
			return with(args...)
		case kind == term.And:
			return !slices.ContainsFunc(p.store.Args(r.ID()), func(arg term.Ref) bool { return !with(arg) })
		case kind == term.Ite:
			args := p.store.Args(r.ID())
			return with(args[0].Not(), args[1]^r&1) && with(args[0], args[2]^r&1)
		case kind == term.Xor:
			args := p.store.Args(r.ID())
			return with(args[0], args[1]^r&1) && with(args[0].Not(), args[1].Not()^r&1)
		}
		literals = append(literals, r)
	}
	return len(formulas) == 0 && p.addClause(literals)
}

// addClause takes at most one inequality that is no plain literal. Each true literal then lifts its limit out of reach.
func (p *Program) addClause(literals []term.Ref) bool {
	row, lift := Row{Limit: -1}, int64(1)
	wide := slices.IndexFunc(literals, func(l term.Ref) bool { return !p.addLiteral(&Row{}, l, 1) })
	if wide >= 0 {
		x, y, k, ok := p.store.Inequality(literals[wide])
		ok = ok && p.fill(&row, x, y, k)
		lift = -row.Limit
		for _, e := range row.Entries {
			lift += max(e.Coefficient*p.Columns[e.Column].Low, e.Coefficient*p.Columns[e.Column].High)
		}
		if !ok || lift > maxFactor {
			return false
		}
	}
	for i, l := range literals {
		if i != wide && !p.addLiteral(&row, l, -max(lift, 0)) {
			return false
		}
	}
	return p.keep(row)
}

// AddRow reports whether it has been able to add x - y ≤ k as the last row.
func (p *Program) AddRow(x, y term.ID, k num.Int) bool {
	var row Row
	return p.fill(&row, x, y, k) && p.keep(row)
}

func (p *Program) fill(row *Row, x, y term.ID, k num.Int) bool {
	limit, small := k.Small()
	row.Limit = limit
	return small && max(limit, -limit) < noBound && p.addInteger(row, x, 1) && p.addInteger(row, y, -1)
}

func (p *Program) keep(row Row) bool {
	p.room -= len(row.Entries)
	slices.SortFunc(row.Entries, func(a, b Entry) int { return cmp.Compare(a.Column, b.Column) })
	joined := row.Entries[:0]
	for _, e := range row.Entries {
		if last := len(joined) - 1; last >= 0 && joined[last].Column == e.Column {
			joined[last].Coefficient += e.Coefficient
		} else {
			joined = append(joined, e)
		}
	}
	p.Rows = append(p.Rows, Row{slices.DeleteFunc(joined, func(e Entry) bool { return e.Coefficient == 0 }), row.Limit})
	return p.room >= 0 && len(row.Entries) <= maxFactor
}

func (p *Program) addInteger(row *Row, id term.ID, coefficient int64) bool {
	if condition, ok := p.store.Indicates(id); ok {
		return p.addLiteral(row, condition, coefficient)
	}
	if p.store.Kind(id).IsSum() {
		operands, constant := p.store.Operands(id)
		return constant.Sign() == 0 && !slices.ContainsFunc(operands, func(m term.Monomial) bool {
			factor, small := m.Coefficient.Small()
			return !small || max(factor, -factor) > maxFactor || !p.addInteger(row, m.ID, coefficient*factor)
		})
	}
	bounds, bounded := p.ranges[id]
	return id == term.Zero || bounded && p.addColumn(row, Column{id, bounds}, coefficient)
}

// addLiteral takes a Boolean variable, or an atom about an integer that has two values.
func (p *Program) addLiteral(row *Row, l term.Ref, coefficient int64) bool {
	if l.Negated() {
		row.Limit, coefficient = row.Limit-coefficient, -coefficient
	}
	p.room--
	kind := p.store.Kind(l.ID())
	if kind != term.Le && kind != term.Eq || p.room < 0 {
		return kind == term.BoolVar && p.addColumn(row, Column{l.ID(), Range{0, 1}}, coefficient)
	}
	x, y, k := p.store.Atom(l.ID())
	bounds := p.ranges[x]
	if _, ok := p.store.Indicates(x); ok {
		bounds = Range{0, 1}
	}
	at := func(value int64) int64 {
		if order := num.Of(value).Cmp(k); order == 0 || order < 0 && kind == term.Le {
			return coefficient
		}
		return 0
	}
	slope := at(bounds.High) - at(bounds.Low)
	row.Limit += slope*bounds.Low - at(bounds.Low)
	return y == term.Zero && bounds.High == bounds.Low+1 && p.addInteger(row, x, slope)
}

func (p *Program) addColumn(row *Row, c Column, coefficient int64) bool {
	number, known := p.numbers[c.ID]
	if !known {
		number = int32(len(p.Columns))
		p.numbers[c.ID], p.Columns = number, append(p.Columns, c)
	}
	row.Entries = append(row.Entries, Entry{number, coefficient})
	return c.Low <= c.High && max(-c.Low, c.High) <= maxFactor
}
