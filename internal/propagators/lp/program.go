package lp

import (
	"cmp"
	"encoding/binary"
	"slices"

	"github.com/idlsmt/idlsmt/dpllt"
	"github.com/idlsmt/idlsmt/internal/base/num"
	"github.com/idlsmt/idlsmt/internal/base/simplex"
	"github.com/idlsmt/idlsmt/internal/base/slab"
	"github.com/idlsmt/idlsmt/theory/idl"
)

// program is the relaxation. Its columns are Boolean variables, and the nodes that are no sums. Its rows are
// the distinct forms over those, so all constraints on one form are bounds on one variable.
type program struct {
	lp        simplex.LP
	status    simplex.Status
	variables []variable
	ofNode    []simplex.Var // its column, or none
	ofBool    []simplex.Var // likewise
	ofForm    map[string]simplex.Var
	key       []byte

	rules []rule
	read  sizes // of the record
	root  int   // the height of the search's root, which is the number of its scopes
	reader
	bounds
	objective
	separator
	brancher
}

const none = -1

// variable is a column or a row.
type variable struct {
	form form    // its coefficients have no common divisor, and the first is positive
	norm float64 // the sum of their magnitudes
	// A column is an integer with a node, or else a literal as 0 or 1.
	node idl.Node
	lit  dpllt.Lit
	// A literal is decisive if it adds to a sum or bounds a term of one. It is then frozen, and worth a decision.
	decisive bool
}

func (v *variable) isColumn() bool { return len(v.form) == 1 }

// side is a variable v as 2v, or its negative as 2v+1. Every bound is an upper bound on a side.
type side int32

func sideOf(v simplex.Var, negative bool) side {
	if negative {
		return side(2*v + 1)
	}
	return side(2 * v)
}

func (s side) variable() simplex.Var { return simplex.Var(s / 2) }
func (s side) neg() side             { return s ^ 1 }
func (s side) sign() int64           { return 1 - 2*int64(s&1) }

// monomial is a column times a coefficient.
type monomial struct {
	column      simplex.Var
	coefficient int64
}

type form []monomial

// Beyond these, floating point is no guide. A constraint with a greater coefficient or limit is left out.
const maxCoefficient, maxLimit = 1 << 30, 1 << 40

// expression is a form plus a constant.
type expression struct {
	form
	constant int64
	wide     bool // it is beyond the limits, and of no use
}

func (e *expression) add(other expression, factor int64) {
	fits := func(n, most int64) bool { return max(n, -n) <= most/max(factor, -factor, 1) }
	e.wide = e.wide || other.wide || !fits(other.constant, maxLimit) || max(e.constant, -e.constant) > maxLimit
	if e.wide {
		return
	}
	e.constant += factor * other.constant
	for _, m := range other.form {
		e.wide = e.wide || !fits(m.coefficient, maxCoefficient)
		e.form = append(e.form, monomial{m.column, factor * m.coefficient})
	}
}

// tidy leaves one monomial for each column, in their order.
func (e *expression) tidy() {
	slices.SortFunc(e.form, func(a, b monomial) int { return cmp.Compare(a.column, b.column) })
	merged := e.form[:0]
	for _, m := range e.form {
		if last := len(merged) - 1; last >= 0 && merged[last].column == m.column {
			merged[last].coefficient += m.coefficient
		} else {
			merged = append(merged, m)
		}
	}
	e.form = slices.DeleteFunc(merged, func(m monomial) bool { return m.coefficient == 0 })
}

// image is scale × side + offset.
type image struct {
	side          side
	scale, offset int64
}

// limit returns the bound on the side that follows from one on the image.
func (im image) limit(most int64) int64 {
	most -= im.offset
	if most < 0 {
		most -= im.scale - 1
	}
	return most / im.scale
}

// imageOf takes over an expression. It fails for one that is constant or wide.
func (p *program) imageOf(e expression) (image, bool) {
	e.tidy()
	if e.wide || len(e.form) == 0 {
		return image{}, false
	}
	var divisor num.Int
	for i := 0; i < len(e.form) && divisor != num.One; i++ {
		divisor = divisor.GCD(num.Of(e.form[i].coefficient))
	}
	scale, _ := divisor.Small()
	im := image{sideOf(0, e.form[0].coefficient < 0), scale, e.constant}
	for i := 0; i < len(e.form) && scale*im.side.sign() != 1; i++ {
		e.form[i].coefficient /= scale * im.side.sign()
	}
	im.side += sideOf(p.variableOf(e.form), false)
	return im, true
}

func (p *program) variableOf(f form) simplex.Var {
	if len(f) == 1 {
		return f[0].column
	}
	p.key = p.key[:0]
	for _, m := range f {
		p.key = binary.AppendVarint(binary.AppendUvarint(p.key, uint64(m.column)), m.coefficient)
	}
	v, known := p.ofForm[string(p.key)]
	if known {
		return v
	}
	row, entries := variable{form: f}, make([]simplex.Entry, len(f))
	for i, m := range f {
		entries[i] = simplex.Entry{Var: m.column, Coefficient: float64(m.coefficient)}
		row.norm += float64(max(m.coefficient, -m.coefficient))
	}
	v = p.lp.AddRow(entries)
	p.ofForm[string(p.key)] = v
	p.addVariable(row)
	return v
}

func (p *program) addColumn(column variable) simplex.Var {
	v := p.lp.AddColumn()
	column.form, column.norm = form{{v, 1}}, 1
	p.addVariable(column)
	return v
}

func (p *program) addVariable(v variable) {
	p.variables = slab.Push(p.variables, v)
	p.upper = slab.Extend(p.upper, 2*len(p.variables), bound{max: dpllt.Infinity, rule: none})
	p.guarded = slab.ExtendLists(p.guarded, 2*len(p.variables))
}

// value returns that of a side at the current point.
func (p *program) value(s side) float64 { return float64(s.sign()) * p.lp.Value(s.variable()) }
