package model

import (
	"io"
	"slices"
	"strings"

	"github.com/idlsmt/idlsmt/internal/base/slab"
)

// Limits, which with those of the solver keep a model within some gigabytes.
const (
	maxNames    = 1 << 24
	maxOperands = 1 << 27 // in all arrays and constraints, where an array counts at each use
	maxNesting  = 200     // of annotations, which are read by recursion
)

// sort is the type of a scalar, or of the items of an array.
type sort uint8

const (
	anySort sort = iota // of an empty array
	intSort
	boolSort
	setSort
)

// value is what an expression or a name stands for.
type value struct {
	items   []Operand // as in Constraint.Args
	sets    []Set     // in their place, for an array of sets
	sort    sort
	isArray bool
	varies  bool // it may have a variable
}

type reader struct {
	lexer
	*Model
	names    map[string]value
	operands int
	scalars  []Operand // memory for lists of one
}

// Read returns the model of a file, which may have any encoding and compression that a script may. Its error is an *Error.
func Read(input io.Reader) (*Model, error) {
	r := &reader{Model: &Model{Variables: make([]Variable, 1)}, names: map[string]value{}}
	r.open(input)
	for r.advance(); r.err == nil && !r.isWord("solve"); r.expect(';', ";") {
		r.item()
	}
	r.solve()
	r.expect(';', ";")
	if r.kind != endOfFile {
		r.unexpected("the end of the file after the solve item")
	}
	if r.err != nil {
		return nil, r.err
	}
	return r.Model, nil
}

func (r *reader) item() {
	switch {
	case r.kind == endOfFile:
		r.unexpected("the solve item")
	case r.acceptWord("predicate"):
		for r.kind != ';' && r.kind != endOfFile {
			r.advance()
		}
	case r.acceptWord("constraint"):
		r.constraint()
	default:
		r.declaration()
	}
}

// declared is the type of a declaration.
type declared struct {
	value
	length int64 // of an array
	domain Set
}

func (r *reader) declaredType() declared {
	d := declared{value: value{sort: intSort}, domain: Integers}
	if r.acceptWord("array") {
		r.expect('[', "[")
		pos := r.pos
		first := r.integer()
		r.expect(dots, "..")
		d.isArray, d.length = true, max(r.integer(), 0)
		if first != 1 {
			r.fail(pos, "an array has to start at 1")
		}
		r.expect(']', "]")
		r.expectWord("of")
	}
	d.varies = r.acceptWord("var")
	switch {
	case r.acceptWord("int"):
	case r.acceptWord("bool"):
		d.sort, d.domain = boolSort, booleans
	case r.isWord("float"):
		r.refuseFloats()
	case r.acceptWord("set"):
		r.expectWord("of")
		d.sort = setSort
		if r.isWord("float") {
			r.refuseFloats()
		} else if !r.acceptWord("int") {
			d.domain = r.set()
		}
	case r.kind == integer || r.kind == '{':
		d.domain = r.set()
	default:
		r.unexpected("a declaration, a constraint or the solve item")
	}
	return d
}

func (r *reader) declaration() {
	d := r.declaredType()
	r.expect(':', ":")
	pos, name := r.pos, string(r.bytes)
	r.expect(word, "a name")
	if _, taken := r.names[name]; taken {
		r.fail(pos, "%.40s is already declared", name)
	}
	if len(r.names) >= maxNames {
		r.fail(pos, "there are more than the limit of %d names", maxNames)
	}
	notes := r.annotations()
	var v value
	switch {
	case r.accept('='):
		v = r.assigned(d, pos, name)
	case !d.varies || d.isArray && d.length > 0:
		r.unexpected("=")
	case d.isArray:
		v = d.value
	case d.sort == setSort:
		r.fail(pos, "set variables are not supported: compile the model for idlsmt, whose library turns them into Booleans")
	default:
		v = r.scalar(d.sort, Operand{Variable: int32(len(r.Variables))})
		r.Variables = slab.Push(r.Variables, Variable{name, pos, d.domain, d.sort == boolSort})
	}
	r.names[name] = v
	r.noteOutput(name, v, notes)
}

// assigned reads the value of a declaration. A variable with one is another name for it, and only adds its domain.
func (r *reader) assigned(d declared, pos Pos, name string) value {
	v := r.expression()
	switch length := max(len(v.sets), len(v.items)); {
	case r.err != nil:
	case v.isArray != d.isArray || v.sort != d.sort && v.sort != anySort || v.varies && !d.varies:
		r.fail(pos, "the value of %.40s is not of its type", name)
	case d.isArray && int64(length) != d.length:
		r.fail(pos, "%.40s has %d items, not %d", name, length, d.length)
	}
	v.sort = d.sort
	if d.sort != boolSort && !slices.Equal(d.domain, Integers) && !r.confine(v, d.domain) {
		r.Constraints = append(r.Constraints, Constraint{Predicate: predicates["bool_clause"], Args: make([][]Operand, 2), Pos: pos})
	}
	return v
}

// confine narrows the variables of a value to a domain, and reports whether its constants lie in that.
func (r *reader) confine(v value, domain Set) bool {
	fits, items, sets := true, v.items, v.sets
	if v.sort == setSort && !v.isArray {
		items, sets = nil, []Set{AsSet(v.items)}
	}
	for i := 0; r.err == nil && i < len(items); i++ {
		if item := items[i]; item.Variable != 0 {
			r.Variables[item.Variable].Domain = r.Variables[item.Variable].Domain.Intersect(domain)
		} else {
			fits = fits && domain.Has(item.Value)
		}
		r.count(len(domain))
	}
	for i := 0; r.err == nil && i < len(sets); i++ {
		fits = fits && slices.Equal(sets[i].Intersect(domain), sets[i])
		r.count(len(domain))
	}
	return fits
}

func (r *reader) noteOutput(name string, v value, notes []annotation) {
	for _, note := range notes {
		o := Output{Name: name, Items: v.items, Sets: v.sets, IsBool: v.sort == boolSort}
		if v.sort == setSort && !v.isArray {
			o.Items, o.Sets = nil, []Set{AsSet(v.items)}
		}
		switch {
		case note.name != "output_var" && note.name != "output_array":
			continue
		case v.isArray != (note.name == "output_array"):
			r.fail(note.pos, "%s does not suit the type of %.40s", note.name, name)
		case v.isArray:
			o.Shape = r.shape(note, len(v.items)+len(v.sets))
		}
		r.Outputs = append(r.Outputs, o)
		return
	}
}

func (r *reader) shape(note annotation, length int) (shape []Range) {
	size := 1.0
	for _, index := range note.arg(0).args {
		if index.span == nil {
			r.fail(index.pos, "an index set of output_array has to be written as a range")
			return nil
		}
		shape, size = append(shape, *index.span), size*Between(index.span.Low, index.span.High).Size()
	}
	if shape == nil || size != float64(length) {
		r.fail(note.pos, "the index sets of output_array do not fit the %d items", length)
	}
	return shape
}

func (r *reader) constraint() {
	c := Constraint{Pos: r.pos}
	if r.kind != word {
		r.unexpected("the name of a predicate")
	}
	name := string(r.bytes)
	if strings.Contains(name, "float") {
		r.refuseFloats()
	}
	r.advance()
	r.expect('(', "(")
	var buffer [8]value
	args := buffer[:0]
	r.list(')', func() { args = append(args, r.expression()) })
	if err := c.bind(name, args); err != nil {
		r.fail(c.Pos, "%v", err)
	}
	for _, note := range r.annotations() {
		if target := note.arg(0).value; note.name == "defines_var" && len(target.items) == 1 {
			c.Defines = target.items[0].Variable
		}
		c.Domain = c.Domain || note.name == "domain" || note.name == "domain_propagation"
	}
	r.Constraints = slab.Push(r.Constraints, c)
}

func (r *reader) solve() {
	r.Solve = r.pos
	r.expectWord("solve")
	for _, note := range r.annotations() {
		r.noteSearch(note)
	}
	switch {
	case r.acceptWord("satisfy"):
		return
	case r.acceptWord("minimize"):
		r.Goal = Minimize
	case r.acceptWord("maximize"):
		r.Goal = Maximize
	default:
		r.unexpected("satisfy, minimize or maximize")
	}
	pos := r.pos
	objective := r.expression()
	if objective.isArray || objective.sort != intSort && objective.sort != boolSort {
		r.fail(pos, "the objective has to be an integer")
		return
	}
	r.Objective = objective.items[0]
}
