package model

import "slices"

// annotation is one, or an argument of one: a call, a list, or a value.
type annotation struct {
	name  string // of a call, or of an atom that is not declared
	pos   Pos
	args  []annotation // or the items of a list
	value value
	span  *Range // of a range as it is written, or of {}
}

// arg returns an empty annotation if there is no such argument.
func (a annotation) arg(i int) annotation {
	if i < len(a.args) {
		return a.args[i]
	}
	return annotation{}
}

// operands returns the integers and Booleans of a list or a name.
func (a annotation) operands() (all []Operand) {
	if a.value.sort != setSort {
		all = slices.Clip(a.value.items)
	}
	for i := 0; a.name == "" && i < len(a.args); i++ {
		all = append(all, a.args[i].operands()...)
	}
	return all
}

func (r *reader) annotations() (notes []annotation) {
	for r.accept(colons) {
		notes = append(notes, r.annotation(0))
	}
	return notes
}

func (r *reader) annotation(depth int) annotation {
	a := annotation{pos: r.pos}
	item := func() { a.args = append(a.args, r.annotation(depth+1)) }
	_, isDeclared := r.names[string(r.bytes)]
	switch {
	case depth > maxNesting:
		r.fail(r.pos, "annotations are nested deeper than the limit of %d", maxNesting)
	case r.accept('['):
		r.list(']', item)
	case r.accept(text):
	case r.accept(float):
		if r.accept(dots) {
			r.expect(float, "a float")
		}
	case r.kind == integer:
		low := r.integer()
		if r.accept(dots) {
			a.span = &Range{low, r.integer()}
		} else {
			a.value = r.scalar(intSort, Operand{Value: low})
		}
	case r.accept('{'):
		if r.kind == '}' {
			a.span = &Range{1, 0}
		}
		r.list('}', func() { r.annotation(depth + 1) })
	case r.kind != word || r.isWord("true") || r.isWord("false") || isDeclared && depth > 0 && r.peek(0) != '(':
		a.value = r.expression()
	default:
		a.name = string(r.bytes)
		r.advance()
		if r.accept('(') {
			r.list(')', item)
		}
	}
	r.count(1)
	return a
}

// noteSearch takes an annotation of the solve item.
func (r *reader) noteSearch(a annotation) {
	switch a.name {
	case "seq_search", "warm_start_array":
		for _, part := range a.arg(0).args {
			r.noteSearch(part)
		}
	case "int_search", "bool_search":
		r.Searches = append(r.Searches, Search{a.arg(0).operands(), a.arg(1).name, a.arg(2).name, a.pos})
	case "warm_start":
		variables, values := a.arg(0).operands(), a.arg(1).operands()
		for i := range min(len(variables), len(values)) {
			if variables[i].Variable != 0 && values[i].Variable == 0 {
				r.WarmStarts = append(r.WarmStarts, WarmStart{variables[i].Variable, values[i].Value})
			}
		}
	default:
		const mostWarnings = 20
		warning := a.pos.Errorf("the annotation %.40s is ignored", a.name)
		if a.name != "" && len(r.Ignored) < mostWarnings && !slices.ContainsFunc(r.Ignored, func(e *Error) bool { return e.Cause == warning.Cause }) {
			r.Ignored = append(r.Ignored, warning)
		}
	}
}
