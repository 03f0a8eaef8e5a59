package smtlib

import "github.com/idlsmt/idlsmt/sexpr"

// alias is a define-sort.
type alias struct {
	name     symbolID
	arity    int
	target   sortValue
	shadowed int // the retired alias of this name, plus one
}

// sortValue is a sort or, if that is anySort, the parameter of a define-sort.
type sortValue struct {
	sort      sort
	parameter int
}

func (in *Interpreter) sort() (sort, error) {
	value, err := in.sortWith(nil, 0)
	return value.sort, err
}

// sortWith reads a sort. params numbers the parameters in scope from 1.
func (in *Interpreter) sortWith(params map[symbolID]int, depth int) (sortValue, error) {
	t, err := in.next()
	applied := err == nil && t.kind == sexpr.Open
	if applied {
		t, err = in.next()
	}
	switch {
	case err != nil:
		return sortValue{}, err
	case t.kind != sexpr.Symbol:
		return sortValue{}, in.unexpected(t, "a sort")
	case depth > maxSortDepth:
		return sortValue{}, in.fault("a sort is nested deeper than the limit of %d", maxSortDepth)
	case applied:
	case params[t.id] > 0:
		return sortValue{parameter: params[t.id] - 1}, nil
	case t.id == wordInt:
		return sortValue{sort: intSort}, nil
	case t.id == wordBool:
		return sortValue{sort: boolSort}, nil
	}

	index := in.symbols.aliasOf[t.id]
	if index == 0 {
		return sortValue{}, in.fault("the sort %s is not supported: use Int or Bool", in.brief(*t))
	}
	a := in.symbols.aliases[index-1]
	if applied != (a.arity > 0) {
		return sortValue{}, in.fault("the sort %s takes %s", in.brief(*t), arguments(a.arity))
	}
	result := a.target
	for i := range a.arity {
		arg, err := in.sortWith(params, depth+1)
		if err != nil {
			return arg, err
		}
		if a.target == (sortValue{parameter: i}) {
			result = arg
		}
	}
	if applied {
		err = in.expectClose()
	}
	return result, err
}

func (in *Interpreter) defineSort() error {
	t, err := in.expect(sexpr.Symbol, "the name of a sort")
	if err != nil {
		return err
	}
	a := alias{name: t.id, shadowed: in.symbols.aliasOf[t.id]}
	if a.name == wordInt || a.name == wordBool || a.shadowed > in.symbols.retiredAliases {
		return in.fault("the sort %s is already defined", in.brief(*t))
	}
	if err := in.expectOpen("a list of parameters"); err != nil {
		return err
	}
	params := map[symbolID]int{}
	for t, err = in.next(); err == nil && t.kind == sexpr.Symbol; t, err = in.next() {
		if params[t.id] > 0 {
			return in.fault("%s is bound twice in one list", in.brief(*t))
		}
		params[t.id] = len(params) + 1
	}
	if err != nil {
		return err
	}
	if t.kind != sexpr.Close {
		return in.unexpected(t, "the name of a parameter")
	}
	a.arity = len(params)
	if a.target, err = in.sortWith(params, 0); err != nil {
		return err
	}
	in.symbols.aliases = append(in.symbols.aliases, a)
	in.symbols.aliasOf[a.name] = len(in.symbols.aliases)
	return in.finish()
}
