package model

// list reads items between commas, and then the closing sign.
func (r *reader) list(closing kind, item func()) {
	for r.err == nil && !r.accept(closing) {
		item()
		if r.kind != closing {
			r.expect(',', ", or "+string(rune(closing)))
		}
	}
}

func (r *reader) count(operands int) {
	r.operands += operands
	if r.operands > maxOperands {
		r.fail(r.pos, "the arrays and constraints have more than the limit of %d operands", maxOperands)
	}
}

func (r *reader) integer() int64 {
	n := r.value
	r.expect(integer, "an integer")
	return n
}

func (r *reader) set() Set {
	if r.accept('{') {
		var values []int64
		r.list('}', func() { values = append(values, r.integer()) })
		return SetOf(values)
	}
	low := r.integer()
	r.expect(dots, "..")
	return Between(low, r.integer())
}

func (r *reader) scalar(of sort, o Operand) value {
	const chunk = 1024
	if len(r.scalars) == 0 {
		r.scalars = make([]Operand, chunk)
	}
	v := value{items: r.scalars[:1:1], sort: of, varies: o.Variable != 0}
	v.items[0], r.scalars = o, r.scalars[1:]
	return v
}

func (r *reader) expression() value {
	if !r.accept('[') {
		v := r.basic()
		r.count(len(v.items))
		return v
	}
	array := value{isArray: true}
	r.list(']', func() {
		pos := r.pos
		item := r.basic()
		if item.isArray || array.sort != anySort && item.sort != array.sort {
			r.fail(pos, "the items of an array have to be scalars of one type")
		}
		array.sort, array.varies = item.sort, array.varies || item.varies
		if item.sort == setSort {
			array.sets = append(array.sets, AsSet(item.items))
		} else {
			array.items = append(array.items, item.items...)
		}
		r.count(max(1, len(item.items)))
	})
	return array
}

// basic reads any expression but the literal of an array.
func (r *reader) basic() value {
	switch {
	case r.kind == '{':
		return value{items: r.set().asArgument(), sort: setSort}
	case r.acceptWord("true"):
		return r.scalar(boolSort, Operand{Value: 1})
	case r.acceptWord("false"):
		return r.scalar(boolSort, Operand{})
	case r.kind == word:
		return r.named()
	case r.kind != integer:
		r.unexpected("an expression")
	}
	n := r.integer()
	if r.accept(dots) {
		return value{items: Between(n, r.integer()).asArgument(), sort: setSort}
	}
	return r.scalar(intSort, Operand{Value: n})
}

// named also takes an item of an array, as in a[3], which older compilers write.
func (r *reader) named() value {
	pos := r.pos
	v, known := r.names[string(r.bytes)]
	if !known {
		r.fail(pos, "%.40s is not declared", r.bytes)
	}
	r.advance()
	if !r.accept('[') {
		return v
	}
	index := r.integer()
	r.expect(']', "]")
	switch {
	case !v.isArray || index < 1 || index > int64(max(len(v.items), len(v.sets))):
		r.fail(pos, "there is no item %d of that name", index)
		return value{}
	case v.sort == setSort:
		return value{items: v.sets[index-1].asArgument(), sort: setSort}
	}
	return r.scalar(v.sort, v.items[index-1])
}
